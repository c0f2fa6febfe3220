using Variogrid.Algorithms.Data;
using Variogrid.Interop.Files;

namespace Variogrid.Tools.Interpolating;

/// <summary>Something that follows from a surface's estimates, and becomes a column or a raster band.</summary>
internal sealed record Quantity(string Name, Func<Estimates, double[]> Of)
{
    public static Quantity Prediction { get; } = new("prediction", estimates => estimates.Prediction);

    public static Quantity Variance { get; } = new("variance", estimates => estimates.Variance!);

    public static Quantity StandardError { get; } = new("standard_error", estimates => Array.ConvertAll(estimates.Variance!, Math.Sqrt));
}

/// <summary>A raster output, and what its bands hold.</summary>
internal sealed record RasterProduct(Parameter<LayerPath?> Output, string Title, params Quantity[] Bands);
