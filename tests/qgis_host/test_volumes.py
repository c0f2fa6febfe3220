"""Samples with heights: how they reach the engine, and how slices and sections come back."""
from types import SimpleNamespace

import numpy as np
import pytest
from comparisons import assert_close
from osgeo import gdal
from qgis import core, gui, utils
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtWidgets import QMainWindow
from test_many_maps import TEMPORARY, project, root, scale

# In UTM zone 31, with the ground rising eastward.
WEST, SOUTH = 500_000, 5_700_000
HOLES = [(0, 0), (100, 10), (90, 100), (10, 90), (50, 40)]
DEPTHS = [0.5, 1.5, 2.5]
MODEL = "nugget(0.01) + spherical(100, 100, vertical=0.02)"


def ground(x):
    return 20 + x / 10


def value(depth, x):
    """Each depth has a range of its own, so that a value or a colour tells the depth."""
    return 10 * depth + x / 100


@pytest.fixture
def cores(processing):
    columns = "field=hole:string&field=top:double&field=bottom:double&field=lead:double&field=zinc:double"
    layer = core.QgsVectorLayer(f"PointZ?crs=EPSG:32631&{columns}", "cores", "memory")
    for number, (x, y) in enumerate(HOLES):
        for depth in DEPTHS:
            feature = core.QgsFeature(layer.fields())
            feature.setGeometry(core.QgsGeometry(core.QgsPoint(WEST + x, SOUTH + y, ground(x) - depth)))
            feature.setAttributes([f"BH{number}", depth - 0.5, depth + 0.5, value(depth, x), 1000 + y + depth])
            layer.dataProvider().addFeature(feature)
    return project().addMapLayer(layer)


@pytest.fixture
def panel(processing, monkeypatch):
    from variogrid.slices_panel import SlicesPanel
    window = QMainWindow()
    canvas, legend = gui.QgsMapCanvas(window), core.QgsLayerTreeModel(root())
    made = SlicesPanel(canvas, legend)
    monkeypatch.setattr(utils, "iface", SimpleNamespace(mapCanvas=lambda: canvas, mainWindow=lambda: window,
                                                        setActiveLayer=lambda _: None))
    yield made
    made.stop()


@pytest.fixture
def run(processing, cores):
    def run_and_load(tool="kriging", **values):
        usual = {"INPUT": cores, "FIELD": "lead", "DEPTH": "top", "BOTTOM": "bottom", "HOLE": "hole", "MODEL": MODEL,
                 "CELL_SIZE": 20, "OUTPUT": TEMPORARY}
        return processing.runAndLoadResults(f"variogrid:{tool}", {**usual, **values})

    return run_and_load


def in_degrees(layer):
    system = core.QgsCoordinateReferenceSystem("EPSG:4326")
    return layer.materialize(core.QgsFeatureRequest().setDestinationCrs(system, project().transformContext()))


def results():
    return [node.layer() for node in root().findGroups()[0].findLayers()]


def drawn_depth(layer):
    """Which depth's value has the colour that is drawn at the middle hole."""
    settings = core.QgsMapSettings()
    settings.setLayers([layer])
    settings.setExtent(core.QgsRectangle(WEST + 49, SOUTH + 41, WEST + 51, SOUTH + 43))
    settings.setOutputSize(QSize(4, 4))
    job = core.QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    drawn, shader = job.renderedImage().pixelColor(2, 2).getRgb(), layer.renderer().shader().rasterShaderFunction()
    return min(DEPTHS, key=lambda depth: np.abs(np.subtract(shader.shade(value(depth, 50))[1:], drawn)).max())


def heading(layer):
    return core.QgsMapLayerLegendUtils.legendNodeUserLabel(root().findLayer(layer.id()), 0)


def test_the_geometrys_z_survives_a_filter_and_reprojection(processing, cores):
    samples, targets = in_degrees(cores), in_degrees(cores)
    samples.setSubsetString("hole <> 'BH4'")
    result = processing.run("variogrid:nearest", {"INPUT": samples, "FIELD": "lead", "GEOMETRY_Z": True, "AT": targets,
                                                  "OUTPUT_CRS": "EPSG:32631", "AT_OUTPUT": TEMPORARY})
    rows = list(result["AT_OUTPUT"].getFeatures())
    assert [row["prediction"] == row["lead"] for row in rows] == [True] * 12 + [False] * 3
    assert [row.geometry().vertexAt(0).z() for row in rows] == [ground(x) - d for x, _ in HOLES for d in DEPTHS]


def test_a_ground_in_another_system_puts_depths_at_their_elevations(here, processing, cores):
    plane = gdal.GetDriverByName("MEM").Create("", 40, 40, 1, gdal.GDT_Float64)
    plane.SetGeoTransform((WEST - 150, 10, 0, SOUTH + 250, 0, -10))
    plane.SetProjection(cores.crs().toWkt())
    plane.GetRasterBand(1).WriteArray(np.tile(ground(np.arange(-145, 250, 10)), (40, 1)))
    gdal.Warp("ground.tif", plane, dstSRS="EPSG:32632", resampleAlg="bilinear", dstNodata=-1)
    processing.run("variogrid:nearest", {
        "INPUT": cores, "FIELD": "lead", "DEPTH": "top", "BOTTOM": "bottom", "HOLE": "hole", "GROUND": "ground.tif",
        "HOLDOUT": cores, "EXTENT": f"{WEST + 30},{WEST + 70},{SOUTH + 39},{SOUTH + 40}", "CELL_SIZE": 1,
        "LEVELS": "24.5", "OUTPUT": "slice.tif"})
    # The slice meets the ground at x = 45, to the cell: warping by nearest cells would put that metres out.
    cells = here.cells("slice.tif").ravel()
    assert np.isnan(cells).tolist() == [True] * 15 + [False] * 25
    assert_close(cells[15:], np.full(25, value(0.5, 50)), rtol=1e-6)


