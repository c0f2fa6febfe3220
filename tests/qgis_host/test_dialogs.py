"""The dialogs, the toolbox's search and the plugin's menu, as a person meets them."""
from pathlib import Path

import numpy as np
import pytest
from comparisons import assert_same_cells
from qgis import core, gui
from qgis.PyQt.QtCore import QModelIndex, QObject, Qt, QUrl, pyqtSignal, pyqtSlot
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QComboBox, QDialogButtonBox, QMainWindow


class Desktop(QObject):
    """What dialogs and the menu ask of QGIS's main window."""

    currentLayerChanged = pyqtSignal(core.QgsMapLayer)

    def __init__(self):
        super().__init__()
        window, canvas, bar = QMainWindow(), gui.QgsMapCanvas(), gui.QgsMessageBar()
        self.mainWindow, self.mapCanvas, self.messageBar = (lambda each=each: each for each in (window, canvas, bar))
        self.menu, self.toolbar, self.active = {}, [], None
        self.addToolBarIcon, self.removeToolBarIcon = self.toolbar.append, self.toolbar.remove
        self.browserModel = self.zoomToActiveLayer = lambda: None

    def activeLayer(self):
        return self.active

    def setActiveLayer(self, layer):
        self.active = layer

    def addPluginToMenu(self, _, action):
        self.menu[action.text()] = action

    def removePluginMenu(self, _, action):
        del self.menu[action.text()]


@pytest.fixture
def desktop(processing, monkeypatch):
    from processing.gui import AlgorithmDialog, BatchAlgorithmDialog, BatchPanel, ParametersPanel, wrappers
    from processing.tools import general
    stand_in = Desktop()
    for module in (AlgorithmDialog, BatchAlgorithmDialog, BatchPanel, ParametersPanel, wrappers, general):
        monkeypatch.setattr(module, "iface", stand_in, raising=False)
    return stand_in


@pytest.fixture
def browser(application):
    """The files that would have been opened."""
    class Browser(QObject):
        opened = []

        @pyqtSlot(QUrl)
        def open(self, address):
            self.opened.append(Path(address.toLocalFile()))

    handler = Browser()
    QDesktopServices.setUrlHandler("file", handler.open)
    yield handler.opened
    QDesktopServices.unsetUrlHandler("file")


def algorithms():
    return core.QgsApplication.processingRegistry().providerById("variogrid").algorithms()


def algorithm(name):
    return core.QgsApplication.processingRegistry().createAlgorithmById(f"variogrid:{name}")


def sections(name):
    """The names of the basic inputs, the advanced ones and the outputs."""
    basic, advanced, outputs = [], [], []
    tool = algorithm(name)
    for parameter in tool.parameterDefinitions():
        is_advanced = parameter.flags() & core.QgsProcessingParameterDefinition.Flag.FlagAdvanced
        (outputs if parameter.isDestination() else advanced if is_advanced else basic).append(parameter.name())
    return basic, advanced, outputs


def box(dialog, name):
    return dialog.mainWidget().wrappers[name].wrappedWidget()


def offered(dialog, name):
    field_list = box(dialog, name).parent()
    field_list.showPopup()
    field_list.menu.hide()
    return {action.text(): action for action in field_list.menu.actions() if action.isEnabled()}


def pick(dialog, name, field):
    offered(dialog, name)[field].trigger()
    return dialog.createProcessingParameters()[name]


def test_everyday_parameters_come_first(processing):
    basic, advanced, outputs = sections("kriging")
    assert basic[:3] == ["INPUT", "FIELD", "FIELDS"] and {"TIME", "GROUP_BY", "TRANSFORM", "THRESHOLD"} < set(basic)
    assert advanced[:5] == ["DATES", "COMBINE", "COMBINE_BY", "DEPTH", "Z"]
    assert advanced[-1] == "THREADS"
    assert outputs[:2] == ["OUTPUT", "STANDARD_ERROR"] and outputs[-1] == "SUMMARY"


def test_contours_and_the_footprint_are_ranked(processing):
    _, advanced, outputs = sections("kriging")
    after_volumes = advanced[advanced.index("SECTION_WIDTH") + 1:]
    assert after_volumes[:4] == ["BELOW_LIMIT", "DETECTION_LIMIT", "CONTOUR_INTERVAL", "CONTOUR_LEVELS"]
    assert outputs.index("CONTOURS") < outputs.index("REPORT")
    footprint = ["MARGIN", "BLANK_BEYOND", "BLANK_OUTSIDE_HULL", "CELL_SIZE_METRES", "OUTPUT_CRS", "EXTENT"]
    assert advanced[advanced.index("MARGIN"):][:len(footprint)] == footprint
    assert all("OUTPUT_CRS" in sections(each.name())[1] for each in algorithms())


