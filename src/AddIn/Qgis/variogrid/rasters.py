"""Hands a raster layer to the engine as a GeoTIFF that it can read."""
from __future__ import annotations

import re
from pathlib import Path

from osgeo import gdal
from qgis.core import QgsCoordinateReferenceSystem, QgsRasterLayer

from .host.band_labels import labels_of
from .host.engine import Listener
from .host.rasters import as_plain_geotiff
from .temporal import dates_of_bands


class RasterInput:
    def __init__(self, layer: QgsRasterLayer, with_every_band: bool, is_smooth: bool) -> None:
        self.name: str = layer.name()
        self.crs: QgsCoordinateReferenceSystem = layer.crs()
        self.source: str = layer.source()
        self.extent, self.columns, self.rows = layer.extent(), layer.width(), layer.height()
        self.extra_no_data = [values.min() for values in layer.dataProvider().userNoDataValues(1)]
        self.band_dates = dates_of_bands(layer) if with_every_band else None
        self.is_smooth = is_smooth

    def hand_over(self, folder: Path, crs: QgsCoordinateReferenceSystem, grid_only: bool, listener: Listener) -> str:
        # Results are named after the file, so it takes the layer's name.
        folder.mkdir()
        path = str(folder / (re.sub(r"[^\w -]", "_", self.name)[:60] + ".tif"))
        target = crs.toWkt() if self.crs.isValid() and self.crs != crs else None
        if grid_only and target is None:
            box, options = self.extent, ["SPARSE_OK=YES", "TILED=YES"]
            empty = gdal.GetDriverByName("GTiff").Create(path, self.columns, self.rows, options=options)
            cell_width = box.width() / self.columns
            cell_height = box.height() / self.rows
            empty.SetGeoTransform((box.xMinimum(), cell_width, 0, box.yMaximum(), 0, -cell_height))
            del empty
            return path
        labels = None if self.band_dates is None else labels_of(self.source, self.band_dates)
        return as_plain_geotiff(self.source, self.name, path, self.crs.toWkt(), target, self.extra_no_data, listener,
                                labels, self.is_smooth)
