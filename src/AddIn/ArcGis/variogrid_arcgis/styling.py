"""Gives each result a layer file, from which Pro takes its symbols when it adds the result to the map."""
from __future__ import annotations

import hashlib
import json
from functools import cached_property
from pathlib import Path

import arcpy
from osgeo import gdal

from . import cim, reported
from .controls import is_netcdf, is_table
from .host import legends, result_tables
from .host.catalogue import Parameter
from .host.engine import Listener, Written
from .host.run_legends import RunLegends
from .host.series_views import views_of_output
from .host.views import View, one_for_each_level
from .request import Request

SHAPEFILE_NAME_LENGTH = 10


class Stylist:
    """For the outputs of one run, which may share a legend. `targets` has where each scratch file was copied to."""

    def __init__(self, request: Request, outputs: list[tuple[Parameter, list[Written]]],
                 targets: dict[str, str]) -> None:
        self.request, self.targets = request, targets
        self.outputs = [(parameter, files) for parameter, files in outputs if parameter.style]

    @cached_property
    def views(self) -> dict[str, list[View]]:
        layers = {parameter.name: value for parameter, value in self.request.datasets}
        return {p.name: views_of_output(p, files, self.request.texts, None,
                                        reported.columns_of(layers[p.carries]) if p.carries in layers else [])
                for p, files in self.outputs}

    @cached_property
    def run_legends(self) -> RunLegends:
        return RunLegends([view for views in self.views.values() for view in views])

    def style(self, listener: Listener) -> None:
        """The results are there whatever goes wrong here, so nothing may fail the run."""
        for parameter, _ in self.outputs:
            try:
                self._style(parameter, listener)
            except Exception as error:
                listener.notice(f"\u201c{parameter.label}\u201d is written, but keeps Pro's own symbols ({error}).")

    def _style(self, parameter: Parameter, listener: Listener) -> None:
        # Pro adds one layer for an output, which shows the first band.
        views = self.views[parameter.name]
        first, target = views[0], self.targets[views[0].written.path]
        if (document := self._document(first)) is not None:
            self.request.controls[parameter.name].symbology = _saved(document)
        if first.frames and not is_netcdf(target) and parameter.name == "output":
            listener.information("The layer shows the first date. For the time slider, write the prediction as .nc.")
        if first.levels and is_netcdf(target) and parameter.name == "output":
            listener.information("The layer shows one level. For the others, add the file as a multidimensional raster "
                                 "layer, or as a voxel layer in a local scene.")

        # Pro lists the variables, the times and the levels of a NetCDF file by itself.
        views = [each for view in views for each in one_for_each_level(view)]
        is_many = first.written.maps and (len(views) > 1 or first.written.date_column)
        if is_many and not is_netcdf(target) and not is_table(parameter):
            layers = [self._with_rows(document, view) for view in views if (document := self._document(view))]
            _add_to_map(_saved(cim.group(parameter.label, layers)), parameter, listener)

    def _document(self, view: View) -> cim.Part | None:
        make = _for_raster if view.is_raster else _for_features
        return make(view, self.targets[view.written.path], self.run_legends)

    def _with_rows(self, document: cim.Part, view: View) -> cim.Part:
        if view.is_raster:
            return document
        target, dates = self.targets[view.written.path], view.written.date_column
        rows = {_field_for(column, target): value for column, value in view.rows.items()}
        return cim.of_rows(document, rows, _field_for(dates, target) if dates else None)


def _add_to_map(path: str, parameter: Parameter, listener: Listener) -> None:
    try:
        shown = arcpy.mp.ArcGISProject("CURRENT").activeMap
    except OSError:
        # A script outside Pro has no project.
        shown = None
    if shown is not None and arcpy.env.addOutputsToMap:
        shown.addLayer(arcpy.mp.LayerFile(path))
    else:
        listener.information(f"The layers of \u201c{parameter.label}\u201d are in {path}.")


