"""One geoprocessing tool, for any declared tool."""
from __future__ import annotations

import glob
import sqlite3
from dataclasses import replace
from functools import lru_cache
from typing import Any

import arcpy

from .controls import controls
from .host import engine
from .host.catalogue import Tool, load_catalogue
from .host.patterns import EACH
from .request import Request
from .results import deliver, require_free
from .validation import Dialog
from .workbench import Workbench, workbench


@lru_cache(maxsize=None)
def declared(name: str) -> Tool:
    """A section is declared as a plain file, because Pro would add a raster to the map."""
    tool = next(tool for tool in load_catalogue().tools if tool.name == name)
    return replace(tool, parameters=[replace(each, kind="file-output", style=None) if each.is_section else each
                                     for each in tool.parameters])


class EngineTool:
    """The toolbox has a subclass for each tool, which sets `command`."""

    command = ""

    def __init__(self) -> None:
        tool = declared(self.command)
        self.label, self.category = tool.title, tool.group
        self.description = tool.in_host_words(" ".join(tool.help))

    def getParameterInfo(self) -> list[Any]:
        return controls(declared(self.command))

    def updateParameters(self, parameters: list[Any]) -> None:
        Dialog(declared(self.command), parameters).suggest_outputs()

    def updateMessages(self, parameters: list[Any]) -> None:
        Dialog(declared(self.command), parameters).set_messages()

    def execute(self, parameters: list[Any], messages: Any) -> None:
        request = Request(declared(self.command), parameters)
        # Otherwise a cancel would end the script here, and leave the engine running.
        arcpy.env.autoCancelling = False
        try:
            with workbench() as bench:
                failure = _attempt(request, parameters, bench)
        finally:
            arcpy.env.autoCancelling = True
        if failure is not None:
            arcpy.AddError(request.in_host_words(failure))
            raise arcpy.ExecuteError()


def _attempt(request: Request, parameters: list[Any], bench: Workbench) -> str | None:
    """Gives a failure as text, because an exception's traceback would hold scratch files open."""
    relay = Relay(request)
    try:
        _refuse_to_overwrite(request)
        command = engine.command(engine.find_engine(), request.tool.name, request.options(bench, relay))
        deliver(request, engine.run(command, relay), parameters, bench, relay)
    except engine.Cancelled:
        arcpy.AddWarning("Stopped. No output was changed.")
    except (engine.EngineError, arcpy.ExecuteError) as error:
        return str(error)
    except (OSError, sqlite3.Error) as error:
        return f"Could not use the temporary folder {bench.folder} ({error}). Check that its disk has room."
    return None


def _refuse_to_overwrite(request: Request) -> None:
    for parameter in request.given:
        target = request.controls[parameter.name].valueAsText
        if parameter.is_output and EACH not in target:
            require_free([target])
        elif parameter.kind == "file-output":
            # The engine writes these itself, and only it knows their names.
            require_free(glob.glob(glob.escape(target).replace(EACH, "*")))


class Relay:
    """Passes the engine's messages on as ArcGIS's own."""

    def __init__(self, request: Request) -> None:
        self.request, self.stage = request, ""

    def is_cancelled(self) -> bool:
        return bool(arcpy.env.isCancelled)

    def progress(self, stage: str, percent: int) -> None:
        if stage != self.stage:
            self.stage = stage
            arcpy.SetProgressor("step", stage, 0, 100, 1)
        arcpy.SetProgressorPosition(percent)

    def information(self, message: str) -> None:
        arcpy.AddMessage(self.request.in_host_words(message))

    def notice(self, message: str) -> None:
        arcpy.AddWarning(self.request.in_host_words(message))
