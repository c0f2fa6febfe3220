using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Variogrid.Algorithms.Barriers;
using Variogrid.Algorithms.Domains;
using Variogrid.Algorithms.Drifts;
using Variogrid.Algorithms.Kriging;
using Variogrid.Algorithms.Paths;
using Variogrid.Algorithms.Predicting;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Linear;

/// <summary>Inverse distance weighting with its power and its neighbourhood settled.</summary>
internal sealed record InverseDistanceModel(
    double Power,
    Neighbourhood Neighbourhood,
    bool Gradients,
    FittedErrors? Errors,
    double? Stretch = null
) : LinearModel(Errors)
{
    internal Kept<PathIndex>? Paths { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SetWeights(
        Weights weights,
        ReadOnlySpan<int> neighbours,
        ReadOnlySpan<double> squaredDistances,
        double power,
        double squaredResolution
    )
    {
        double nearest = double.PositiveInfinity;
        foreach (double squared in squaredDistances)
            nearest = double.MinNative(nearest, squared);
        if (nearest <= squaredResolution)
        {
            weights.Clear();
            weights.Add(neighbours[squaredDistances.IndexOf(nearest)], 1);
            return;
        }

        // Distances are taken relative to the shortest, so that no power overflows.
        var values = weights.Reset(neighbours);
        for (int i = 0; i < values.Length; i++)
            values[i] = nearest / squaredDistances[i];
        if (power != 2)
            TensorPrimitives.Pow(values, power / 2, values);
        weights.Normalise();
    }

    internal override Plan PlanFor(Places places, Job job)
    {
        if (places.Space.Walls is not null)
            return PlanAmongWalls(places, job);

        var seen = StretchedWeighting.Seen(places, Stretch);
        var byDistance = new ByDistance(new Domain(seen).Search(Neighbourhood), Power, places.Space.SquaredResolution);
        IWeighting weighting = Gradients ? new GradientWeighting(byDistance, seen) : byDistance;
        return new LinearPlan(places, StretchedWeighting.Around(weighting, seen), Errors);
    }

    internal override void Describe(Facts facts)
    {
        facts["neighbourhood"] = Neighbourhood.Describe();
        facts["power"] = Power;
        if (Stretch is double stretch)
            facts["vertical_stretch"] = stretch;
        base.Describe(facts);
    }

    protected override Drift? DriftOfVariogram(Places places) => CovariateDrift(places);

    private Plan PlanAmongWalls(Places places, Job job)
    {
        var paths = Paths?.For(places) ?? new PathIndex(places, Neighbourhood, job);
        var byPath = new PathWeighting(paths, Power, places.Space.SquaredResolution);
        var plan = new LinearPlan(places, Gradients ? new GradientWeighting(byPath, places) : byPath, errors: null);
        if (Errors is null)
            return plan;
        return new WalledErrors(plan, new WalledKriging(Errors.At(places), KrigingMean.Unknown, BendFit.Usual, job));
    }

    private sealed class ByDistance(NeighbourIndex index, double power, double squaredResolution) : IWeighting
    {
        public Weigh For(Sites targets, Points points, Request request, Job job)
        {
            var finder = index.FinderFor(points);
            return (target, weights) =>
            {
                var neighbours = finder.Find(target, request.LeftOutAt(target));
                SetWeights(weights, neighbours, finder.SquaredDistances, power, squaredResolution);
            };
        }
    }
}
