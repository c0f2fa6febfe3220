import os
import tempfile

from osgeo import gdal

from .datasets import Describe, opened, stored
from .state import env, held
from .systems import as_proj


def _target(path):
    in_force = env.extent or env.mask or env.snapRaster or env.outputCoordinateSystem
    assert not in_force, "The environments would be applied twice"
    if os.path.exists(stored(path)):
        assert env.overwriteOutput
        os.remove(stored(path))
    return stored(path)


def _hold(*paths):
    for path in map(str, paths):
        if path.startswith(tempfile.gettempdir()) and path not in held:
            held[path] = open(path, "rb")


def Delete(in_data):
    if in_data in held:
        held.pop(in_data).close()
    os.unlink(stored(in_data))


def ProjectRaster(in_raster, out_raster, out_coor_system, resampling_type, *, geographic_transform=None):
    way = {"NEAREST": "near", "BILINEAR": "bilinear"}[resampling_type]
    source, target = as_proj(Describe(in_raster).spatialReference, out_coor_system, geographic_transform)
    warped = gdal.Warp("", opened(in_raster), format="MEM", srcSRS=source, dstSRS=target, resampleAlg=way)
    warped.SetSpatialRef(out_coor_system.osr)
    gdal.Translate(_target(out_raster), warped, format="GTiff")
    _hold(out_raster)


def CopyRaster(in_raster, out_rasterdataset):
    gdal.Translate(_target(out_rasterdataset), opened(in_raster), format="GTiff")
    _hold(in_raster, out_rasterdataset)


def _copy_table(source, target, spatial):
    package, table = os.path.split(source)
    assert package.endswith(".gpkg") and table.startswith("main.")
    dataset = gdal.OpenEx(package)
    assert bool(dataset.GetLayerByName(table[5:]).GetGeometryColumn()) == spatial
    gdal.VectorTranslate(_target(target), dataset)
    _hold(package)


def CopyFeatures(in_features, out_feature_class):
    _copy_table(in_features, out_feature_class, spatial=True)


def CopyRows(in_rows, out_table):
    _copy_table(in_rows, out_table, spatial=False)
