"""Dates in the types of other programs' files, and NetCDF as GDAL and SciPy read it."""
import zipfile
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pytest
from comparisons import assert_close, assert_identical
from osgeo import gdal, osr
from scipy.io import netcdf_file

DATES = [date(2020, 1, 29) + timedelta(day) for day in range(6)]
NAMES = [day.isoformat() for day in DATES]
KRIGING = ("kriging", "--field", "z", "--time", "date")


@pytest.fixture
def network(here):
    """Writes net.csv, with twelve stations on six dates, and place.csv."""
    rng = np.random.default_rng(1)
    x, y = rng.uniform(0, 1000, (2, 12))
    values = rng.normal(50, 5, (6, 1)) + np.sin(x / 300) + rng.normal(0, 0.2, (6, 12))
    here.write("net.csv", x=np.tile(x, 6), y=np.tile(y, 6), date=np.repeat(NAMES, 12), z=values.ravel())
    here.write("place.csv", x=[500], y=[500])


def mapped_dates(here, samples):
    here.run(*KRIGING, "--input", samples, "--at", "place.csv", "--output", "out.csv")
    return here.table("out.csv")["date"]


def convert(here, name, date_type):
    Path("net.csvt").write_text(f"Real,Real,{date_type},Real")
    here.other("ogr2ogr", "-oo", "X_POSSIBLE_NAMES=x", "-oo", "Y_POSSIBLE_NAMES=y",
               "-a_srs", "EPSG:32631", name, "net.csv")


@pytest.mark.parametrize("name, date_type", [
    ("in.gpkg", "Date"), ("in.gpkg", "DateTime"), ("in.shp", "Date"), ("in.geojson", "DateTime"), ("in.xlsx", "Date"),
])
def test_each_format_has_its_own_type_of_date_read(here, network, name, date_type):
    convert(here, name, date_type)
    assert mapped_dates(here, name) == NAMES


def test_a_workbook_of_the_1904_system_counts_from_then(here, network):
    convert(here, "in.xlsx", "Date")
    with zipfile.ZipFile("in.xlsx") as source, zipfile.ZipFile("mac.xlsx", "w") as changed:
        for name in source.namelist():
            changed.writestr(name, source.read(name).replace(b"<sheets>", b'<workbookPr date1904="1"/><sheets>'))

    shift = date(1904, 1, 1) - date(1899, 12, 30)
    assert mapped_dates(here, "mac.xlsx") == [(day + shift).isoformat() for day in DATES]


@pytest.mark.parametrize("code", [4326, 32631, 2263, 3413, 28992])
def test_gdal_places_netcdf_as_it_does_geotiff(here, code):
    here.write("samples.csv", x=[1, 5, 3, 7], y=[41, 42, 48, 45], z=[1, 2, 5, 3])
    for name in ("map.nc", "map.tif"):
        here.run("idw", "--input", "samples.csv", "--field", "z", "--crs", f"EPSG:{code}", "--cell-size", 0.02,
                 "--output", name)

    netcdf, geotiff = gdal.Open("map.nc"), gdal.Open("map.tif")
    assert_close(netcdf.GetGeoTransform(), geotiff.GetGeoTransform(), atol=1e-9)
    assert_identical(here.cells("map.nc"), here.cells("map.tif"))
    assert netcdf.GetSpatialRef().GetAuthorityCode(None) == str(code)

    # With the texts hidden, CF's own parameters must give the same projection. It has none for the Dutch one.
    hidden = Path("map.nc").read_bytes()
    for attribute in (b"crs_wkt", b"spatial_ref", b"esri_pe_string"):
        hidden = hidden.replace(attribute, b"x" * len(attribute))
    Path("bare.nc").write_bytes(hidden)
    bare = gdal.Open("bare.nc").GetSpatialRef()
    if code == 28992:
        assert bare is None
    else:
        assert_close(projected(bare), projected(geotiff.GetSpatialRef()), atol=1e-3)


def projected(system):
    """Where a system puts one longitude and latitude of its own datum."""
    geographic = system.CloneGeogCS()
    for each in (system, geographic):
        each.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return osr.CoordinateTransformation(geographic, system).TransformPoint(-20, 55)[:2]


def test_netcdf_has_a_time_axis_and_periods_have_bounds(here, network):
    grid = ("--input", "net.csv", "--cell-size", 100)
    here.run(*KRIGING, *grid, "--output", "days.nc")
    here.run(*KRIGING, *grid, "--output", "months.nc", "--combine", "total", "--combine-by", "month")

    def since_1970(*days):
        return [(day - date(1970, 1, 1)).days for day in days]

    with netcdf_file("days.nc", mmap=False) as days, netcdf_file("months.nc", mmap=False) as months:
        assert days.variables["time"].units == b"days since 1970-01-01 00:00:00"
        assert days.variables["z"].dimensions == ("time", "y", "x")
        assert_identical(days.variables["time"][:], since_1970(*DATES))
        assert_identical(days.variables["z"][:], here.cells("days.nc"))

        starts = since_1970(date(2020, 1, 1), date(2020, 2, 1), date(2020, 3, 1))
        assert_identical(months.variables["time_bnds"][:], [starts[:2], starts[1:]])
        assert months.variables["z"].cell_methods == b"time: sum"
        daily = days.variables["z"][:]
        assert_close(months.variables["z"][:], [daily[:3].sum(0), daily[3:].sum(0)], rtol=1e-6)


def test_a_covariate_converted_from_netcdf_keeps_its_dates(here, network):
    """It has more dates than the samples, so the order of its bands cannot match them."""
    grid = ("--input", "net.csv", "--extent", "0,0,1000,1000", "--cell-size", 100, "--dates", "2020-01-27..2020-02-05")
    for name in ("cover.nc", "named.tif"):
        here.run(*KRIGING, *grid, "--output", name)

    def with_cover(raster):
        here.run(*KRIGING, "--input", "net.csv", "--covariate", raster, "--at", "place.csv", "--output", "out.csv")
        return here.table("out.csv")["prediction"]

    # The second profile keeps the metadata in a sidecar.
    expected = with_cover("named.tif")
    for profile in ("GDALGeoTIFF", "GeoTIFF"):
        here.other("gdal_translate", "-co", f"PROFILE={profile}", "cover.nc", f"{profile}.tif")
        assert_close(with_cover(f"{profile}.tif"), expected)
