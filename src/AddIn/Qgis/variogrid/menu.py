"""The plugin's entries under Plugins, and its button on the toolbar."""
from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any, Callable, Mapping

from qgis.core import QgsApplication, QgsMapLayer, QgsProject, QgsRasterLayer
from qgis.PyQt.QtWidgets import QAction, QMenu

from . import manual, player, slices, temporal
from .workbench import launch

MENU = "&Variogrid"


class Menu:
    def __init__(self, interface: Any) -> None:
        self.interface, self.window = interface, interface.mainWindow()
        self.workbench = self._action(f"{launch.TITLE}…", partial(launch.open_from_menu, self.window))
        self.workbench.setIcon(launch.icon())
        samples = {sample.title: partial(self._show_sample, name) for name, sample in manual.SAMPLES.items()}
        models = {_title_of(path): partial(_open_model, path) for path in manual.example_models()}
        help_item = self._action("Manual", manual.open_manual)
        help_item.setIcon(QgsApplication.getThemeIcon("/mActionHelpContents.svg"))

        self.split = self._action("Split into a layer for each date", self._split_by_date)
        self.split_levels = self._action("Split into a layer for each level", self._split_by_level)
        self._offer_split(None)
        interface.currentLayerChanged.connect(self._offer_split)

        self.items = [self.workbench, self.split, self.split_levels, self._submenu("Add sample data", samples),
                      self._submenu("Open an example model", models), help_item]
        for item in self.items:
            interface.addPluginToMenu(MENU, item)
        interface.addToolBarIcon(self.workbench)

    def remove(self) -> None:
        self.interface.currentLayerChanged.disconnect(self._offer_split)
        for item in self.items:
            self.interface.removePluginMenu(MENU, item)
        self.interface.removeToolBarIcon(self.workbench)

    def _action(self, title: str, job: Callable[[], object]) -> QAction:
        action = QAction(title, self.window)
        action.triggered.connect(lambda: job())
        return action

    def _submenu(self, title: str, jobs: Mapping[str, Callable[[], object]]) -> QAction:
        menu = QMenu(title, self.window)
        menu.addActions([self._action(entry, job) for entry, job in jobs.items()])
        return menu.menuAction()

    def _offer_split(self, layer: QgsMapLayer | None) -> None:
        self.split.setEnabled(isinstance(layer, QgsRasterLayer) and len(temporal.frames_of(layer)) > 1)
        self.split_levels.setEnabled(isinstance(layer, QgsRasterLayer) and len(slices.levels_of(layer)) > 1)

    def _split_by_date(self) -> None:
        player.split_by_date(self.interface.activeLayer(), QgsProject.instance())

    def _split_by_level(self) -> None:
        slices.split_by_level(self.interface.activeLayer(), QgsProject.instance())

    def _show_sample(self, name: str) -> None:
        points, boundary, *_ = manual.load_sample(name)
        self.interface.setActiveLayer(boundary)
        self.interface.zoomToActiveLayer()
        # A dialog starts with the active layer as its samples.
        self.interface.setActiveLayer(points)


def _title_of(model: Path) -> str:
    return model.stem.replace("-", " ").capitalize()


def _open_model(path: Path) -> None:
    from processing.modeler.ModelerDialog import ModelerDialog
    designer = ModelerDialog.create()
    designer.loadModel(str(path))
    designer.show()
