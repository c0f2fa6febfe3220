"""Hands a raster layer to the engine as a north-up GeoTIFF."""
from __future__ import annotations

from pathlib import Path

from osgeo import gdal
from qgis.core import QgsCoordinateReferenceSystem, QgsRasterLayer

from .host.engine import Listener


class RasterInput:
    def __init__(self, layer: QgsRasterLayer) -> None:
        self.name: str = layer.name()
        self.crs: QgsCoordinateReferenceSystem = layer.crs()
        self.extent, self.columns, self.rows = layer.extent(), layer.width(), layer.height()

    def hand_over(self, stem: Path, crs: QgsCoordinateReferenceSystem, grid_only: bool, listener: Listener) -> str:
        path, box = str(stem.with_suffix(".tif")), self.extent
        empty = gdal.GetDriverByName("GTiff").Create(path, self.columns, self.rows, options=["SPARSE_OK=YES", "TILED=YES"])
        empty.SetGeoTransform((box.xMinimum(), box.width() / self.columns, 0, box.yMaximum(), 0, -box.height() / self.rows))
        del empty
        return path
