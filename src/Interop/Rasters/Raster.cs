using Variogrid.Algorithms.Data;
using Variogrid.Interop.Coordinates;
using Variogrid.Interop.Files;

namespace Variogrid.Interop.Rasters;

/// <summary>The first band of a raster file, read a window at a time by any number of threads.</summary>
public abstract class Raster : ICellSource, IDisposable
{
    /// <inheritdoc/>
    public abstract Grid Grid { get; }

    /// <summary>Null where the file states none.</summary>
    public abstract Crs? Crs { get; }

    /// <summary>All the bands that hold values, where the format can have several.</summary>
    internal virtual IReadOnlyList<RasterBand> Bands => [new RasterBand(this)];

    /// <summary>Opens a GeoTIFF or an ASCII grid.</summary>
    /// <exception cref="InputException">The file is missing, damaged or of another format.</exception>
    public static Raster Open(string path, Job job) => InputFile.Read(path, () => OpenByExtension(path, job));

    /// <inheritdoc/>
    public abstract double[] Read(Window window);

    /// <summary>Closes the file.</summary>
    public void Dispose()
    {
        Close();
        GC.SuppressFinalize(this);
    }

    private protected virtual void Close() { }

    private static Raster OpenByExtension(string path, Job job) =>
        InputFile.Extension(path) switch
        {
            ".tif" or ".tiff" => GeoTiffRaster.OpenFile(path, job),
            ".asc" or ".txt" or ".grd" => AsciiGridReader.Read(path, job),
            var extension => throw new InputException(
                $"Variogrid does not read {extension} files as rasters ({path}). "
                    + "Convert it to GeoTIFF or an ASCII grid, or run the tool in QGIS or ArcGIS Pro."
            ),
        };
}
