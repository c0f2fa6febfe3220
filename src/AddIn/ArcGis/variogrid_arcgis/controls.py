"""Turns declared parameters into the arcpy parameters that stand for them."""
from __future__ import annotations

from typing import Any

import arcpy

from .host.catalogue import Parameter, Result, Tool
from .names import parameter_name, result_name

DATATYPES = {"layer": "GPFeatureLayer", "raster": "GPRasterLayer", "source": "GPRasterLayer", "field": "Field",
             "number": "GPDouble", "integer": "GPLong", "flag": "GPBoolean", "extent": "GPExtent", "choice": "GPString",
             "text": "GPString", "raster-output": "DERasterDataset", "layer-output": "DEFeatureClass",
             "file-output": "DEFile", "file": "DEFile"}
GEOMETRIES = {"point": ["Point", "Multipoint"], "line": ["Polyline"], "polygon": ["Polygon"]}


def controls(tool: Tool) -> list[Any]:
    """Scripts index a tool's outputs by position, so the options that it gained later go after its results."""
    first = [_control(parameter) for parameter in tool.shown if not parameter.is_added]
    added = [_control(parameter) for parameter in tool.shown if parameter.is_added]
    return [*first, *map(_result, tool.results), *added]


def by_option(tool: Tool, given: list[Any]) -> dict[str, Any]:
    """The controls of a tool's parameters, under the names that the engine has for them."""
    named = {control.name: control for control in given}
    return {parameter.name: named[parameter_name(parameter.name)] for parameter in tool.shown}


def is_given(parameter: Parameter, control: Any) -> bool:
    """A flag that is off has a text too."""
    return bool(control.value if parameter.kind == "flag" else control.valueAsText)


def is_table(parameter: Parameter) -> bool:
    return parameter.kind == "layer-output" and ".shp" not in parameter.extensions


def is_netcdf(path: str) -> bool:
    return path.lower().endswith(".nc")


def _result(result: Result) -> Any:
    return arcpy.Parameter(name=result_name(result.name), displayName=result.label, direction="Output",
                           datatype=DATATYPES[result.kind], parameterType="Derived")


def _control(parameter: Parameter) -> Any:
    control = arcpy.Parameter(
        name=parameter_name(parameter.name),
        displayName=parameter.label,
        direction="Output" if parameter.is_output else "Input",
        datatype="DETable" if is_table(parameter) else DATATYPES[parameter.kind],
        parameterType="Required" if parameter.required else "Optional",
        category=_category(parameter),
        multiValue=parameter.repeats)
    if parameter.kind == "layer":
        control.filter.list = [shape for geometry in parameter.geometries for shape in GEOMETRIES[geometry]]
    elif parameter.kind == "field":
        control.parameterDependencies = [parameter_name(parameter.column_of[0])]
    elif parameter.kind == "choice":
        control.filter.type = "ValueList"
        control.filter.list = parameter.choices
    elif parameter.kind in ("file", "file-output"):
        control.filter.list = [extension[1:] for extension in parameter.extensions]
    if parameter.default is not None:
        readers: dict[str, Any] = {"number": float, "integer": int}
        control.value = readers.get(parameter.kind, str)(parameter.default)
    return control


def _category(parameter: Parameter) -> str | None:
    if parameter.is_output:
        return None if parameter.created_by_default and parameter.needs is None else "More outputs"
    return "Advanced" if parameter.visibility == "advanced" else None
