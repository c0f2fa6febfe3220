"""A grid of voxels, as GDAL reads it."""
import numpy as np
from osgeo import gdal

from comparisons import assert_close


def test_gdal_reads_the_voxels_along_a_downward_axis_with_bounds(here):
    def truth(x, y, depth):
        return 5 + (x - 5e5) / 50 - (y - 4e6) / 20 + depth / 8

    rng = np.random.default_rng(1)
    x, y = np.repeat(rng.uniform(0, 100, (2, 8)), 3, axis=1) + [[5e5], [4e6]]
    depth = np.tile([5.0, 25, 55], 8)
    here.write("in.csv", x=x, y=y, depth_cm=depth, ph=truth(x, y, depth))

    # Kriging gives its trend back exactly.
    here.run("kriging", "--input", "in.csv", "--field", "ph", "--depth", "depth_cm", "--crs", "EPSG:32631",
             "--model", "exponential(1, 50)", "--trend", 1, "--extent", "500000,4000000,500100,4000060",
             "--cell-size", 20, "--cell-height", 20, "--output", "ph.nc")

    root = gdal.OpenEx("ph.nc", gdal.OF_MULTIDIM_RASTER).GetRootGroup()
    voxels = root.OpenMDArray("ph")
    axis = voxels.GetDimensions()[0]
    assert (axis.GetName(), axis.GetType(), axis.GetDirection()) == ("depth", "VERTICAL", "DOWN")
    assert root.OpenMDArray("depth").GetUnit() == "cm"
    assert root.OpenMDArray("depth_bnds").ReadAsArray().tolist() == [[0, 20], [20, 40], [40, 60]]
    depths, northings, eastings = (root.OpenMDArray(name).ReadAsArray() for name in ("depth", "y", "x"))
    assert depths.tolist() == [10, 30, 50]
    assert_close(voxels.ReadAsArray(), truth(eastings, northings[:, None], depths[:, None, None]), rtol=1e-6)
