using Variogrid.Algorithms.Simulation;
using Variogrid.Tools.Options;
using Variogrid.Tools.Series;
using Variogrid.Tools.Writing;

namespace Variogrid.Tools.Simulating;

/// <summary>
/// What only a simulation with heights gives: a map for each level, volumes, and the chance at any depth.
/// </summary>
internal sealed class VolumeOutputs
{
    private readonly ToolRun run;
    private readonly SurfaceOutputs outputs;
    private readonly SimulationTargets targets;
    private readonly VoxelNodes voxels;
    private readonly Subject subject;
    private readonly double[] thresholds;

    // Of the greatest value in each stack; null without a grid or a threshold.
    private readonly NodeStatistics? greatest;
    private readonly VolumeRisk? underGrid;

    public VolumeOutputs(
        ToolRun run,
        SurfaceOutputs outputs,
        SimulationTargets targets,
        Subject subject,
        double[] thresholds
    )
    {
        this.run = run;
        this.outputs = outputs;
        this.targets = targets;
        this.subject = subject;
        this.thresholds = thresholds;
        voxels = targets.Voxels!;

        var (plan, globe, thickness) = (targets.Plan, run.Inputs.Crs?.Globe, targets.Levels?.Thickness);
        if (targets.Polygons is { } polygons)
            UnderPolygons = VolumeRisk.OfPolygons(polygons, plan, voxels, thickness, thresholds, globe);
        if (thickness is not null && (UnderPolygons is not null || thresholds.Length > 0))
            run.Facts[VolumeAbove.Unit.Fact] = VolumeAbove.UnitOf(run, targets.HeightUnit);
        if (targets.Grid is not { } grid || thresholds.Length == 0)
            return;

        greatest = new NodeStatistics(plan.Sites.Count, thresholds);
        if (thickness is not null)
            underGrid = VolumeRisk.OfGrid(grid, plan, voxels, thickness.Value, thresholds, globe);
        else
            run.Job.Inform(
                "Slices have no thickness, and so no volume above the threshold. "
                    + "For that, give --cell-height in their place."
            );
    }

    /// <summary>Null unless --at has polygons.</summary>
    public VolumeRisk? UnderPolygons { get; }

    /// <summary>One for each level, if there is a grid.</summary>
    public SimulatedMap[] Maps()
    {
        if (outputs.Grid is null)
            return [];

        var (levels, whole) = (targets.Levels!, run.Part!);
        whole.Dates =
        [
            .. levels.Values.Select((_, level) => new RunPart(whole.Name with { Level = new MapLevel(levels, level) })),
        ];
        SeriesPaths.RequireRoomForDates(run, [.. whole.Dates.Select(part => part.Name)]);

        SimulatedMap MapOf(RunPart part, int level)
        {
            // Each level would say the same.
            var job = run.Job.Quiet();
            var own = new ToolRun(run, part, run.Arguments, run.Inputs.ForPart(job), run.Shared!, job);
            return new SimulatedMap(own, outputs, subject, values => CellsAt(level, values));
        }
        return [.. whole.Dates.Select(MapOf)];
    }

    /// <summary>Of the middle level.</summary>
    public SimulationPreviews Previews()
    {
        int level = voxels.MiddleLevel;
        return new SimulationPreviews(
            run,
            targets.Grid,
            subject,
            values => CellsAt(level, values),
            targets.Levels?.Name(level)
        );
    }

    public void Add(double[] realisation)
    {
        greatest?.Add(voxels.Greatest(realisation));
        underGrid?.Add(realisation);
        UnderPolygons?.Add(realisation);
    }

    /// <summary>Call this before the maps are finished.</summary>
    /// <param name="means">Each node's.</param>
    public void Finish(double[] means)
    {
        if (ContourParameters.NeedRoundLevels(run))
            ShareContourLevels(means);
        if (underGrid is not null)
            VolumeAbove.Tell(underGrid, subject.Field, run);
        if (greatest is null)
            return;

        if (
            run.Has(SimulationParameters.AnyDepth)
            && !run.Has(VolumeParameters.CellHeight)
            && targets.Levels!.Thickness is double thickness
        )
        {
            run.Job.Notice(
                $"The chance at any depth is for voxels {Wording.Exact(thickness)} thick, and thinner ones raise it. "
                    + "Give the length that the limit is meant for as --cell-height."
            );
        }

        var bands = Quantity
            .Exceedances(thresholds)
            .Zip(thresholds, (quantity, threshold) => new NodeBand(quantity.Name, greatest.Exceedance(threshold)));
        var anyDepth = new NodeSummary(SimulationParameters.AnyDepth, [.. bands]);
        using var plan = new SimulatedMap(run.Whole, outputs, subject, targets.Plan.AtCells);
        plan.Write(anyDepth);
        new SimulationPreviews(run, targets.Grid, subject, targets.Plan.AtCells).Add(anyDepth);
    }

    private void ShareContourLevels(double[] means)
    {
        var maps = targets.Levels!.Values.Select((_, level) => (CellsAt(level, means), (double[]?)null));
        var shared = SharedLevels.Of([.. maps], leastDatum: subject.Range.Min);
        run.Shared!.Levels[run.Part!.Name.Field] = shared;
        if (shared is not null)
            run.Job.Inform($"The contour levels are {shared.Text}.");
    }

    private double[] CellsAt(int level, double[] values) => targets.Plan.AtCells(voxels.AtLevel(level, values));
}
