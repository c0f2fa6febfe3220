using Variogrid.Algorithms.Domains;
using Variogrid.Algorithms.Predicting;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Linear;

/// <summary>A moving mean or median with its neighbourhood settled.</summary>
internal sealed record MovingAverageModel(
    Statistic Statistic,
    Neighbourhood Neighbourhood,
    FittedErrors? Errors,
    double? Stretch = null
) : LinearModel(Errors)
{
    internal override Plan PlanFor(Places places, Job job)
    {
        var seen = StretchedWeighting.Seen(places, Stretch);
        var index = new Domain(seen).Search(Neighbourhood);
        var shortcut = Neighbourhood.IsGlobal(places.Count) ? Plan.Of(values => new Constant(values, Statistic)) : null;
        Plan PlanOf(IWeighting weighting) =>
            new LinearPlan(places, StretchedWeighting.Around(weighting, seen), Errors) { Shortcut = shortcut };

        return Statistic == Statistic.Mean
            ? PlanOf(new EqualWeights(index))
            : Plan.Of(values => PlanOf(new MiddleSamples(index, values)).For(values));
    }

    internal override void Describe(Facts facts)
    {
        facts["neighbourhood"] = Neighbourhood.Describe();
        if (Stretch is double stretch)
            facts["vertical_stretch"] = stretch;
        base.Describe(facts);
    }

    private sealed class EqualWeights(NeighbourIndex index) : IWeighting
    {
        public Weigh For(Sites targets, Points points, Request request, Job job)
        {
            var finder = index.FinderFor(points);
            return (target, weights) =>
            {
                var neighbours = finder.Find(target, request.LeftOutAt(target));
                weights.Reset(neighbours).Fill(1.0 / neighbours.Length);
            };
        }
    }

    // A median is the middle sample or two, which can be found as weights although they depend on the values.
    private sealed class MiddleSamples(NeighbourIndex index, double[] values) : IWeighting
    {
        public Weigh For(Sites targets, Points points, Request request, Job job)
        {
            var finder = index.FinderFor(points);
            var ranked = new List<int>();
            Comparison<int> byValue = (first, second) => values[first].CompareTo(values[second]);
            return (target, weights) =>
            {
                ranked.Clear();
                ranked.AddRange(finder.Find(target, request.LeftOutAt(target)));
                if (ranked.Count == 0)
                    return;

                ranked.Sort(byValue);
                weights.Add(ranked[(ranked.Count - 1) / 2], 0.5);
                weights.Add(ranked[ranked.Count / 2], 0.5);
            };
        }
    }

    /// <summary>The statistic of all the samples, which is the same everywhere.</summary>
    private sealed class Constant(double[] values, Statistic statistic) : Predictor
    {
        private readonly double[] sorted = [.. values.Order()];
        private readonly double mean = values.Average();

        public override bool HasVariance => false;

        public override Estimates Predict(Sites targets, Request request, Job job)
        {
            double ofAll = statistic == Statistic.Mean ? mean : Median(sorted.Length, rank => sorted[rank]);
            return new Estimates(Arrays.Filled(targets.Count, ofAll), null);
        }

        public override Estimates LeaveOneOut(Request request, Job job) => new(Array.ConvertAll(values, Without), null);

        private static double Median(int count, Func<int, double> ranked) =>
            (ranked((count - 1) / 2) + ranked(count / 2)) / 2;

        private double Without(double value)
        {
            int others = sorted.Length - 1;
            if (others == 0)
                return double.NaN;
            if (statistic == Statistic.Mean)
                return mean + (mean - value) / others;
            return Median(others, rank => sorted[rank] < value ? sorted[rank] : sorted[rank + 1]);
        }
    }
}
