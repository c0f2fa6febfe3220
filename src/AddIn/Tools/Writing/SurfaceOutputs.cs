using NetTopologySuite.Geometries;
using Variogrid.Algorithms.Averaging;
using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Dates;
using Variogrid.Algorithms.Driving;
using Variogrid.Algorithms.Predicting;
using Variogrid.Algorithms.Volumes;
using Variogrid.Interop.Files;
using Variogrid.Interop.Tables;
using Variogrid.Interop.Vectors;
using Variogrid.Tools.Options;
using Variogrid.Tools.Reading;

namespace Variogrid.Tools.Writing;

/// <summary>
/// Takes a surface to the targets that were asked for, a grid or features or both, and writes the results.
/// </summary>
/// <remarks>
/// Make this while the inputs are being opened, call <see cref="Prepare(Samples)"/> once they all are, and then
/// <see cref="Write"/>. It needs a surface and the box of its data, but nothing of where those came from.
/// </remarks>
internal sealed class SurfaceOutputs
{
    private readonly ToolRun run;
    private readonly CovariateInput? covariates;
    private Box dataBox;

    /// <summary>Opens the files that name the targets.</summary>
    public SurfaceOutputs(ToolRun run, CovariateInput? covariates = null)
    {
        this.run = run;
        this.covariates = covariates;
        Targets = new GridTargets(run);
        run.Inputs.LayerIfGiven(VolumeParameters.Section);
        if (run.Inputs.LayerIfGiven(OutputParameters.At) is { } layer)
        {
            HasPolygons = HoldsPolygons(layer);
            var rows = run.Inputs.OfGroup(layer);
            Features = HasPolygons ? rows : rows.Exploded();
        }
    }

    /// <summary>The prepared targets of a subject, for one of its dates.</summary>
    public SurfaceOutputs(SurfaceOutputs subject, ToolRun date, bool withFeatures)
    {
        run = date;
        covariates = subject.covariates;
        dataBox = subject.dataBox;
        Targets = subject.Targets;
        Grid = subject.Grid;
        Features = withFeatures ? subject.Features : null;
        HasPolygons = withFeatures && subject.HasPolygons;
    }

    public GridTargets Targets { get; }

    /// <summary>The layer of --at.</summary>
    public Layer? Features { get; }

    public bool HasPolygons { get; }

    /// <summary>Set by <see cref="Prepare(Samples)"/>, if any output needs a grid.</summary>
    public Grid? Grid { get; private set; }

    /// <summary>Whether any output is of the cells of a map.</summary>
    public bool NeedsGrid => AreOfGrid(run);

    /// <summary>What a report's maps cover, once prepared. Null if that has no area.</summary>
    public Box? PicturedArea =>
        (Grid?.Extent ?? Targets.GivenBox ?? dataBox) is { Width: > 0, Height: > 0 } area ? area : null;

    private bool WritesCellsAsRows => AreCellsRows(run);

    /// <inheritdoc cref="NeedsGrid"/>
    public static bool AreOfGrid(ToolRun run) =>
        OutputParameters.WantsRaster(run) || AreCellsRows(run) || ContourParameters.AreWanted(run);

    /// <summary>Lays out the grid before the fit, so that a mistyped cell size is refused at once.</summary>
    /// <param name="data">The box around the data.</param>
    /// <param name="sampleCount">How much detail there is to show.</param>
    /// <param name="usual">The grid to take where nothing else says.</param>
    public Grid? Prepare(Box data, int sampleCount, Grid? usual = null)
    {
        dataBox = data;
        if (NeedsGrid)
        {
            covariates?.RequireEverywhere();
            Grid = Targets.Layout(data, sampleCount, usual ?? covariates?.Grid);
            Review(Grid);
        }
        if (Features is not null)
            Review(Features.Shapes!);
        return Grid;
    }

    /// <summary>The same around samples, with the margin and the blanking that are measured from them.</summary>
    public Grid? Prepare(Samples samples)
    {
        // More dates at the same stations show no more detail.
        var places = Network.DistinctPlaces(samples.Places);

        // Nor do more samples down the same holes, which are only sought if they matter.
        var all = run.Shared?.AllPlaces ?? places;
        bool isSizeOpen = NeedsGrid && GridParameters.GivenCellSize(run) is null;
        return Prepare(Targets.Surround(places), isSizeOpen ? PlanView.DetailOf(all) : all.Count);
    }

