"""Brings what the engine wrote back into QGIS."""
from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from qgis import utils
from qgis.core import (QgsFeature, QgsFeatureSink, QgsFields, QgsMapLayer, QgsProcessingContext, QgsProcessingException,
                       QgsProcessingFeatureSourceDefinition, QgsProcessingOutputLayerDefinition, QgsProcessingUtils,
                       QgsProperty, QgsVectorLayer)

from .controls import OUTPUT_FILES, key
from .host.catalogue import Parameter
from .host.engine import Cancelled, Listener, Outcome, Written
from .host.patterns import EACH, name_in
from .host.run_legends import RunLegends
from .host.series_views import views_of_output
from .host.views import View
from .loaded_outputs import close_idle_files
from .main_thread import on_main_thread
from .presenting import present_when_loaded, renew
from .request import Request
from .result_group import ResultGroup

# Beyond this, the layers would take minutes to load, and nobody would look through them.
MOST_SUBJECTS = 100


class Delivery:
    """The algorithm's results, with each vector output copied to where it was asked for, and their layers."""

    def __init__(self, request: Request, outcome: Outcome, context: QgsProcessingContext, listener: Listener) -> None:
        """Reads the scratch files, so it must be made while they exist."""
        self.request, self.context, self.listener = request, context, listener
        self.results = {key(name): value for name, value in outcome.results.items()}
        # Of each output: where its files are in the end, and the names under which QGIS is about to load it.
        self.files: dict[str, list[str]] = {}
        self.loading: dict[str, list[str]] = {}
        self.views: dict[str, list[View]] = {}
        for parameter in request.given:
            if files := outcome.outputs.get(parameter.name):
                self._take(parameter, files)
        if request.tool.makes_many_maps:
            self.results[OUTPUT_FILES] = self.files.get("output", [])
        self.legends = RunLegends([view for views in self.views.values() for view in views])

    def show(self) -> None:
        """Renews the layers that show an output already, and presents the others once they load."""
        sections = [parameter for parameter in self.request.given if parameter.is_section]
        self._show_sections([parameter for parameter in sections if self.loading.get(parameter.name)])
        new = {name: self._renew(name) for name in self.views}
        new = {name: views for name, views in new.items()
               if views and self.loading[name] and not views[0].parameter.is_section}
        waiting = self.context.layersToLoadOnCompletion()
        details = {name: waiting[self.loading[name][0]] for name in new}
        ours = {destination for name in self.views for destination in self.loading[name]}
        self.context.setLayersToLoadOnCompletion({path: each for path, each in waiting.items() if path not in ours})
        if not new:
            return
        group = ResultGroup(self.request.tool, [view for views in new.values() for view in views],
                            _samples(self.request))
        for name, views in new.items():
            is_named = bool(getattr(self.request.values.get(key(name)), "destinationName", ""))
            present_when_loaded(self.loading[name][0], details[name], views, is_named, self.legends, group,
                                self.context)

    def _show_sections(self, outputs: list[Parameter]) -> None:
        """In a window, in place of the layers that QGIS was to load."""
        for output in outputs:
            self.listener.information(f"\u201c{output.label}\u201d is a raster of distance by height, so it is not put "
                                      f"on the map. It is in {self.results[key(output.name)]}.")
        if outputs and utils.iface is not None:
            # Imported here, because qgis_process has no widgets.
            from .section_window import open_sections
            views = [view for output in outputs for view in self.views[output.name]]
            are_depths = "depth" in self.request.texts and "ground" not in self.request.rasters
            on_main_thread(lambda: open_sections(utils.iface.mainWindow(), views, self.legends, are_depths))

    def _take(self, parameter: Parameter, files: list[Written]) -> None:
        name, asked = parameter.name, str(self.request.texts[parameter.name])
        paths = [file.path for file in files]
        is_vector = parameter.kind == "layer-output"
        if is_vector:
            paths = [_copy_to_sink(path, name_in(path, asked), parameter, self.request, self.context, self.listener)
                     for path in paths]
            close_idle_files()
        self.files[name], self.results[key(name)] = paths, paths[0]
        self.loading[name] = [path for path in (paths if is_vector else [asked])
                              if self.context.willLoadLayerOnCompletion(path)]

        is_shown = self.request.loaded.keys_in(paths) or (EACH in asked and self.request.loaded.held)
        if parameter.kind == "file-output" or not (self.loading[name] or is_shown):
            return
        carried = self.request.vectors.get(parameter.carries or "")
        views = views_of_output(parameter, files, self.request.texts, asked,
                                carried.source.fields().names() if carried else [])
        if is_vector:
            copies = dict(zip((file.path for file in files), paths))
            views = [replace(view, source=copies[view.written.path]) for view in views]
        self.views[name] = self._first_subjects(parameter, views)

    def _first_subjects(self, parameter: Parameter, views: list[View]) -> list[View]:
        subjects = list(dict.fromkeys(view.subject for view in views))
        if len(subjects) > MOST_SUBJECTS:
            self.listener.notice(f"\u201c{parameter.label}\u201d has {len(subjects)} fields or groups, and only the "
                                 f"first {MOST_SUBJECTS} are put on the map.")
        return [view for view in views if view.subject in subjects[:MOST_SUBJECTS]]

    def _renew(self, name: str) -> list[View]:
        """Gives the views that no layer shows yet."""
        views = self.views[name]
        files = {view.written.path if view.is_raster else view.source for view in views}
        keys = self.request.loaded.keys_in(files)
        self.request.loaded.renew(files, partial(renew, views=views, run_legends=self.legends))
        if views[0].key or any(keys):
            return [view for view in views if not view.key or view.key not in keys]
        return [] if keys else views


