"""The QGIS provider, end to end through the real engine."""
import json
import os
import shutil
import subprocess
import threading
from pathlib import Path

import numpy as np
import pytest
from comparisons import assert_close, assert_same_cells
from osgeo import gdal
from qgis import core

MODEL = "nugget(20000) + spherical(130000, 900)"
MODEL_FOLDERS = ["samples/models", "tests/fixtures/release-0.1.0"]
TEMPORARY = "TEMPORARY_OUTPUT"


def from_command_line(here, *options, samples=None):
    here.run("kriging", "--input", samples or here.meuse / "meuse.csv", "--field", "zinc", "--cell-size", 100,
             "--output", "expected.tif", "--variance", "expected-variance.tif", *options)
    return here.cells("expected.tif")


def krige(processing, layer, feedback=None, **more):
    values = {"INPUT": layer, "FIELD": "zinc", "CELL_SIZE": 100, "OUTPUT": TEMPORARY, **more}
    return processing.run("variogrid:kriging", values, feedback=feedback)


def saved_model(path):
    model = core.QgsProcessingModelAlgorithm()
    assert model.fromFile(str(path))
    assert model.validate() == (True, [])

    # QGIS ignores a saved setting that the tool does not have, so the model would run and do something else.
    for step in model.childAlgorithms().values():
        known = {parameter.name() for parameter in step.algorithm().parameterDefinitions()}
        assert set(step.parameterSources()) <= known
    return model


def in_memory(layer, crs=None):
    request = core.QgsFeatureRequest()
    if crs:
        context = core.QgsProject.instance().transformContext()
        request.setDestinationCrs(core.QgsCoordinateReferenceSystem(crs), context)
    return layer.materialize(request)


def test_every_later_option_is_optional_so_that_saved_models_stay_valid(here, processing):
    tools = json.loads(here.run("describe").stdout)["tools"]
    added = [(tool["name"], parameter["name"]) for tool in tools for parameter in tool["parameters"]
             if parameter["is_added"] and parameter["visibility"] != "command-line-only"]
    assert ("interpolate", "trust-all") in added

    registry = core.QgsApplication.processingRegistry()
    for tool, name in added:
        definition = registry.algorithmById(f"variogrid:{tool}").parameterDefinition(name.upper().replace("-", "_"))
        assert definition.flags() & core.QgsProcessingParameterDefinition.Flag.FlagOptional, (tool, name)


def test_kriging_gives_what_the_command_line_gives(here, processing, meuse, feedback):
    result = krige(processing, in_memory(meuse), feedback, VARIANCE=TEMPORARY)
    assert_same_cells(here.cells(result["OUTPUT"]), from_command_line(here))
    assert_same_cells(here.cells(result["VARIANCE"]), here.cells("expected-variance.tif"))
    assert core.QgsRasterLayer(result["OUTPUT"]).crs().authid() == "EPSG:28992"
    assert f"Fitted variogram: {result['MODEL']}" in feedback.infos
    assert feedback.steps[-1] == 100


@pytest.mark.parametrize("how", ["selection", "filter"])
def test_only_the_chosen_features_count(here, processing, meuse, how):
    if how == "filter":
        meuse.setSubsetString("soil = 1")
    meuse.selectByExpression("soil = 1")
    table = here.table(here.meuse / "meuse.csv")
    here.write("chosen.csv", **{name: table[name][table["soil"] == 1] for name in ("x", "y", "zinc")})
    expected = from_command_line(here, "--model", MODEL, samples="chosen.csv")

    source = core.QgsProcessingFeatureSourceDefinition(meuse.id(), how == "selection")
    assert_same_cells(here.cells(krige(processing, source, MODEL=MODEL)["OUTPUT"]), expected)


@pytest.mark.parametrize("source, provider", [("big.gpkg", "ogr"),
                                              ("{uri}?xField=east&yField=up&crs=EPSG:32631", "delimitedtext")])
