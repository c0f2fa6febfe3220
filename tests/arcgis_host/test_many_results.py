"""Runs of many fields, groups or dates, from Pro's own kinds of date to a layer for each field."""
from datetime import datetime, timedelta, timezone
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, ogr, osr

PLACES = [(0, 0), (100, 10), (90, 100), (10, 90), (50, 40), (30, 70)]
DAYS = ["2020-01-31", "2020-03-08", "2020-03-09"]
LEVEL = dict(input="data.gdb/network", field="level", cell_size=25, power="2", model="nugget(0.01) + spherical(1, 100)")


def system_of(code):
    system = osr.SpatialReference()
    system.ImportFromEPSG(code)
    return system


@pytest.fixture
def network(pro):
    package = ogr.GetDriverByName("GPKG").CreateDataSource(pro.arcpy.stored("data.gdb/network"))
    layer = package.CreateLayer("network", system_of(32631), ogr.wkbPoint)
    for name, kind in dict(level=ogr.OFTReal, salt=ogr.OFTReal, day=ogr.OFTDate, time=ogr.OFTDateTime).items():
        layer.CreateField(ogr.FieldDefn(name, kind))
    for step, day in enumerate(DAYS):
        for x, y in PLACES:
            row = ogr.Feature(layer.GetLayerDefn())
            row.SetGeometry(ogr.CreateGeometryFromWkt(f"POINT ({x} {y})"))
            row["level"], row["salt"] = 10 * (step + 1) + x / 100, 1000 + y
            row["day"], row["time"] = day, f"{day} 23:30"
            layer.CreateFeature(row)


def band_names(pro, dataset):
    raster = gdal.Open(pro.arcpy.stored(dataset))
    return [raster.GetRasterBand(number + 1).GetDescription() for number in range(raster.RasterCount)]


def added_layers(pro):
    """By the name of their group."""
    return {document["layerDefinitions"][0]["name"]: document["layerDefinitions"][1:] for document in pro.arcpy.mapped}


def test_each_field_is_a_layer_on_the_scale_of_all_its_dates(pro, network):
    pro.run("Idw", **LEVEL, fields="salt", group_by="time", output="data.gdb/maps", at="data.gdb/network",
            at_output="data.gdb/rows")
    assert [datetime.fromisoformat(name.split(" ", 1)[1].rstrip("Z")) for name in band_names(pro, "data.gdb/maps")] == [
        datetime.fromisoformat(f"{day}T23:30") for day in DAYS] * 2
    rasters, rows = added_layers(pro).values()
    assert [(layer["name"], layer["visibility"]) for layer in rasters] == [("level (idw)", True), ("salt (idw)", False)]
    assert [[layer["colorizer"][part] for part in ("bandIndex", "customStretchMin", "customStretchMax")]
            for layer in rasters] == [[0, 10, 31], [3, pytest.approx(1000, abs=20), pytest.approx(1100, abs=20)]]
    tables = [layer["featureTable"] for layer in rows]
    assert [table["definitionExpression"] for table in tables] == ["field = 'level'", "field = 'salt'"]
    assert {table["timeFields"]["startTimeField"] for table in tables} == {"time"}


def test_name_gives_a_dataset_for_each_map_and_overwrites_none(pro, network):
    values = dict(LEVEL, group_by="day", output="data.gdb/{name}")
    names = [f"data.gdb/map_{day.replace('-', '_')}" for day in DAYS]
    assert str(pro.run("Idw", **values)["output"]) == names[0]
    assert [gdal.Open(pro.arcpy.stored(name)).ReadAsArray().min() // 10 for name in names] == [1, 2, 3]
    layers, = added_layers(pro).values()
    assert [layer["dataConnection"]["dataset"] for layer in layers] == [Path(name).name for name in names]
    assert len({layer["colorizer"]["customStretchMax"] for layer in layers}) == 1

    Path(pro.arcpy.stored(names[0])).unlink()
    with pytest.raises(pro.arcpy.ExecuteError):
        pro.run("Idw", **values)
    assert f"{names[1]} already exists" in pro.said("error")[0] and not pro.arcpy.Exists(names[0])


def test_netcdf_keeps_its_variables_and_its_time_axis(pro, network):
    pro.run("Idw", **LEVEL, fields="salt", group_by="day", output="maps.nc")
    salt = gdal.Open('NETCDF:"maps.nc":salt')
    assert salt.RasterCount == len(DAYS) and "since" in salt.GetMetadataItem("time#units")
    assert not [text for text in pro.said("warning") if "symbols" in text]


def test_a_midnight_with_an_offset_stays_on_its_day(pro, network, monkeypatch):
    read = pro.arcpy.da._attribute

    def in_the_east(feature, name):
        value = read(feature, name)
        return value.replace(hour=0, minute=0, tzinfo=timezone(timedelta(hours=10))) if name == "time" else value

    monkeypatch.setattr(pro.arcpy.da, "_attribute", in_the_east)
    pro.run("Idw", **LEVEL, group_by="time", output="maps.tif")
    assert band_names(pro, "maps.tif") == DAYS


def test_a_projected_covariate_keeps_the_dates_of_its_bands(here, pro, network, monkeypatch):
    raster = gdal.GetDriverByName("GTiff").Create("rain.tif", 40, 40, 4, gdal.GDT_Float32)
    raster.SetGeoTransform((-1.4892, 0.00005, 0, 0.0015, 0, -0.00005))
    raster.SetSpatialRef(system_of(4326))
    for number, day in enumerate(["2020-01-02", *DAYS], start=1):
        cells = np.tile(np.arange(40.0) + number, (40, 1))
        cells[:, 18:20] = -9 if day == DAYS[1] else cells[:, 18:20]
        raster.GetRasterBand(number).WriteArray(cells)
        raster.GetRasterBand(number).SetNoDataValue(-9)
        raster.GetRasterBand(number).SetDescription(f"rain {day}")
    del raster
    project = pro.arcpy.management.ProjectRaster

    def project_without_names(source, target, *arguments, **options):
        project(source, target, *arguments, **options)
        copy = gdal.Open(target, gdal.GA_Update)
        for number in range(1, copy.RasterCount + 1):
            copy.GetRasterBand(number).SetDescription("")

    monkeypatch.setattr(pro.arcpy.management, "ProjectRaster", project_without_names)
    pro.run("Kriging", input="data.gdb/network", field="level", time="day", covariate=["rain.tif"], cell_size=5,
            output="maps.tif")
    assert list(np.isnan(here.cells("maps.tif")).any(axis=(1, 2))) == [False, True, False]
