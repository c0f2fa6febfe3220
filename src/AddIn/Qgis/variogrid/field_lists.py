"""Lists of fields for the parameters that name fields in text.

QGIS's own field parameter would not do: it belongs to one layer, takes no number, and splits at semicolons. So they
stay text for scripts, models and batches, and a dialog puts a list onto the text's box.
"""
from __future__ import annotations

import re
from functools import partial
from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingParameters, QgsProject
from qgis.PyQt.QtWidgets import QComboBox, QLineEdit, QMenu, QWidget

from .controls import key
from .host.catalogue import Parameter, Tool

# Their fields only repeat those of the samples, if the tool has samples.
FOLLOWING_THE_SAMPLES = ("at", "holdout")


def add_to(dialog: Any, tool: Tool) -> None:
    wrappers = dialog.mainWidget().wrappers
    # Unless Python holds them, only plain combo boxes are left of them.
    dialog.field_lists = []
    for parameter in tool.shown:
        if parameter.kind != "text" or not parameter.column_of:
            continue
        box = wrappers[key(parameter.name)].wrappedWidget()
        if isinstance(box, QLineEdit):
            field_list = FieldList(box.parentWidget(), parameter.lists_columns, _layers_of(parameter, tool), wrappers)
            box.parentWidget().layout().replaceWidget(box, field_list)
            field_list.take_over(box)
            dialog.field_lists.append(field_list)


def _layers_of(parameter: Parameter, tool: Tool) -> list[Parameter]:
    layers = [other for other in tool.by_need if other.name in parameter.column_of]
    if any(layer.name == "input" for layer in layers):
        return [layer for layer in layers if layer.name not in FOLLOWING_THE_SAMPLES]
    return layers


class FieldList(QComboBox):
    """Drops down the fields of the layers that are chosen at that moment. Its text can still be typed."""

    def __init__(self, parent: QWidget, takes_several: bool, layers: list[Parameter],
                 wrappers: dict[str, Any]) -> None:
        super().__init__(parent)
        self.takes_several = takes_several
        self.layers = [(layer.label, wrappers[key(layer.name)]) for layer in layers]
        self.menu = QMenu(self)
        # A long list scrolls, instead of filling the screen with columns.
        self.menu.setStyleSheet("QMenu { menu-scrollable: 1; }")

    def take_over(self, box: QLineEdit) -> None:
        """QGIS goes on reading and setting the value through its own box."""
        text = box.text()
        QWidget.setTabOrder(box, self)
        self.setLineEdit(box)
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.setToolTip(box.toolTip())
        box.setText(text)
        box.setPlaceholderText("Pick one or more fields" if self.takes_several else "Pick a field, or type")

    def showPopup(self) -> None:
        self.menu.clear()
        for label, wrapper in self.layers:
            if names := _field_names(wrapper):
                self.menu.addAction(f"{label}:").setEnabled(False)
            for name in names:
                action = self.menu.addAction(name.replace("&", "&&"))
                action.setCheckable(True)
                action.setChecked(name in self._picked())
                action.toggled.connect(partial(self._pick, name))
        if self.menu.isEmpty():
            self.menu.addAction(f"First choose “{self.layers[0][0]}”").setEnabled(False)
        self.menu.setMinimumWidth(self.width())
        self.menu.popup(self.mapToGlobal(self.rect().bottomLeft()))

    def _picked(self) -> list[str]:
        text = self.lineEdit().text()
        if not self.takes_several:
            return [text.strip()] if text.strip() else []
        # The commas of a field such as 1,2-DCA part nothing.
        whole = [re.escape(name) for _, wrapper in self.layers for name in _field_names(wrapper) if "," in name]
        names = re.findall("|".join([*whole, "[^, ][^,]*"]), text)
        return [name.strip() for name in names]

    def _pick(self, name: str, is_wanted: bool) -> None:
        kept = [other for other in self._picked() if other != name] if self.takes_several else []
        self.lineEdit().setText(",".join([*kept, name] if is_wanted else kept))


def _field_names(layer_wrapper: Any) -> list[str]:
    context = QgsProcessingContext()
    context.setProject(QgsProject.instance())
    source = QgsProcessingParameters.parameterAsSource(layer_wrapper.parameterDefinition(),
                                                       layer_wrapper.parameterValue(), context)
    return [] if source is None else list(source.fields().names())
