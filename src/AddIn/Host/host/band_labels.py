"""What tells the engine the date of each band of a covariate, so that it survives a conversion."""
from __future__ import annotations

import re
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any, Mapping

from osgeo import gdal

# GDAL gives a NetCDF band its place on each axis, and the whole raster the units and calendar of those axes.
ON_AN_AXIS = "NETCDF_DIM_"
OF_AN_AXIS = ("#units", "#calendar")
UNIX_EPOCH = datetime(1970, 1, 1)


@dataclass(frozen=True)
class BandLabels:
    """For the bands of values, in order. Without names, the bands are kept all the same."""

    names: list[str] = field(default_factory=list)
    places: list[dict[str, str]] = field(default_factory=list)
    axes: dict[str, str] = field(default_factory=dict)
    are_the_files_own: bool = True

    def write_to(self, raster: Any) -> None:
        for key, text in self.axes.items():
            raster.SetMetadataItem(key, text)
        for number, name, place in zip(range(1, raster.RasterCount + 1), self.names, self.places):
            raster.GetRasterBand(number).SetDescription(name)
            raster.GetRasterBand(number).SetMetadata(place)


def labels_of(source: str, host_dates: Mapping[int, datetime] | None = None) -> BandLabels:
    """`host_dates` are those that the host has for the bands, by number. They count if every band has one."""
    try:
        raster = gdal.Open(source)
    except RuntimeError:
        raster = None
    if raster is None:
        return BandLabels()
    numbers = bands_of_values(raster)
    bands = [raster.GetRasterBand(number) for number in numbers]
    own_names = [band.GetDescription() for band in bands]
    if host_dates and all(number in host_dates for number in numbers):
        names = [host_dates[number].isoformat() for number in numbers]
        return BandLabels(names, [{} for _ in bands], are_the_files_own=False)

    names = [_grib_time(band) or name for band, name in zip(bands, own_names)]
    places = [{key: text for key, text in band.GetMetadata().items() if key.startswith(ON_AN_AXIS)} for band in bands]
    axes = {key: text for key, text in raster.GetMetadata().items() if key.endswith(OF_AN_AXIS)}
    return BandLabels(names, places, axes, are_the_files_own=names == own_names)


def bands_of_values(raster: Any) -> list[int]:
    """The numbers of all but an alpha band."""
    count = raster.RasterCount
    has_alpha = count > 1 and raster.GetRasterBand(count).GetColorInterpretation() == gdal.GCI_AlphaBand
    return list(range(1, count if has_alpha else count + 1))


def _grib_time(band: Any) -> str | None:
    """A GRIB band is named after its level. Older versions of GDAL put words after the seconds."""
    seconds = re.match(r"\s*-?\d+", band.GetMetadataItem("GRIB_VALID_TIME") or "")
    return (UNIX_EPOCH + timedelta(seconds=int(seconds[0]))).isoformat() if seconds else None
