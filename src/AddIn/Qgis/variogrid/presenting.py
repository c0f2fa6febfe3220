"""Names and styles the layers of a run as they load, with a layer for each band, and renews those of an earlier run."""
from __future__ import annotations

import re
from collections import deque
from pathlib import Path
from typing import Any

from processing.core.ProcessingConfig import ProcessingConfig
from qgis import core, utils
from qgis.core import (QgsLayerTreeLayer, QgsMapLayer, QgsProcessingContext, QgsProcessingFeedback, QgsProject,
                       QgsRasterLayer, QgsVectorLayer)

from . import player, slices, temporal
from .host.patterns import EACH
from .host.run_legends import RunLegends
from .host.views import View
from .result_group import ResultGroup
from .styling import colour

# What a layer remembers, also in a saved project, so that a later run can tell our choices from the user's.
OUR_NAME = "variogrid/name"
GIVEN_NAME = "variogrid/given-name"
BAND = "variogrid/band"
BAND_LAYERS = "variogrid/band-layers"
KEY = "variogrid/key"
SHAPEFILE_NAME_LENGTH = 10

# QGIS keeps only the C++ half of a post-processor, so the Python half must live here until the layer has loaded.
_waiting: deque[_Presenter] = deque(maxlen=10_000)


def present_when_loaded(destination: str, details: Any, views: list[View], is_named: bool, run_legends: RunLegends,
                        group: ResultGroup, context: QgsProcessingContext) -> None:
    """`details` are those with which QGIS was to load it. `is_named` if a model or a script chose the layer's name."""
    is_a_file_each = EACH in destination or len({view.source for view in views if not view.is_raster}) > 1
    if not is_named:
        # QGIS still prefers the name of a file that the user chose, unless its options say otherwise.
        is_temporary = destination.startswith(core.QgsProcessingUtils.tempFolder())
        details.name, details.forceName = views[0].title, is_temporary or is_a_file_each
    if views[0].key and context.temporaryLayerStore().mapLayer(destination) is None:
        # QGIS would not find a NetCDF variable by its name, and might take a layer of the project for this one.
        details.name = _name_for(destination, details)
        details.forceName = True
        destination = context.temporaryLayerStore().addMapLayer(_opened(views[0])).id()
    elif views[0].is_raster:
        destination = views[0].source
    context.addLayerToLoadOnCompletion(destination, details)
    _waiting.append(_Presenter(destination, views, run_legends, group))
    context.layerToLoadOnCompletionDetails(destination).setPostProcessor(_waiting[-1])


def _name_for(destination: str, details: Any) -> str:
    """The one that QGIS would give to a layer of that file."""
    path, _, table = destination.partition("|layername=")
    is_file_preferred = ProcessingConfig.getSetting(ProcessingConfig.PREFER_FILENAME_AS_LAYER_NAME)
    return (table or Path(path).stem) if is_file_preferred and not details.forceName else str(details.name)


class _Presenter(core.QgsProcessingLayerPostProcessorInterface):
    def __init__(self, destination: str, views: list[View], run_legends: RunLegends, group: ResultGroup) -> None:
        super().__init__()
        self.destination, self.views, self.run_legends, self.group = destination, views, run_legends, group

    def postProcessLayer(self, layer: QgsMapLayer, context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback) -> None:
        details = context.layerToLoadOnCompletionDetails(self.destination)
        project = details.project or context.project()
        layer.setCustomProperty(GIVEN_NAME, "" if layer.name() == self.views[0].title else layer.name())
        layer.setCustomProperty(OUR_NAME, layer.name())
        layers = [layer, *project.addMapLayers([_sibling(layer, view) for view in self.views[1:]], False)]

        loaded = project.layerTreeRoot().findLayer(layer.id())
        # From QGIS 3.32 a model can name a group for its outputs.
        self.group.open(loaded, project, context, is_in_named_group=bool(getattr(details, "groupName", "")))
        for each, view in zip(layers, self.views):
            _name(each, view, len(self.views))
            _select(each, view)
            colour(each, view, self.run_legends)
            node = loaded.clone() if each is layer and loaded is not None else QgsLayerTreeLayer(each)
            _head_legend(node, view)
            self.group.add(node, view)
        if loaded is not None:
            loaded.parent().removeChildNode(loaded)
        if self.group.settle():
            _cue(self.group.layers, project)


def renew(project: QgsProject, layers: list[QgsMapLayer], views: list[View], run_legends: RunLegends) -> None:
    if views[0].key or any(layer.customProperty(KEY) for layer in layers):
        _renew_by_key(project, layers, views, run_legends)
    else:
        _renew_by_band(project, [layer for layer in layers if layer.isValid()], views, run_legends)


def _renew_by_key(project: QgsProject, layers: list[QgsMapLayer], views: list[View], run_legends: RunLegends) -> None:
    """A layer of ours goes if the file no longer has its map. One that the user loaded keeps its style."""
    by_key, renewed = {view.key: view for view in views if view.key}, []
    for layer in layers:
        view, node = by_key.get(layer.customProperty(KEY)), project.layerTreeRoot().findLayer(layer.id())
        if view is not None:
            if view.is_raster:
                # A NetCDF file may have gained or lost variables.
                layer.setDataSource(view.source, layer.name(), "gdal", core.QgsDataProvider.ProviderOptions(), False)
            layer.reload()
            _name(layer, view, len(views))
            _select(layer, view)
            colour(layer, view, run_legends)
            if node is not None:
                _head_legend(node, view)
            renewed.append(layer)
        elif layer.customProperty(BAND):
            _remove(layer, node, project)
        else:
            layer.reload()
    _cue(renewed, project)


