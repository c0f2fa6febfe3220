"""The values of a result, for its legend. Asked for statistics, QGIS would leave an .aux.xml file beside it."""
from __future__ import annotations

import math
from typing import Any, Sequence

import numpy as np
from osgeo import gdal

# Enough that the extremes of a smooth surface are not missed by much, and read in a moment.
MOST_CELLS = 1_000_000
# To read a share of a band's cells, GDAL still unpacks them all. This many take about a second.
MOST_CELLS_UNPACKED = 100_000_000


def sample_of_cells(source: str, band_numbers: Sequence[int], share: float = 1) -> Any:
    """The cells that have a value: all of them, or an even part of a large raster. `share` is of the limits above."""
    raster = gdal.Open(source)
    columns, rows = raster.RasterXSize, raster.RasterYSize
    numbers = band_numbers[::math.ceil(len(band_numbers) * columns * rows / (share * MOST_CELLS_UNPACKED))]
    step = math.ceil(math.sqrt(len(numbers) * columns * rows / (share * MOST_CELLS)))
    size = {"buf_xsize": max(1, columns // step), "buf_ysize": max(1, rows // step)}
    samples = []
    for band in map(raster.GetRasterBand, numbers):
        cells = band.ReadAsArray(**size)
        samples.append(cells[(band.GetMaskBand().ReadAsArray(**size) > 0) & np.isfinite(cells)])
    return np.concatenate(samples)
