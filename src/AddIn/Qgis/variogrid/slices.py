"""Gives layers the levels of their slices, and shows one level or another."""
from __future__ import annotations

from typing import Sequence

from qgis import core
from qgis.core import Qgis, QgsMapLayer, QgsProject, QgsRasterLayer, QgsVectorLayer

from . import player, temporal
from .host import levels
from .host.levels import Level

# What a layer remembers, also in a saved project: its levels, and in a long table their column.
LEVELS = "variogrid/levels"
COLUMN = "variogrid/level-column"
# The condition that picks the rows of the level that is shown.
CONDITION = "variogrid/level-condition"


def levels_of(layer: QgsMapLayer) -> Sequence[Level]:
    """From the top down."""
    return levels.from_text(layer.customProperty(LEVELS) or "[]")


def set_levels(layer: QgsMapLayer, own: Sequence[Level], column: str | None = None) -> None:
    """Without levels, a layer to which we gave some is no longer sliced."""
    if not (own or levels_of(layer)):
        return
    _filter(layer, "")
    layer.setCustomProperty(LEVELS, levels.as_text(levels.from_the_top(own)))
    layer.setCustomProperty(COLUMN, column or "")
    if isinstance(layer, QgsRasterLayer) and temporal.HAS_RANGES_FOR_BANDS:
        _set_elevations(layer, own)
    if own and column:
        _filter(layer, _condition(column, levels.opening(own)))


def level_shown(layer: QgsMapLayer) -> Level | None:
    """None if the user has styled or filtered the layer so that it shows no one level."""
    own = levels_of(layer)
    if column := layer.customProperty(COLUMN):
        return next((level for level in own if _condition(column, level) in layer.subsetString()), None)
    if isinstance(layer, QgsRasterLayer) and layer.renderer() is not None:
        return next((level for level in own if [level.band] == layer.renderer().usesBands()), None)
    return own[0] if len(own) == 1 else None


def show(level: Level, project: QgsProject) -> list[core.QgsLayerTreeLayer]:
    """In every layer that has it. Returns the entries of the Layers panel whose legends have changed."""
    changed = []
    for node in project.layerTreeRoot().findLayers():
        layer = node.layer()
        own = [] if layer is None else levels_of(layer)
        if level not in own:
            continue
        if len(own) == 1:
            if node.parent().isMutuallyExclusive():
                node.setItemVisibilityChecked(True)
        elif column := layer.customProperty(COLUMN):
            _filter(layer, _condition(column, level))
        elif layer.renderer() is not None:
            temporal.show_band(layer, own[own.index(level)].band)
            player.head_legend(node, level)
            changed.append(node)
    return changed


def split_by_level(layer: QgsRasterLayer, project: QgsProject) -> core.QgsLayerTreeGroup:
    """A layer for each level in place of the one, so that a layout can show several side by side."""
    own, shown = levels_of(layer), level_shown(layer)
    group = player.split(layer, own, project)
    for node, level in zip(group.findLayers(), own):
        set_levels(node.layer(), [level])
    group.setIsMutuallyExclusive(True, 0 if shown is None else own.index(shown))
    return group


def _set_elevations(layer: QgsRasterLayer, own: Sequence[Level]) -> None:
    """For the Elevation Controller. Depths stay out of it: they would pass for elevations below the sea."""
    properties = layer.elevationProperties()
    are_elevations = len(own) > 1 and not own[0].is_depth
    properties.setEnabled(are_elevations)
    if are_elevations:
        properties.setMode(Qgis.RasterElevationMode.FixedRangePerBand)
        properties.setFixedRangePerBand({level.band: core.QgsDoubleRange(low, high, True, False)
                                         for level, (low, high) in levels.spans(own).items()})


def _condition(column: str, level: Level) -> str:
    return f"({core.QgsExpression.quotedColumnRef(column)} = {level.value!r})"


def _filter(layer: QgsMapLayer, condition: str) -> None:
    """Replaces our condition, and keeps the rest of the layer's filter. QGIS filters no layer that is being edited."""
    if not isinstance(layer, QgsVectorLayer):
        return
    whole, earlier = layer.subsetString(), layer.customProperty(CONDITION)
    if earlier and earlier in whole:
        whole = whole.replace(earlier, condition or "1 = 1")
    elif condition:
        whole = f"({whole}) AND {condition}" if whole else condition
    if layer.setSubsetString(whole):
        layer.setCustomProperty(CONDITION, condition)
