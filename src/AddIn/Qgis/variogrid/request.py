"""Turns the values of a dialog, model or script into the engine's options."""
from __future__ import annotations

from itertools import chain
from pathlib import Path
from typing import Any, Iterator

from qgis.core import (QgsCoordinateReferenceSystem, QgsMapLayer, QgsProcessingAlgorithm, QgsProcessingContext,
                       QgsProcessingException, QgsProcessingOutputLayerDefinition, QgsProperty, QgsRasterLayer)

from . import output_system
from .controls import key
from .host.catalogue import Parameter, Tool
from .host.engine import EngineError, Listener, named_source
from .host.patterns import EACH
from .host.report_layers import ReportLayers
from .host.saved_fits import stated_system
from .loaded_outputs import LoadedOutputs
from .plain_files import plain_file
from .rasters import RasterInput
from .reported import filter_of
from .vectors import VectorInput


class Request:
    """One run's parameter values. All layers are brought into one coordinate system, `crs`."""

    def __init__(self, algorithm: QgsProcessingAlgorithm, tool: Tool, values: dict[str, Any],
                 context: QgsProcessingContext) -> None:
        self.algorithm, self.tool, self.values = algorithm, tool, values
        self.given = [parameter for parameter in tool.shown if self._is_given(parameter, context)]
        names = {parameter.name for parameter in self.given}
        self.given = [parameter for parameter in self.given if parameter.needs is None or parameter.needs in names]
        self.vectors = {p.name: self._vector(p, context) for p in self.given if p.kind == "layer"}
        self.rasters = {p.name: self._rasters(p, context) for p in self.given if p.kind in ("raster", "source")}
        self.scratch_names: dict[str, str] = {}
        self.texts: dict[str, str | None] = {}
        given_values = {key(p.name): values.get(key(p.name)) for p in self.given}
        self.asked_crs = self._asked_crs(context)
        if self.asked_crs.isValid():
            given_values[output_system.KEY] = self.asked_crs
        self.python_command = str(algorithm.asPythonCommand(given_values, context))
        self.crs = next((crs for crs in self._systems(context) if crs.isValid()), QgsCoordinateReferenceSystem())
        self.destinations = {p.name: str(self._value(p, context)) for p in self.given if p.is_output}
        self.loaded = LoadedOutputs(context.project(), list(self.destinations.values()))

    def options(self, scratch: Path, context: QgsProcessingContext, listener: Listener) -> list[tuple[str, str | None]]:
        self._review_asked_crs(listener)
        layer_names = {*self.vectors, *self.rasters}
        texts = {p.name: self._text(p, scratch, context) for p in self.given if p.name not in layer_names}
        self.texts = texts
        options: list[tuple[str, str | None]] = list(texts.items())
        reported = ReportLayers(self.tool, texts)
        for name, layer in self.vectors.items():
            layer.ids = reported.ids_to_gather(name, layer.source.fields().names())
            carried = any(other.carries == name for other in self.given)
            path = layer.hand_over(scratch / name, None if carried else reported.columns_named(name),
                                   self.crs, context, listener)
            self.scratch_names[path] = layer.name
            reported.note(path, *layer.filter, layer.ids)
            options.append((name, path))
            if layer.file and layer.file.path == path and layer.file.coordinate_columns:
                options += zip("xy", layer.file.coordinate_columns)
        for parameter in self.given:
            for number, raster in enumerate(self.rasters.get(parameter.name, [])):
                stem = scratch / f"{parameter.name}-{number}"
                path = raster.hand_over(stem, self.crs, parameter.is_template, listener)
                self.scratch_names[path] = raster.name
                argument = named_source(raster.name, path) if parameter.kind == "source" else path
                options.append((parameter.name, argument))
        if self.crs.isValid():
            definition = scratch / "system.prj"
            definition.write_text(self.crs.toWkt() or self.crs.toWkt(self.crs.WktVariant.WKT2_2019), encoding="utf-8")
            options.append(("crs", str(definition)))
        if "report" in texts:
            options.append(("report-command", self.python_command))
        options += reported.as_options(scratch, self.scratch_names)
        return options

    def in_host_words(self, text: str) -> str:
        return self.tool.in_host_words(text, self.scratch_names)

    def _asked_crs(self, context: QgsProcessingContext) -> QgsCoordinateReferenceSystem:
        value = self.values.get(output_system.KEY)
        if is_null(value) or value == "":
            return QgsCoordinateReferenceSystem()
        crs = self.algorithm.parameterAsCrs(self.values, output_system.KEY, context)
        if isinstance(value, str) and not crs.isValid():
            raise QgsProcessingException(f"\u201c{output_system.LABEL}\u201d is \u201c{value}\u201d, which QGIS does "
                                         "not know. Give a code such as EPSG:32631.")
        return crs

    def _review_asked_crs(self, listener: Listener) -> None:
        if not self.asked_crs.isValid():
            return
        if self.crs != self.asked_crs:
            leader = "a saved fit" if self._has_fit() else "the raster whose grid is matched"
            listener.notice(f"\u201c{output_system.LABEL}\u201d was not used: results take the system of {leader}.")
            return
        layers: list[VectorInput | RasterInput] = [*self.vectors.values(), *chain(*self.rasters.values())]
        for layer in layers:
            if not layer.crs.isValid():
                raise EngineError(f"The layer \u201c{layer.name}\u201d has no coordinate system, so it cannot be "
                                  "reprojected. Set the layer's own, or leave "
                                  f"\u201c{output_system.LABEL}\u201d empty.")

    def _has_fit(self) -> bool:
        return any(parameter.kind == "file" for parameter in self.given)

    def _systems(self, context: QgsProcessingContext) -> Iterator[QgsCoordinateReferenceSystem]:
        """In order of precedence: a saved fit cannot be reprojected, and a template exists to be lined up with."""
        for parameter in self.given:
            if parameter.kind == "file":
                yield QgsCoordinateReferenceSystem(stated_system(self._file(parameter, context)) or "")
        for parameter in self.given:
            if parameter.is_template:
                yield self.rasters[parameter.name][0].crs
        if not self._has_fit():
            yield self.asked_crs
        for parameter in self.given:
            if parameter.name in self.vectors:
                yield self.vectors[parameter.name].crs
            yield from (raster.crs for raster in self.rasters.get(parameter.name, []))

    def _is_given(self, parameter: Parameter, context: QgsProcessingContext) -> bool:
        if parameter.kind == "flag":
            return bool(self.algorithm.parameterAsBoolean(self.values, key(parameter.name), context))
        value = self._value(parameter, context)
        return not is_null(value) and not (isinstance(value, (str, list)) and len(value) == 0)

    def _value(self, parameter: Parameter, context: QgsProcessingContext) -> Any:
        value = self.values.get(key(parameter.name))
        if isinstance(value, QgsProcessingOutputLayerDefinition):
            value = value.sink
        if isinstance(value, QgsProperty):
            value = value.value(context.expressionContext())[0]
        return value

    def _vector(self, parameter: Parameter, context: QgsProcessingContext) -> VectorInput:
        source = self.algorithm.parameterAsSource(self.values, key(parameter.name), context)
        if source is None:
            raise QgsProcessingException(self.algorithm.invalidSourceError(self.values, key(parameter.name)))
        layer = self.algorithm.parameterAsVectorLayer(self.values, key(parameter.name), context)
        file = plain_file(layer, self.values[key(parameter.name)]) if parameter.name == "input" else None
        return VectorInput(source, file, filter_of(layer, self.values[key(parameter.name)], context))

    def _rasters(self, parameter: Parameter, context: QgsProcessingContext) -> list[RasterInput]:
        arguments = (self.values, key(parameter.name), context)
        if parameter.repeats:
            layers = [_as_raster(layer) for layer in self.algorithm.parameterAsLayerList(*arguments)]
        else:
            layers = [self.algorithm.parameterAsRasterLayer(*arguments)]
        if not layers or None in layers:
            raise QgsProcessingException(self.algorithm.invalidRasterError(self.values, key(parameter.name)))
        with_every_band = parameter.takes_every_band([other.name for other in self.given])
        return [RasterInput(layer, with_every_band, parameter.is_smooth) for layer in layers]

    def _file(self, parameter: Parameter, context: QgsProcessingContext) -> str:
        return str(self.algorithm.parameterAsFile(self.values, key(parameter.name), context))

    def _text(self, parameter: Parameter, scratch: Path, context: QgsProcessingContext) -> str | None:
        algorithm, arguments = self.algorithm, (self.values, key(parameter.name), context)
        if parameter.kind == "flag":
            return None
        if parameter.kind == "number":
            return repr(algorithm.parameterAsDouble(*arguments))
        if parameter.kind == "integer":
            return str(algorithm.parameterAsInt(*arguments))
        if parameter.kind == "choice":
            return parameter.choices[int(algorithm.parameterAsEnum(*arguments))]
        if parameter.kind == "extent":
            box = algorithm.parameterAsExtent(*arguments, self.crs)
            return ",".join(map(repr, (box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum())))
        if parameter.kind == "file":
            return self._file(parameter, context)
        if parameter.kind == "layer-output":
            # It is copied on from there, so that it can go wherever QGIS can write.
            each = f"-{EACH}" if EACH in self.destinations[parameter.name] else ""
            return str(scratch / f"{parameter.name}-result{each}.gpkg")
        if parameter.kind == "raster-output":
            return str(algorithm.parameterAsOutputLayer(*arguments))
        if parameter.kind == "file-output":
            return str(algorithm.parameterAsFileOutput(*arguments))
        return str(algorithm.parameterAsString(*arguments))


def _as_raster(layer: QgsMapLayer) -> QgsRasterLayer | None:
    """In a list, QGIS opens the path of a NetCDF file as a vector layer."""
    raster = layer if isinstance(layer, QgsRasterLayer) else QgsRasterLayer(layer.source(), layer.name())
    return raster if raster.isValid() else None


def is_null(value: Any) -> bool:
    """Qt 5 gives a null QVariant where Qt 6 gives None."""
    return value is None or (type(value).__name__ == "QVariant" and value.isNull())
