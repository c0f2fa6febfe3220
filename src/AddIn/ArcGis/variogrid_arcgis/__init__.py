"""The Variogrid toolbox for ArcGIS Pro."""
