using NetTopologySuite.Geometries;
using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Driving;
using Variogrid.Interop.Files;
using Variogrid.Interop.Rasters;
using Variogrid.Interop.Tables;
using Variogrid.Interop.Vectors;

namespace Variogrid.Tools.Interpolating;

/// <summary>Takes a surface to the targets that were asked for, a grid or points or both, and writes the results.</summary>
internal sealed class SurfaceOutputs
{
    public static readonly Parameter<LayerPath?> At = Declare.Layer("at", "Predict at these points",
        "Places to predict at. The result keeps their rows and columns, and adds the prediction and its variance.", "point");

    public static readonly Parameter<LayerPath?> Output = Declare.RasterOutput("output", "Prediction",
        "The predicted surface. As a table or vector layer, it holds the results at the --at points, or else at the cell centres.", "prediction")
        with
    { Extensions = [.. RasterWriter.Written, .. LayerFile.Written], CreatedByDefault = true, Carries = "at" };

    public static readonly Parameter<LayerPath?> Variance = Declare.RasterOutput("variance", "Variance", "The expected squared error of each cell.", "error");

    public static readonly Parameter<LayerPath?> StandardError = Declare.RasterOutput("standard-error", "Standard error", "The root of the variance, in the units of the values.", "error");

    public static readonly Parameter<LayerPath?> AtOutput = Declare.LayerOutput("at-output", "Predictions at the points",
        "The results at the --at points, where --output is a raster.") with
    { Needs = "at", Carries = "at", CreatedByDefault = true, Style = "prediction" };

    private readonly ToolRun run;
    private readonly GridTargets gridTargets;
    private readonly Layer? points;
    private Grid? grid;

    public SurfaceOutputs(ToolRun run)
    {
        this.run = run;
        gridTargets = new GridTargets(run);
        points = run.Get(At) is { } path ? run.Inputs.Layer(path) : null;
        if (points is { Shapes.ArePoints: false } && points.Shapes.Geometries().Any(shape => shape is not (null or IPuntal)))
            throw new InputException($"{points.Source} has lines or polygons, and --at needs points. Extract their vertices or centroids first.");
        points = points?.Exploded();
    }

    public static Parameter[] Rasters => [Output, Variance, StandardError];

    /// <summary>For the tools whose variance is half their point.</summary>
    public static Parameter[] RastersWithVariance => [Output, Variance with { CreatedByDefault = true }, StandardError];

    private static bool OutputIsLayer(ToolRun run) => run.Get(Output) is { } path && LayerFile.Written.Contains(path.Extension);

    public static bool WantsVariance(ToolRun run) => run.Has(Variance) || run.Has(StandardError);

    /// <summary>Refuses, before any reading, outputs and targets that do not fit together.</summary>
    public static void Check(ToolRun run, bool mayHaveNoOutput)
    {
        if (run.Has(At) && !OutputIsLayer(run) && !run.Has(AtOutput))
            throw new InputException($"The results at the --at points need a table or a vector layer. Give --at-output, or an --output that ends in {string.Join(" or ", LayerFile.Written)}.");
        if (run.Has(AtOutput) && !run.Has(At)) throw new InputException("--at-output needs the points to predict at. Give them with --at.");
        if (run.Has(GridTargets.Tile) && (OutputIsLayer(run) || run.Has(At))) throw new InputException("--tile shares out rasters only. Leave it out, or write .tif.");
        if (!mayHaveNoOutput && !run.Has(CommonParameters.Summary) && !run.Has(AtOutput) && !Rasters.Any(run.Has)) throw new InputException("There is nothing to write. Give --output, such as --output map.tif.");
        GridTargets.CheckEarly(run);
    }

    /// <summary>Lays out the grid before the fit, so that a mistyped cell size is refused at once.</summary>
    /// <param name="data">The box around the data.</param>
    /// <param name="sampleCount">How much detail there is to show.</param>
    /// <param name="usual">The grid to take where nothing else says.</param>
    public Grid? Prepare(Box data, int sampleCount, Grid? usual = null)
    {
        bool onGlobe = run.Inputs.Crs?.Globe is not null;
        if (Products("").Any() || (OutputIsLayer(run) && points is null))
        {
            grid = gridTargets.Layout(data, sampleCount, usual);
            SampleReview.ReviewOverlap(data, grid.Extent, onGlobe, run.Job);
            if (OutputIsLayer(run) && points is null && (long)grid.Columns * grid.Rows > Limits.Rows)
                throw new InputException($"A table takes at most {Wording.Count(Limits.Rows, "cell")} as rows. Write .tif, or give a larger --cell-size.");
        }
        if (points is null) return grid;
        if (onGlobe) SampleChecks.RequireOnGlobe(points.Shapes!.PerRow());
        SampleReview.ReviewOverlap(data, points.Shapes!.Bounds(), onGlobe, run.Job);
        return grid;
    }

    public void Write(Surface surface, (double Min, double Max) range, string field, Classes? classes = null)
    {
        if (Products(field).ToArray() is { Length: > 0 } products)
        {
            var share = gridTargets.Share(grid!);
            using var rasters = new RasterOutputs(run, products, grid!.Part(share), range, classes);
            Driver.Predict(surface, grid, WantsVariance(run), rasters.Write, run.Job, gridTargets.MaskPolygons, share);
            rasters.Finish();
            if (rasters.Answered == 0 && share.Rows == grid.Rows) run.Job.Notice("No cell got a value. Check that the data and any mask overlap the grid, and that the search settings leave samples in reach.");
        }
        if (points is null && !OutputIsLayer(run)) return;

        var layer = points ?? CellCentres(grid!);
        var estimates = Driver.Predict(surface, layer.Shapes!.PerRow(), withVariance: true, run.Job, mask: gridTargets.MaskPolygons);
        int unanswered = estimates.Prediction.AsSpan().Count(double.NaN);
        if (unanswered > 0 && points is not null)
            run.Job.Notice($"{Wording.Count(unanswered, "point")} of {estimates.Count} got no value: without a position, outside the mask, or out of the data's reach.");
        Quantity[] quantities = surface.HasVariance ? [Quantity.Prediction, Quantity.Variance] : [Quantity.Prediction];
        List<Column> columns = [.. quantities.Select(quantity => new NumberColumn(quantity.Name, quantity.Of(estimates)))];
        if (classes is not null) columns.Add(classes.Labels("class", estimates.Prediction));
        layer = layer.WithResults(columns, run.Job);
        if (OutputIsLayer(run)) run.WriteLayer(Output, $"{field} ({run.Tool.Name})", () => layer, Quantity.Prediction.Name, classes);
        run.WriteLayer(AtOutput, $"{field} at points ({run.Tool.Name})", () => layer, Quantity.Prediction.Name, classes);
    }

    private static Layer CellCentres(Grid grid)
    {
        var cells = Arrays.Indices(grid.Columns * grid.Rows);
        var shapes = new Shapes(Array.ConvertAll(cells, cell => grid.X(cell % grid.Columns)), Array.ConvertAll(cells, cell => grid.Y(cell / grid.Columns)));
        return new Layer("the grid", cells.Length, []) { Shapes = shapes };
    }

    private IEnumerable<RasterProduct> Products(string field) => new RasterProduct[]
    {
        new(Output, $"{field} ({run.Tool.Name})", Quantity.Prediction),
        new(Variance, $"{field} variance ({run.Tool.Name})", Quantity.Variance),
        new(StandardError, $"{field} standard error ({run.Tool.Name})", Quantity.StandardError),
    }.Where(product => run.Get(product.Output) is { } path && RasterWriter.Written.Contains(path.Extension));
}
