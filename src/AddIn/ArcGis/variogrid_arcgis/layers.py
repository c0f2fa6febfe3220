"""Hands ArcGIS layers to the engine as plain files."""
from __future__ import annotations

import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Iterable, Iterator, Sequence

import arcpy
from osgeo import gdal, ogr

from . import packages, reported
from .host.band_labels import BandLabels, labels_of
from .host.engine import Cancelled, EngineError, Listener
from .host.rasters import as_plain_geotiff, notice_of_warping
from .host.report_layers import Ids
from .systems import Box, Projector, system_of, wkt
from .workbench import Workbench, without_environments

# Any other type is text. So is a time without a date, for which a GeoPackage has none.
COLUMN_TYPES = {"SmallInteger": "MEDIUMINT", "Integer": "MEDIUMINT", "BigInteger": "INTEGER", "OID": "INTEGER",
                "Single": "REAL", "Double": "REAL",
                "Date": "DATETIME", "TimestampOffset": "DATETIME", "DateOnly": "DATE"}
UNREADABLE_FIELDS = ("Geometry", "Blob", "Raster")
ROWS_BETWEEN_POLLS = 1000


@dataclass(frozen=True)
class Handed:
    """A file for the engine, and the box of what is in it, in the run's system."""

    path: str
    box: Box | None


def name_of(dataset: Any) -> str:
    return str(getattr(dataset, "name", None) or Path(str(dataset)).stem)


def is_raster(dataset: Any) -> bool:
    return arcpy.Describe(dataset).dataType in ("RasterDataset", "RasterLayer", "RasterBand", "MosaicDataset",
                                                "MosaicLayer")


def extent_in_use(dataset: Any, listener: Listener) -> Any:
    """In the dataset's own system. Describe would give a layer's whole extent, whatever is selected."""
    description = arcpy.Describe(dataset)
    if is_raster(dataset):
        return description.extent
    bounds = packages.Bounds()
    with arcpy.da.SearchCursor(dataset, ["SHAPE@WKB"]) as rows:
        for shape, _ in _features(rows, listener):
            if shape is not None:
                bounds.add(shape)
    return bounds.box and arcpy.Extent(*bounds.box, spatial_reference=description.spatialReference)


class Handover:
    """Writes one run's inputs, each in the run's coordinate system."""

    def __init__(self, bench: Workbench, projector: Projector, listener: Listener, date_columns: list[str]) -> None:
        self.bench, self.projector, self.listener = bench, projector, listener
        self.date_columns = {name.lower() for name in date_columns}

    def features(self, layer: Any, stem: str, columns: list[str] | None, ids: Ids | None = None) -> Handed:
        """A cursor on the layer itself sees only its selection and definition query. None takes all the columns."""
        wanted = None if columns is None else {name.lower() for name in columns}
        types = {field.name: COLUMN_TYPES.get(field.type, "TEXT") for field in arcpy.ListFields(layer)
                 if field.type not in UNREADABLE_FIELDS
                 and (field.type != "OID" if wanted is None else field.name.lower() in wanted)}
        projection = {}
        if self.projector.moves(system_of(layer)):
            projection = {"spatial_reference": self.projector.system,
                          "datum_transformation": self._transformation(layer)}
        path = self.bench.folder / f"{stem}.gpkg"
        fields = ["SHAPE@WKB", *types, *reported.fields_for(ids, types)]
        with arcpy.da.SearchCursor(layer, fields, **projection) as rows:
            features = _features(reported.gathering(rows, ids, types), self.listener)
            return Handed(str(path), packages.write(path, types, features, self.date_columns))

    def raster(self, raster: Any, stem: str, with_every_band: bool = False, is_smooth: bool = False) -> Handed:
        name, system = name_of(raster), system_of(raster)
        source = original = str(arcpy.Describe(raster).catalogPath)
        if self.projector.moves(system):
            source, system = self._projected(raster, stem, is_smooth), self.projector.system
        elif not _is_for_gdal(source):
            source = self.bench.for_esri(f"{stem}-copy.tif")
            with without_environments():
                arcpy.management.CopyRaster(raster, source)
        labels = _labels(original, source) if with_every_band else None
        path = as_plain_geotiff(source, name, str(self.bench.folder / f"{stem}.tif"), wkt(system), None, [],
                                self.listener, labels, is_smooth)
        return Handed(path, _box_of_raster(path))

    def mask(self, mask: Any, stem: str) -> Handed:
        """The mask environment may be polygons, or the cells of a raster that have a value."""
        if not is_raster(mask):
            return self.features(mask, stem, [])
        outlines = _outlines(self.raster(mask, stem).path)
        path = self.bench.folder / f"{stem}.gpkg"
        return Handed(str(path), packages.write(path, {}, ((shape, []) for shape in outlines)))

    def _projected(self, raster: Any, stem: str, is_smooth: bool) -> str:
        """By ArcGIS, because GDAL would choose a datum transformation of its own."""
        path, transformation = self.bench.for_esri(f"{stem}-projected.tif"), self._transformation(raster)
        with without_environments():
            arcpy.management.ProjectRaster(raster, path, self.projector.system, "BILINEAR" if is_smooth else "NEAREST",
                                           geographic_transform=transformation)
        self.listener.notice(notice_of_warping(name_of(raster), is_smooth))
        return path

    def _transformation(self, dataset: Any) -> str | None:
        description = arcpy.Describe(dataset)
        return self.projector.transformation(description.spatialReference, description.extent,
                                             f"\u201c{name_of(dataset)}\u201d")


