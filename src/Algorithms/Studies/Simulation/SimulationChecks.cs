using Variogrid.Algorithms.Composition;
using Variogrid.Algorithms.Transforms;

namespace Variogrid.Algorithms.Simulation;

/// <summary>Refuses what cannot be simulated, before anything is fitted.</summary>
internal static class SimulationChecks
{
    public static void RequireSettings(SimulationSettings settings, Samples? samples)
    {
        RequireInRange(settings);
        if (samples is not null && settings.Globe is not null && settings.Globe != samples.Space.Globe)
            throw new ArgumentException("The Globe differs from that of the samples.", nameof(settings));

        // Normal scores pass, because they are the tool's default.
        bool takesPower = settings.Transform?.Kind is TransformKind.Log or TransformKind.BoxCox;
        if (takesPower && (samples is null || settings.UsesIndicators))
            throw new InputException("A --transform needs samples, and has no effect on indicators. Leave it out.");

        if (settings.UsesIndicators && samples?.Space.Walls is not null)
        {
            throw new InputException(
                "Categories and indicators cannot be simulated among --barriers. Leave those out, "
                    + "or simulate numbers with a Gaussian --type."
            );
        }

        if (!settings.UsesIndicators && (settings.FitsEachClass || settings.ClassModels.Count > 0))
        {
            throw new InputException(
                "Only indicators have classes. Give --type sequential-indicator, "
                    + "or leave out --fit-each-class and --class-models."
            );
        }
    }

    public static void RequireSize(long nodeCount, int neighbours, int variograms = 1)
    {
        if (nodeCount == 0)
        {
            throw new InputException(
                "There is no cell or point to simulate. Check that the grid, the mask and any covariates overlap."
            );
        }

        if (nodeCount > Limits.SimulationWeights / neighbours)
        {
            throw new InputException(
                $"{Wording.Count(nodeCount, "cell")} with {neighbours} neighbours each are too many to simulate. "
                    + "Give a larger --cell-size, a --mask, or fewer --neighbours."
            );
        }

        if (nodeCount > Limits.SimulationWeights / neighbours / variograms)
        {
            throw new InputException(
                $"{Wording.Count(nodeCount, "cell")} are too many to simulate with {variograms} variograms. "
                    + "Give fewer classes their own, a larger --cell-size, or fewer --neighbours."
            );
        }
    }

    public static void RequireFewVoxels(long count, int neighbours)
    {
        long most = Limits.SimulationWeights / neighbours;
        if (count > most)
        {
            throw new InputException(
                $"With {neighbours} neighbours each, at most {Wording.Count(most, "voxel")} can be simulated. "
                    + "Give a larger --cell-size or --cell-height, a --mask, or fewer --neighbours."
            );
        }
    }

    /// <summary>Every node gets a value, so each needs a position and the covariates of the trend.</summary>
    public static void RequireNodes(Sites nodes, Samples? samples, Job job)
    {
        if (nodes.Y.Length != nodes.Count || nodes.Covariates.Any(each => each.Values.Length != nodes.Count))
            throw new ArgumentException("The columns differ in length.", nameof(nodes));

        for (int node = 0; node < nodes.Count; node++)
        {
            if (double.IsNaN(nodes.X[node] + nodes.Y[node]))
                throw new ArgumentException($"Node {node} has no position.", nameof(nodes));
        }

        if (samples is not null)
            RequireCovariates(nodes, samples, job);
    }

    /// <summary>Samples and nodes fill a volume together, or else neither does.</summary>
    public static void RequireHeights(SimulationSettings settings, Sites nodes, Samples? samples)
    {
        if (nodes.Z is { } heights && (heights.Length != nodes.Count || !heights.All(double.IsFinite)))
            throw new ArgumentException("Where nodes have heights, each needs a finite one.", nameof(nodes));

        if (samples is not null && samples.Space.IsVolume != (nodes.Z is not null))
            throw new InputException("The samples and the nodes must both have heights, or neither.");

        bool isSolid = settings.Model?.Structures.Any(structure => structure.Anisotropy?.IsSolid == true) == true;
        if (isSolid && samples is null && nodes.Z is null)
        {
            throw new InputException(
                "A variogram with a dip or a vertical range needs heights. Give --levels or --z-range, "
                    + "or leave those out."
            );
        }
    }

    private static void RequireInRange(SimulationSettings settings)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(settings.Neighbours, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(settings.Neighbours, Limits.LocalNeighbours);
        ArgumentOutOfRangeException.ThrowIfNegative(settings.TrendDegree);
        ArgumentNullException.ThrowIfNull(settings.Thresholds);
        ArgumentNullException.ThrowIfNull(settings.ClassModels);
        if (!Enum.IsDefined(settings.Kind))
            throw new ArgumentException($"{settings.Kind} is no Kind of simulation.", nameof(settings));
        if (
            !double.IsFinite(settings.Mean ?? 0)
            || !settings.Thresholds.Concat(settings.ClassModels.Keys).All(double.IsFinite)
        )
            throw new ArgumentException("The Mean and all thresholds must be finite.", nameof(settings));
    }

    private static void RequireCovariates(Sites nodes, Samples samples, Job job)
    {
        Covariate[] inTrend = [.. samples.Sites.WithRole(CovariateRole.Number, CovariateRole.Class)];
        if (inTrend.Length == 0)
            return;

        int unusable = nodes.Count - new TargetCovariates(inTrend, sources: []).Usable(nodes, job.Quiet()).Length;
        if (unusable > 0)
        {
            throw new InputException(
                $"At {Wording.Count(unusable, "node")} a covariate is missing, or its class has no sample. "
                    + "Leave such nodes out."
            );
        }
    }
}
