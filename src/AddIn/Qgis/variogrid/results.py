"""Brings what the engine wrote back into QGIS."""
from __future__ import annotations

from typing import Any

from qgis.core import (QgsFeature, QgsFeatureSink, QgsFields, QgsProcessingContext, QgsProcessingException,
                       QgsVectorLayer)

from .controls import key
from .host.catalogue import Parameter
from .host.engine import Cancelled, Listener, Outcome
from .request import Request
from .styling import style_when_loaded


def deliver(request: Request, outcome: Outcome, context: QgsProcessingContext, listener: Listener) -> dict[str, Any]:
    results = {key(name): value for name, value in outcome.results.items()}
    loaded = []
    for parameter in request.given:
        if written := outcome.outputs.get(parameter.name):
            destination = written.path
            if parameter.kind == "layer-output":
                destination = _copy_to_sink(written.path, parameter, request, context, listener)
            results[key(parameter.name)] = destination
            if context.willLoadLayerOnCompletion(destination):
                loaded.append((destination, parameter, written))
    style_when_loaded(loaded, context)
    return results


def _copy_to_sink(path: str, parameter: Parameter, request: Request, context: QgsProcessingContext,
                  listener: Listener) -> str:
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

    sink, destination = request.algorithm.parameterAsSink(
        request.values, key(parameter.name), context, fields, layer.wkbType(), request.crs,
        QgsFeatureSink.SinkFlag.RegeneratePrimaryKey)
    if sink is None:
        raise QgsProcessingException(request.algorithm.invalidSinkError(request.values, key(parameter.name)))
    for feature in layer.getFeatures():
        if listener.is_cancelled():
            raise Cancelled()
        copy, values = QgsFeature(fields), feature.attributes()
        copy.setGeometry(feature.geometry())
        copy.setAttributes([values[index] for index in kept])
        if not sink.addFeature(copy, QgsFeatureSink.Flag.FastInsert):
            raise QgsProcessingException(f"Could not write \u201c{parameter.label}\u201d: {sink.lastError()}")
    return str(destination)
