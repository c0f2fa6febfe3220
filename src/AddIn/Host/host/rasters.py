"""Converts a raster for the engine, with the GDAL that both hosts ship."""
from __future__ import annotations

import math
import os
from typing import Any, Callable

import numpy as np
from osgeo import gdal, osr

from .band_labels import BandLabels, bands_of_values
from .engine import Cancelled, EngineError, Listener

# What is passed on as it is. The engine reads more, but a needless conversion costs only time.
READABLE_TYPES = (gdal.GDT_Byte, gdal.GDT_UInt16, gdal.GDT_Int16, gdal.GDT_UInt32, gdal.GDT_Int32, gdal.GDT_Float32,
                  gdal.GDT_Float64)
READABLE_STRUCTURE = {"COMPRESSION": ("LZW", "DEFLATE", "PACKBITS", "ZSTD"), "PREDICTOR": ("1", "2", "3"),
                      "INTERLEAVE": ("BAND", "PIXEL"), "LAYOUT": ("COG",)}
READABLE_SIDECARS = (".aux.xml", ".ovr", ".msk", ".tfw", ".tifw", ".tiffw", ".wld")
LARGEST_BLOCK = 1 << 30
# With any of these set, GDAL may place a file otherwise than the engine does.
PLACING_SETTINGS = ("GDAL_GEOREF_SOURCES", "GDAL_PAM_ENABLED", "GDAL_DISABLE_READDIR_ON_OPEN", "GTIFF_POINT_GEO_IGNORE",
                    "GTIFF_HONOUR_NEGATIVE_SCALEY")

CREATION = ["TILED=YES", "BIGTIFF=IF_SAFER", "INTERLEAVE=BAND"]
# The height of GDAL's tiles, so that masking writes each of them once.
ROWS_AT_A_TIME = 256


def as_plain_geotiff(source: str, name: str, path: str, system: str, target_system: str | None,
                     extra_no_data: list[float], listener: Listener, labels: BandLabels | None = None,
                     is_smooth: bool = False) -> str:
    """Returns `source` if the engine can read it as it is, and otherwise `path`, which is then written.

    That has the first band, or with `labels` every band."""
    try:
        raster = gdal.Open(source)
    except RuntimeError:
        raster = None
    if raster is None or raster.RasterCount == 0:
        raise EngineError(f"The raster \u201c{name}\u201d is not a file of values. Save it as a GeoTIFF, and use that.")
    keeps_grid = target_system is None and _is_level(raster)
    is_unchanged = keeps_grid and not extra_no_data and (labels is None or labels.are_the_files_own)
    if is_unchanged and _is_readable(raster, source, system):
        return source
    numbers = [1] if labels is None else bands_of_values(raster)

    def progress(share: float, *_: Any) -> bool:
        listener.progress(f"Reading {name}", int(100 * share))
        return not listener.is_cancelled()

    try:
        bands = gdal.Translate("", raster, format="VRT", bandList=numbers, maskBand="none", unscale=True,
                               outputType=gdal.GDT_Float64)
        if any(_masks(raster, number) for number in numbers):
            bands = _masked(bands, raster, f"{path}.masked.tif", progress)
        for value in extra_no_data:
            bands = _without(bands, value)
        if keeps_grid:
            written = gdal.Translate(path, bands, outputSRS=system or None, creationOptions=CREATION, callback=progress)
        else:
            listener.notice(notice_of_warping(name, is_smooth))
            written = gdal.Warp(path, bands, srcSRS=system or None, dstSRS=target_system, dstNodata=math.nan,
                                resampleAlg="bilinear" if is_smooth else "near",
                                warpOptions=["UNIFIED_SRC_NODATA=NO"], creationOptions=CREATION, callback=progress)
        if written is not None and labels is not None:
            labels.write_to(written)
    except RuntimeError:
        written = None
    if listener.is_cancelled():
        raise Cancelled()
    if written is None:
        raise EngineError(f"Could not pass on the raster \u201c{name}\u201d ({gdal.GetLastErrorMsg()}). "
                          "Check that it is whole, and that the temporary folder has room.")
    return path


def notice_of_warping(name: str, is_smooth: bool) -> str:
    """Nearest cells keep classes whole, and add no smoothing of their own. But they would cut steps into a slope."""
    way = "interpolating between its cells" if is_smooth else "taking the nearest cells"
    return (f"The raster \u201c{name}\u201d was warped to match the other layers, by {way}. "
            "No variance counts the error of that step.")


def _is_level(raster: Any) -> bool:
    """Whether its rows and columns follow the axes, in either direction."""
    place = raster.GetGeoTransform(can_return_null=True)
    return place is not None and place[2] == place[4] == 0


