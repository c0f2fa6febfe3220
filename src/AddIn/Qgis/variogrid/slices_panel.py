"""The panel that steps through the levels of sliced results."""
from __future__ import annotations

from typing import Any, Sequence

from qgis.core import QgsMapLayer, QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QComboBox, QDockWidget, QHBoxLayout, QSlider, QWidget

from . import slices, temporal
from .host import levels
from .host.levels import Level

NAME = "VariogridSlices"
LEVELS_IN_LIST = 25


class SlicesPanel(QDockWidget):
    """Offers the levels of the latest run, or of the sliced layer that was selected since."""

    def __init__(self, canvas: Any, legend: Any) -> None:
        """`legend` is the model of the Layers panel."""
        super().__init__("Slices", canvas.window())
        self.setObjectName(NAME)
        self.canvas, self.legend = canvas, legend
        self.levels: Sequence[Level] = ()
        self.choice, self.slider = QComboBox(), QSlider(Qt.Orientation.Horizontal)
        self.choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.choice.setMaxVisibleItems(LEVELS_IN_LIST)
        self.slider.setTickPosition(QSlider.TickPosition.TicksBelow)
        self.slider.setPageStep(1)
        self.slider.setToolTip("Deeper to the right. Every layer that has the level goes to it.")
        self.choice.activated.connect(self.slider.setValue)
        self.slider.valueChanged.connect(self._show)

        self.setWidget(QWidget())
        row = QHBoxLayout(self.widget())
        row.addWidget(self.choice)
        row.addWidget(self.slider, 1)
        self.widget().setFixedHeight(row.sizeHint().height())
        for signal in self._changes_of_layers():
            signal.connect(self.review)
        if temporal.HAS_RANGES_FOR_BANDS:
            canvas.zRangeChanged.connect(self._follow_elevations)

    def dock_in(self, interface: Any) -> None:
        interface.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, self)
        interface.currentLayerChanged.connect(self.offer)
        self.review()

    def stop(self) -> None:
        for signal in self._changes_of_layers():
            signal.disconnect(self.review)
        if temporal.HAS_RANGES_FOR_BANDS:
            self.canvas.zRangeChanged.disconnect(self._follow_elevations)
        self.levels = ()
        self.hide()
        self.setObjectName("")
        self.deleteLater()

    def cue(self, layers: Sequence[QgsMapLayer]) -> None:
        """For the layers of a run. They go to the level that is on the screen, if they have it."""
        if (layer := next(filter(_is_sliced, layers), None)) is None:
            return
        current = self.levels[self.slider.value()] if self.levels else None
        self.offer(layer)
        if current in self.levels:
            self.slider.setValue(self.levels.index(current))

    def offer(self, layer: QgsMapLayer | None) -> None:
        """Takes its levels, if it has several, and changes nothing on the map."""
        if layer is None or not _is_sliced(layer):
            return
        self.levels = slices.levels_of(layer)
        position = self.levels.index(slices.level_shown(layer) or self.levels[0])
        self.choice.clear()
        self.choice.addItems([level.name for level in self.levels])
        self.choice.setCurrentIndex(position)
        self.slider.blockSignals(True)
        self.slider.setRange(0, len(self.levels) - 1)
        self.slider.setValue(position)
        self.slider.blockSignals(False)
        self.widget().setEnabled(True)
        self.show()
        self._follow_elevations()

    def review(self, *_: Any) -> None:
        """Goes on to another sliced layer once none has its levels, and closes after the last."""
        sliced = [layer for layer in QgsProject.instance().mapLayers().values() if _is_sliced(layer)]
        if not sliced:
            self.levels = ()
            self.choice.clear()
            # It can still be opened from the View menu.
            self.widget().setEnabled(False)
            self.hide()
        elif all(slices.levels_of(layer) != self.levels for layer in sliced):
            self.offer(sliced[0])

    def _changes_of_layers(self) -> list[Any]:
        return [QgsProject.instance().layersRemoved, QgsProject.instance().readProject]

    def _show(self, position: int) -> None:
        self.choice.setCurrentIndex(position)
        for node in slices.show(self.levels[position], QgsProject.instance()):
            self.legend.refreshLayerLegend(node)

    def _follow_elevations(self) -> None:
        """While the Elevation Controller is on, QGIS draws the highest band in its range, and the legend must agree."""
        if not (temporal.HAS_RANGES_FOR_BANDS and self.levels):
            return
        asked = self.canvas.zRange()
        is_controlled = not (asked.isInfinite() or self.levels[0].is_depth)
        self.widget().setEnabled(not is_controlled)
        within = [level for level, (low, high) in levels.spans(self.levels).items()
                  if low <= asked.upper() and asked.lower() < high]
        if is_controlled and within:
            self.slider.setValue(self.levels.index(within[-1]))


def _is_sliced(layer: QgsMapLayer) -> bool:
    return len(slices.levels_of(layer)) > 1


def cue(canvas: Any, layers: Sequence[QgsMapLayer]) -> None:
    if (panel := canvas.window().findChild(SlicesPanel, NAME)) is not None:
        panel.cue(layers)
