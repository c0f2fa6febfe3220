using Variogrid.Algorithms.Data;
using Variogrid.Interop.Rasters;
using Variogrid.Interop.Tables;

namespace Variogrid.Tools.Writing;

/// <summary>The open raster files of a run, which all take their cells from the same tiles of estimates.</summary>
internal sealed class RasterOutputs : IDisposable
{
    public static readonly Parameter<CellPrecision> Precision = Declare.Choice<CellPrecision>(
        "precision",
        "Precision of rasters",
        "auto writes 32-bit cells, unless the values are so large, small or close together that they need 64."
    );

    // A float holds seven digits. Values up to this many times their spread leave it four to resolve that spread.
    private const double MostSpreadsInSingle = 1000;

    // A variance is of the order of the spread squared, and must lie well within a float's range, 1e-38 to 3e38.
    private const double LeastSpreadInSingle = 1e-12;
    private const double GreatestSpreadInSingle = 1e12;

    private readonly List<(RasterProduct Product, RasterWriter Writer)> files = [];
    private long answered;

    /// <param name="run">Stages the files. Its facts so far become their metadata.</param>
    /// <param name="products">What to write.</param>
    /// <param name="grid">The cells.</param>
    /// <param name="values">The range of the data, which decides the precision.</param>
    /// <param name="isOnMap">False for a section, whose cells have no coordinate system.</param>
    public RasterOutputs(
        ToolRun run,
        IEnumerable<RasterProduct> products,
        Grid grid,
        (double Min, double Max) values,
        bool isOnMap = true
    )
    {
        foreach (var product in products)
        {
            var layout = Layout(run, grid, [.. product.Bands.Select(band => band.Name)], values);
            if (!isOnMap)
                layout = layout with { Crs = null };
            files.Add((product, run.OpenRaster(product.Output, product.Title, layout, product.Classes)));
        }
    }

    /// <summary>How many cells have had a prediction.</summary>
    public long Answered => answered;

    public static RasterLayout Layout(ToolRun run, Grid grid, string[] bands, (double Min, double Max) values)
    {
        var precision = run.Get(Precision);
        bool isDouble = precision == CellPrecision.Auto ? NeedsDouble(values) : precision == CellPrecision.Double;
        return new RasterLayout(grid, run.Inputs.Crs, bands) { DoublePrecision = isDouble, Metadata = Metadata(run) };
    }

    /// <summary>Several threads may write tiles at once.</summary>
    public void Write(Window tile, Estimates estimates)
    {
        int unanswered = estimates.Prediction.AsSpan().Count(double.NaN);
        Interlocked.Add(ref answered, estimates.Count - unanswered);

        foreach (var (product, writer) in files)
        {
            for (int band = 0; band < product.Bands.Length; band++)
                writer.Write(tile, band, product.Bands[band].Of(estimates));
        }
    }

    public void Finish() => files.ForEach(file => file.Writer.Finish());

    public void Dispose() => files.ForEach(file => file.Writer.Dispose());

    private static Dictionary<string, string> Metadata(ToolRun run)
    {
        var metadata = new Dictionary<string, string>
        {
            ["VARIOGRID_VERSION"] = Product.Version,
            ["VARIOGRID_TOOL"] = run.Tool.Name,
        };

        // A date has the facts of its subject.
        foreach (var (name, value) in (run.Parent?.Facts ?? []).Concat(run.Facts))
        {
            // A raster states its coordinate system in its own way.
            if (value is string or double or int && name != "crs")
                metadata[$"VARIOGRID_{name.ToUpperInvariant()}"] = Cells.Text(value);
        }
        return metadata;
    }

    private static bool NeedsDouble((double Min, double Max) values)
    {
        double magnitude = Math.Max(-values.Min, values.Max);
        double spread = values.Max - values.Min;
        if (spread > 0)
            return magnitude > MostSpreadsInSingle * spread
                || spread is < LeastSpreadInSingle or > GreatestSpreadInSingle;

        // A constant is kept exactly.
        return (float)magnitude != magnitude;
    }
}
