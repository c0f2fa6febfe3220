using Variogrid.Algorithms.Data;
using Variogrid.Interop.Coordinates;
using Variogrid.Interop.Files;

namespace Variogrid.Interop.Rasters;

/// <summary>What a raster file is to hold, apart from its cells.</summary>
/// <param name="Grid">Where the cells lie.</param>
/// <param name="Crs">Null if unknown.</param>
/// <param name="Bands">The name of each band.</param>
internal sealed record RasterLayout(Grid Grid, Crs? Crs, IReadOnlyList<string> Bands)
{
    /// <summary>Whether cells take 64 bits instead of 32.</summary>
    public bool DoublePrecision { get; init; }

    /// <summary>Facts to store with a GeoTIFF, which GDAL and the hosts show as metadata.</summary>
    public IReadOnlyDictionary<string, string> Metadata { get; init; } = new Dictionary<string, string>();
}

/// <summary>Writes a raster from the tiles that <see cref="Algorithms.Driving.Driver"/> delivers, in any order and from any thread.</summary>
internal abstract class RasterWriter : IDisposable
{
    /// <summary>The lowest single-precision number, which ArcGIS and QGIS both expect for no data.</summary>
    internal const double NoData = float.MinValue;

    internal static readonly string[] Written = [".tif", ".tiff", ".asc"];

    /// <summary>Starts a GeoTIFF, or for the extension .asc an ASCII grid.</summary>
    public static RasterWriter Create(string path, RasterLayout layout, Job job) =>
        InputFile.Extension(path) == ".asc" ? new AsciiGridWriter(path, layout, job) : new GeoTiffWriter(path, layout);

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
