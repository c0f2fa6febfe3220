"""Runs of many fields, groups or dates: their layers, their files, and how they play."""
import os
import shutil
import time
from datetime import datetime
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from comparisons import assert_close
from osgeo import gdal
from qgis import core, gui, utils
from qgis.PyQt.QtCore import QDate, QDateTime, QSize, Qt, QTime

TEMPORARY = "TEMPORARY_OUTPUT"
PLACES = [(0, 0), (100, 10), (90, 100), (10, 90), (50, 40), (30, 70)]
# Unevenly spaced. Clocks in Los Angeles went forward in the night before the second.
TIMES = [datetime(2020, 1, 31, 23, 30), datetime(2020, 3, 8, 6), datetime(2020, 3, 9, 6)]
DAYS = [time.date().isoformat() for time in TIMES]
GRID = {"CELL_SIZE": 25, "POWER": 2, "MODEL": "nugget(0.01) + spherical(1, 100)"}


def level(step, x):
    """Each date has a range of its own, so that a colour or a value tells the date."""
    return 10 * (step + 1) + x / 100


@pytest.fixture
def far_west(monkeypatch):
    with monkeypatch.context() as patch:
        # Spelt out, so that it needs no database of zones.
        patch.setenv("TZ", "PST8PDT,M3.2.0,M11.1.0")
        time.tzset()
        yield
    time.tzset()


@pytest.fixture
def network(processing, far_west):
    columns = ["level:double", "salt:double", "aquifer:string", "day:date", "local:datetime", "utc:datetime"]
    layer = core.QgsVectorLayer("Point?crs=EPSG:32631&field=" + "&field=".join(columns), "network", "memory")
    for step, when in enumerate(TIMES):
        day, clock = QDate(when.year, when.month, when.day), QTime(when.hour, when.minute)
        for number, (x, y) in enumerate(PLACES):
            feature = core.QgsFeature(layer.fields())
            feature.setGeometry(core.QgsGeometry.fromPointXY(core.QgsPointXY(x, y)))
            feature.setAttributes([level(step, x), 1000.0 + y + step, ["deep", "o'er"][number % 2], day,
                                   QDateTime(day, clock), QDateTime(day, clock, Qt.TimeSpec.UTC)])
            layer.dataProvider().addFeature(feature)
    return project().addMapLayer(layer)


@pytest.fixture
def desktop(processing, monkeypatch):
    """A map with its Temporal Controller, and the plugin's player."""
    from variogrid.player import Player
    canvas, controller = gui.QgsMapCanvas(), core.QgsTemporalNavigationObject()
    canvas.setTemporalController(controller)
    legend = core.QgsLayerTreeModel(root())
    player = Player(canvas, legend)
    monkeypatch.setattr(utils, "iface", SimpleNamespace(mapCanvas=lambda: canvas, setActiveLayer=lambda _: None))
    yield SimpleNamespace(canvas=canvas, controller=controller, legend=legend)
    player.stop()


@pytest.fixture
def run(processing, network):
    def run_and_load(tool="idw", **values):
        values = {"INPUT": network, "FIELD": "level", "OUTPUT": TEMPORARY, **GRID, **values}
        return processing.runAndLoadResults(f"variogrid:{tool}", values)

    return run_and_load


def project():
    return core.QgsProject.instance()


def root():
    return project().layerTreeRoot()


def outline(group):
    """The names of its layers and groups, with a star before those that are ticked."""
    def name(node):
        return "*" * node.itemVisibilityChecked() + node.name()

    return [{name(node): outline(node)} if node.children() else name(node) for node in group.children()]


def results():
    return [node.layer() for node in root().findGroups()[0].findLayers()]


def scale(layer):
    return layer.renderer().classificationMin(), layer.renderer().classificationMax()


def picture(layer, when):
    settings = core.QgsMapSettings()
    settings.setLayers([layer])
    settings.setExtent(core.QgsRectangle(-10, -10, 110, 110))
    settings.setOutputSize(QSize(60, 60))
    settings.setIsTemporal(True)
    settings.setTemporalRange(when)
    job = core.QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    return job.renderedImage()


def drawn_step(layer, when):
    """Which date's level has the colour that is drawn in the middle."""
    drawn = picture(layer, when).pixelColor(30, 30).getRgb()
    shader = layer.renderer().shader().rasterShaderFunction()
    distances = [np.abs(np.subtract(shader.shade(level(step, 50))[1:], drawn)).max() for step in range(len(TIMES))]
    return int(np.argmin(distances)) if min(distances) < 10 else None


