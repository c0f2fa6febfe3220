using Variogrid.Algorithms.Data;
using Variogrid.Interop.Files;

namespace Variogrid.Interop.Rasters;

/// <summary>Writes a raster from the driver's tiles, which come in any order and from any thread.</summary>
internal abstract class RasterWriter : IDisposable
{
    /// <summary>The lowest single-precision number, which ArcGIS and QGIS both expect for no data.</summary>
    internal const double NoData = float.MinValue;

    /// <summary>The extensions of the formats that can be written.</summary>
    internal static readonly string[] Written = [".tif", ".tiff", ".asc", ".nc"];

    /// <summary>Starts a GeoTIFF, or by the extension an ASCII grid or NetCDF.</summary>
    public static RasterWriter Create(string path, RasterLayout layout, Job job) =>
        InputFile.Extension(path) switch
        {
            ".asc" => new AsciiGridWriter(path, layout, job),
            ".nc" => new NetCdfWriter(path, layout),
            _ => new GeoTiffWriter(path, layout),
        };

    /// <summary>Takes one band of one tile, row by row; NaN is no data.</summary>
    public abstract void Write(Window tile, int band, double[] cells);

    /// <summary>Completes the file, once every tile is written.</summary>
    public abstract void Finish();

    /// <summary>Closes the file, finished or not.</summary>
    public void Dispose()
    {
        Close();
        GC.SuppressFinalize(this);
    }

    private protected abstract void Close();
}
