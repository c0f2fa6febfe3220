using Variogrid.Algorithms.Simulation;
using Variogrid.Tools.Volumes;
using Variogrid.Tools.Writing;

namespace Variogrid.Tools.Simulating;

/// <summary>What only a simulation with heights gives: a map for each level, volumes, and the chance at any depth.</summary>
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

    public VolumeOutputs(ToolRun run, SurfaceOutputs outputs, SimulationTargets targets, Subject subject, double[] thresholds)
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
            run.Job.Inform("Slices have no thickness, and so no volume above the threshold. For that, give --cell-height in their place.");
    }

    /// <summary>Null unless --at has polygons.</summary>
    public VolumeRisk? UnderPolygons { get; }

    /// <summary>One for each level, if there is a grid.</summary>
    public SimulatedMap[] Maps()
    {
        if (outputs.Grid is null)
            return [];

        var runs = SLICE_RUNS;
        return [.. runs.Select((own, level) => new SimulatedMap(own, outputs, subject, values => CellsAt(level, values)))];
    }

    /// <summary>Of the middle level.</summary>
    public SimulationPreviews Previews()
    {
        int level = voxels.MiddleLevel;
        return new SimulationPreviews(run, targets.Grid, subject, values => CellsAt(level, values), targets.Levels?.Name(level));
    }

    public void Add(double[] realisation)
    {
        greatest?.Add(voxels.Greatest(realisation));
        underGrid?.Add(realisation);
        UnderPolygons?.Add(realisation);
    }

    public void Finish()
    {
        if (underGrid is not null)
            VolumeAbove.Tell(underGrid, subject.Field, run);
        if (greatest is null)
            return;

        var bands = Quantity.Exceedances(thresholds).Zip(thresholds, (quantity, threshold) => new NodeBand(quantity.Name, greatest.Exceedance(threshold)));
        var anyDepth = new NodeSummary(SimulationParameters.AnyDepth, [.. bands]);
        using var plan = new SimulatedMap(run.Whole, outputs, subject, targets.Plan.AtCells);
        plan.Write(anyDepth);
        new SimulationPreviews(run, targets.Grid, subject, targets.Plan.AtCells).Add(anyDepth);
    }

    private double[] CellsAt(int level, double[] values) => targets.Plan.AtCells(voxels.AtLevel(level, values));
}
