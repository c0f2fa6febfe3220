using Variogrid.Algorithms.Regions;

namespace Variogrid.Algorithms.Simulation;

/// <summary>
/// The distribution, over the realisations, of the mean under each of some regions, and of the volume above each
/// threshold. A volume is an area times a thickness, each in its own unit.
/// </summary>
internal sealed class VolumeRisk
{
    private readonly VoxelNodes voxels;
    private readonly double thickness;

    // For each region, its stacks and the area that each stands for.
    private readonly (int Stack, double Area)[][] regions;

    private VolumeRisk(VoxelNodes voxels, double? thickness, double[] thresholds, (int, double)[][] regions)
    {
        this.voxels = voxels;
        this.thickness = thickness ?? 1;
        HasVolumes = thickness is not null;
        this.regions = regions;
        Thresholds = thresholds;
        Volumes = Totals(_ => 1);
        Means = new PolygonOutcomes(regions.Length);
        VolumesAbove = Array.ConvertAll(thresholds, _ => new PolygonOutcomes(regions.Length));
    }

    public double[] Thresholds { get; }

    /// <summary>False for slices, which have no thickness. They have only means, in which each counts alike.</summary>
    public bool HasVolumes { get; }

    /// <summary>All that is simulated under each region, without the air.</summary>
    public double[] Volumes { get; }

    public PolygonOutcomes Means { get; }

    /// <summary>One for each threshold.</summary>
    public PolygonOutcomes[] VolumesAbove { get; }

    /// <summary>One region: all the cells of a grid that are nodes of the plan.</summary>
    public static VolumeRisk OfGrid(
        Grid grid,
        NodeLayout plan,
        VoxelNodes voxels,
        double thickness,
        double[] thresholds,
        Globe? globe
    )
    {
        var stacks = Arrays.Indices(plan.CellNodeCount);
        double AreaOf(int stack) => grid.CellWidth * grid.CellHeight * UnitArea(plan.Sites.Y[stack], globe);
        return new VolumeRisk(
            voxels,
            thickness,
            thresholds,
            [
                [.. stacks.Select(stack => (stack, AreaOf(stack)))],
            ]
        );
    }

    /// <summary>Each polygon's exact area is shared among its stacks.</summary>
    public static VolumeRisk OfPolygons(
        PolygonCells polygons,
        NodeLayout plan,
        VoxelNodes voxels,
        double? thickness,
        double[] thresholds,
        Globe? globe
    )
    {
        (int, double)[] Shared(int[] stacks, double area)
        {
            var weights = Array.ConvertAll(stacks, stack => UnitArea(plan.Sites.Y[stack], globe));
            double total = weights.Sum();
            return [.. stacks.Zip(weights, (stack, weight) => (stack, area * weight / total))];
        }
        return new VolumeRisk(voxels, thickness, thresholds, [.. plan.NodesOf(polygons).Zip(polygons.Areas, Shared)]);
    }

    public void Add(double[] realisation)
    {
        var totals = Totals(node => realisation[node]);
        var above = Array.ConvertAll(Thresholds, threshold => Totals(node => realisation[node] > threshold ? 1 : 0));
        foreach (int region in Arrays.IndicesWhere(regions.Length, region => Volumes[region] > 0))
        {
            Means.Add(region, totals[region] / Volumes[region]);
            for (int k = 0; k < above.Length; k++)
                VolumesAbove[k].Add(region, above[k][region]);
        }
    }

    // On a globe, the square metres in a square degree.
    private static double UnitArea(double y, Globe? globe)
    {
        var (east, north) = Ground.UnitLengths(y, globe);
        return east * north;
    }

    /// <summary>The integral under each region.</summary>
    private double[] Totals(Func<int, double> integrand)
    {
        var ofStack = voxels.Sums(integrand);
        return Array.ConvertAll(regions, region => thickness * region.Sum(part => part.Area * ofStack[part.Stack]));
    }
}