    public void Write(Surface atPoints, Subject subject)
    {
        RequireSuitable(atPoints, subject);
        if (run.Has(ReportParameters.Output) && run.Part is not { Pictures: 0 })
            Preview(atPoints, subject);
        if (Grid is null && Features is null)
            return;

        var surface = BlockSupport.Over(atPoints, Grid, run);
        if (ContourParameters.AreWanted(run))
            WriteContoursAndRasters(surface, Grid!, subject);
        else if (OutputParameters.WantsRaster(run))
            WriteRasters(surface, Grid!, subject);

        if (Features is not null)
            WriteFeatures(atPoints, subject);
        else if (WritesCellsAsRows)
            WritePoints(surface, run.Inputs.Once(Grid!, () => CellCentres(Grid!)), subject);
    }

    /// <summary>Writes only the results at the features of --at.</summary>
    public void WriteFeatures(Surface atPoints, Subject subject)
    {
        RequireSuitable(atPoints, subject);
        if (HasPolygons)
            WritePolygons(atPoints, Features!, subject);
        else
            WritePoints(BlockSupport.Over(atPoints, Grid, run), Features!, subject);
    }

    /// <summary>A layer's points, with the covariates that are its columns.</summary>
    public Sites SitesOf(Layer layer)
    {
        var sites = layer.Shapes!.PerRow();
        bool isOfSlice = run.Part?.Name.Level is not null;
        return (isOfSlice ? covariates?.WithoutHeights(sites, layer) : covariates?.AtTargets(sites, layer)) ?? sites;
    }

    /// <summary>Writes a layer's rows with their results. A host colours them by the first.</summary>
    public void WriteRows(Layer layer, Column[] results, Subject subject)
    {
        var rows = layer.WithResults(results, run.Job);

        void WriteTo(Parameter<LayerPath?> output, string title) =>
            run.WriteLayer(output, $"{title} ({run.Tool.Name})", () => rows, results[0].Name, subject.Classes);

        if (OutputParameters.OutputIsLayer(run))
            WriteTo(OutputParameters.Output, subject.Field);
        WriteTo(OutputParameters.AtOutput, $"{subject.Field} at {(HasPolygons ? "polygons" : "points")}");
    }

    /// <summary>Whether any result is a mean over blocks or polygons.</summary>
    public static bool AreAverages(ToolRun run) =>
        run.Has(WrapperParameters.Block)
        || (run.Inputs.LayerIfGiven(OutputParameters.At) is { } layer && HoldsPolygons(layer));

    private static bool AreCellsRows(ToolRun run) =>
        !run.Has(OutputParameters.At) && OutputParameters.OutputIsLayer(run);

    /// <summary>False for points. Anything else is refused.</summary>
    private static bool HoldsPolygons(Layer layer)
    {
        if (layer.Shapes!.ArePoints)
            return false;

        Geometry[] shapes = [.. layer.Shapes.Geometries().OfType<Geometry>()];
        if (shapes.All(shape => shape is IPuntal))
            return false;
        if (shapes.All(shape => shape is IPolygonal))
            return true;
        throw new InputException(
            $"{layer.Source} has lines, or a mixture of shapes, and --at needs points or polygons. "
                + "Extract their vertices or buffer them first."
        );
    }

    private static Layer CellCentres(Grid grid)
    {
        var centres = grid.Centres();
        return new Layer("the grid", centres.Count, []) { Shapes = new Shapes(centres.X, centres.Y) };
    }

    public void RequireSuitable(Surface surface, Subject subject)
    {
        if (OutputParameters.WantsVariance(run) && !surface.HasVariance)
            throw new InputException(
                "These settings give no variance, and so no quantiles or probabilities either. Leave those outputs out."
            );
        if (HasPolygons && subject.Classes is not null)
            throw new InputException("Categories have no mean over a polygon. Predict at points, or on a grid.");
    }

    private void Review(Grid grid)
    {
        SampleReview.ReviewOverlap(dataBox, grid.Extent, run.Inputs.AreOnGlobe, run.Job);
        if (WritesCellsAsRows && (long)grid.Columns * grid.Rows * Targets.LevelCount > Limits.Rows)
            throw new InputException(
                $"A table takes at most {Wording.Count(Limits.Rows, "cell")} as rows. "
                    + "Write .tif, or give a larger --cell-size."
            );
    }

    private void Review(Shapes features)
    {
        if (run.Inputs.AreOnGlobe)
            SampleChecks.RequireOnGlobe(features.PerRow());
        SampleReview.ReviewOverlap(dataBox, features.Bounds(), run.Inputs.AreOnGlobe, run.Job);
    }