def played(desktop, look):
    seen = []
    for frame in range(desktop.controller.totalFrameCount()):
        desktop.controller.setCurrentFrameNumber(frame)
        seen.append(look(desktop.canvas.temporalRange()))
    return seen


def band_names(path):
    raster = gdal.Open(path)
    return [raster.GetRasterBand(number + 1).GetDescription() for number in range(raster.RasterCount)]


@pytest.mark.parametrize("path", ["out.tif", "out.nc", "out_{name}.nc"])
def test_dates_share_a_scale_and_play_also_in_a_project_that_was_moved(run, desktop, path):
    Path("job").mkdir()
    run(GROUP_BY="day", OUTPUT=os.path.abspath(f"job/{path}"), STANDARD_ERROR=TEMPORARY)
    surface, error = results()
    assert scale(surface) == (10, 31)
    assert played(desktop, lambda when: drawn_step(surface, when)) == [0, 1, 2]
    assert played(desktop, lambda _: error.renderer().usesBands()) == [[1], [2], [3]]
    heading = desktop.legend.layerLegendNodes(root().findLayer(surface))[0]
    assert heading.data(Qt.ItemDataRole.DisplayRole) == f"level, {DAYS[-1]}"

    project().write("job/job.qgs")
    project().clear()
    shutil.move("job", "moved")
    assert project().read(os.path.abspath("moved/job.qgs"))
    desktop.controller.setAvailableTemporalRanges(core.QgsTemporalUtils.usedTemporalRangesForProject(project()))
    desktop.controller.rewindToStart()
    assert played(desktop, lambda when: drawn_step(results()[0], when)) == [0, 1, 2]


def test_a_layer_for_each_date_plays_without_the_plugin(run):
    from variogrid import player, temporal
    run(GROUP_BY="day")
    whole, = results()
    layers = [node.layer() for node in player.split_by_date(whole, project()).children()]
    assert [layer.name() for layer in layers] == DAYS
    february = temporal.span(datetime(2020, 2, 10), datetime(2020, 2, 11))
    march = temporal.span(datetime(2020, 3, 8), datetime(2020, 3, 9))
    assert [drawn_step(layer, february) for layer in layers] == [0, None, None]
    assert [drawn_step(layer, march) for layer in layers] == [None, 1, None]
    assert drawn_step(whole, march) == (1 if temporal.HAS_RANGES_FOR_BANDS else 0)