def test_a_large_file_is_read_directly_unless_qgis_changes_it(here, processing, feedback, source, provider):
    x, y = np.random.default_rng(1).uniform(0, 100, (2, 60_000))
    here.write("big.csv", east=x, up=y, z=x)
    here.other("ogr2ogr", "-a_srs", "EPSG:32631", "big.gpkg", "big.csv", "-oo", "X_POSSIBLE_NAMES=east",
               "-oo", "Y_POSSIBLE_NAMES=up", "-oo", "AUTODETECT_TYPE=YES", "-lco", "SPATIAL_INDEX=NO")
    layer = core.QgsVectorLayer(source.format(uri=Path("big.csv").resolve().as_uri()), "big", provider)
    for subset, direct in (("", True), ("z < 90", False)):
        layer.setSubsetString(subset)
        result = processing.run("variogrid:idw", {"INPUT": layer, "FIELD": "z", "POWER": 2, "SUMMARY": TEMPORARY})
        summary = json.loads(Path(result["SUMMARY"]).read_text())
        assert ("big." in summary["options"]["input"]) == direct
        assert summary["samples"] == (x < (100 if direct else 90)).sum()


def test_other_layers_and_the_extent_are_reprojected(here, processing, meuse):
    area = in_memory(core.QgsVectorLayer(str(here.meuse / "area.geojson")), "EPSG:4326")
    result = krige(processing, meuse, MASK=area, EXTENT="178500,181500,329700,333700 [EPSG:28992]")
    masked = here.cells(result["OUTPUT"])
    expected = from_command_line(here, "--mask", here.meuse / "area.geojson", "--extent", "178500,329700,181500,333700")
    assert (np.isnan(masked) != np.isnan(expected)).mean() < 0.02
    in_both = np.isfinite(masked) & np.isfinite(expected)
    assert_same_cells(masked[in_both], expected[in_both])

    result = krige(processing, meuse, EXTENT="5.73,5.75,50.96,50.98 [EPSG:4326]")
    extent = core.QgsRasterLayer(result["OUTPUT"]).extent()
    assert 178_000 < extent.xMinimum() < extent.xMaximum() < 182_000


def test_a_template_brings_the_samples_into_its_system(here, processing, meuse):
    here.other("gdalwarp", "-of", "HFA", "-t_srs", "EPSG:32631", here.meuse / "river-distance.tif", "template.img")
    template = core.QgsRasterLayer("template.img")
    result = core.QgsRasterLayer(krige(processing, meuse, CELL_SIZE=None, LIKE=template)["OUTPUT"])
    assert result.crs() == template.crs()
    assert result.width() == template.width()
    assert result.extent().toString(3) == template.extent().toString(3)
    assert np.ptp(here.cells(result.source())) > 1000


def test_points_come_back_with_their_columns(processing, meuse):
    wells = in_memory(meuse, "EPSG:3857")
    layer = krige(processing, meuse, AT=wells, AT_OUTPUT=TEMPORARY, OUTPUT=None, MODEL="spherical(1, 900)")["AT_OUTPUT"]
    assert layer.fields().names() == [*meuse.fields().names(), "prediction", "variance", "standard_error"]
    measured = [feature["zinc"] for feature in meuse.getFeatures()]
    assert [feature["prediction"] for feature in layer.getFeatures()] == pytest.approx(measured, abs=0.1)


def test_contours_text_numbers_and_missing_geometry(here, processing, feedback):
    definition = "LineString?crs=EPSG:32631&field=fid:string&field=height:string"
    lines = core.QgsVectorLayer(definition, "contours", "memory")
    for shape, height in (("LINESTRING (0 0, 100 0)", "1,5"), ("LINESTRING (0 100, 100 100)", "4,5"), ("", "9")):
        feature = core.QgsFeature(lines.fields())
        feature.setGeometry(core.QgsGeometry.fromWkt(shape))
        feature.setAttributes(["same", height])
        lines.dataProvider().addFeature(feature)
    result = processing.run("variogrid:idw", {"INPUT": lines, "FIELD": "height", "CELL_SIZE": 100, "POWER": 2,
                                              "OUTPUT": TEMPORARY, "RESIDUALS": "residuals.gpkg"}, feedback=feedback)
    assert_close(here.cells(result["OUTPUT"]), [[3]])
    assert any("Skipped 1 row" in warning for warning in feedback.warnings)
    assert len(core.QgsVectorLayer(result["RESIDUALS"])) == 5


