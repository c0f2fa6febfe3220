"""Plays dated results in the Temporal Controller."""
from __future__ import annotations

from datetime import timedelta
from typing import Any, Sequence

from qgis import core
from qgis.core import QgsInterval, QgsMapLayer, QgsProject, QgsRasterLayer, QgsTemporalNavigationObject, QgsUnitTypes
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QDockWidget

from . import temporal
from .host import timeline
from .host.levels import Level
from .host.timeline import Frame

# What the first line of a raster's legend says before the date or the level.
HEADING = "variogrid/heading"
ANIMATED_IN_PROJECTS = 1
Mode, Unit = QgsTemporalNavigationObject.NavigationMode, QgsUnitTypes.TemporalUnit


class Player:
    """Keeps each dated raster on the band of the map's time, and that date in its legend.

    From 3.38, QGIS draws the right band by itself, but its legend and its Identify tool do not follow."""

    def __init__(self, canvas: Any, legend: Any) -> None:
        """`legend` is the model of the Layers panel."""
        self.canvas, self.legend = canvas, legend
        canvas.temporalRangeChanged.connect(self.follow)
        QgsProject.instance().readProject.connect(self._follow_soon)

    def stop(self) -> None:
        self.canvas.temporalRangeChanged.disconnect(self.follow)
        QgsProject.instance().readProject.disconnect(self._follow_soon)

    def follow(self) -> None:
        project = QgsProject.instance()
        if not (playing := _playing(project)):
            return
        _offer_dates(self.canvas.temporalController(), playing)
        now = self.canvas.temporalRange()
        if not (now.begin().isValid() and now.end().isValid()):
            return

        start, end = temporal.digits_of(now.begin()), temporal.digits_of(now.end())
        for layer in playing:
            frames = temporal.frames_of(layer)
            frame = timeline.frame_within(frames, start, end)
            if isinstance(layer, QgsRasterLayer) and len(frames) > 1 and frame is not None:
                self._show(layer, frame, project)

    def _follow_soon(self, _: Any) -> None:
        """Once the controller has read its own settings from the project."""
        QTimer.singleShot(0, self.follow)

    def _show(self, layer: QgsRasterLayer, frame: Frame, project: QgsProject) -> None:
        if layer.renderer() is None or layer.renderer().usesBands() == [frame.band]:
            return
        temporal.show_band(layer, frame.band)
        if (node := project.layerTreeRoot().findLayer(layer.id())) is not None:
            head_legend(node, frame)
            self.legend.refreshLayerLegend(node)


def head_legend(node: core.QgsLayerTreeLayer, frame: Frame | Level | None) -> None:
    """The first line of a raster's legend would read "Band 1 (Gray)"."""
    heading = node.layer().customProperty(HEADING)
    core.QgsMapLayerLegendUtils.setLegendNodeUserLabel(node, 0, f"{heading}, {frame.name}" if frame else heading)


def cue(canvas: Any, project: QgsProject, layers: Sequence[QgsMapLayer]) -> None:
    """Sets the controller to step through their dates. One that does so already keeps its place."""
    controller, frames = canvas.temporalController(), _frames_of_all(layers)
    if not (frames and isinstance(controller, QgsTemporalNavigationObject)):
        return
    step = timeline.even_step(frames)
    interval = QgsInterval(step[0], getattr(Unit, f"Temporal{step[1].title()}")) if step else _irregular()
    # QGIS counts one step more than fit into the range, and takes every month for 30 days.
    is_by_calendar = step is not None and step[1] in ("months", "years")
    end = frames[-1].start + timedelta(days=3) if is_by_calendar else frames[-1].end - timedelta(seconds=1)
    whole, before = temporal.span(frames[0].start, end), controller.temporalExtents()

    is_cued = (controller.navigationMode() == Mode.Animated and controller.frameDuration() == interval
               and (before.begin(), before.end()) == (whole.begin(), whole.end()))
    if not is_cued:
        controller.setTemporalExtents(whole)
        controller.setFrameDuration(interval)
        _offer_dates(controller, _playing(project))
        controller.setNavigationMode(Mode.Animated)
        controller.rewindToStart()
        # The panel saves its mode in the project only when a button sets it.
        project.writeEntry("TemporalControllerWidget", "/NavigationMode", ANIMATED_IN_PROJECTS)
        if (panel := canvas.window().findChild(QDockWidget, "Temporal Controller")) is not None:
            panel.show()
    canvas.temporalRangeChanged.emit()


