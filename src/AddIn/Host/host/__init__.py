"""What every host needs in order to drive the engine. It uses only the standard library and GDAL."""
