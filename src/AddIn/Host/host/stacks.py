"""Finds the maps in result rasters, and joins those in many files into one virtual raster."""
from __future__ import annotations

import os
from dataclasses import dataclass
from typing import Sequence
from xml.etree import ElementTree

from osgeo import gdal

from .engine import Map, Written
from .patterns import EACH

EXTENSION = ".vrt"
# The tops and bottoms of the layers of voxels, which GDAL lists as if they were a raster.
BOUNDS = ("z_bnds", "depth_bnds")


@dataclass(frozen=True)
class Slice:
    """One quantity of one map. The quantity is empty where the band is named after the map alone."""

    file: Written
    map: Map
    quantity: str
    variable: str | None
    band: int

    @property
    def source(self) -> str:
        return source_of(self.file.path, self.variable)


def source_of(path: str, variable: str | None) -> str:
    """As GDAL opens it."""
    return f'NETCDF:"{path}":{variable}' if variable else path


def variables_in(path: str) -> list[str]:
    """Empty unless it is NetCDF with several, each of which GDAL opens as a raster of its own."""
    if not path.lower().endswith(".nc"):
        return []
    names = [source.rpartition(":")[2] for source, _ in gdal.Open(path).GetSubDatasets()]
    return [name for name in names if name not in BOUNDS]


def slices_of(file: Written) -> list[Slice]:
    """One for each of the file's bands. NetCDF has a variable for each quantity of each subject, in this order."""
    maps, variables = {each.name: each for each in file.maps}, variables_in(file.path)
    positions: dict[tuple[str, str], int] = {}
    slices = []
    for number, band in enumerate(file.bands, start=1):
        name = _longest_name_in(band, maps)
        owner, quantity = (maps[name], band[len(name):].strip()) if name else (file.maps[0], band)
        position = positions.setdefault((owner.subject, quantity), len(positions))
        variable = variables[position] if variables else None
        slices.append(Slice(file, owner, quantity, variable, (owner.band or 1) if owner.variable else number))
    return slices


def stack_path(pattern: str, name: str) -> str:
    """Beside the files, and named like them."""
    return os.path.splitext(pattern)[0].replace(EACH, name) + EXTENSION


def write_stack(path: str, slices: Sequence[Slice]) -> None:
    """A band for each slice. GDAL's own builder would open every file, and takes only their first bands."""
    model = gdal.Open(slices[0].source)
    band = model.GetRasterBand(1)
    size = {"RasterXSize": str(model.RasterXSize), "RasterYSize": str(model.RasterYSize)}
    blocks = dict(zip(("BlockXSize", "BlockYSize"), map(str, band.GetBlockSize())))
    kind = gdal.GetDataTypeName(band.DataType)

    stack = ElementTree.Element("VRTDataset", rasterXSize=size["RasterXSize"], rasterYSize=size["RasterYSize"])
    ElementTree.SubElement(stack, "SRS").text = model.GetProjection()
    ElementTree.SubElement(stack, "GeoTransform").text = ", ".join(map(repr, model.GetGeoTransform()))
    for number, each in enumerate(slices, start=1):
        # An ASCII grid of whole numbers opens as integers, and the next one need not.
        entry = ElementTree.SubElement(stack, "VRTRasterBand", dataType="Float64", band=str(number))
        ElementTree.SubElement(entry, "Description").text = each.map.name
        if band.GetNoDataValue() is not None:
            ElementTree.SubElement(entry, "NoDataValue").text = repr(band.GetNoDataValue())
        source = ElementTree.SubElement(entry, "SimpleSource")
        relative = os.path.basename(each.file.path)
        ElementTree.SubElement(source, "SourceFilename", relativeToVRT="1").text = source_of(relative, each.variable)
        ElementTree.SubElement(source, "SourceBand").text = str(each.band)
        # With these, a file is opened only when its band is drawn.
        ElementTree.SubElement(source, "SourceProperties", {**size, **blocks, "DataType": kind})
    ElementTree.ElementTree(stack).write(path, encoding="utf-8")


def _longest_name_in(band: str, maps: dict[str, Map]) -> str:
    """A band of a shared file opens with its map's name, and "zinc total" must not pass for "zinc"."""
    while band and band not in maps:
        band = band.rpartition(" ")[0]
    return band
