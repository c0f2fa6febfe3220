using System.Numerics;
using System.Runtime.CompilerServices;

namespace Variogrid.Algorithms.Automatic;

/// <summary>
/// Several candidates' scores at some targets, as one distribution for each. Candidates on one scale are pooled into a
/// normal distribution, whose variance includes their disagreement; the quantiles of different scales are averaged.
/// </summary>
internal sealed class Ensemble
{
    private readonly Pool[] pools;

    private Ensemble(Pool[] pools) => this.pools = pools;

    public int Count => pools[0].Means.Length;

    /// <summary>Whether every distribution is normal, apart from any calibration.</summary>
    public bool IsNormal => pools is [{ Scale.IsPlain: true }];

    /// <param name="members">The candidates, whose weights sum to 1.</param>
    /// <param name="scores">
    /// Each one's estimates. Without variances, only a normal ensemble's median has a meaning.
    /// </param>
    public static Ensemble Of(Standing[] members, Estimates[] scores)
    {
        var byScale = Arrays.Indices(members.Length).GroupBy(k => members[k].Candidate.Outline.Scale);
        return new Ensemble([.. byScale.Select(alike => Pool.Of(members.Take([.. alike]), scores.Take([.. alike])))]);
    }

    /// <summary>One model's scores, with their variances.</summary>
    public static Ensemble Of(ValueScale scale, Estimates scores) =>
        new([new Pool(scale, Weight: 1, scores.Prediction, Array.ConvertAll(scores.Variance!, Math.Sqrt))]);

    /// <summary>Where the ensemble <see cref="IsNormal"/>, its standard deviation.</summary>
    public double Deviation(int target) => pools[0].Deviations[target];

    public double Quantile(int target, double score) => Quantiles(target, new Lanes(score))[0];

    /// <summary>The values that lie so many standard deviations from a target's middle score.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Quantiles(int target, Lanes scores)
    {
        // Measured from the first, so that pools which agree, as they do at a bound, give exactly that value.
        var first = pools[0].Quantiles(target, scores);
        var average = first;
        for (int k = 1; k < pools.Length; k++)
            average += pools[k].Weight * (pools[k].Quantiles(target, scores) - first);
        return average;
    }

    private sealed record Pool(ValueScale Scale, double Weight, double[] Means, double[] Deviations)
    {
        public static Pool Of(Standing[] members, Estimates[] scores)
        {
            double weight = members.Sum(member => member.Weight);
            var means = new double[scores[0].Count];
            var deviations = new double[means.Length];
            for (int target = 0; target < means.Length; target++)
            {
                double first = scores[0].Prediction[target];
                double mean = first;
                for (int k = 1; k < members.Length; k++)
                    mean += members[k].Weight / weight * (scores[k].Prediction[target] - first);

                double variance = 0;
                for (int k = 0; k < members.Length; k++)
                {
                    double disagreement = scores[k].Prediction[target] - mean;
                    double own = scores[k].Variance?[target] ?? 0;
                    variance += members[k].Weight / weight * (own + disagreement * disagreement);
                }
                means[target] = mean;
                deviations[target] = Math.Sqrt(variance);
            }
            return new Pool(members[0].Candidate.Outline.Scale, weight, means, deviations);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes Quantiles(int target, Lanes scores) =>
            Scale.Back(new Lanes(Means[target]) + Deviations[target] * scores);
    }
}
