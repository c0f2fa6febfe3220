using Variogrid.Algorithms.Composition;
using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Numerics;
using Variogrid.Algorithms.Regions;
using Variogrid.Algorithms.Simulation;
using Variogrid.Algorithms.Volumes;
using Variogrid.Tools.Options;
using Variogrid.Tools.Reading;
using Variogrid.Tools.Volumes;
using Variogrid.Tools.Writing;

namespace Variogrid.Tools.Simulating;

/// <summary>What a run simulates: the cells or voxels of its grid, and the points or polygons of --at.</summary>
/// <param name="Grid">Null where only the places of --at are wanted.</param>
/// <param name="Plan">The places that are simulated, as seen from above.</param>
/// <param name="Polygons">The cells of each polygon, if --at has polygons.</param>
internal sealed record SimulationTargets(Grid? Grid, NodeLayout Plan, PolygonCells? Polygons)
{
    /// <summary>Null on a map.</summary>
    public VoxelNodes? Voxels { get; private init; }

    /// <summary>Null on a map, and where only points are simulated.</summary>
    public Levels? Levels { get; private init; }

    /// <summary>Null unless the samples state it.</summary>
    public string? HeightUnit { get; private init; }

    public Sites Nodes => Voxels?.Sites ?? Plan.Sites;

    /// <summary>Values at the nodes, as the rows of --at; NaN at a row that is no node.</summary>
    public double[] AtRows(double[] values) => Plan.AtRows(Voxels?.AtPoints(values) ?? values);

    public static SimulationTargets OnMap(
        ToolRun run,
        SurfaceOutputs outputs,
        CovariateInput covariates,
        Samples? samples
    )
    {
        var grid = outputs.Prepare(AreaOf(samples, run, outputs), samples?.Count ?? 0);
        return InPlan(run, outputs, covariates, samples, grid, PointsOf(outputs));
    }

    public static SimulationTargets InVolume(
        ToolRun run,
        SurfaceOutputs outputs,
        CovariateInput covariates,
        Samples? samples,
        int neighbours
    )
    {
        // The volume above a threshold needs voxels though no raster does.
        bool hasPoints = outputs is { Features: not null, HasPolygons: false };
        bool isWholeWanted = outputs.Features is null || (hasPoints && VolumeParameters.NameLevels(run));
        bool hasStacks = outputs.NeedsGrid || outputs.HasPolygons || isWholeWanted;
        var levels = hasStacks ? SimulatedLevels.Read(run, covariates.Heights, samples) : null;
        if (levels is not null)
        {
            outputs.Targets.LevelCount = levels.Count;
            run.Facts["levels"] = VerticalLayout.FactsOf(levels);
        }

        var area = AreaOf(samples, run, outputs);
        var grid = outputs.Prepare(area, sampleCount: 0);
        if (grid is null && isWholeWanted)
        {
            covariates.RequireEverywhere();
            grid = outputs.Targets.Layout(area, sampleCount: 0, covariates.Grid);
        }

        var points = PointsOf(outputs);
        if (hasPoints && points.Z is null)
            throw new InputException("In a volume, the points of --at need heights. Name their column with --z.");

        var flat = InPlan(run, outputs, covariates, samples, grid, points with { Z = null });
        double[] pointHeights = points.Z?.Take(flat.Plan.Rows) ?? [];
        return flat with
        {
            Voxels = VoxelNodes.Of(flat.Plan.Sites, levels, pointHeights, neighbours),
            Levels = levels,
            HeightUnit = covariates.Heights?.Unit,
        };
    }

