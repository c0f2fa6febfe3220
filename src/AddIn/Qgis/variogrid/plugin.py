"""Registers the Processing provider."""
from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .algorithm import Algorithm
from .host.catalogue import PACKAGE, load_catalogue
from .player import Player
from .settings import add_settings, remove_settings

# GDAL's name for each format that the engine writes, and its extension.
RASTER_FORMATS = [("GTiff", "tif"), ("GTiff", "tiff"), ("AAIGrid", "asc"), ("netCDF", "nc")]


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "variogrid"

    def name(self) -> str:
        return "Variogrid"

    def versionInfo(self) -> str:
        return load_catalogue().version

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def svgIconPath(self) -> str:
        return str(PACKAGE / "icons/automatic-interpolation.svg")

    def load(self) -> bool:
        add_settings(self.name(), self.icon())
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        remove_settings()

    def loadAlgorithms(self) -> None:
        for tool in load_catalogue().tools:
            self.addAlgorithm(Algorithm(tool))

    def supportedOutputRasterLayerExtensions(self) -> list[str]:
        return [extension for _, extension in RASTER_FORMATS]

    def supportedOutputRasterLayerFormatAndExtensions(self) -> list[tuple[str, str]]:
        """What QGIS 4 asks instead."""
        return RASTER_FORMATS

    def defaultRasterFileExtension(self) -> str:
        return "tif"


class Plugin:
    def __init__(self, interface: Any = None) -> None:
        self.interface = interface
        self.menu: Any = None
        self.player: Player | None = None
        self.slices_panel: Any = None
        self.provider: Provider | None = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()
        if self.interface is not None:
            # Imported here, because qgis_process has no widgets.
            from .menu import Menu
            from .slices_panel import SlicesPanel
            canvas, legend = self.interface.mapCanvas(), self.interface.layerTreeView().layerTreeModel()
            self.menu = Menu(self.interface)
            self.player = Player(canvas, legend)
            self.slices_panel = SlicesPanel(canvas, legend)
            self.slices_panel.dock_in(self.interface)

    def unload(self) -> None:
        if self.slices_panel is not None:
            self.slices_panel.stop()
            self.slices_panel = None
        if self.player is not None:
            self.player.stop()
            self.player = None
        if self.menu is not None:
            self.menu.remove()
            self.menu = None
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider(self.provider)
            self.provider = None