@pytest.mark.parametrize("column", ["local", "utc"])
def test_times_keep_their_digits_in_bands_and_in_a_long_table(run, network, desktop, column):
    written = run(GROUP_BY=column, AT=network, AT_OUTPUT=TEMPORARY)
    assert [datetime.fromisoformat(name.rstrip("Z")) for name in band_names(written["OUTPUT"])] == TIMES
    table = results()[0]

    def levels(when):
        context = core.QgsVectorLayerTemporalContext()
        context.setLayer(table)
        rows = table.getFeatures(table.temporalProperties().createFilterString(context, when))
        return [int(row["prediction"] // 10) for row in rows]

    assert played(desktop, levels) == [[step] * len(PLACES) for step in (1, 2, 3)]


def test_a_filter_on_the_dates_applies(run, network):
    network.setSubsetString("month(day) = 3")
    assert band_names(run(GROUP_BY="day")["OUTPUT"]) == DAYS[1:]


@pytest.mark.parametrize("starts, step", [
    (["2020-01-15", "2020-04-15", "2020-07-15"], (3, "months")), (["2019-02-01", "2020-02-01"], (1, "years")),
    (["2020-02-27", "2020-03-05", "2020-03-12"], (7, "days")), (["2020-01-01T18:00", "2020-01-02"], (6, "hours")),
    (DAYS, None)])
def test_the_controller_steps_evenly_where_the_dates_do(application, starts, step):
    from variogrid.host import timeline
    assert timeline.even_step(timeline.frames_from(map(datetime.fromisoformat, starts))) == step


def test_each_field_has_a_group_and_a_scale_of_its_own(run, desktop):
    run(FIELDS="salt", GROUP_BY="day", CONTOUR_LEVELS="20.5,1050", CONTOURS=TEMPORARY, QUANTILES="0.1,0.9",
        QUANTILE_OUTPUT="bounds.nc")
    group, = root().findGroups()
    assert group.name() == "level, salt – Inverse distance weighting"
    assert [(node.name(), node.isVisible(), len(node.children())) for node in group.children()] == [
        ("level", True, 4), ("salt", False, 4)]
    group.children()[1].setItemVisibilityChecked(True)
    assert not group.children()[0].isVisible()

    for node, values in zip(group.children(), [(8, 33), (990, 1110)]):
        lines, *rasters = [each.layer() for each in node.children()]
        assert {line["field"] for line in lines.getFeatures()} == {node.name()}
        (low, high), = {scale(raster) for raster in rasters}
        assert values[0] <= low < high <= values[1]
        desktop.controller.skipToEnd()
        lower, upper, mean = (raster.dataProvider().sample(core.QgsPointXY(60, 60), *raster.renderer().usesBands())[0]
                              for raster in rasters)
        assert low < lower < mean < upper < high and mean > 30


def test_groups_of_one_field_share_its_scale_and_a_rerun_follows_the_subjects(run, network):
    network.setSubsetString("month(day) = 1")
    contours = {"CONTOUR_INTERVAL": 0.25, "CONTOUR_BANDS": os.path.abspath("bands.gpkg")}
    run(GROUP_BY="aquifer", OUTPUT="out.tif", **contours)
    assert outline(root().findGroups()[0]) == [{"*level deep": ["*bands: level deep", "out: deep"]},
                                               {"level o'er": ["*bands: level o'er", "out: o'er"]}]
    _, deep, bands, over = results()
    assert scale(deep) == scale(over) and over.renderer().usesBands() == [2]
    assert {band["aquifer"] for band in bands.getFeatures()} == {"o'er"}

    kept = over.id()
    network.setSubsetString("month(day) = 3 AND aquifer != 'deep'")
    run(GROUP_BY="aquifer", OUTPUT="out.tif")
    assert [layer.id() for layer in results() if isinstance(layer, core.QgsRasterLayer)] == [kept]
    assert over.renderer().usesBands() == [1] and scale(over)[0] >= 25


def test_a_rerun_onto_files_for_each_date_renews_their_layer(run, network, desktop):
    run(GROUP_BY="day", OUTPUT=os.path.abspath("out_{name}.tif"))
    layer, = results()
    network.setSubsetString("month(day) = 3")
    run(GROUP_BY="day", OUTPUT=os.path.abspath("out_{name}.tif"))
    assert results() == [layer] and len(root().findGroups()) == 1 and layer.bandCount() == 2
    assert played(desktop, lambda when: drawn_step(layer, when)) == [1, 2]


def test_vector_files_for_each_date_are_folded_into_a_group(run, desktop):
    written = run(GROUP_BY="day", CONTOUR_INTERVAL=0.25, CONTOURS=os.path.abspath("lines_{name}.shp"))
    assert written["CONTOURS"] == os.path.abspath(f"lines_{DAYS[0]}.shp")
    folder, _ = root().findGroups()[0].children()
    layers = [node.layer() for node in folder.children()]
    assert folder.isVisible() and not folder.isExpanded()

    def levels(when):
        shown = [layer for layer in layers if layer.temporalProperties().isVisibleInTemporalRange(when)]
        return {line["level"] // 10 for layer in shown for line in layer.getFeatures()}

    assert played(desktop, levels) == [{1}, {2}, {3}]


def test_filled_contours_at_differing_intervals_share_only_true_classes(application):
    from variogrid.host.legends import shared_spans
    assert shared_spans([(3, 5), (5, 10), (10, 15), (15, 20), (20, 21), (8, 10), (10, 20), (20, 24)]) == [
        (3, 5), (5, 10), (10, 20), (20, 24)]


def test_a_field_with_a_comma_is_handed_over_and_a_single_map_has_a_layer_for_each_variable(run, network):
    depth = network.fields().field("salt")
    depth.setName("depth")
    network.dataProvider().renameAttributes({1: "1,2-DCA"})
    network.updateFields()
    network.addExpressionField("$y", core.QgsField(depth))
    network.setSubsetString("month(day) = 1")
    assert band_names(run(FIELDS="1,2-DCA,depth")["OUTPUT"]) == ["level", "1,2-DCA", "depth"]

    run(QUANTILES="0.1,0.9", QUANTILE_OUTPUT="bounds.nc")
    lower, upper = (project().mapLayersByName(f"bounds: {share}% quantile")[0] for share in (10, 90))
    assert [layer.source().rpartition(":")[2] for layer in (lower, upper)] == ["q0_1", "q0_9"]


def rain_by_day(path):
    """In longitude and latitude, with a day before the samples' and a gap in one band only."""
    hours = [(day - datetime(2020, 1, 1)).days * 24 for day in [datetime(2020, 1, 2), *TIMES]]
    raster = gdal.GetDriverByName("MEM").Create("", 40, 40, len(hours), gdal.GDT_Float32)
    raster.SetGeoTransform((-1.4892, 0.00005, 0, 0.0015, 0, -0.00005))
    raster.SetProjection(core.QgsCoordinateReferenceSystem("EPSG:4326").toWkt())
    raster.SetMetadata({"NETCDF_DIM_EXTRA": "{time}", "NETCDF_DIM_time_DEF": f"{{{len(hours)},6}}",
                        "NETCDF_DIM_time_VALUES": f"{{{','.join(map(str, hours))}}}",
                        "time#units": "hours since 2020-01-01"})
    for number in range(len(hours)):
        cells = np.tile(100.0 * number + np.arange(40) / 40, (40, 1))
        cells[:, 18:20] = -9 if number == 2 else cells[:, 18:20]
        raster.GetRasterBand(number + 1).WriteArray(cells)
        raster.GetRasterBand(number + 1).SetNoDataValue(-9)
    gdal.GetDriverByName("netCDF").CreateCopy(path, raster)
    return path


def test_a_warped_netcdf_covariate_gives_each_date_its_own_band(here, run):
    written = run("kriging", TIME="day", MODEL=None, COVARIATE=[rain_by_day("rain.nc")], CELL_SIZE=5)
    assert band_names(written["OUTPUT"]) == DAYS
    assert list(np.isnan(here.cells(written["OUTPUT"])).any(axis=(1, 2))) == [False, True, False]


def test_a_change_is_one_lasting_layer_with_a_legend_about_zero(run):
    run("kriging", TIME="day", MODEL=None, DATES=f"{DAYS[0]},{DAYS[2]}", COMBINE="change")
    layer, = results()
    assert layer.name() == f"level change, {DAYS[0]} to {DAYS[2]} (kriging)"
    assert -scale(layer)[0] == scale(layer)[1] == pytest.approx(20, abs=1) and not layer.temporalProperties().isActive()


def test_polygons_that_repeat_the_samples_rows_are_parted_by_group(run):
    run("thiessen", GROUP_BY="aquifer")
    assert [(layer.name(), {row["aquifer"] for row in layer.getFeatures()}) for layer in results()] == [
        ("Thiessen polygons: level deep", {"deep"}), ("Thiessen polygons: level o'er", {"o'er"})]


def step_of_model(name, algorithm, values, results_of_maps):
    step, source = core.QgsProcessingModelChildAlgorithm(algorithm), core.QgsProcessingModelChildParameterSource
    step.setChildId(name)
    for parameter, value in values.items():
        step.addParameterSources(parameter, [source.fromStaticValue(value)])
    for parameter, result in results_of_maps.items():
        step.addParameterSources(parameter, [source.fromChildOutput("maps", result)])
    output = core.QgsProcessingModelOutput(name)
    output.setChildId(name)
    output.setChildOutputName("OUTPUT")
    step.setModelOutputs({name: output})
    return step


def test_a_model_passes_on_real_paths(processing, network):
    model = core.QgsProcessingModelAlgorithm("mean of the dates")
    values = {**GRID, "INPUT": network.id(), "FIELD": "level", "GROUP_BY": "day"}
    model.addChildAlgorithm(step_of_model("maps", "variogrid:idw", values, {}))
    model.addChildAlgorithm(step_of_model("mean", "native:cellstatistics", {"STATISTIC": 2},
                                          {"INPUT": "OUTPUT_FILES", "REFERENCE_LAYER": "OUTPUT"}))
    model.updateDestinationParameters()

    paths = [os.path.abspath(path) for path in ("out_{name}.tif", "mean.tif")]
    processing.runAndLoadResults(model, {each.name(): path
                                         for each, path in zip(model.destinationParameterDefinitions(), paths)})
    assert_close(gdal.Open("mean.tif").ReadAsArray(), gdal.Open(f"out_{DAYS[1]}.tif").ReadAsArray(), atol=1e-4)
    assert results()[0].bandCount() == len(DAYS)
