"""Plays dated results in the Temporal Controller."""
from __future__ import annotations

from typing import Any, Sequence

from qgis import core
from qgis.core import QgsInterval, QgsMapLayer, QgsProject, QgsRasterLayer, QgsTemporalNavigationObject, QgsUnitTypes

from . import temporal
from .host import timeline
from .host.timeline import Frame

# What the first line of a raster's legend says before the date.
HEADING = "variogrid/heading"
Mode, Unit = QgsTemporalNavigationObject.NavigationMode, QgsUnitTypes.TemporalUnit


class Player:
    """Keeps each dated raster on the band of the map's time, and that date in its legend.

    From 3.38, QGIS draws the right band by itself, but its legend and its Identify tool do not follow."""

    def __init__(self, canvas: Any, legend: Any) -> None:
        """`legend` is the model of the Layers panel."""
        self.canvas, self.legend = canvas, legend
        canvas.temporalRangeChanged.connect(self.follow)

    def stop(self) -> None:
        self.canvas.temporalRangeChanged.disconnect(self.follow)

    def follow(self) -> None:
        project, now = QgsProject.instance(), self.canvas.temporalRange()
        playing = _playing(project)
        if not (playing and now.begin().isValid() and now.end().isValid()):
            return
        if _offer_dates(self.canvas.temporalController(), playing):
            return

        start, end = temporal.digits_of(now.begin()), temporal.digits_of(now.end())
        for layer in playing:
            frames = temporal.frames_of(layer)
            frame = timeline.frame_within(frames, start, end)
            if isinstance(layer, QgsRasterLayer) and len(frames) > 1 and frame is not None:
                self._show(layer, frame, project)

    def _show(self, layer: QgsRasterLayer, frame: Frame, project: QgsProject) -> None:
        if layer.renderer() is None or layer.renderer().usesBands() == [frame.band]:
            return
        temporal.show_band(layer, frame.band)
        if (node := project.layerTreeRoot().findLayer(layer.id())) is not None:
            head_legend(node, frame)
            self.legend.refreshLayerLegend(node)


def head_legend(node: core.QgsLayerTreeLayer, frame: Frame | None) -> None:
    """The first line of a raster's legend would read "Band 1 (Gray)"."""
    heading = node.layer().customProperty(HEADING)
    core.QgsMapLayerLegendUtils.setLegendNodeUserLabel(node, 0, f"{heading}, {frame.name}" if frame else heading)


def cue(canvas: Any, project: QgsProject, layers: Sequence[QgsMapLayer]) -> None:
    """Sets the controller to step through their dates. One that does so already keeps its place."""
    controller, frames = canvas.temporalController(), _frames_of_all(layers)
    if not (frames and isinstance(controller, QgsTemporalNavigationObject)):
        return
    # A second short, or QGIS would add an empty frame at the end.
    whole = core.QgsDateTimeRange(temporal.span(frames[0].start, frames[0].end).begin(),
                                  temporal.span(frames[-1].start, frames[-1].end).end().addSecs(-1))
    step = timeline.even_step(frames)
    interval = QgsInterval(step[0], getattr(Unit, f"Temporal{step[1].title()}")) if step else _irregular()
    is_cued = (controller.navigationMode() == Mode.Animated and controller.frameDuration() == interval
               and controller.temporalExtents().begin() == whole.begin()
               and controller.temporalExtents().end() == whole.end())
    if not is_cued:
        controller.setTemporalExtents(whole)
        controller.setFrameDuration(interval)
        _offer_dates(controller, _playing(project))
        controller.setNavigationMode(Mode.Animated)
        controller.rewindToStart()
    canvas.temporalRangeChanged.emit()


def split_by_date(layer: QgsRasterLayer, project: QgsProject) -> core.QgsLayerTreeGroup:
    """A layer for each date in place of the one, which any QGIS can play, lay out and export without this plugin."""
    node = project.layerTreeRoot().findLayer(layer.id())
    group = node.parent().insertGroup(node.parent().children().index(node), layer.name())
    group.setExpanded(False)
    frames, model = temporal.frames_of(layer), layer.clone()
    # They are the user's own: a later run neither renames nor removes them.
    for name in model.customPropertyKeys():
        if name.startswith("variogrid/") and name != HEADING:
            model.removeCustomProperty(name)

    copies = [model.clone() for _ in frames]
    for copy, frame in zip(copies, frames):
        copy.setName(frame.name)
        temporal.show_band(copy, frame.band)
        temporal.set_frames(copy, [frame])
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


def _offer_dates(controller: Any, playing: list[QgsMapLayer]) -> bool:
    """Makes the step "source timestamps" go from date to date. True if it did not until now.

    QGIS would merge them into one frame, wherever a layer spans them all."""
    if not (isinstance(controller, QgsTemporalNavigationObject)
            and controller.frameDuration().originalUnit() == Unit.TemporalIrregularStep):
        return False
    whole = controller.temporalExtents()
    first, last = temporal.digits_of(whole.begin()), temporal.digits_of(whole.end())
    frames = [frame for frame in _frames_of_all(playing) if first <= frame.start <= last]
    ranges = [temporal.span(frame.start, frame.end) for frame in frames]
    if not ranges or [each.begin() for each in controller.availableTemporalRanges()] == [r.begin() for r in ranges]:
        return False
    controller.setAvailableTemporalRanges(ranges)
    # The panel's slider takes its length anew only when the step changes.
    controller.temporalFrameDurationChanged.emit(controller.frameDuration())
    controller.setCurrentFrameNumber(1)
    controller.rewindToStart()
    return True
