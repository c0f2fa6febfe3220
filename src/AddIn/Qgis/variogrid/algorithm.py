"""One Processing algorithm, for any declared tool."""
from __future__ import annotations

import html
from typing import Any

from qgis.core import (QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingException, QgsProcessingFeedback,
                       QgsProcessingUtils)
from qgis.PyQt.QtGui import QIcon

from . import controls, manual, output_system
from .host import engine
from .host.catalogue import PACKAGE, Tool
from .host.scratch import scratch_folder
from .request import Request
from .results import Delivery
from .settings import engine_setting

# The output system is QGIS's alone, so it has no declared rank. It goes before the first of these that a tool has:
# the extent, with which it belongs, or else an option of every tool.
AFTER_OUTPUT_SYSTEM = ("extent", "no-data")


class Algorithm(QgsProcessingAlgorithm):
    def __init__(self, tool: Tool) -> None:
        super().__init__()
        self.tool = tool
        self.request: Request | None = None

    def createInstance(self) -> Algorithm:
        return Algorithm(self.tool)

    def name(self) -> str:
        return self.tool.name

    def displayName(self) -> str:
        return self.tool.title

    def group(self) -> str:
        return self.tool.group

    def groupId(self) -> str:
        return self.tool.group.lower().replace(" ", "-")

    def tags(self) -> list[str]:
        return ["interpolation", "interpolate", "surface", "variance", *self.tool.name.split("-"),
                *self.tool.usual_names]

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def svgIconPath(self) -> str:
        return str(PACKAGE / "icons" / f"{self.groupId()}.svg")

    def shortDescription(self) -> str:
        return self.tool.help[0]

    def shortHelpString(self) -> str:
        def markup(text: str) -> str:
            return html.escape(self.tool.in_host_words(text))

        entries = [f"<b>{markup(parameter.label)}</b>: {markup(parameter.help)}"
                   for parameter in self.tool.by_need if parameter.visibility == "basic"]
        closing = "Point at any parameter, also under Advanced, for its own help."
        return "\n".join([*map(markup, self.tool.help), *entries, closing])

    def helpUrl(self) -> str:
        return manual.address(f"tool-{self.tool.name}")

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        for parameter in self.tool.by_need:
            if parameter.name in AFTER_OUTPUT_SYSTEM and self.parameterDefinition(output_system.KEY) is None:
                self.addParameter(output_system.control())
            self.addParameter(controls.control(parameter, self.tool))
        for result in self.tool.results:
            self.addOutput(controls.result(result))
        if self.tool.makes_many_maps:
            self.addOutput(controls.list_of_files())

    def createCustomParametersWidget(self, parent: Any) -> Any:
        # Imported here, because qgis_process has no widgets.
        from .dialog import dialog_for
        return dialog_for(self, self.tool, parent)

    def checkParameterValues(self, parameters: dict[str, Any], context: QgsProcessingContext) -> Any:
        return super().checkParameterValues(self._as_a_dialog_gives(parameters), context)

    def prepareAlgorithm(self, parameters: dict[str, Any], context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback) -> bool:
        # Layers may be touched only here, on the main thread.
        self.request = Request(self, self.tool, self._as_a_dialog_gives(parameters), context)
        return True

    def processAlgorithm(self, parameters: dict[str, Any], context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback) -> dict[str, Any]:
        request, self.request = self.request, None
        assert request is not None
        relay = Relay(request, feedback or QgsProcessingFeedback())
        try:
            delivery = self._run(request, context, relay)
        except engine.Cancelled:
            return {}
        except engine.EngineError as error:
            raise QgsProcessingException(request.in_host_words(str(error))) from None
        delivery.show()
        return delivery.results

    def _run(self, request: Request, context: QgsProcessingContext, relay: Relay) -> Delivery:
        request.loaded.require_no_edits()
        with scratch_folder(QgsProcessingUtils.tempFolder()) as scratch:
            options = request.options(scratch, context, relay)
            command = engine.command(engine.find_engine(engine_setting()), self.tool.name, options)
            try:
                request.loaded.release_stacks()
                return Delivery(request, engine.run(command, relay, request.loaded), context, relay)
            finally:
                request.loaded.restore()

    def _as_a_dialog_gives(self, parameters: dict[str, Any]) -> dict[str, Any]:
        """Lets a script give a choice by its name, as on the command line, and a script or model a list of fields."""
        values = dict(parameters)
        for parameter in self.tool.shown:
            name = controls.key(parameter.name)
            value = parameters.get(name)
            if isinstance(value, str) and value in parameter.choices:
                values[name] = parameter.choices.index(value)
            elif isinstance(value, list) and parameter.lists_columns:
                values[name] = ",".join(map(str, value))
        return values


class Relay:
    """Passes the engine's messages on as QGIS's own."""

    def __init__(self, request: Request, feedback: QgsProcessingFeedback) -> None:
        self.request, self.feedback, self.stage = request, feedback, ""

    def is_cancelled(self) -> bool:
        return bool(self.feedback.isCanceled())

    def progress(self, stage: str, percent: int) -> None:
        if stage != self.stage:
            self.stage = stage
            self.feedback.setProgressText(stage)
        self.feedback.setProgress(percent)

    def information(self, message: str) -> None:
        self.feedback.pushInfo(self.request.in_host_words(message))

    def notice(self, message: str) -> None:
        self.feedback.pushWarning(self.request.in_host_words(message))
