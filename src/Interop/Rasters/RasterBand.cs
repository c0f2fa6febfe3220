using Variogrid.Algorithms.Data;

namespace Variogrid.Interop.Rasters;

/// <summary>One band of an open raster.</summary>
internal sealed record RasterBand(ICellSource Cells)
{
    /// <summary>Empty where it has none.</summary>
    public string Name { get; init; } = "";

    /// <summary>Its place on the time axis, where the raster was converted from NetCDF.</summary>
    public DateTime? Time { get; init; }
}
