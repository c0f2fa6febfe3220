using System.Numerics.Tensors;
using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Kriging;
using Variogrid.Algorithms.Linear;
using Variogrid.Algorithms.Search;

namespace Variogrid.Algorithms.Regression;

/// <summary>A polynomial fitted around each target, with tricube weights that reach 0 just beyond the farthest neighbour (loess).</summary>
public sealed record LocalRegressionMethod : LinearMethod
{
    /// <summary>The degree of the polynomial.</summary>
    public int TrendDegree { get; init; } = 1;

    /// <summary>By default the nearest 12, or four for each term where that is more. A radius alone takes all samples within it.</summary>
    public Neighbourhood Neighbourhood { get; init; } = new();

    /// <inheritdoc/>
    public override Surface Fit(Samples samples, Job job)
    {
        var powers = PolynomialTerms.Powers(TrendDegree, withZ: false);
        var neighbourhood = Neighbourhood.Resolve(
            double.IsFinite(Neighbourhood.Radius) && Neighbourhood.Sectors == 1 ? Neighbourhood.All : Math.Max(Neighbourhood.UsualCount, 4 * powers.Length));
        if (neighbourhood.TakesAll(samples.Count)) RequireFewEnoughForVariance(samples.Count);
        job.Record("neighbourhood", neighbourhood.Describe());
        return new LinearSurface(samples, new Weighting(samples, neighbourhood, powers, job), ResolveErrors(samples, job));
    }

    private sealed class Weighting(Samples samples, Neighbourhood neighbourhood, (int X, int Y, int Z)[] powers, Job job) : IWeighting
    {
        // The farthest neighbour keeps a trace of weight, so that as many samples count as were asked for.
        private const double Beyond = 1.02, MostAmplification = 1e3;

        private readonly NeighbourIndex index = new(samples, neighbourhood);

        public Weigh For(Sites targets, Points points)
        {
            var (finder, fit, terms) = (index.FinderFor(points), new WeightedFit(), new double[powers.Length]);
            return (target, weights) =>
            {
                var neighbours = finder.Find(target, targets.LeftOutAt(target));
                if (neighbours.IsEmpty) return;
                bool byRadius = double.IsFinite(neighbourhood.Radius) && neighbours.Length < neighbourhood.Count;
                double bandwidth = Beyond * (byRadius ? neighbourhood.Radius : Math.Sqrt(TensorPrimitives.Max(finder.SquaredDistances))) + 1e-300;
                var (east, north) = samples.Space.Compass(points[target]);
                fit.Reset(neighbours.Length, terms.Length);
                for (int i = 0; i < neighbours.Length; i++)
                {
                    var offset = 1 / bandwidth * (samples.Points[neighbours[i]] - points[target]);
                    for (int j = 0; j < powers.Length; j++) terms[j] = PolynomialTerms.Power(offset.Dot(east), powers[j].X) * PolynomialTerms.Power(offset.Dot(north), powers[j].Y);
                    fit.SetRow(i, PolynomialTerms.Power(1 - PolynomialTerms.Power(offset.Length, 3), 3), terms);
                }
                fit.Factor();
                Array.Clear(terms);
                terms[0] = 1;
                if (!fit.Weights(terms, weights.Reset(neighbours), MostAmplification)) Drift.TallyLost(1, job);
            };
        }
    }
}
