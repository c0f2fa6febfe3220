"""Draws a result with its legend."""
from __future__ import annotations

import math

from qgis import core
from qgis.core import QgsColorRampShader, QgsGradientColorRamp, QgsMapLayer, QgsRasterLayer, QgsVectorLayer
from qgis.PyQt.QtGui import QColor

from . import contour_styling
from .host import legends
from .host.legends import Legend
from .host.run_legends import RunLegends
from .host.views import View

# In millimetres. QGIS draws samples 2 wide, and a result at the same place must show from beneath.
MARKER_SIZE = 3.6


def colour(layer: QgsMapLayer, view: View, run_legends: RunLegends) -> None:
    style, column = view.parameter.style, view.written.column
    if view.written.classes:
        _colour_classes(layer, view.band, column, view.written.classes)
    elif isinstance(layer, QgsRasterLayer):
        _colour_raster(layer, view.band, run_legends.of(view))
    elif style == "contours":
        contour_styling.draw_lines(layer, view.style)
    elif style == "contour-bands":
        contour_styling.fill_bands(layer, view, run_legends)
    elif style and column and layer.isSpatial():
        values = _numbers_in(layer, column)
        if values and (legend := run_legends.of(view)):
            _colour_features(layer, column, legend.reaching(min(values), max(values)))
    layer.triggerRepaint()


def _ramp(legend: Legend) -> QgsGradientColorRamp:
    colours = [QColor(*shade) for shade in legend.ramp]
    stops = [core.QgsGradientStop(i / (len(colours) - 1), shade) for i, shade in enumerate(colours)]
    return QgsGradientColorRamp(colours[0], colours[-1], False, stops[1:-1])


def _colour_raster(layer: QgsRasterLayer, band: int, legend: Legend | None) -> None:
    # Even an empty band needs a renderer of its own, or it would be drawn with the others as red, green and blue.
    renderer = core.QgsSingleBandPseudoColorRenderer(layer.dataProvider(), band)
    if legend is not None:
        renderer.setClassificationMin(legend.low)
        renderer.setClassificationMax(legend.high)
        shader = core.QgsRasterShader(legend.low, legend.high)
        shader.setRasterShaderFunction(_smooth_shader(legend) if legend.is_smooth else _classed_shader(legend))
        renderer.setShader(shader)
    layer.setRenderer(renderer)


def _smooth_shader(legend: Legend) -> QgsColorRampShader:
    shader = QgsColorRampShader(legend.low, legend.high, _ramp(legend), QgsColorRampShader.Type.Interpolated)
    step = (legend.high - legend.low) / (len(legend.ramp) - 1)
    stops = [(legend.low + i * step, QColor(*shade)) for i, shade in enumerate(legend.ramp)]
    shader.setColorRampItemList([QgsColorRampShader.ColorRampItem(value, shade, legends.exact(value))
                                 for value, shade in stops])
    ends = core.QgsColorRampLegendNodeSettings()
    ends.setMinimumLabel(legends.exact(legend.low))
    ends.setMaximumLabel(legends.exact(legend.high))
    shader.setLegendSettings(ends)
    return shader


def _classed_shader(legend: Legend) -> QgsColorRampShader:
    shader = QgsColorRampShader(legend.low, legend.high, _ramp(legend), QgsColorRampShader.Type.Discrete)
    # QGIS leaves blank what lies above the last class, and a large raster's highest cell may not have been read.
    tops = [*legend.inner_breaks, math.inf]
    shader.setColorRampItemList([QgsColorRampShader.ColorRampItem(top, QColor(*entry.colour), entry.label)
                                 for top, entry in zip(tops, legend.entries)])
    return shader


def _colour_classes(layer: QgsMapLayer, band: int, column: str | None, classes: list[tuple[float, str]]) -> None:
    entries = [(entry.value, QColor(*entry.colour), entry.label) for entry in legends.categories(classes)]
    if isinstance(layer, QgsRasterLayer):
        legend = [core.QgsPalettedRasterRenderer.Class(*entry) for entry in entries]
        layer.setRenderer(core.QgsPalettedRasterRenderer(layer.dataProvider(), band, legend))
    elif layer.isSpatial():
        categories = [core.QgsRendererCategory(code, _symbol(layer, shade), label) for code, shade, label in entries]
        layer.setRenderer(core.QgsCategorizedSymbolRenderer(column, categories))


def _symbol(layer: QgsVectorLayer, shade: QColor) -> core.QgsSymbol:
    symbol = core.QgsSymbol.defaultSymbol(layer.geometryType())
    symbol.setColor(shade)
    if isinstance(symbol, core.QgsLineSymbol):
        symbol.setWidth(1)
    elif isinstance(symbol, core.QgsMarkerSymbol):
        symbol.setSize(MARKER_SIZE)
    return symbol


def _numbers_in(layer: QgsVectorLayer, column: str) -> list[float]:
    values = core.QgsVectorLayerUtils.getDoubleValues(layer, core.QgsExpression.quotedColumnRef(column))[0]
    return [value for value in values if math.isfinite(value)]


def _colour_features(layer: QgsVectorLayer, column: str, legend: Legend) -> None:
    edges = [legend.low, *legend.inner_breaks, legend.high]
    classes = [core.QgsRendererRange(lower, upper, _symbol(layer, QColor(*entry.colour)), entry.label)
               for lower, upper, entry in zip(edges, edges[1:], legend.entries)]
    renderer = core.QgsGraduatedSymbolRenderer(column, classes)
    renderer.setSourceColorRamp(_ramp(legend))
    layer.setRenderer(renderer)