def test_a_point_without_geometry_or_value_is_skipped_with_a_warning(processing, meuse, feedback):
    layer = in_memory(meuse)
    layer.dataProvider().changeGeometryValues({1: core.QgsGeometry()})
    result = krige(processing, layer, feedback, FIELD="om", SUMMARY=TEMPORARY)
    assert json.loads(Path(result["SUMMARY"]).read_text())["samples"] == 152
    assert feedback.warnings == ["Skipped 3 rows of 155 with no value or position."]


def test_errors_speak_of_layers_and_labels(processing, meuse):
    with pytest.raises(core.QgsProcessingException, match="Give a larger “Cell size”"):
        krige(processing, meuse, CELL_SIZE=1e-5)
    no_field = "The layer “meuse” has no Z values, so “Value field” must .* zinc"
    with pytest.raises(core.QgsProcessingException, match=no_field):
        krige(processing, meuse, FIELD=None)


def test_a_choice_may_be_given_by_name_or_number(processing, meuse):
    models = [processing.run("variogrid:variogram", {"INPUT": meuse, "FIELD": "zinc", "ESTIMATOR": choice})["MODEL"]
              for choice in ("cressie-hawkins", 1, 0)]
    assert models[0] == models[1] != models[2]


def test_cancelling_stops_the_engine_and_keeps_the_old_output(here, processing, meuse, feedback):
    Path("map.tif").write_text("earlier")
    # The whole grid would take minutes, so returning at all shows that the run was stopped.
    threading.Timer(1, feedback.cancel).start()
    assert not krige(processing, meuse, feedback, CELL_SIZE=0.1, OUTPUT="map.tif")
    assert os.listdir() == ["map.tif"]
    assert Path("map.tif").read_text() == "earlier"


def test_results_load_named_styled_and_in_order(processing, meuse):
    outputs = dict.fromkeys(["OUTPUT", "VARIANCE", "RESIDUALS", "AT_OUTPUT"], TEMPORARY)
    processing.runAndLoadResults("variogrid:kriging", {"INPUT": meuse, "FIELD": "zinc", "CELL_SIZE": 100, **outputs})
    layers = [layer for layer in core.QgsProject.instance().layerTreeRoot().layerOrder() if layer != meuse]
    names = [layer.name() for layer in layers]
    assert names == ["zinc residuals (kriging)", "zinc (kriging)", "zinc variance (kriging)"]
    assert layers[0].renderer().classAttribute() == "residual"
    ramps = [layer.renderer().shader().rasterShaderFunction().colorRampItemList() for layer in layers[1:]]
    assert (ramps[0][0].color.name(), ramps[0][-1].color.name()) == ("#440154", "#fde725")
    assert ramps[1][0].color != ramps[0][0].color
    assert 1000 < layers[1].renderer().classificationMax() < 2700


def test_dialogs_are_short_and_explained(processing):
    for algorithm in core.QgsApplication.processingRegistry().providerById("variogrid").algorithms():
        inputs = [p for p in algorithm.parameterDefinitions() if not p.isDestination()]
        basic = {p.name() for p in inputs if not p.flags() & p.FlagAdvanced}
        assert len(basic - {"FIELDS", "GROUP_BY", "TIME"}) <= 9
        assert all(len(p.help()) > 20 and "--" not in p.help() for p in algorithm.parameterDefinitions())
        assert len(algorithm.shortHelpString()) > 300
        assert "--" not in algorithm.shortHelpString()


