"""Shows a vertical section in a window of its own: its x is a distance and its y a height, so it fits on no map."""
from __future__ import annotations

from typing import Any

from qgis.core import QgsRasterLayer
from qgis.PyQt.QtCore import QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QImage, QPainter
from qgis.PyQt.QtWidgets import QDialog, QTabWidget, QVBoxLayout

from .host import legends
from .host.run_legends import RunLegends
from .host.views import View
from .styling import colour
from .workbench.chart import Chart

# No screen shows more cells than this, either way.
MOST_CELLS = 2000
# In lines of text.
WINDOW_SIZE = (56, 20)


class SectionChart(Chart):
    """In the colours of the run's maps. It keeps a picture, so that the file is not held open."""

    def __init__(self, view: View, run_legends: RunLegends, are_depths: bool) -> None:
        super().__init__(view.title, "Distance along the line", "Depth" if are_depths else "Height")
        layer = QgsRasterLayer(view.source, view.title, "gdal")
        colour(layer, view, run_legends)
        box, legend = layer.extent(), run_legends.of(view)
        size = min(layer.width(), MOST_CELLS), min(layer.height(), MOST_CELLS)
        self.image: QImage = layer.renderer().block(view.band, box, *size).image()
        self.entries = legends.categories(view.written.classes or []) or (legend.entries if legend else [])
        # A depth is minus the raster's y, and grows downward.
        sign = -1 if are_depths else 1
        self.x_span, self.y_span = (box.xMinimum(), box.xMaximum()), (sign * box.yMinimum(), sign * box.yMaximum())
        self.part = {"view": view}

    def frame(self) -> QRectF:
        widest = max((self.fontMetrics().horizontalAdvance(entry.label) for entry in self.entries), default=0)
        return super().frame().adjusted(0, 0, -widest - 2 * self.line, 0)

    def draw_axes(self, painter: QPainter) -> None:
        super().draw_axes(painter)
        line, corner = self.line, self.frame().topRight()
        for position, entry in enumerate(self.entries):
            patch = QRectF(corner.x() + line, corner.y() + 1.2 * line * position, line, line)
            painter.fillRect(patch, QColor(*entry.colour))
            painter.drawText(patch.bottomRight() + QPointF(line / 3, -line / 4), entry.label)

    def draw(self, painter: QPainter) -> None:
        painter.drawImage(self.frame(), self.image)


def open_sections(parent: Any, views: list[View], run_legends: RunLegends, are_depths: bool) -> None:
    window, tabs = QDialog(parent), QTabWidget()
    window.setWindowTitle("Vertical section")
    window.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    tabs.setTabBarAutoHide(True)
    for view in views:
        tabs.addTab(SectionChart(view, run_legends, are_depths), view.heading)
    QVBoxLayout(window).addWidget(tabs)
    window.resize(*(lines * window.fontMetrics().height() for lines in WINDOW_SIZE))
    window.show()