def split_by_date(layer: QgsRasterLayer, project: QgsProject) -> core.QgsLayerTreeGroup:
    """A layer for each date in place of the one, which any QGIS can play, lay out and export without this plugin."""
    frames = temporal.frames_of(layer)
    group = split(layer, frames, project)
    for node, frame in zip(group.findLayers(), frames):
        temporal.set_frames(node.layer(), [frame])
    return group


def split(layer: QgsRasterLayer, frames: Sequence[Frame | Level], project: QgsProject) -> core.QgsLayerTreeGroup:
    """Unticks the layer, and puts a group above it with a copy that shows each of these bands."""
    node = project.layerTreeRoot().findLayer(layer.id())
    group = node.parent().insertGroup(node.parent().children().index(node), layer.name())
    group.setExpanded(False)
    model = layer.clone()
    # They are the user's own: a later run neither renames nor removes them.
    for name in model.customPropertyKeys():
        if name.startswith("variogrid/") and name != HEADING:
            model.removeCustomProperty(name)

    copies = [model.clone() for _ in frames]
    for copy, frame in zip(copies, frames):
        copy.setName(frame.name)
        temporal.show_band(copy, frame.band)
    nodes = [core.QgsLayerTreeLayer(copy) for copy in project.addMapLayers(copies, False)]
    for each, frame in zip(nodes, frames):
        each.setExpanded(False)
        head_legend(each, frame)
    group.insertChildNodes(0, nodes)
    node.setItemVisibilityChecked(False)
    return group


def _playing(project: QgsProject) -> list[QgsMapLayer]:
    return [layer for layer in project.mapLayers().values()
            if temporal.frames_of(layer) and layer.temporalProperties().isActive()]


def _frames_of_all(layers: Sequence[QgsMapLayer]) -> list[Frame]:
    """One from each date that any of them has, until the next."""
    # The dates of residuals are those of the samples, which need not be mapped.
    rasters = [layer for layer in layers if isinstance(layer, QgsRasterLayer) and temporal.frames_of(layer)]
    own = [frame for layer in rasters or layers for frame in temporal.frames_of(layer)]
    frames = timeline.frames_from(frame.start for frame in own)
    return [*frames[:-1], Frame(frames[-1].start, max(frame.end for frame in own))] if frames else []


def _irregular() -> QgsInterval:
    return QgsInterval(1, Unit.TemporalIrregularStep)


def _offer_dates(controller: Any, playing: list[QgsMapLayer]) -> None:
    """Makes the step "source timestamps" go from date to date.

    QGIS would merge them into one frame, wherever a layer spans them all."""
    if not (isinstance(controller, QgsTemporalNavigationObject)
            and controller.frameDuration().originalUnit() == Unit.TemporalIrregularStep):
        return
    whole = controller.temporalExtents()
    if not (whole.begin().isValid() and whole.end().isValid()):
        return
    first, last = temporal.digits_of(whole.begin()), temporal.digits_of(whole.end())
    frames = [frame for frame in _frames_of_all(playing) if first <= frame.start <= last]
    ranges = [temporal.span(frame.start, frame.end) for frame in frames]
    if not ranges or [each.begin() for each in controller.availableTemporalRanges()] == [r.begin() for r in ranges]:
        return
    controller.setAvailableTemporalRanges(ranges)
    # The panel's slider takes its length anew only when the range changes.
    controller.setTemporalExtents(core.QgsDateTimeRange(whole.begin(), whole.end().addSecs(1)))
    controller.setTemporalExtents(whole)
    controller.rewindToStart()