    private void Preview(Surface surface, Subject subject)
    {
        if (covariates is { AreEverywhere: false })
            return;

        if (PicturedArea is { } area)
            SurfacePreviews.Add(run, surface, subject, area, Targets.MaskPolygons);
    }

    private void WriteContoursAndRasters(Surface surface, Grid grid, Subject subject)
    {
        // Block averages are smooth already, and a raster knows nothing between its cells.
        bool hasDetail = !run.Has(WrapperParameters.Block) && !subject.IsRaster;
        bool hasWalls = run.Findings.Samples?.Space.Walls is not null;
        var lattice = hasDetail ? ContourOutputs.FineEnough(grid, hasWalls) : grid;
        using var contours = new ContourOutputs(run, lattice, surface.HasVariance);

        bool wantsRaster = OutputParameters.WantsRaster(run);
        bool sharesTiles = wantsRaster && lattice == grid;
        if (wantsRaster)
            WriteRasters(surface, grid, subject, sharesTiles ? contours : null);

        // Notices count cells, so only one pass gives them.
        var job = wantsRaster ? run.Job.ProgressOnly() : run.Job;
        if (!sharesTiles)
            Driver.PredictTiles(surface, lattice, withVariance: true, contours.Add, job, Targets.MaskPolygons);

        contours.Write(Targets, subject, rim => Driver.Predict(surface, rim, withVariance: true, run.Job.Quiet()));
    }

    private void WriteRasters(Surface surface, Grid grid, Subject subject, ContourOutputs? contours = null)
    {
        var products = new SurfaceProducts(run, subject);
        var share = Targets.Share(grid);
        using var rasters = new RasterOutputs(run, products.Rasters(), grid.Part(share), subject.Range);
        void Take(Window tile, Estimates estimates)
        {
            rasters.Write(tile, estimates);
            contours?.Add(tile, estimates);
        }

        var request = products.RequestForRasters;
        if (contours is not null)
            request = request with { WithVariance = true };
        new TileDriver(surface.Predictor, request, grid, share, Targets.MaskPolygons).Run(Take, run.Job);
        rasters.Finish();

        // One share of a grid may well be empty, and so may a layer of voxels that lies in the air.
        bool isWholeGrid =
            share.Rows == grid.Rows && run.Part?.Name.Level?.Among is not { Thickness: not null, Ground: not null };
        if (rasters.Answered == 0 && isWholeGrid)
            run.Job.Notice(
                "No cell got a value. Check that the data and any mask overlap the grid, "
                    + "and that the search settings leave samples in reach."
            );
    }

    private void WritePoints(Surface surface, Layer points, Subject subject)
    {
        var request = Request.Variances with { WithComponents = true };
        var mask = WritesCellsAsRows ? Targets.MaskPolygons : Targets.MaskForPoints;
        var estimates = Driver.Drive(surface.Predictor, SitesOf(points), request, run.Job, mask: mask);
        if (!WritesCellsAsRows)
            ReportUnanswered(estimates);

        var columns = new SurfaceProducts(run, subject).Columns(estimates, ofPolygons: false);
        WriteRows(points, [.. columns], subject);
    }

    private void WritePolygons(Surface atPoints, Layer polygons, Subject subject)
    {
        if (run.Has(WrapperParameters.Block))
            throw new InputException("The polygons of --at are blocks already. Leave out --block.");

        var options = new PolygonAverageOptions
        {
            Globe = run.Inputs.Crs?.Globe,
            Mask = Targets.MaskShape(polygons.Shapes!.Bounds()),
            Covariates = SitesOf(polygons).Covariates,
        };
        if (run.Get(WrapperParameters.BlockPoints) is int pointsPerSide)
            options = options with { PointsPerSide = pointsPerSide };

        var averages = PolygonAverages.Of(atPoints, polygons.Shapes.Geometries(), run.Job, options);
        ReportUnanswered(averages.Means);
        WriteRows(polygons, [.. new SurfaceProducts(run, subject).Columns(averages)], subject);
    }

    private void ReportUnanswered(Estimates estimates)
    {
        int unanswered = estimates.Prediction.AsSpan().Count(double.NaN);
        string needed = run.Findings.TimeColumn is null ? "a position" : "a position or a date";
        if (unanswered > 0)
            run.Job.Notice(
                $"{Wording.Count(unanswered, "row")} of {estimates.Count} got no value: "
                    + $"without {needed}, outside the mask, blanked, or out of the data's reach."
            );
    }
}
