"""What all the panel's charts share: a frame, axes, and handles that the mouse can drag."""
from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, Callable, Iterable

from qgis.PyQt.QtCore import QLineF, QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QPolygonF
from qgis.PyQt.QtWidgets import QSizePolicy, QWidget

INK, FAINT, ACCENT = QColor("#22303c"), QColor("#e3e7eb"), QColor("#d55e00")
# Okabe and Ito's, which stay apart for the colour-blind.
SERIES = [QColor(name) for name in ("#0072b2", "#009e73", "#cc79a7", "#e69f00")]
HANDLE_PIXELS, REACH_PIXELS = 5, 12
DIMMED = 0.3
CENTRED = Qt.AlignmentFlag.AlignCenter

Span = tuple[float, float]


@dataclass(frozen=True)
class Handle:
    x: float
    y: float
    hint: str
    move: Callable[[float, float], None]


class Chart(QWidget):
    """A subclass sets the spans when its data come, and draws between them."""

    def __init__(self, title: str, x_title: str = "", y_title: str = "") -> None:
        super().__init__()
        self.title, self.x_title, self.y_title = title, x_title, y_title
        self.part: dict[str, Any] = {}
        self.x_span: Span = (0, 1)
        self.y_span: Span = (0, 1)
        self.is_stale = False
        self.dragged: Handle | None = None
        self.setMinimumSize(14 * self.line, 9 * self.line)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMouseTracking(True)

    @property
    def line(self) -> int:
        """The height of a line of text, in which all margins are measured."""
        return int(self.fontMetrics().height())

    def set_stale(self, is_stale: bool) -> None:
        self.is_stale = is_stale
        self.update()

    def frame(self) -> QRectF:
        widest = max(self.fontMetrics().horizontalAdvance(number(tick)) for tick in ticks(self.y_span, 8))
        left = widest + self.line * (1.8 if self.y_title else 0.8)
        return QRectF(self.rect()).adjusted(left, 1.6 * self.line, -self.line, -2.5 * self.line)

    def placer(self) -> Callable[[float, float], QPointF]:
        """From the data's units to pixels."""
        frame, (left, right), (bottom, top) = self.frame(), self.x_span, self.y_span
        across, up = frame.width() / (right - left), frame.height() / (top - bottom)
        return lambda x, y: QPointF(frame.left() + (x - left) * across, frame.bottom() - (y - bottom) * up)

    def data_at(self, pixel: QPointF) -> tuple[float, float]:
        frame, (left, right), (bottom, top) = self.frame(), self.x_span, self.y_span
        return (left + (pixel.x() - frame.left()) / frame.width() * (right - left),
                bottom + (frame.bottom() - pixel.y()) / frame.height() * (top - bottom))

    def nearest(self, points: Iterable[tuple[float, float]], pixel: QPointF) -> int | None:
        """The position of the point that the mouse is on."""
        place = self.placer()
        distances = [QLineF(place(x, y), pixel).length() for x, y in points]
        return distances.index(min(distances)) if min(distances, default=math.inf) <= REACH_PIXELS else None

    def handles(self) -> list[Handle]:
        return []

    def draw(self, painter: QPainter) -> None:
        raise NotImplementedError

    def draw_line(self, painter: QPainter, points: Iterable[Iterable[float]], pen: QPen) -> None:
        place = self.placer()
        painter.setPen(pen)
        painter.drawPolyline(QPolygonF([place(*point) for point in points]))

    def draw_axes(self, painter: QPainter) -> None:
        frame, place, line = self.frame(), self.placer(), self.line
        widest = 1.5 * line + max(self.fontMetrics().horizontalAdvance(number(tick)) for tick in ticks(self.x_span, 8))
        for tick in ticks(self.x_span, frame.width() / widest):
            x = place(tick, 0).x()
            painter.fillRect(QRectF(x, frame.top(), 1, frame.height()), FAINT)
            painter.drawText(QRectF(x - 3 * line, frame.bottom() + 2, 6 * line, line), CENTRED, number(tick))
        for tick in ticks(self.y_span, min(8, frame.height() / (1.3 * line))):
            y = place(0, tick).y()
            painter.fillRect(QRectF(frame.left(), y, frame.width(), 1), FAINT)
            painter.drawText(QRectF(0, y - line / 2, frame.left() - 4, line), Qt.AlignmentFlag.AlignRight, number(tick))
        painter.drawText(QRectF(frame.left(), frame.bottom() + 1.2 * line, frame.width(), line), CENTRED, self.x_title)
        painter.save()
        painter.rotate(-90)
        painter.drawText(QRectF(-frame.bottom(), 2, frame.height(), line), CENTRED, self.y_title)
        painter.restore()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor("white"))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(INK)
            painter.drawText(QRectF(0, 2, self.width(), 1.2 * self.line), CENTRED, self.title)
            if not self.part:
                return
            painter.setOpacity(DIMMED if self.is_stale else 1)
            self.draw_axes(painter)
            painter.setClipRect(self.frame().adjusted(-HANDLE_PIXELS, -HANDLE_PIXELS, HANDLE_PIXELS, HANDLE_PIXELS))
            self.draw(painter)
            painter.setClipping(False)
            self._draw_handles(painter)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.dragged = self._handle_at(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.dragged:
            self.dragged.move(*self.data_at(QPointF(event.pos())))
            return
        handle = self._handle_at(event)
        self.setCursor(Qt.CursorShape.SizeAllCursor if handle else Qt.CursorShape.ArrowCursor)
        self.setToolTip(handle.hint if handle else "")

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.dragged = None

    def _handle_at(self, event: QMouseEvent) -> Handle | None:
        handles = self.handles()
        found = self.nearest(((handle.x, handle.y) for handle in handles), QPointF(event.pos()))
        return None if found is None else handles[found]

    def _draw_handles(self, painter: QPainter) -> None:
        place, corner = self.placer(), QPointF(HANDLE_PIXELS, HANDLE_PIXELS)
        painter.setPen(QPen(ACCENT, 2))
        painter.setBrush(QColor("white"))
        for handle in self.handles():
            middle = place(handle.x, handle.y)
            painter.drawRect(QRectF(middle - corner, middle + corner))


def span(values: Iterable[float | None], margin: float = 0.05) -> Span:
    known = [value for value in values if value is not None] or [0]
    low, high = min(known), max(known)
    room = margin * (high - low) if high > low else abs(low) or 1
    return low - room, high + room


def ticks(limits: Span, most: float) -> list[float]:
    """Round numbers within the limits, which may run either way."""
    low, high = sorted(limits)
    least_step = (high - low) / max(2, most)
    power = 10.0 ** math.floor(math.log10(least_step))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least_step)
    return [step * count for count in range(math.ceil(low / step), math.floor(high / step) + 1)] or [low]


def number(value: float) -> str:
    return f"{value:.7g}"


def brief(value: float | None) -> str:
    """Three significant digits."""
    return "none" if value is None else number(float(f"{value:.3g}"))