@pytest.mark.parametrize("folder", MODEL_FOLDERS)
def test_a_saved_model_feeds_the_variogram_into_kriging(here, processing, meuse, folder):
    model = saved_model(here.root / folder / "variogram-then-kriging.model3")
    outputs = dict.fromkeys(["kriging:Prediction", "kriging:Variance", "variogram:Variogram"], TEMPORARY)
    result = processing.run(model, {"samples": meuse, "field": "zinc", **outputs})

    zinc = ("--input", here.meuse / "meuse.csv", "--field", "zinc")
    fitted = here.run("variogram", *zinc, "--estimator", "cressie-hawkins").stdout
    here.run("kriging", *zinc, "--model", fitted, "--variance", "v.tif")
    assert_same_cells(here.cells(result["kriging:Variance"]), here.cells("v.tif"))


def test_qgis_process_runs_the_plugin_without_dotnet(here, profile):
    # Debian's launcher passes an option that this version rejects.
    program = shutil.which("qgis_process.bin") or shutil.which("qgis_process")
    bare = {name: value for name, value in os.environ.items() if "DOTNET" not in name}
    bare.update(PATH="/nonexistent", DOTNET_ROOT="/nonexistent")
    here.other("ogr2ogr", "-oo", "X_POSSIBLE_NAMES=x", "-oo", "Y_POSSIBLE_NAMES=y", "-oo", "AUTODETECT_TYPE=YES",
               "-a_srs", "EPSG:28992", "meuse.gpkg", here.meuse / "meuse.csv")
    subprocess.run([program, "plugins", "enable", "variogrid"], env=bare, capture_output=True)
    done = subprocess.run([program, "--json", "run", "variogrid:kriging", "--", "INPUT=meuse.gpkg", "FIELD=zinc",
                           "CELL_SIZE=100", "OUTPUT={name}.tif"], env=bare, capture_output=True, encoding="utf-8")
    results = json.loads(done.stdout)["results"]
    assert results["MODEL"].startswith("nugget(") and results["OUTPUT"] == "zinc.tif", done.stderr
    assert_same_cells(here.cells("zinc.tif"), from_command_line(here))


@pytest.mark.parametrize("folder", MODEL_FOLDERS)
def test_the_risk_model_maps_the_risk_and_plans_samples(here, processing, meuse, folder):
    model = saved_model(here.root / folder / "risk-and-new-samples.model3")
    inputs = {"samples": meuse, "field": "zinc", "area": str(here.meuse / "area.geojson"), "limit": 500}
    outputs = {parameter.name(): TEMPORARY for parameter in model.destinationParameterDefinitions()}
    result = processing.run(model, {**inputs, **outputs})
    assert len(result["plan:New samples"]) == 10
    assert 0 < next(result["simulate:Risk by area"].getFeatures())["area_above"] < 5e6


def test_a_setting_names_the_engine(here, processing, meuse):
    from processing.core.ProcessingConfig import ProcessingConfig
    setting = ProcessingConfig.settings["VARIOGRID_ENGINE"]
    values = {"INPUT": meuse, "FIELD": "zinc", "OUTPUT": TEMPORARY}
    try:
        setting.value = str(here.meuse)
        with pytest.raises(core.QgsProcessingException, match="not found at"):
            processing.run("variogrid:nearest", values)
        setting.value = str(here.engine.parent)
        assert here.cells(processing.run("variogrid:nearest", values)["OUTPUT"]).max() == 1839
    finally:
        setting.value = ""


def test_the_manuals_script_runs(here, processing):
    Path("samples").symlink_to(here.root / "samples")
    manual = (here.root / "docs/qgis.md").read_text()
    script = manual.split("```python\n")[1].split("```")[0]
    exec(script, {"processing": processing})
    assert np.nanmin(here.cells("zinc-error.tif")) >= 0


def test_qgis_3_and_4_are_told_the_same_raster_formats(processing):
    provider = core.QgsApplication.processingRegistry().providerById("variogrid")
    formats = provider.supportedOutputRasterLayerFormatAndExtensions()
    assert [extension for _, extension in formats] == provider.supportedOutputRasterLayerExtensions()
    assert all(extension in gdal.GetDriverByName(name).GetMetadataItem("DMD_EXTENSIONS") for name, extension in formats)
