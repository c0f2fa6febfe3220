"""Turns a declared parameter into the QGIS parameter that stands for it."""
from __future__ import annotations

from typing import Any

from qgis import core
from qgis.core import QgsProcessing, QgsProcessingParameterDefinition, QgsProcessingParameterNumber

from .host.catalogue import Parameter, Result, Tool

GEOMETRIES = {
    "point": QgsProcessing.SourceType.TypeVectorPoint,
    "line": QgsProcessing.SourceType.TypeVectorLine,
    "polygon": QgsProcessing.SourceType.TypeVectorPolygon,
}
OUTPUT_FILES = "OUTPUT_FILES"


def key(name: str) -> str:
    """cell-size is CELL_SIZE."""
    return name.upper().replace("-", "_")


def control(parameter: Parameter, tool: Tool) -> QgsProcessingParameterDefinition:
    definition = _output(parameter) if parameter.is_output else _input(parameter)
    flags = definition.flags()
    # A choice or a flag always has a value, but a model that was saved before it was added has none for it.
    always_has_value = parameter.kind in ("choice", "flag") and not parameter.is_added
    if not parameter.required and not always_has_value:
        flags |= QgsProcessingParameterDefinition.Flag.FlagOptional
    if parameter.visibility == "advanced":
        flags |= QgsProcessingParameterDefinition.Flag.FlagAdvanced
    definition.setFlags(flags)
    definition.setHelp(tool.in_host_words(parameter.help))
    return definition


def result(declared: Result) -> core.QgsProcessingOutputDefinition:
    kind = core.QgsProcessingOutputString if declared.kind == "text" else core.QgsProcessingOutputNumber
    return kind(key(declared.name), declared.label)


def list_of_files() -> core.QgsProcessingOutputDefinition:
    """An output is one path, which with {name} can only be the first."""
    return core.QgsProcessingOutputMultipleLayers(OUTPUT_FILES, "Each file of the prediction")


def _input(parameter: Parameter) -> QgsProcessingParameterDefinition:
    name, label, kind = key(parameter.name), parameter.label, parameter.kind
    if kind == "layer":
        return core.QgsProcessingParameterFeatureSource(name, label, [GEOMETRIES[g] for g in parameter.geometries])
    if kind == "source" and parameter.repeats:
        return core.QgsProcessingParameterMultipleLayers(name, label, QgsProcessing.SourceType.TypeRaster)
    if kind in ("raster", "source"):
        return core.QgsProcessingParameterRasterLayer(name, label)
    if kind == "file":
        return core.QgsProcessingParameterFile(name, label, fileFilter=_file_filter(parameter))
    if kind == "field":
        # Any type: numbers are often stored as text.
        return core.QgsProcessingParameterField(name, label, parentLayerParameterName=key(parameter.column_of[0]))
    if kind in ("number", "integer"):
        return _number(parameter)
    if kind == "choice":
        return core.QgsProcessingParameterEnum(name, label, parameter.choices,
                                               defaultValue=parameter.choices.index(parameter.default or ""))
    if kind == "flag":
        return core.QgsProcessingParameterBoolean(name, label, defaultValue=False)
    if kind == "extent":
        return core.QgsProcessingParameterExtent(name, label)
    return core.QgsProcessingParameterString(name, label, defaultValue=parameter.default)


def _number(parameter: Parameter) -> QgsProcessingParameterNumber:
    whole = parameter.kind == "integer"
    kind = QgsProcessingParameterNumber.Type.Integer if whole else QgsProcessingParameterNumber.Type.Double
    default: Any = None if parameter.default is None else (int if whole else float)(parameter.default)
    number = QgsProcessingParameterNumber(key(parameter.name), parameter.label, kind, default)
    if parameter.minimum is not None:
        number.setMinimum(parameter.minimum)
    if parameter.maximum is not None:
        number.setMaximum(parameter.maximum)
    return number


def _output(parameter: Parameter) -> core.QgsProcessingDestinationParameter:
    name, label = key(parameter.name), parameter.label
    if parameter.kind == "raster-output":
        destination = core.QgsProcessingParameterRasterDestination(name, label)
    elif parameter.kind == "layer-output":
        spatial = ".shp" in parameter.extensions
        kind = QgsProcessing.SourceType.TypeVectorAnyGeometry if spatial else QgsProcessing.SourceType.TypeVector
        destination = core.QgsProcessingParameterFeatureSink(name, label, kind)
    else:
        destination = core.QgsProcessingParameterFileDestination(name, label, _file_filter(parameter))
    destination.setCreateByDefault(parameter.created_by_default)
    return destination


def _file_filter(parameter: Parameter) -> str:
    return ";;".join(f"{extension[1:].upper()} files (*{extension})" for extension in parameter.extensions)
