"""Barriers come from layers in any coordinate system."""
import numpy as np
import pytest
from qgis import core
from qgis.PyQt.QtWidgets import QAction
from test_dialogs import sections
from test_provider import TEMPORARY
from test_workbench import desktop, settle  # noqa: F401

MODEL = "nugget(20000) + matern(140000, 900, smoothness=1)"
# A fault across all the samples, in their own system.
FAULT = "LineString (170000 331500, 190000 331500)"


def in_degrees(processing, layer):
    result = processing.run("native:reprojectlayer", {"INPUT": layer, "TARGET_CRS": "EPSG:4326", "OUTPUT": TEMPORARY})
    return core.QgsProject.instance().addMapLayer(result["OUTPUT"])


def fault_layer():
    layer = core.QgsVectorLayer("LineString?crs=EPSG:28992", "fault", "memory")
    feature = core.QgsFeature()
    feature.setGeometry(core.QgsGeometry.fromWkt(FAULT))
    layer.dataProvider().addFeature(feature)
    return layer


def test_lines_and_a_mask_in_degrees_serve_as_barriers(here, processing, meuse):
    def kriged(**values):
        common = {"INPUT": meuse, "FIELD": "zinc", "MODEL": MODEL, "CELL_SIZE": 50, "OUTPUT": TEMPORARY}
        return here.cells(processing.run("variogrid:kriging", {**common, **values})["OUTPUT"])

    area = in_degrees(processing, core.QgsVectorLayer(str(here.meuse / "area.geojson")))
    plain, shored = kriged(MASK=area), kriged(MASK=area, BARRIERS=area)
    assert (np.isnan(plain) == np.isnan(shored)).all() and np.nanmax(np.abs(plain - shored)) > 20

    # The row above the fault is the tenth, since the extent starts 500 m north of it.
    cells = kriged(BARRIERS=in_degrees(processing, fault_layer()), EXTENT="179500,180500,331000,332000 [EPSG:28992]")
    steps = np.abs(np.diff(cells, axis=0)).mean(axis=1)
    assert steps.argmax() == 9 and steps[9] > 2 * np.median(steps)


def test_barriers_follow_the_mask_and_reach_the_workbench(processing, desktop, meuse):  # noqa: F811
    from variogrid.workbench.panel import Panel
    for tool in ("interpolate", "kriging"):
        basic, _, _ = sections(tool)
        assert basic[basic.index("MASK") + 1] == "BARRIERS" and len(set(basic) - {"FIELDS", "GROUP_BY", "TIME"}) <= 9

    values = {"INPUT": meuse, "FIELD": "zinc", "MODEL": MODEL, "BARRIERS": in_degrees(processing, fault_layer())}
    dialog = processing.createAlgorithmDialog("variogrid:kriging", values)
    box = dialog.mainWidget().wrappers["MODEL"].wrappedWidget()
    next(action for action in box.findChildren(QAction) if "workbench" in action.toolTip()).trigger()
    panel = dialog.findChild(Panel)
    settle(panel)
    assert any(option.startswith("--barriers=") for option in panel.handed_over.options)
    assert panel.view.use_button.isEnabled()
    panel.close()
    dialog.close()


@pytest.mark.parametrize("tool, settings", [("interpolate", {}), ("idw", {}), ("simulate", {"REALISATIONS": 20})])
def test_every_mapping_tool_heeds_a_wall(here, processing, meuse, tool, settings):
    grid = {"CELL_SIZE": 50, "EXTENT": "179500,180500,331000,332000 [EPSG:28992]", "OUTPUT": TEMPORARY}
    values = {"INPUT": meuse, "FIELD": "zinc", "BARRIERS": fault_layer(), **grid, **settings}
    cells = here.cells(processing.run(f"variogrid:{tool}", values)["OUTPUT"])
    bands = np.log(cells).reshape(-1, 20, 20)
    assert np.abs(np.diff(bands, axis=1)).mean(axis=(0, 2)).argmax() == 9


def test_the_variogram_leaves_out_the_pairs_that_a_wall_parts(processing, meuse):
    def pairs(**values):
        table = processing.run("variogrid:variogram", {"INPUT": meuse, "FIELD": "zinc", "OUTPUT": TEMPORARY, **values})
        return sum(lag["pairs"] for lag in table["OUTPUT"].getFeatures())

    assert pairs(BARRIERS=fault_layer()) < 0.8 * pairs()