def test_a_methods_own_parameters_come_early_without_being_ranked(processing):
    basic, advanced, _ = sections("spline")
    assert basic[:5] == ["INPUT", "FIELD", "FIELDS", "GROUP_BY", "SMOOTHING"]
    assert advanced.index("BELOW_LIMIT") < advanced.index("TENSION") < advanced.index("VALIDATE")


@pytest.mark.parametrize("words, tool", [
    ("ordinary kriging", "kriging"), ("semivariogram", "variogram"), ("semi-variogram", "variogram"),
    ("Voronoi", "thiessen"), ("cross validation", "compare"), ("cross-validation", "kriging"), ("IDW", "idw"),
    ("co-kriging", "cokriging"), ("natural neighbor", "natural-neighbour"), ("Delaunay", "tin"),
    ("barrier", "kriging"), ("shore", "interpolate"),
    ("minimum curvature", "spline"), ("GWR", "local-regression"), ("dasymetric", "areal-weighting")])
def test_the_toolbox_finds_a_tool_by_its_usual_name(processing, words, tool):
    model = gui.QgsProcessingToolboxProxyModel()
    model.setFilterString(words)

    def ids(parent):
        for row in range(model.rowCount(parent)):
            index = model.index(row, 0, parent)
            if found := model.toolboxModel().algorithmForIndex(model.mapToSource(index)):
                yield found.id()
            yield from ids(index)

    ours = [name for name in ids(QModelIndex()) if name.startswith("variogrid:")]
    assert f"variogrid:{tool}" in ours
    assert len(ours) <= 5


def test_every_tool_has_usual_names_and_a_page(processing):
    for each in algorithms():
        assert each.tool.usual_names, each.name()
        page = Path(QUrl(each.helpUrl()).toLocalFile()).read_text(encoding="utf-8")
        assert f">{each.displayName()}</h1>" in page


def test_the_help_button_opens_the_tools_page(processing, desktop, browser):
    dialog = processing.createAlgorithmDialog("variogrid:kriging")
    buttons = dialog.buttonBox()
    QTest.mouseClick(buttons.button(QDialogButtonBox.StandardButton.Help), Qt.MouseButton.LeftButton)
    assert [(page.name, page.exists()) for page in browser] == [("tool-kriging.html", True)]


@pytest.mark.parametrize("tool, names", [
    ("kriging", ["COVARIATE_FIELDS", "CLASS_FIELDS", "STRATA_FIELD", "ERROR_VARIANCE", "DETECTION_LIMIT"]),
    ("cokriging", ["SECONDARY_FIELDS"])])
def test_the_samples_fields_are_listed(processing, desktop, meuse, tool, names):
    dialog = processing.createAlgorithmDialog(f"variogrid:{tool}", {"INPUT": meuse})
    for name in names:
        assert list(offered(dialog, name)) == meuse.fields().names()


def test_several_fields_add_up_and_a_single_one_replaces_a_number(processing, desktop, meuse):
    given = {"INPUT": meuse, "FIELD": "zinc", "COVARIATE_FIELDS": "dist, om", "ERROR_VARIANCE": "0.04"}
    dialog = processing.createAlgorithmDialog("variogrid:kriging", given)
    values = dialog.createProcessingParameters()
    assert (values["COVARIATE_FIELDS"], values["ERROR_VARIANCE"]) == ("dist, om", "0.04")
    assert pick(dialog, "COVARIATE_FIELDS", "elev") == "dist,om,elev"
    assert pick(dialog, "COVARIATE_FIELDS", "om") == "dist,elev"
    assert pick(dialog, "ERROR_VARIANCE", "om") == "om"


def test_the_tab_key_reaches_a_list_in_its_turn(processing, desktop, meuse):
    dialog = processing.createAlgorithmDialog("variogrid:areal-weighting")
    dialog.show()
    box(dialog, "COUNTS").setFocus()
    QTest.keyClick(dialog.focusWidget(), Qt.Key.Key_Tab)
    assert dialog.focusWidget() is box(dialog, "RATES").parent()
    QTest.keyClick(dialog.focusWidget(), Qt.Key.Key_Tab)
    assert box(dialog, "TARGETS").isAncestorOf(dialog.focusWidget())
    dialog.close()