def _for_raster(view: View, target: str, run_legends: RunLegends) -> cim.Part | None:
    written = view.written
    if written.classes:
        # They are drawn from the first band, whichever is meant.
        colorizer = cim.raster_categories(legends.categories(written.classes))
        return cim.raster_layer(target, view.title, colorizer) if view.band == 1 else None
    legend = run_legends.of(view)
    if legend is None:
        return None
    # Only a stretch can name the band that it draws.
    if legend.is_smooth or len(written.bands) > 1:
        return cim.raster_layer(target, view.title, cim.stretch(legend.low, legend.high, legend.ramp, view.band))
    # The legend comes from a share of a large raster's cells, and Pro leaves blank what lies beyond its classes.
    legend = legend.reaching(*_range_of_cells(view.source))
    return cim.raster_layer(target, view.title, cim.raster_classes(legend.low, legend.entries))


def _for_features(view: View, target: str, run_legends: RunLegends) -> cim.Part | None:
    written = view.written
    if view.parameter.style == "contours":
        return _for_contours(view, target)
    if view.parameter.style == "contour-bands":
        return _for_contour_bands(view, target, run_legends)
    if written.column is None:
        return None
    field, shape = _field_for(written.column, target), arcpy.Describe(target).shapeType
    if written.classes:
        return cim.feature_layer(target, view.title, cim.categorised(field, shape, legends.categories(written.classes)))
    values = result_tables.numbers_in(written.path, written.column, view.rows)
    if not values or (legend := run_legends.of(view)) is None:
        return None
    legend = legend.reaching(min(values), max(values))
    return cim.feature_layer(target, view.title, cim.graduated(field, shape, legend.low, legend.entries))


def _for_contours(view: View, target: str) -> cim.Part:
    has_inferred = any(flag for flag, in result_tables.distinct_rows(view.written.path, "inferred"))
    renderer = cim.contour_lines(_field_for("inferred", target) if has_inferred else None, view.style)
    return cim.feature_layer(target, view.title, renderer, cim.line_labels(_field_for("level", target), view.style))


def _for_contour_bands(view: View, target: str, run_legends: RunLegends) -> cim.Part | None:
    spans = sorted(result_tables.distinct_rows(view.written.path, "lower", "upper", where=view.rows))
    legend = run_legends.of(view)
    if legend is None or not spans:
        return None
    if view.written.maps:
        spans = legends.shared_spans(spans)
        renderer = cim.graduated(_field_for("upper", target), "Polygon", spans[0][0], legend.bands(spans))
        return cim.feature_layer(target, view.title, renderer)
    fills = [(lower, entry) for (lower, _), entry in zip(spans, legend.bands(spans))]
    return cim.feature_layer(target, view.title, cim.contour_bands(_field_for("lower", target), fills))


def _range_of_cells(path: str) -> tuple[float, float]:
    raster = gdal.Open(path)
    low, high = raster.GetRasterBand(1).ComputeRasterMinMax(False)
    return low, high


def _field_for(column: str, target: str) -> str:
    """What a column is called once it has been copied: ArcGIS replaces odd characters, and a Shapefile cuts names."""
    names = {field.name.lower(): str(field.name) for field in arcpy.ListFields(target)}
    plain = "".join(character if character.isalnum() else "_" for character in column)
    for spelling in (column, plain, plain[:SHAPEFILE_NAME_LENGTH]):
        if spelling.lower() in names:
            return names[spelling.lower()]
    raise LookupError(f"it has no field {column}")


def _saved(document: cim.Part) -> str:
    """Pro reads the file after the run, so it cannot be among the run's own scratch files."""
    text = json.dumps(document, indent=1, allow_nan=False)
    folder = Path(arcpy.env.scratchFolder, "variogrid-styles")
    folder.mkdir(exist_ok=True)
    path = folder / f"{hashlib.sha256(text.encode()).hexdigest()[:16]}.lyrx"
    path.write_text(text, encoding="utf-8")
    return str(path)
