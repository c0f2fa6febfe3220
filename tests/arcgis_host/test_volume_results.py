"""Samples with heights, from a feature class to a layer for each slice."""
from pathlib import Path

import pytest
from osgeo import gdal, ogr
from test_many_results import added_layers, system_of

WEST, SOUTH = 500_000, 5_700_000
HOLES = [(0, 0), (100, 10), (90, 100), (10, 90), (50, 40)]
DEPTHS = [0.5, 1.5, 2.5]
CORES = dict(input="data.gdb/cores", field="lead")


@pytest.fixture
def cores(pro):
    package = ogr.GetDriverByName("GPKG").CreateDataSource(pro.arcpy.stored("data.gdb/cores"))
    layer = package.CreateLayer("cores", system_of(32631), ogr.wkbPoint25D)
    for name, kind in dict(hole=ogr.OFTString, top=ogr.OFTReal, bottom=ogr.OFTReal, lead=ogr.OFTReal).items():
        layer.CreateField(ogr.FieldDefn(name, kind))
    for number, (x, y) in enumerate(HOLES):
        for depth in DEPTHS:
            row = ogr.Feature(layer.GetLayerDefn())
            row.SetGeometry(ogr.CreateGeometryFromWkt(f"POINT Z ({WEST + x} {SOUTH + y} {20 - depth})"))
            row["hole"], row["top"], row["bottom"] = f"BH{number}", depth - 0.5, depth + 0.5
            row["lead"] = 10 * depth + x / 100
            layer.CreateFeature(row)


def test_the_geometrys_z_is_kept_in_another_system(pro, cores):
    pro.arcpy.env.outputCoordinateSystem = pro.arcpy.SpatialReference(32632)
    pro.run("Nearest", **CORES, geometry_z=True, at="data.gdb/cores", at_output="data.gdb/rows")
    with pro.arcpy.da.SearchCursor("data.gdb/rows", ["lead", "prediction"]) as rows:
        assert [lead == prediction for lead, prediction in rows] == [True] * 15


def test_each_slice_is_a_layer_on_one_scale_and_a_section_is_a_plain_file(pro, cores):
    dialog = pro.open("Nearest", **CORES, depth="top", bottom="bottom", hole="hole", levels="2.5,0.5,1.5", cell_size=20,
                      output="data.gdb/slices", section=pro.arcpy.Layer("ends", "data.gdb/cores", "lead < 5.2"),
                      section_output="section.tif")
    dialog.run()
    layers = added_layers(pro)["Prediction"]
    assert [(layer["name"], layer["colorizer"]["bandIndex"]) for layer in layers] == [
        ("lead, depth 0.5", 1), ("lead, depth 1.5", 2), ("lead, depth 2.5", 0)]
    stretches = [layer["colorizer"] for layer in layers]
    (low, high), = {(stretch["customStretchMin"], stretch["customStretchMax"]) for stretch in stretches}
    assert low <= 5 and 26 <= high <= 30
    assert dialog.named["section_output"].datatype == "DEFile" and Path("section.tif").exists()
    assert gdal.Open("section.tif").ReadAsArray()[[0, -1], 0].tolist() == [5, 25]