def _features(rows: Iterable[Sequence[Any]], listener: Listener) -> Iterator[tuple[Any, Sequence[Any]]]:
    for number, (binary, *values) in enumerate(rows):
        if number % ROWS_BETWEEN_POLLS == 0 and listener.is_cancelled():
            raise Cancelled()
        shape = ogr.CreateGeometryFromWkb(bytes(binary)) if binary else None
        yield None if shape is None or shape.IsEmpty() else shape, values


def _is_for_gdal(path: str) -> bool:
    """ArcGIS reads geodatabases, and formats for which its GDAL may have no driver."""
    try:
        return os.path.isfile(path) and gdal.Open(path) is not None
    except RuntimeError:
        return False


def _labels(original: str, copy: str) -> BandLabels:
    """The copy that one of Esri's tools made need not keep the names of the bands."""
    if copy == original or not _is_for_gdal(original):
        return labels_of(copy)
    return replace(labels_of(original), are_the_files_own=False)


def _box_of_raster(path: str) -> Box:
    raster = gdal.Open(path)
    left, width, _, top, _, height = raster.GetGeoTransform()
    return left, top + height * raster.RasterYSize, left + width * raster.RasterXSize, top


def _outlines(path: str) -> list[Any]:
    """The polygons around the cells that have a value."""
    # GDAL 3.11 merged the first of these drivers into the second.
    driver = ogr.GetDriverByName("Memory") or ogr.GetDriverByName("MEM")
    if driver is None:
        raise EngineError("This Python environment's GDAL cannot outline a raster, as it has no Memory driver. "
                          "Give polygons as the mask.")
    raster = gdal.Open(path)
    valid = gdal.GetDriverByName("MEM").Create("", raster.RasterXSize, raster.RasterYSize)
    valid.SetGeoTransform(raster.GetGeoTransform())
    valid.WriteRaster(0, 0, raster.RasterXSize, raster.RasterYSize, raster.GetRasterBand(1).GetMaskBand().ReadRaster())
    store = driver.CreateDataSource("")
    outlines = store.CreateLayer("mask")
    gdal.Polygonize(valid.GetRasterBand(1), valid.GetRasterBand(1), outlines, -1)
    return [feature.GetGeometryRef().Clone() for feature in outlines]