def _remove(layer: QgsMapLayer, node: QgsLayerTreeLayer | None, project: QgsProject) -> None:
    """With the groups that held nothing else."""
    group = None if node is None else node.parent()
    project.removeMapLayer(layer.id())
    while group is not None and group.parent() is not None and not group.children():
        emptied, group = group, group.parent()
        group.removeChildNode(emptied)


def _renew_by_band(project: QgsProject, layers: list[QgsMapLayer], views: list[View], run_legends: RunLegends) -> None:
    """The file may now have other bands, or more or fewer of them."""
    for layer in layers:
        layer.reload()
    ours = sorted((layer for layer in layers if layer.customProperty(BAND)), key=_band_of)
    added = _add_new_bands(project, ours[-1], views) if ours else []
    # If only surplus bands are on the map, one of them stays to show the result.
    if ours and _band_of(ours[0]) > len(views):
        ours[0].setCustomProperty(BAND, 1)
    for layer in [*layers, *added]:
        band = _band_of(layer)
        if band > len(views) and layer in ours:
            project.removeMapLayer(layer.id())
            continue
        view = views[band - 1] if band <= len(views) else views[0]
        if layer.customProperty(BAND):
            _name(layer, view, len(views))
        if (node := project.layerTreeRoot().findLayer(layer.id())) is not None:
            _head_legend(node, view)
        colour(layer, view, run_legends)


def _add_new_bands(project: QgsProject, last: QgsMapLayer, views: list[View]) -> list[QgsMapLayer]:
    """Beneath the last of the file's layers. A band whose layer the user has removed does not come back."""
    above = project.layerTreeRoot().findLayer(last.id())
    if above is None:
        return []
    added, place = [], above.parent().children().index(above)
    for view in views[int(last.customProperty(BAND_LAYERS)):]:
        added.append(project.addMapLayer(_sibling(last, view), False))
        added[-1].setCustomProperty(BAND, view.band)
        node = above.parent().insertLayer(place + len(added), added[-1])
        node.setItemVisibilityChecked(False)
        node.setExpanded(False)
    return added


def _band_of(layer: QgsMapLayer) -> int:
    """A raster that the user loaded keeps the band that it shows."""
    if band := layer.customProperty(BAND):
        return int(band)
    shown = layer.renderer().usesBands() if isinstance(layer, QgsRasterLayer) and layer.renderer() else []
    return int(shown[0]) if len(shown) == 1 else 1


def _sibling(layer: QgsMapLayer, view: View) -> QgsMapLayer:
    """Another layer of the same output."""
    sibling = layer.clone() if layer.providerType() == "memory" else _opened(view)
    sibling.setName(layer.customProperty(OUR_NAME))
    sibling.setCrs(layer.crs())
    for name in (OUR_NAME, GIVEN_NAME):
        sibling.setCustomProperty(name, layer.customProperty(name))
    return sibling


def _opened(view: View) -> QgsMapLayer:
    if view.is_raster:
        return QgsRasterLayer(view.source, view.title, "gdal")
    # A table in a database comes as postgres://...
    in_database = re.fullmatch(r"(\w\w+)://(.*)", view.source)
    provider, source = in_database.groups() if in_database else ("ogr", view.source)
    return QgsVectorLayer(source, view.title, provider)


def _select(layer: QgsMapLayer, view: View) -> None:
    """Narrows the layer to its own rows, and gives it its dates or levels."""
    if not isinstance(layer, QgsVectorLayer):
        temporal.set_frames(layer, view.frames)
        slices.set_levels(layer, view.levels)
        return
    if view.rows:
        layer.setSubsetString(" AND ".join(core.QgsExpression.createFieldEqualityExpression(_column(layer, name), value)
                                           for name, value in view.rows.items()))
    slices.set_levels(layer, view.levels, view.level_column)
    if view.frames or not (view.written.date_column and layer.isSpatial()):
        temporal.set_frames(layer, view.frames)
        return
    column = _column(layer, view.written.date_column)
    frames = temporal.frames_in_column(layer, column)
    temporal.set_frames(layer, frames if len(frames) > 1 else [], column)


def _column(layer: QgsVectorLayer, name: str) -> str:
    return name if layer.fields().lookupField(name) >= 0 else name[:SHAPEFILE_NAME_LENGTH]


def _cue(layers: list[QgsMapLayer], project: QgsProject) -> None:
    if utils.iface is not None:
        # Imported here, because qgis_process has no widgets.
        from . import slices_panel
        player.cue(utils.iface.mapCanvas(), project, layers)
        slices_panel.cue(utils.iface.mapCanvas(), layers)


def _name(layer: QgsMapLayer, view: View, band_layers: int) -> None:
    """A name from a user, a model or a file stays, with the band after it where there are several."""
    layer.setCustomProperty(BAND, view.band)
    layer.setCustomProperty(BAND_LAYERS, band_layers)
    layer.setCustomProperty(KEY, view.key)
    if layer.name() == layer.customProperty(OUR_NAME):
        given = layer.customProperty(GIVEN_NAME)
        layer.setName(f"{given}: {view.part}" if given and view.part else given or view.title)
        layer.setCustomProperty(OUR_NAME, layer.name())


def _head_legend(node: QgsLayerTreeLayer, view: View) -> None:
    if view.is_raster:
        node.layer().setCustomProperty(player.HEADING, view.heading)
        player.head_legend(node, view.frames[0] if view.frames else view.level)
