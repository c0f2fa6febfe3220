"""Runs again onto files that are on the map. QGIS holds those open, and Windows replaces no open file."""
from __future__ import annotations

import os
from dataclasses import dataclass
from typing import Callable, Collection

from qgis import utils
from qgis.core import (QgsCoordinateReferenceSystem, QgsDataProvider, QgsMapLayer, QgsMapLayerStyle,
                       QgsProcessingException, QgsProject, QgsProviderRegistry, QgsVectorLayer, QgsWkbTypes)
from qgis.PyQt.QtCore import QCoreApplication, QEvent

from .host import stacks
from .host.patterns import EACH, name_in
from .main_thread import on_main_thread
from .presenting import KEY

EMPTY_RASTER = ('<VRTDataset rasterXSize="1" rasterYSize="1"><GeoTransform>0, 1, 0, 0, 0, -1</GeoTransform>'
                '<VRTRasterBand dataType="Float32" band="1"><NoDataValue>0</NoDataValue></VRTRasterBand></VRTDataset>')


@dataclass(frozen=True)
class _Shown:
    """A layer of the project, by what can be read on any thread."""
    layer_id: str
    path: str
    table: str | None
    name: str
    is_being_edited: bool
    key: str


@dataclass(frozen=True)
class _Released:
    layer_id: str
    source: str
    provider: str
    crs: QgsCoordinateReferenceSystem
    style: QgsMapLayerStyle


class LoadedOutputs:
    """The layers of a project that read one of a run's destinations."""

    def __init__(self, project: QgsProject | None, destinations: list[str]) -> None:
        self.project = project
        self.released: list[_Released] = []
        layers = project.mapLayers().values() if project else []
        self.shown = [_describe(layer) for layer in layers if layer.providerType() in ("gdal", "ogr")]
        self.held = [shown for shown in self.shown if any(_is_among(shown.path, path) for path in destinations)]

    def require_no_edits(self) -> None:
        for shown in self.held:
            if shown.is_being_edited:
                raise QgsProcessingException(f"The layer \u201c{shown.name}\u201d is being edited, and this run would "
                                             "replace its file. Stop editing it, or choose another file.")

    @property
    def paths(self) -> list[str]:
        return [shown.path for shown in self.held]

    def release(self) -> None:
        if self.held and not self.released:
            on_main_thread(self._release)

    def release_stacks(self) -> None:
        """Before the run: a stack holds more files open than the engine can be told of."""
        if any(path.endswith(stacks.EXTENSION) for path in self.paths):
            self.release()

    def restore(self) -> None:
        """Reads the files again, new or not, under the styles that they had."""
        if self.held:
            on_main_thread(self._restore)

    def keys_in(self, files: Collection[str]) -> list[str]:
        """That of each layer that shows one of the files; empty for a layer without one."""
        return [shown.key for shown in self._showing(files)]

    def renew(self, files: Collection[str], restyle: Callable[[QgsProject, list[QgsMapLayer]], None]) -> None:
        """Gives the layers that show a result their new legend."""
        matching = [shown.layer_id for shown in self._showing(files)]
        if matching:
            on_main_thread(lambda: restyle(self.project, [each for each in map(self._layer, matching)
                                                          if each is not None]))

    def _showing(self, files: Collection[str]) -> list[_Shown]:
        tables: dict[str, set[str]] = {}
        for path, _, table in (file.partition("|layername=") for file in files):
            tables.setdefault(_in_full(path), set()).add(table)
        return [shown for shown in self.shown if shown.path and (wanted := tables.get(_in_full(shown.path)))
                and (shown.table is None or wanted & {"", shown.table})]

    def _layer(self, layer_id: str) -> QgsMapLayer | None:
        """None if the user has removed it since."""
        return self.project.mapLayer(layer_id) if self.project else None

    def _release(self) -> None:
        if utils.iface is not None:
            # A map in the drawing has its own copies of the files open.
            utils.iface.mapCanvas().waitWhileRendering()
        for layer in map(self._layer, (shown.layer_id for shown in self.held)):
            if layer is None:
                continue
            style = QgsMapLayerStyle()
            style.readFromLayer(layer)
            self.released.append(_Released(layer.id(), layer.source(), layer.providerType(), layer.crs(), style))
            if isinstance(layer, QgsVectorLayer):
                _point_at(layer, QgsWkbTypes.displayString(layer.wkbType()), "memory")
            else:
                _point_at(layer, EMPTY_RASTER, "gdal")
        close_idle_files()

    def _restore(self) -> None:
        while self.released:
            earlier = self.released.pop()
            if (layer := self._layer(earlier.layer_id)) is None:
                continue
            _point_at(layer, earlier.source, earlier.provider)
            earlier.style.writeToLayer(layer)
            if not layer.dataProvider().crs().isValid():
                layer.setCrs(earlier.crs)


def close_idle_files() -> None:
    """QGIS pools its connections to vector files, and closes them only when its event loop next runs."""
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def _describe(layer: QgsMapLayer) -> _Shown:
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    return _Shown(layer.id(), parts.get("path") or "", parts.get("layerName") or None, layer.name(), layer.isEditable(),
                  layer.customProperty(KEY) or "")


def _is_among(path: str, destination: str) -> bool:
    """Whether the run may replace that file."""
    if not path or EACH not in destination:
        return bool(path) and _in_full(path) == _in_full(destination)
    pattern = _in_full(destination)
    return any(name_in(_in_full(path), each) for each in (pattern, stacks.stack_path(pattern, EACH)))


def _in_full(path: str) -> str:
    return os.path.normcase(os.path.realpath(path))


def _point_at(layer: QgsMapLayer, source: str, provider: str) -> None:
    layer.setDataSource(source, layer.name(), provider, QgsDataProvider.ProviderOptions(), False)
