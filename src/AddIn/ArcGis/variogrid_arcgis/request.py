"""Turns the values of a dialog, model or script, and the environments, into the engine's options."""
from __future__ import annotations

from typing import Any

import arcpy

from . import environments, layers, reported, systems
from .controls import by_option, is_given, is_netcdf
from .host.catalogue import OF_DATES, Parameter, Tool
from .host.engine import Listener, named_source
from .host.patterns import EACH
from .host.report_layers import ReportLayers
from .host.saved_fits import stated_system
from .names import parameter_name, tool_name
from .workbench import Workbench


class Request:
    """One run's parameter values. All layers are brought into one coordinate system, `system`."""

    def __init__(self, tool: Tool, controls: list[Any]) -> None:
        self.tool, self.scratch_names = tool, dict[str, str]()
        self.controls = by_option(tool, controls)
        self.texts: dict[str, str] = {}
        names = {p.name for p in tool.shown if is_given(p, self.controls[p.name])}
        self.given = [p for p in tool.shown if p.name in names and (p.needs is None or p.needs in names)]

        self.datasets = [(p, value) for p in self.given if p.kind in ("layer", "raster", "source")
                         for value in self._values(p)]
        files = [self.controls[p.name].valueAsText for p in self.given if p.kind == "file"]
        of_fits = [systems.system_from(stated_system(path)) for path in files]
        of_templates = [systems.system_of(value) for p, value in self.datasets if p.is_template]
        of_layers = [systems.system_of(value) for _, value in self.datasets]
        self.first_system = next(filter(None, [*of_fits, *of_layers]), None)

        # A saved fit cannot be reprojected, and a template exists to be lined up with.
        by_precedence = [*of_fits, *of_templates, systems.known(arcpy.env.outputCoordinateSystem), *of_layers]
        self.system = next(filter(None, by_precedence), None)

    def options(self, bench: Workbench, listener: Listener) -> list[tuple[str, str | None]]:
        texts = {p.name: self._text(p, bench) for p in self.given
                 if p.kind not in ("layer", "raster", "source", "extent", "flag")}
        self.texts = dict(texts)
        projector = systems.Projector(self.system, lambda: self._study_area(listener), listener)
        handover = layers.Handover(bench, projector, listener, [texts[name] for name in OF_DATES if name in texts])
        options: list[tuple[str, str | None]] = [(p.name, None) for p in self.given if p.kind == "flag"]
        boxes: dict[str, systems.Box | None] = {}
        report = ReportLayers(self.tool, texts)
        for number, (parameter, value) in enumerate(self.datasets):
            handed = self._hand_over(parameter, value, f"{parameter.name}-{number}", report, handover)
            boxes.setdefault(parameter.name, handed.box)
            name = self.scratch_names[handed.path] = layers.name_of(value)
            argument = named_source(name, handed.path) if parameter.kind == "source" else handed.path
            options.append((parameter.name, argument))
        if "mask" in self.controls and "mask" not in boxes and arcpy.env.mask:
            handed = handover.mask(arcpy.env.mask, "mask")
            texts["mask"], boxes["mask"] = handed.path, handed.box
            self.scratch_names[handed.path] = layers.name_of(arcpy.env.mask)
        options += {**texts, **self._grid(boxes, projector, listener)}.items()
        if self.system is not None:
            (bench.folder / "system.prj").write_text(systems.wkt(self.system), encoding="utf-8")
            options.append(("crs", str(bench.folder / "system.prj")))
        if "report" in texts:
            arguments = ", ".join(f"{parameter_name(p.name)}={self.controls[p.name].valueAsText!r}" for p in self.given)
            options.append(("report-command", f"arcpy.variogrid.{tool_name(self.tool.name)}({arguments})"))
        options += report.as_options(bench.folder, self.scratch_names)
        return options

    def in_host_words(self, text: str) -> str:
        return self.tool.in_host_words(text, self.scratch_names)

    def _values(self, parameter: Parameter) -> list[Any]:
        control = self.controls[parameter.name]
        values = control.values if parameter.repeats else [control.value]
        # A layer is passed as it is; a path comes wrapped.
        return [value if hasattr(value, "isFeatureLayer") else str(value) for value in values]

    def _text(self, parameter: Parameter, bench: Workbench) -> str:
        control = self.controls[parameter.name]
        if parameter.kind in ("raster-output", "layer-output"):
            target = str(control.valueAsText)
            extension = "gpkg" if parameter.kind == "layer-output" else "nc" if is_netcdf(target) else "tif"
            each = f"_{EACH}" if EACH in target else ""
            return bench.for_esri(f"result_{parameter_name(parameter.name)}{each}.{extension}")
        # A number's text would follow the user's locale.
        return repr(control.value) if parameter.kind in ("number", "integer") else str(control.valueAsText)

    def _study_area(self, listener: Listener) -> Any:
        """The extent of the first input, which is the samples where a tool has any."""
        return layers.extent_in_use(self.datasets[0][1], listener) if self.datasets else None

    def _hand_over(self, parameter: Parameter, value: Any, stem: str, report: ReportLayers,
                   handover: layers.Handover) -> layers.Handed:
        if parameter.kind != "layer":
            with_every_band = parameter.takes_every_band([other.name for other in self.given])
            return handover.raster(value, stem, with_every_band, parameter.is_smooth)
        carried = any(other.carries == parameter.name for other in self.given)
        ids = report.ids_to_gather(parameter.name, reported.columns_of(value))
        handed = handover.features(value, stem, None if carried else report.columns_named(parameter.name), ids)
        report.note(handed.path, *reported.filter_of(value), ids)
        return handed

    def _grid(self, boxes: dict[str, systems.Box | None], projector: systems.Projector,
              listener: Listener) -> dict[str, str]:
        """The extent and the cell size. `boxes` has what each input covers, as it was handed over."""
        given = {p.name: self.controls[p.name].value for p in self.given if not p.repeats}
        options: dict[str, str] = {}
        extent = given.get("extent") or (environments.extent() if "extent" in self.controls else None)
        box = environments.box_in(extent, projector, self.first_system) if extent else None
        if "cell-size" in self.controls and "like" not in given:
            in_metres = "cell-size-metres" in given
            size = given.get("cell-size") or (None if in_metres else environments.cell_size(projector))
            covered = box or boxes.get("mask") or next(iter(boxes.values()), None)
            has_margin = "margin" in given and not (box or boxes.get("mask"))
            if arcpy.env.snapRaster and (in_metres or has_margin):
                option = "--cell-size-metres" if in_metres else "--margin"
                listener.notice(f"The snap raster was not used, as {option} lays out the grid.")
            elif arcpy.env.snapRaster and covered:
                box, size = environments.snapped(covered, size, projector)
            elif arcpy.env.snapRaster:
                listener.notice("The snap raster was not used, as no input says what the grid is to cover. "
                                "Give --extent or --mask.")
            if size:
                options["cell-size"] = repr(size)
        if box:
            options["extent"] = ",".join(map(repr, box))
        return options
