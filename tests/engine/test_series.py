"""The files of a run of many maps, as GDAL reads them."""
import os
import subprocess

import numpy as np
import pytest
from osgeo import gdal, ogr

from comparisons import assert_close, assert_identical, assert_same_cells

DAYS = ["2021-01-31", "2021-02-01", "2021-02-10"]
KRIGING = ["kriging", "--model", "nugget(0.1) + spherical(1, 400)", "--crs", "EPSG:32631"]


def write_network(here, days=DAYS):
    """Each day covers another part of the area, and has a table of its own too."""
    rng = np.random.default_rng(3)
    tables = []
    for k, day in enumerate(days):
        x, y = rng.uniform(0, 600, (2, 20)) + [[5e5 + 200 * (k % 3)], [4e6]]
        tables.append(dict(x=x, y=y, day=[day] * 20, head=rng.normal(k, 1, 20), salt=rng.normal(50, 1, 20)))
        if days is DAYS:
            here.write(f"{day}.csv", **tables[-1])
    network = {name: np.concatenate([table[name] for table in reversed(tables)]) for name in tables[0]}
    here.write("network.csv", **network)
    return network


def band_names(path):
    raster = gdal.Open(path)
    return [raster.GetRasterBand(k + 1).GetDescription() for k in range(raster.RasterCount)]


def test_each_band_is_the_separate_run_on_one_grid_that_covers_all_the_samples(here):
    network = write_network(here)

    # Cells of 3 make a grid of several tiles.
    here.run(*KRIGING, "--input", "network.csv", "--field", "head", "--group-by", "day", "--cell-size", 3,
             "--output", "all.tif", "--quantiles", "0.1,0.9", "--quantile-output", "q.tif")

    assert band_names("all.tif") == DAYS
    assert band_names("q.tif") == [f"{day} {quantile}" for day in DAYS for quantile in ("q0.1", "q0.9")]
    raster = gdal.Open("all.tif")
    left, width = raster.GetGeoTransform()[:2]
    assert_close([left, left + width * raster.RasterXSize], [network["x"].min(), network["x"].max()], rtol=0, atol=3)
    for k, day in enumerate(DAYS):
        here.run(*KRIGING, "--input", f"{day}.csv", "--field", "head", "--like", "all.tif", "--output", "own.tif",
                 "--quantiles", "0.1,0.9", "--quantile-output", "own_q.tif")
        assert_same_cells(here.cells("all.tif")[k], here.cells("own.tif"))
        assert_same_cells(here.cells("q.tif")[2 * k:2 * k + 2], here.cells("own_q.tif"))


def test_netcdf_has_a_variable_for_each_field_and_leaves_a_missed_date_empty(here):
    network = write_network(here)
    network["salt"][network["day"] == DAYS[1]] = np.nan
    here.write("network.csv", **network)
    run = [*KRIGING, "--input", "network.csv", "--fields", "head,salt", "--group-by", "day", "--cell-size", 40]

    assert "salt 2021-02-01 could not be mapped" in here.run(*run, "--output", "all.nc").stderr
    here.run(*run, "--output", "all.tif")

    assert band_names("all.tif")[3:] == ["salt 2021-01-31", "salt 2021-02-10"]
    bands, salt = here.cells("all.tif"), here.cells('NETCDF:"all.nc":salt')
    assert_identical(here.cells('NETCDF:"all.nc":head'), bands[:3])
    assert_identical(salt[[0, 2]], bands[3:])
    assert np.isnan(salt[1]).all()
    head = gdal.Open('NETCDF:"all.nc":head')
    times = [float(head.GetRasterBand(k + 1).GetMetadataItem("NETCDF_DIM_time")) for k in range(3)]
    assert_identical(times, np.array(DAYS, dtype="datetime64[D]").astype(float))
    assert_close(head.GetGeoTransform(), gdal.Open("all.tif").GetGeoTransform())


def test_odd_names_reach_gdal_as_they_were_written(here):
    names = ['<b>&amp;"', "Nitrat µg/l", "two\nlines"]
    here.write("odd.csv", x=[0, 5, 9], y=[0, 5, 9], z=[1, 2, 3], g=names)

    here.run("nearest", "--input", "odd.csv", "--group-by", "g", "--cell-size", 3, "--output", "odd.tif")

    assert band_names("odd.tif") == [names[0], names[1], "two lines"]


@pytest.mark.parametrize("extension", ["gpkg", "shp", "geojson"])
def test_long_layers_have_their_shapes_and_typed_dates(here, extension):
    write_network(here)
    here.write("plots.csv", plot=["a", "b"], wkt=[
        f"POLYGON (({x} 4000100, {x + 50} 4000100, {x} 4000200, {x} 4000100))" for x in (500300, 500500)])
    here.other("ogr2ogr", "-a_srs", "EPSG:32631", "-select", "plot", "plots.gpkg", "plots.csv")

    here.run(*KRIGING, "--input", "network.csv", "--fields", "head,salt", "--group-by", "day", "--at", "plots.gpkg",
             "--output", f"long.{extension}")

    source = ogr.Open(f"long.{extension}")
    rows = list(source.GetLayer())
    assert [(row["field"], row["day"].replace("/", "-"), row["plot"]) for row in rows] == [
        (field, day, plot) for field in ("head", "salt") for day in DAYS for plot in "ab"]
    assert rows[0].GetFieldType("day") == ogr.OFTDate
    assert len({row.GetFID() for row in rows}) == len(rows)
    assert_close([row.GetGeometryRef().Area() for row in rows], 2500)


@pytest.mark.skipif("VARIOGRID_TEST_SYSTEM" in os.environ, reason="an emulated system is too slow")
def test_the_maps_need_not_fit_in_memory(here):
    """100 maps of 250,000 cells are 100 MB in single precision, and the heap is held to under half of that."""
    write_network(here, days=[str(day) for day in range(100)])

    command = [here.engine, "regression", "--trend", "0", "--input", "network.csv", "--field", "head", "--group-by",
               "day", "--extent", "500000,4000000,500500,4000500", "--cell-size", "1", "--output", "all.tif"]
    small_heap = {**os.environ, "DOTNET_GCHeapHardLimit": hex(48 << 20)}
    subprocess.run([*command, "--threads", "2"], env=small_heap, check=True)

    assert gdal.Open("all.tif").RasterCount == 100
