"""Gives layers their dates, for the Temporal Controller."""
from __future__ import annotations

from datetime import datetime, timedelta
from typing import Any, Sequence

from qgis import core
from qgis.core import Qgis, QgsDateTimeRange, QgsMapLayer, QgsRasterLayer, QgsVectorLayer
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime

from .host import timeline
from .host.timeline import Frame

# A layer's frames, also in a saved project.
FRAMES = "variogrid/frames"
HAS_RANGES_FOR_BANDS = Qgis.QGIS_VERSION_INT >= 33800
# QGIS shows a layer also in the frames that only touch its range. A project keeps no finer time than this.
MARGIN = timedelta(seconds=1)
# QGIS compares a time that has a zone with the controller's digits in the computer's own zone. This drops the zone.
DIGITS = "make_datetime(year({0}), month({0}), day({0}), hour({0}), minute({0}), second({0}))"


def frames_of(layer: QgsMapLayer) -> Sequence[Frame]:
    return timeline.from_text(layer.customProperty(FRAMES) or "[]")


def set_frames(layer: QgsMapLayer, frames: Sequence[Frame], date_column: str | None = None) -> None:
    """Without frames, a layer to which we gave some is no longer temporal."""
    properties = layer.temporalProperties()
    if not frames:
        if frames_of(layer):
            layer.removeCustomProperty(FRAMES)
            properties.setIsActive(False)
        return

    layer.setCustomProperty(FRAMES, timeline.as_text(frames))
    if date_column:
        _follow_column(layer, date_column)
    elif isinstance(layer, QgsRasterLayer) and HAS_RANGES_FOR_BANDS and len(frames) > 1:
        properties.setMode(Qgis.RasterTemporalMode.FixedRangePerBand)
        properties.setFixedRangePerBand({frame.band: span(frame.start, frame.end) for frame in frames})
    else:
        # Where a raster has several frames, the player changes its band.
        margin = MARGIN if len(frames) == 1 else timedelta()
        properties.setMode(properties.ModeFixedTemporalRange)
        properties.setFixedTemporalRange(span(frames[0].start + margin, frames[-1].end - margin))
    properties.setIsActive(True)


def frames_in_column(layer: QgsVectorLayer, column: str) -> list[Frame]:
    """Empty unless it holds dates."""
    index = layer.fields().lookupField(column)
    values = layer.uniqueValues(index) if index >= 0 else []
    times = (QDateTime(value, QTime(0, 0), Qt.TimeSpec.UTC) if isinstance(value, QDate) else value for value in values)
    return timeline.frames_from(digits_of(time) for time in times if isinstance(time, QDateTime) and time.isValid())


def dates_of_bands(layer: QgsRasterLayer) -> dict[int, datetime]:
    """Those that the layer's temporal properties give, by the number of the band."""
    properties = layer.temporalProperties()
    if not (HAS_RANGES_FOR_BANDS and properties.mode() == Qgis.RasterTemporalMode.FixedRangePerBand):
        return {frame.band: frame.start for frame in frames_of(layer)}
    ranges = properties.fixedRangePerBand().items()
    return {band: digits_of(times.begin()) for band, times in ranges if times.begin().isValid()}


def show_band(layer: QgsRasterLayer, band: int) -> None:
    """Under whatever style of a single band the user has chosen since."""
    renderer = layer.renderer()
    # Only from QGIS 3.38 do all renderers take a band in one way.
    name = next((name for name in ("setInputBand", "setBand", "setGrayBand") if hasattr(renderer, name)), None)
    if name is not None:
        getattr(renderer, name)(band)
    elif isinstance(renderer, core.QgsPalettedRasterRenderer):
        renewed = core.QgsPalettedRasterRenderer(layer.dataProvider(), band, renderer.classes())
        renewed.copyCommonProperties(renderer)
        layer.setRenderer(renewed)
    layer.triggerRepaint()


def span(start: datetime, end: datetime) -> QgsDateTimeRange:
    return QgsDateTimeRange(_in_qt(start), _in_qt(end), True, False)


def digits_of(time: QDateTime) -> datetime:
    day, clock = time.date(), time.time()
    return datetime(day.year(), day.month(), day.day(), clock.hour(), clock.minute(), clock.second())


def _in_qt(time: datetime) -> QDateTime:
    """The controller counts in UTC, so in that zone it shows the same digits on every computer."""
    return QDateTime(QDate(time.year, time.month, time.day), QTime(time.hour, time.minute, time.second),
                     Qt.TimeSpec.UTC)


def _follow_column(layer: QgsVectorLayer, column: str) -> None:
    properties: Any = layer.temporalProperties()
    properties.setStartField(column)
    properties.setMode(properties.ModeFeatureDateTimeInstantFromField)
    sample = layer.maximumValue(layer.fields().lookupField(column))
    if isinstance(sample, QDateTime) and sample.timeSpec() != Qt.TimeSpec.LocalTime:
        digits = DIGITS.format(core.QgsExpression.quotedColumnRef(column))
        properties.setMode(properties.ModeFeatureDateTimeStartAndEndFromExpressions)
        properties.setStartExpression(digits)
        properties.setEndExpression(f"{digits} + make_interval(seconds:=1)")