@pytest.mark.parametrize("name, layout", [("{}.tif", {"LEVELS": "2.5,0.5,1.5"}), ("{}.nc", {"CELL_HEIGHT": 1}),
                                          ("{}_{{name}}.tif", {"LEVELS": "0.5..2.5/1"})])
def test_the_panel_steps_through_slices_on_one_scale_for_each_field(run, panel, name, layout):
    run(FIELDS="zinc", OUTPUT=name.format("maps"), STANDARD_ERROR=name.format("errors"), **layout)
    lead, lead_error, zinc, _ = results()
    assert 0 <= scale(lead)[0] < 7 and 24 < scale(lead)[1] <= 30 and scale(zinc)[0] > 990
    assert [panel.choice.itemText(i) for i in range(panel.choice.count())] == [f"depth {depth}" for depth in DEPTHS]
    for position, depth in enumerate(DEPTHS):
        panel.slider.setValue(position)
        assert drawn_depth(lead) == depth
        assert (heading(lead), heading(lead_error)) == (f"lead, depth {depth}", f"lead standard error, depth {depth}")


def test_contours_follow_and_a_new_run_or_a_saved_project_keeps_the_level(run, panel):
    values = dict(LEVELS="0.5..2.5/1", OUTPUT="lead.tif", CONTOUR_INTERVAL=0.5, CONTOURS="lines.gpkg")
    run(**values)
    panel.slider.setValue(1)
    run(**values)
    project().write("site.qgz")
    project().clear()
    assert panel.isHidden() and not panel.slider.isEnabled()
    project().read("site.qgz")
    lines, lead = results()
    assert panel.slider.isEnabled()
    assert (panel.choice.currentText(), drawn_depth(lead)) == ("depth 1.5", 1.5)
    assert {row["depth"] for row in lines.getFeatures()} == {1.5}
    panel.slider.setValue(2)
    assert {row["depth"] for row in lines.getFeatures()} == {2.5}


def test_a_layer_or_a_file_for_each_level_is_ticked_in_turn(run, panel):
    from variogrid import slices
    run(LEVELS="0.5..2.5/1", CONTOUR_INTERVAL=0.5, CONTOURS="lines_{name}.gpkg")
    split = slices.split_by_level(results()[-1], project())
    assert [(node.name(), drawn_depth(node.layer())) for node in split.findLayers()] == [
        (f"depth {depth}", depth) for depth in DEPTHS]
    panel.slider.setValue(2)
    for group in root().findGroups()[0].findGroups():
        assert [node.itemVisibilityChecked() for node in group.findLayers()] == [False, False, True]


def test_elevations_open_in_the_middle_and_have_their_ranges(run, panel):
    run(DEPTH=None, BOTTOM=None, GEOMETRY_Z=True, CELL_HEIGHT=0.25, Z_RANGE="17,29.5", OUTPUT="voxels.nc")
    layer, = results()
    assert (panel.choice.count(), panel.choice.itemText(0)) == (50, "elevation 29.375")
    assert heading(layer) == "lead, elevation 23.375"
    voxels = gdal.Open(layer.source())
    assert voxels.GetRasterBand(layer.renderer().usesBands()[0]).GetMetadata()["NETCDF_DIM_z"] == "23.375"
    if core.Qgis.QGIS_VERSION_INT >= 33800:
        lowest = layer.elevationProperties().fixedRangePerBand()[1]
        assert (lowest.lower(), lowest.upper()) == (17, 17.25)
        panel.canvas.setZRange(core.QgsDoubleRange(20.05, 20.2))
        assert heading(layer) == "lead, elevation 20.125"


def test_a_section_opens_in_a_window_and_not_on_the_map(here, run, panel):
    from variogrid.section_window import SectionChart
    line = core.QgsVectorLayer("LineString?crs=EPSG:32631", "line", "memory")
    feature = core.QgsFeature()
    feature.setGeometry(core.QgsGeometry.fromWkt(f"LINESTRING ({WEST} {SOUTH}, {WEST + 100} {SOUTH})"))
    line.dataProvider().addFeature(feature)
    run(LEVELS="0.5..2.5/1", SECTION=in_degrees(line), SECTION_OUTPUT="cut.tif", SECTION_ERROR=TEMPORARY)

    lead, = results()
    assert len(project().mapLayers()) == 2
    section, _ = sorted(panel.canvas.window().findChildren(SectionChart), key=lambda chart: chart.title)
    assert_close([*section.x_span, *section.y_span], [0, 100, 3, 0], atol=0.01)
    on_the_map = lead.renderer().shader().rasterShaderFunction().shade(here.cells("cut.tif")[20, 0])[1:]
    assert_close(section.image.pixelColor(0, 20).getRgb(), on_the_map, atol=1)


def test_the_chance_at_any_depth_lies_over_the_slices_of_a_simulation(run, panel):
    answer = run("simulate", CELL_HEIGHT=1, THRESHOLD="20", REALISATIONS=3, ANY_DEPTH=TEMPORARY, EXCEEDANCE=TEMPORARY)
    assert answer["VOLUME_ABOVE_LOW"] <= answer["VOLUME_ABOVE"] <= answer["VOLUME_ABOVE_HIGH"]
    assert root().children()[0].name() == "cores"
    assert [(heading(node.layer()), node.itemVisibilityChecked()) for node in root().findGroups()[0].findLayers()] == [
        ("lead probability above 20 at any depth", True), ("lead probability above 20, depth 0.5", False),
        ("lead realisation 1, depth 0.5", False)]
