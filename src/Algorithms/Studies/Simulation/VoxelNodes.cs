using Variogrid.Algorithms.Volumes;

namespace Variogrid.Algorithms.Simulation;

/// <summary>
/// The nodes of a volume, and the way back to those of its plan, which is the same layout as a map has. Each node of
/// the plan is a stack with a node at every level below the ground, or else a point at a height of its own.
/// </summary>
internal sealed class VoxelNodes
{
    // The level of a point.
    private const int NoLevel = -1;

    // Where the nodes of each stack start, and one more entry for the end of the last.
    private readonly int[] starts;
    private readonly int[] levelOfNode;

    /// <param name="plan">The stacks, and after them the points.</param>
    /// <param name="levels">For each level, its height at each stack; NaN in the air.</param>
    /// <param name="pointHeights">That of each point; NaN for one that is left out.</param>
    public VoxelNodes(Sites plan, double[][] levels, double[] pointHeights)
    {
        StackCount = plan.Count - pointHeights.Length;
        starts = new int[plan.Count + 1];
        List<(int Place, int Level, double Height)> nodes = [];
        for (int place = 0; place < plan.Count; place++)
        {
            var heights =
                place < StackCount
                    ? levels.Select((level, index) => (Level: index, Height: level[place]))
                    : [(Level: NoLevel, Height: pointHeights[place - StackCount])];
            foreach (var (level, height) in heights.Where(each => !double.IsNaN(each.Height)))
                nodes.Add((place, level, height));
            starts[place + 1] = nodes.Count;
        }

        levelOfNode = [.. nodes.Select(node => node.Level)];
        Sites = plan.Take([.. nodes.Select(node => node.Place)]) with { Z = [.. nodes.Select(node => node.Height)] };
    }

    public Sites Sites { get; }

    /// <summary>So many of the plan's first nodes are stacks.</summary>
    public int StackCount { get; }

    /// <summary>The level that has about as many nodes below it as above.</summary>
    public int MiddleLevel => levelOfNode[..starts[StackCount]].Order().ElementAtOrDefault(starts[StackCount] / 2);

    /// <summary>Refuses too many nodes before it lists them. Without levels, the plan must hold points alone.</summary>
    public static VoxelNodes Of(Sites plan, Levels? levels, double[] pointHeights, int neighbours)
    {
        var stacks = plan.Take(Arrays.Indices(plan.Count - pointHeights.Length));
        var heights = new double[levels?.Count ?? 0][];
        long count = 0;
        for (int level = 0; level < heights.Length; level++)
        {
            heights[level] = levels!.HeightsAt(level, stacks);
            count += stacks.Count - heights[level].AsSpan().Count(double.NaN);
            SimulationChecks.RequireFewVoxels(count, neighbours);
        }

        var voxels = new VoxelNodes(plan, heights, pointHeights);
        if (plan.Count > 0 && voxels.Sites.Count == 0)
        {
            throw new InputException(
                "Every place to simulate lies above the ground, or has no height. "
                    + "Check the levels or the heights of --at, and that --ground covers them."
            );
        }
        return voxels;
    }

    /// <summary>Values at the nodes, as those of the plan at one level; NaN in the air.</summary>
    public double[] AtLevel(int level, double[] values)
    {
        var slice = new double[starts.Length - 1];
        for (int place = 0; place < slice.Length; place++)
        {
            int offset = levelOfNode.AsSpan(NodesOf(place)).IndexOf(level);
            slice[place] = offset < 0 ? double.NaN : values[starts[place] + offset];
        }
        return slice;
    }

    /// <summary>The same for the points.</summary>
    public double[] AtPoints(double[] values) => AtLevel(NoLevel, values);

    /// <summary>The greatest value at any depth, for each node of the plan; NaN where all is air.</summary>
    public double[] Greatest(double[] values)
    {
        var greatest = Arrays.Filled(starts.Length - 1, double.NaN);
        for (int place = 0; place < greatest.Length; place++)
        {
            foreach (double value in values.AsSpan(NodesOf(place)))
                greatest[place] = double.MaxNumber(greatest[place], value);
        }
        return greatest;
    }

    /// <summary>For each stack, the sum of something that is known at each of its nodes.</summary>
    public double[] Sums(Func<int, double> term)
    {
        var sums = new double[StackCount];
        for (int stack = 0; stack < sums.Length; stack++)
        {
            for (int node = starts[stack]; node < starts[stack + 1]; node++)
                sums[stack] += term(node);
        }
        return sums;
    }

    private Range NodesOf(int place) => starts[place]..starts[place + 1];
}
