using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Dates;
using Variogrid.Algorithms.Numerics;
using Variogrid.Algorithms.Predicting;

namespace Variogrid.Tools.Dating;

/// <summary>
/// Lets blocks and polygons each have their own date. They are averaged in batches, and a dated surface takes the
/// areas of only one date at a time.
/// </summary>
internal sealed class OwnDates(Predictor dated) : WrapperPredictor(dated)
{
    public static Surface Of(Surface dated) =>
        new PreparedSurface(
            new OwnDates(dated.Predictor),
            dated.Model,
            new Job(),
            dated.Grain is null ? null : new Lazy<Grain>(dated.Grain)
        );

    public override Estimates Predict(Sites targets, Request request, Job job) => Inner.Predict(targets, request, job);

    public override double[] VariancesOf(Sums sums, Job job)
    {
        double[] days = Days.At(sums.Points)!;
        int[] filled = Arrays.IndicesWhere(sums.Count, sum => sums.Starts[sum] < sums.Starts[sum + 1]);

        var variances = new double[sums.Count];
        foreach (int[] some in filled.GroupBy(sum => days[sums.Starts[sum]]).Select(date => date.ToArray()))
        {
            foreach (var (sum, variance) in some.Zip(Inner.VariancesOf(Only(sums, some), job)))
                variances[sum] = variance;
        }
        return variances;
    }

    private static Sums Only(Sums sums, int[] wanted)
    {
        int[] points = Arrays.Indices(sums.Points.Count);
        var parts = Array.ConvertAll(wanted, sum => (sums.Points.Take(points[sums[sum]]), sums.Shares[sums[sum]]));
        return Sums.Of(parts) with { Gaps = sums.Gaps?.Take(wanted), IsOneArea = sums.IsOneArea };
    }
}
