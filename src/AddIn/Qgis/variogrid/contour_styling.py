"""Draws contours: lines that are labelled, and dashed where inferred; and the filled bands between them."""
from __future__ import annotations

from typing import Any

from qgis import core
from qgis.core import QgsPalLayerSettings, QgsRuleBasedRenderer, QgsVectorLayer
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor

from .host import legends
from .host.run_legends import RunLegends
from .host.views import View

# The column is empty where a method has no standard error.
IS_INFERRED = 'coalesce("inferred", false)'
MILLIMETRES_PER_POINT = 25.4 / 72
# A pale edge keeps a dark line visible over the dark end of a ramp.
CASING, CASING_WIDTHS = QColor(255, 255, 255, 130), 2.4
LABEL_SPACING_MILLIMETRES = 90


def draw_lines(layer: QgsVectorLayer, style: dict[str, Any]) -> None:
    rules = QgsRuleBasedRenderer.Rule(None)
    rules.appendChild(_rule(_line(style, dashed=False), f"NOT {IS_INFERRED}", style["label"]))
    if list(layer.getFeatures(core.QgsFeatureRequest().setFilterExpression(IS_INFERRED).setLimit(1))):
        rules.appendChild(_rule(_line(style, dashed=True), IS_INFERRED, style["inferred_label"]))
    layer.setRenderer(QgsRuleBasedRenderer(rules))
    layer.setLabeling(core.QgsVectorLayerSimpleLabeling(_labels(style)))
    layer.setLabelsEnabled(True)


def fill_bands(layer: QgsVectorLayer, view: View, run_legends: RunLegends) -> None:
    spans = sorted({(band["lower"], band["upper"]) for band in layer.getFeatures()})
    legend = run_legends.of(view)
    if legend is None or not spans:
        return
    if view.written.maps:
        spans = legends.shared_spans(spans)
    rules = QgsRuleBasedRenderer.Rule(None)
    for (lower, upper), entry in zip(spans, legend.bands(spans)):
        # An outline in the same colour closes the hairline that smoothing leaves between neighbours.
        shade = QColor(*entry.colour).name()
        fill = core.QgsFillSymbol.createSimple({"color": shade, "outline_color": shade, "outline_width": "0"})
        test = f'"lower" >= {lower!r} AND "lower" < {upper!r}' if view.written.maps else f'"lower" = {lower!r}'
        rules.appendChild(_rule(fill, test, entry.label))
    layer.setRenderer(QgsRuleBasedRenderer(rules))


def _rule(symbol: core.QgsSymbol, test: str, label: str) -> QgsRuleBasedRenderer.Rule:
    return QgsRuleBasedRenderer.Rule(symbol, 0, 0, test, label)


def _line(style: dict[str, Any], dashed: bool) -> core.QgsLineSymbol:
    width = style["width"] * MILLIMETRES_PER_POINT
    strokes = [core.QgsSimpleLineSymbolLayer(CASING, width * CASING_WIDTHS),
               core.QgsSimpleLineSymbolLayer(QColor(*legends.colours(style)[0]), width)]
    # Given to the constructor, the strokes would be freed while the symbol still uses them.
    line = core.QgsLineSymbol()
    line.deleteSymbolLayer(0)
    for stroke in strokes:
        stroke.setPenCapStyle(Qt.PenCapStyle.FlatCap)
        stroke.setUseCustomDashPattern(dashed)
        stroke.setCustomDashVector([length * MILLIMETRES_PER_POINT for length in style["dashes"]])
        line.appendSymbolLayer(stroke)
    return line


def _labels(style: dict[str, Any]) -> QgsPalLayerSettings:
    halo = core.QgsTextBufferSettings()
    halo.setEnabled(True)
    halo.setSize(0.7)
    text = core.QgsTextFormat()
    text.setSize(style["text_size"])
    text.setColor(QColor(*legends.colours(style)[0]))
    text.setBuffer(halo)

    labels = QgsPalLayerSettings()
    labels.setFormat(text)
    # Twelve digits, so that a level of 0.1 + 0.2 reads 0.3.
    labels.fieldName = 'if("level" = 0, 0, round("level", 11 - floor(log10(abs("level")))))'
    labels.isExpression = True
    labels.placement = QgsPalLayerSettings.Placement.Line
    labels.repeatDistance = LABEL_SPACING_MILLIMETRES
    labels.lineSettings().setPlacementFlags(core.QgsLabeling.LinePlacementFlag.OnLine)
    # A contour comes in solid and dashed stretches, which may each be too short for a label.
    labels.lineSettings().setMergeLines(True)
    return labels