def test_the_list_follows_the_layers_that_are_chosen(processing, desktop, meuse):
    soils = core.QgsVectorLayer("Polygon?crs=EPSG:28992&field=texture:string&field=people:integer", "soils", "memory")
    core.QgsProject.instance().addMapLayer(soils)
    dialog = processing.createAlgorithmDialog("variogrid:kriging", {"INPUT": meuse, "FIELD": "zinc"})
    assert "texture" not in offered(dialog, "CLASS_FIELDS")
    dialog.setParameters({"ZONES": soils})
    assert pick(dialog, "CLASS_FIELDS", "texture") == "texture"
    assert "texture" not in offered(dialog, "ERROR_VARIANCE")

    dialog = processing.createAlgorithmDialog("variogrid:areal-weighting", {"INPUT": soils, "TARGETS": soils})
    assert list(offered(dialog, "COUNTS")) == list(offered(dialog, "RATES")) == ["texture", "people"]
    dialog = processing.createAlgorithmDialog("variogrid:predict", {"AT": meuse, "ZONES": soils})
    assert {"dist", "texture"} <= set(offered(dialog, "SECONDARY_FIELDS"))


def test_choices_read_as_words_and_keep_their_positions_and_names(processing, desktop, meuse):
    dialog = processing.createAlgorithmDialog("variogrid:kriging", {"INPUT": meuse, "FIELD": "zinc", "TRANSFORM": 1})
    assert isinstance(box(dialog, "TRANSFORM"), QComboBox) and box(dialog, "TRANSFORM").currentText() == "Logarithm"
    box(dialog, "FIT").setCurrentText("Least squares")
    assert dialog.createProcessingParameters()["FIT"] == 1
    assert dialog.algorithm().parameterDefinition("FIT").options() == ["reml", "least-squares"]


def test_text_and_lists_of_fields_give_what_the_command_does(here, processing, meuse):
    here.run("kriging", "--input", here.meuse / "meuse.csv", "--field", "zinc", "--covariate-fields", "dist,elev",
             "--error-variance", "0.04", "--validate", "leave-one-out", "--residuals", "command.csv")
    expected = np.sqrt(np.mean(here.table("command.csv")["residual"] ** 2))
    for fields in ("dist,elev", ["dist", "elev"]):
        values = {"INPUT": meuse, "FIELD": "zinc", "COVARIATE_FIELDS": fields, "ERROR_VARIANCE": "0.04", "VALIDATE": 1}
        assert processing.run("variogrid:kriging", values)["RMSE"] == pytest.approx(expected, rel=1e-5)


def test_the_batch_dialog_and_the_modeler_keep_text(processing, desktop, meuse):
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
    from processing.modeler.ModelerParametersDialog import ModelerParametersDialog
    texts = {"COVARIATE_FIELDS": "dist,elev", "ERROR_VARIANCE": "0.04"}

    batch = BatchAlgorithmDialog(algorithm("kriging"))
    panel, context = batch.mainWidget(), core.QgsProcessingContext()
    for name, text in texts.items():
        wrapper = panel.wrappers[0][panel.parameter_to_column[name]]
        wrapper.setParameterValue(text, context)
        assert wrapper.parameterValue() == text

    model, step = core.QgsProcessingModelAlgorithm(), core.QgsProcessingModelChildAlgorithm("variogrid:kriging")
    for name, text in texts.items():
        step.addParameterSources(name, [core.QgsProcessingModelChildParameterSource.fromStaticValue(text)])
    editor = ModelerParametersDialog(algorithm("kriging"), model, model.addChildAlgorithm(step))
    sources = editor.createAlgorithm().parameterSources()
    assert {name: sources[name][0].staticValue() for name in texts} == texts


def test_the_menu_opens_the_manual_and_adds_samples(desktop, browser):
    from variogrid.menu import Menu
    menu = Menu(desktop)
    desktop.menu["Manual"].trigger()
    assert [(page.name, page.exists()) for page in browser] == [("index.html", True)]
    assert len(desktop.menu["Open an example model"].menu().actions()) >= 3

    for action, count in zip(desktop.menu["Add sample data"].menu().actions(), (155, 25, 563)):
        action.trigger()
        assert desktop.active.featureCount() == count
    layers = core.QgsProject.instance().mapLayers().values()
    assert len(layers) == 9 and all(layer.isValid() and layer.crs().isValid() for layer in layers)
    menu.remove()
    assert not desktop.menu and not desktop.toolbar


def test_the_wells_are_ready_to_map(here, processing):
    from variogrid import manual
    wells, site = manual.load_sample("wells")
    processing.run("variogrid:kriging", {"INPUT": wells, "FIELD": "tce", "MASK": site, "BELOW_LIMIT": "half",
                                         "CELL_SIZE": 20, "OUTPUT": "plugin.tif"})
    folder = here.root / "samples/wells"
    here.run("kriging", "--input", folder / "wells.csv", "--field", "tce", "--mask", folder / "site.geojson",
             "--below-limit", "half", "--cell-size", 20, "--output", "command.tif")
    assert_same_cells(here.cells("plugin.tif"), here.cells("command.tif"), missing=np.isnan(here.cells("command.tif")))