def _samples(request: Request) -> str:
    """The id, name or source of the tool's main layer; empty if it has none."""
    layers = (parameter for parameter in request.given if parameter.kind in ("layer", "raster"))
    # A simulation can do without samples.
    main = next((layer for layer in layers if layer.required or layer.name == "input"), None)
    value = request.values.get(key(main.name)) if main else None
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        value = value.source
    if isinstance(value, QgsProperty):
        value = value.staticValue()
    return str(value.id() if isinstance(value, QgsMapLayer) else value or "")


def _sink_for(map_name: str | None, parameter: Parameter, request: Request) -> Any:
    """The output's value, with the map's name in place of {name}."""
    value = request.values.get(key(parameter.name))
    if map_name is None:
        return value
    destination = request.destinations[parameter.name].replace(EACH, map_name)
    if not isinstance(value, QgsProcessingOutputLayerDefinition):
        return destination
    definition = QgsProcessingOutputLayerDefinition(value)
    definition.sink = QgsProperty.fromValue(destination)
    return definition


def _copy_to_sink(path: str, map_name: str | None, parameter: Parameter, request: Request,
                  context: QgsProcessingContext, listener: Listener) -> str:
    layer = QgsVectorLayer(path, "result", "ogr", QgsVectorLayer.LayerOptions(loadDefaultStyle=False))

    # The package's key is a column of the result only if the user's layer had it.
    carried = request.vectors.get(parameter.carries or "")
    own = carried.source.fields().names() if carried else []
    kept = [i for i, field in enumerate(layer.fields()) if i not in layer.primaryKeyAttributes() or field.name() in own]
    fields = QgsFields()
    for index in kept:
        field = layer.fields()[index]
        if field.name().lower() == "fid" and not field.isNumeric():
            # A GeoPackage keeps that name for its numeric key.
            field.setName("fid_text")
        fields.append(field)

    values = {**request.values, key(parameter.name): _sink_for(map_name, parameter, request)}
    sink, destination = request.algorithm.parameterAsSink(
        values, key(parameter.name), context, fields, layer.wkbType(), request.crs,
        QgsFeatureSink.SinkFlag.RegeneratePrimaryKey)
    if sink is None:
        raise QgsProcessingException(request.algorithm.invalidSinkError(request.values, key(parameter.name)))

    # A file of the user's is replaced by now, so it has to be finished.
    in_memory = context.temporaryLayerStore().mapLayer(destination) is not None
    is_temporary = in_memory or destination.startswith(QgsProcessingUtils.tempFolder())
    for feature in layer.getFeatures():
        if is_temporary and listener.is_cancelled():
            raise Cancelled()
        copy, cells = QgsFeature(fields), feature.attributes()
        copy.setGeometry(feature.geometry())
        copy.setAttributes([cells[index] for index in kept])
        if not sink.addFeature(copy, QgsFeatureSink.Flag.FastInsert):
            raise QgsProcessingException(f"Could not write \u201c{parameter.label}\u201d: {sink.lastError()}")
    return str(destination)