def _is_readable(raster: Any, source: str, system: str) -> bool:
    """Only what the engine is known to read as GDAL does."""
    is_tiff_file = (raster.GetDriver().ShortName == "GTiff" and source.lower().endswith((".tif", ".tiff"))
                    and os.path.isfile(source))
    if not is_tiff_file or raster.GetGCPCount() or any(map(gdal.GetConfigOption, PLACING_SETTINGS)):
        return False
    own = raster.GetSpatialRef()
    return bool(_has_plain_cells(raster) and all(_is_found(file, source) for file in raster.GetFileList()[1:])
                and (own is None or own.ExportToWkt() == system or own.IsSame(_system(system))))


def _is_found(sidecar: str, source: str) -> bool:
    # For a raster in a read-only folder, GDAL may keep the .aux.xml elsewhere.
    return sidecar.lower().endswith(READABLE_SIDECARS) and os.path.dirname(sidecar) == os.path.dirname(source)


def _has_plain_cells(raster: Any) -> bool:
    band = raster.GetRasterBand(1)
    structure = {**raster.GetMetadata("IMAGE_STRUCTURE"), **band.GetMetadata("IMAGE_STRUCTURE")}
    # GDAL shows a file of one huge strip as single rows, so those count as the whole.
    columns, rows = band.GetBlockSize()
    if rows == 1 and band.GetMetadataItem("BLOCK_OFFSET_0_1", "TIFF") is None:
        rows = raster.RasterYSize
    block_bytes = columns * rows * raster.RasterCount * gdal.GetDataTypeSize(band.DataType) // 8
    return (band.DataType in READABLE_TYPES and block_bytes <= LARGEST_BLOCK
            and all(value in READABLE_STRUCTURE.get(key, ()) for key, value in structure.items()))


def _masks(raster: Any, number: int) -> list[Any]:
    """The bands that are zero where this one has no data, apart from the first band's no-data value."""
    band = raster.GetRasterBand(number)
    # A GeoTIFF has one such value for all its bands. As texts, two NaNs are equal.
    has_own_value = repr(band.GetNoDataValue()) != repr(raster.GetRasterBand(1).GetNoDataValue())
    is_plain = band.GetMaskFlags() in (gdal.GMF_ALL_VALID, gdal.GMF_NODATA) and not has_own_value
    masks = [] if is_plain else [band.GetMaskBand()]
    # GDAL's mask leaves out an alpha band of floats, which gdalwarp both writes and honours.
    if len(bands_of_values(raster)) < raster.RasterCount:
        masks.append(raster.GetRasterBand(raster.RasterCount))
    return masks


def _masked(bands: Any, raster: Any, path: str, progress: Callable[[float], bool]) -> Any:
    """A copy of the bands with no data where the raster is masked. Warping would heed a mask or a value, not both."""
    copy = gdal.Translate(path, bands, noData=math.nan, creationOptions=CREATION, callback=progress)
    if copy is None:
        raise RuntimeError()
    for number in range(1, copy.RasterCount + 1):
        band, own = copy.GetRasterBand(number), bands.GetRasterBand(number).GetNoDataValue()
        for top in range(0, raster.RasterYSize, ROWS_AT_A_TIME):
            window = (0, top, raster.RasterXSize, min(ROWS_AT_A_TIME, raster.RasterYSize - top))
            cells = _cells(band, window)
            has_value = cells != (math.nan if own is None else own)
            for mask in _masks(raster, number):
                has_value &= _cells(mask, window) > 0
            failed = band.WriteRaster(*window, np.where(has_value, cells, math.nan).tobytes())
            if failed or not progress((number - 1 + top / raster.RasterYSize) / copy.RasterCount):
                raise RuntimeError()
    copy.FlushCache()
    return copy


def _cells(band: Any, window: tuple[int, int, int, int]) -> Any:
    # Unless its host has asked for exceptions, GDAL reports a failure by returning nothing.
    stored = band.ReadRaster(*window, buf_type=gdal.GDT_Float64)
    if stored is None:
        raise RuntimeError()
    return np.frombuffer(stored, dtype=np.float64)


def _system(wkt: str) -> Any:
    reference = osr.SpatialReference(wkt)
    reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return reference


def _without(bands: Any, value: float) -> Any:
    """Turns both the bands' own no-data value and this one into NaN."""
    own = bands.GetRasterBand(1).GetNoDataValue()
    for code in (value,) if own is None else (own, value):
        source, bands = bands, gdal.BuildVRT("", [bands], srcNodata=code, VRTNodata="nan")
        # A virtual raster does not keep its source alive.
        bands.source = source
    return bands