    private static SimulationTargets InPlan(
        ToolRun run,
        SurfaceOutputs outputs,
        CovariateInput covariates,
        Samples? samples,
        Grid? grid,
        Sites points
    )
    {
        var mask = outputs.Targets.MaskPolygons;
        var needed = new TargetCovariates(samples?.Sites.Covariates ?? [], covariates.Sources);
        if (!outputs.HasPolygons)
        {
            points = outputs.Targets.MaskForPoints?.Keeping(points) ?? points;
            return new SimulationTargets(grid, NodeLayout.Of(grid, points, mask, needed, run.Job), Polygons: null);
        }

        var polygons = CellsOfPolygons(run, outputs, covariates);
        var nodes = grid is null
            ? NodeLayout.Within(polygons, mask, needed, run.Job)
            : NodeLayout.Of(grid, polygons.StandIns, mask, needed, run.Job);
        return new SimulationTargets(grid, nodes, polygons);
    }

    private static Sites PointsOf(SurfaceOutputs outputs) =>
        outputs is { Features: { } layer, HasPolygons: false } ? outputs.SitesOf(layer) : new Sites([], []);

    private static Box AreaOf(Samples? samples, ToolRun run, SurfaceOutputs outputs) =>
        samples is null ? AreaWithoutSamples(run, outputs) : AreaAround(samples, run, outputs);

    // A polygon is judged by its cells, so a grid that no option sets must cover the polygons too.
    private static Box AreaAround(Samples samples, ToolRun run, SurfaceOutputs outputs)
    {
        var around = outputs.Targets.Surround(samples.Places);
        if (!outputs.HasPolygons || outputs.Targets is not { GivenBox: null, Template: null })
            return around;

        // The wider box would hide polygons that are in the wrong coordinates.
        var polygons = outputs.Features!.Shapes!.Bounds();
        SampleReview.ReviewOverlap(around, polygons, run.Inputs.AreOnGlobe, run.Job);

        // What is blanked needs no cells.
        if (outputs.Targets.MaskShape(polygons)?.EnvelopeInternal is { } kept)
            polygons = polygons.Within(new Box(kept.MinX, kept.MinY, kept.MaxX, kept.MaxY));

        // Longitudes that are a turn apart, as -179 and 181, would stretch the grid round the globe.
        bool isTurnAway = run.Inputs.AreOnGlobe && Math.Abs(MiddleX(polygons) - MiddleX(around)) > 180;
        if (isTurnAway || polygons is not { Width: > 0, Height: > 0 })
            return around;

        return Box.Around(
            [around.MinX, around.MaxX, polygons.MinX, polygons.MaxX],
            [around.MinY, around.MaxY, polygons.MinY, polygons.MaxY]
        );
    }

    private static double MiddleX(Box box) => (box.MinX + box.MaxX) / 2;

    private static Box AreaWithoutSamples(ToolRun run, SurfaceOutputs outputs)
    {
        if (FootprintParameters.All.FirstOrDefault(run.Has) is { } given)
            throw new InputException($"{given.Option} is measured from the samples. Give --input, or leave it out.");

        return outputs.Targets.GivenBox
            ?? outputs.Features?.Shapes!.Bounds()
            ?? outputs.Targets.Template?.Extent
            ?? throw new InputException(
                "There are no samples to suggest an area. Give --input, or --extent, --mask or --like."
            );
    }

    // Polygons need cells even where no raster is asked for.
    private static PolygonCells CellsOfPolygons(ToolRun run, SurfaceOutputs outputs, CovariateInput covariates)
    {
        covariates.RequireEverywhere();
        var shapes = outputs.Features!.Shapes!;
        var box = shapes.Bounds();
        var grid = outputs.Grid ?? outputs.Targets.Layout(box, sampleCount: 0, covariates.Grid);
        var cells = PolygonCells.Of(shapes.Geometries(), outputs.Targets.MaskShape(box), grid, run.Inputs.Crs?.Globe);
        if (cells.OverhangCount > 0)
        {
            run.Job.Notice(
                $"The grid does not cover all of {Wording.Count(cells.OverhangCount, "polygon")} of --at, so the "
                    + "results there rest on only a part. Give the polygons as --mask too, or a wider --extent."
            );
        }
        return cells;
    }
}
