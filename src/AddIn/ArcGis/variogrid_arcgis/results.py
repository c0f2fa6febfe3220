"""Brings what the engine wrote into ArcGIS."""
from __future__ import annotations

import os
import re
import shutil
from typing import Any, Iterable

import arcpy

from .controls import is_netcdf, is_table
from .host.catalogue import Parameter
from .host.engine import EngineError, Listener, Outcome
from .host.patterns import EACH, name_in
from .host.result_tables import table_in
from .names import result_name
from .request import Request
from .styling import Stylist
from .workbench import Workbench, without_environments


def require_free(targets: Iterable[str]) -> None:
    for target in targets:
        if not arcpy.env.overwriteOutput and arcpy.Exists(target):
            raise EngineError(f"{target} already exists. Choose another name, or allow tools to overwrite datasets.")


def deliver(request: Request, outcome: Outcome, controls: list[Any], bench: Workbench, listener: Listener) -> None:
    outputs = [(parameter, outcome.outputs[parameter.name]) for parameter in request.given
               if parameter.name in outcome.outputs]
    targets: dict[str, str] = {}
    for parameter, files in outputs:
        if parameter.kind != "file-output":
            targets.update(_targets([file.path for file in files], parameter, request))
    require_free(targets.values())

    for parameter, files in outputs:
        for path in (file.path for file in files if file.path in targets):
            _copy_out(parameter, bench.for_esri(os.path.basename(path)), targets[path])
        control = request.controls[parameter.name]
        if EACH in control.valueAsText:
            # What a model passes on, and what Pro adds to the map, must exist.
            control.value = targets.get(files[0].path, files[0].path)
    Stylist(request, outputs, targets).style(listener)

    named = {control.name: control for control in controls}
    for result in request.tool.results:
        named[result_name(result.name)].value = outcome.results.get(result.name)


def _targets(paths: list[str], parameter: Parameter, request: Request) -> dict[str, str]:
    """Where each of an output's scratch files goes."""
    pattern = str(request.controls[parameter.name].valueAsText)
    has_strict_names = parameter.kind == "layer-output" or not os.path.splitext(pattern)[1]
    targets: dict[str, str] = {}
    taken = set()
    for path in paths:
        name = name_in(path, request.texts[parameter.name]) or ""
        if has_strict_names:
            name = _plain(name, opens_the_name=os.path.basename(pattern).startswith(EACH))
        # "1.5" and "1-5" are then alike.
        while name.lower() in taken:
            name += "_"
        taken.add(name.lower())
        targets[path] = pattern.replace(EACH, name)
    return targets


def _plain(name: str, opens_the_name: bool) -> str:
    """A dataset in a geodatabase is named by a letter, and then letters, digits and underscores."""
    plain = re.sub(r"\W", "_", name)
    return f"map_{plain}" if opens_the_name and not plain[:1].isalpha() else plain


def _copy_out(parameter: Parameter, source: str, target: str) -> None:
    """Esri's tools write wherever ArcGIS can, geodatabases included. Pro then adds the outputs to the map."""
    if is_netcdf(source):
        # CopyRaster would keep one variable, and no time axis.
        try:
            shutil.copyfile(source, target)
        except OSError as error:
            raise EngineError(f"Could not write {target} ({error.strerror}). If it is on a map, remove it.") from error
        return
    with without_environments():
        if parameter.kind == "raster-output":
            arcpy.management.CopyRaster(source, target)
            return
        table = os.path.join(source, f"main.{table_in(source)}")
        (arcpy.management.CopyRows if is_table(parameter) else arcpy.management.CopyFeatures)(table, target)
