using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Multivariate;

/// <summary>
/// The lags of two variables. Where they share too few places, these are cross-covariances instead of semivariances.
/// </summary>
internal sealed record CrossLags(int First, int Second, IReadOnlyList<Lag> Lags, bool AreCovariances);

/// <summary>
/// Experimental variograms of several variables. A cross term comes from the direct variograms of a sum and of a
/// difference, so one pair counter serves for all.
/// </summary>
internal static class CrossVariograms
{
    // With fewer shared places, a lag would hold only a handful of pairs.
    private const int EnoughShared = 20;

    /// <summary>The direct and cross variograms of variables that are all in one frame.</summary>
    public static CrossLags[] Compute(IReadOnlyList<Variable> variables, ExperimentalVariogram settings, Job job)
    {
        double cutoff = settings.Cutoff ?? ExperimentalVariogram.DefaultCutoff(variables[0].Samples.Places);
        var direct = settings.Stretch is null ? settings with { Cutoff = cutoff } : settings;

        // Only squared differences can be added and subtracted.
        var cross = direct with { Estimator = Estimator.Matheron };

        var variograms = new List<CrossLags>();
        foreach (var (first, second) in Coregionalisation.Pairs(variables.Count))
        {
            if (first == second)
            {
                var lags = direct.Compute(variables[first].Samples, job);
                variograms.Add(new CrossLags(first, second, lags, AreCovariances: false));
            }
            else
            {
                variograms.Add(Cross(variables, first, second, cross, job));
            }
        }
        return [.. variograms];
    }

    /// <summary>
    /// For each sample of <paramref name="samples"/>, the one of <paramref name="other"/> at the same place, or -1.
    /// </summary>
    public static int[] Twins(Samples samples, Samples other)
    {
        var finder = NeighbourIndex.ForCoincidence(other.Places).FinderFor(samples.Points);
        return Array.ConvertAll(Arrays.Indices(samples.Count), i => finder.Find(i) is [int twin] ? twin : -1);
    }

    private static CrossLags Cross(
        IReadOnlyList<Variable> variables,
        int first,
        int second,
        ExperimentalVariogram settings,
        Job job
    )
    {
        var a = ScaledSamples.Of(variables[first].Samples);
        var b = ScaledSamples.Of(variables[second].Samples);
        int[] twins = Twins(a.Samples, b.Samples);
        int[] shared = Arrays.IndicesWhere(twins.Length, i => twins[i] >= 0);

        int largerCount = Math.Max(a.Samples.Count, b.Samples.Count);
        if (shared.Length >= Math.Min(EnoughShared, largerCount))
        {
            double[] valuesOfB = b.Samples.Values.Take(twins.Take(shared));
            var semivariances = CrossSemivariances(a.Take(shared), valuesOfB, b.Deviation, settings, job);
            return new CrossLags(first, second, semivariances, AreCovariances: false);
        }

        job.Notice(
            $"{variables[first].Name} and {variables[second].Name} share only {Wording.Count(shared.Length, "place")}, "
                + "so their cross-covariance was used in place of a cross-variogram."
        );
        int[] unshared = Arrays.IndicesWhere(twins.Length, i => twins[i] < 0);
        var covariances = unshared.Length > 0 ? CrossCovariances(a.Take(unshared), b, settings, job) : [];
        return new CrossLags(first, second, covariances, AreCovariances: true);
    }

    // The semivariances of the sum and of the difference differ by four times the cross term.
    private static List<Lag> CrossSemivariances(
        ScaledSamples a,
        double[] valuesOfB,
        double deviationOfB,
        ExperimentalVariogram settings,
        Job job
    )
    {
        IReadOnlyList<Lag> LagsOfCombination(double sign)
        {
            double[] combined =
            [
                .. a.Samples.Values.Zip(valuesOfB, (x, y) => x / a.Deviation + sign * y / deviationOfB),
            ];
            return settings.Compute(a.Samples.With(combined, errorVariances: null), job.Quiet());
        }

        var lags = new List<Lag>();
        foreach (var (sum, difference) in LagsOfCombination(+1).Zip(LagsOfCombination(-1)))
        {
            double standardised = (sum.Semivariance - difference.Semivariance) / 4;
            lags.Add(sum with { Semivariance = standardised * a.Deviation * deviationOfB });
        }
        return lags;
    }

    // In the union of two sets of places, flipping the sign of one changes only the pairs between the sets: each one's
    // semivariance, by twice the product of its values.
    private static List<Lag> CrossCovariances(ScaledSamples a, ScaledSamples b, ExperimentalVariogram settings, Job job)
    {
        var sites = Sites.Join(a.Samples.Sites with { Covariates = [] }, b.Samples.Sites);
        var options = new SampleOptions { Globe = a.Samples.Space.Globe };
        var withoutTrend = settings with { TrendDegree = 0 };
        IReadOnlyList<Lag> LagsOfUnion(double[] valuesOfA, double[] valuesOfB)
        {
            var union = Samples.Create(sites, [.. valuesOfA, .. valuesOfB], job.Quiet(), options);
            return withoutTrend.Compute(union, job.Quiet());
        }

        // Between 0 and √2 the semivariance is 1, so these lags hold the share of their pairs that join the sets.
        var mixedShares = LagsOfUnion(new double[a.Samples.Count], Arrays.Filled(b.Samples.Count, Math.Sqrt(2)));
        var flippedLags = LagsOfUnion(a.Scores(+1), b.Scores(-1));
        var plainLags = LagsOfUnion(a.Scores(+1), b.Scores(+1));

        var lags = new List<Lag>();
        foreach (var (flipped, plain, mixed) in flippedLags.Zip(plainLags, mixedShares))
        {
            double share = mixed.Semivariance;
            if (share == 0)
                continue;

            double correlation = (flipped.Semivariance - plain.Semivariance) / 2 / share;
            long pairs = (long)Math.Round(flipped.Pairs * share);
            lags.Add(flipped with { Semivariance = correlation * a.Deviation * b.Deviation, Pairs = pairs });
        }
        return lags;
    }

    /// <summary>Some of a variable's samples, with the standard deviation of them all.</summary>
    private sealed record ScaledSamples(Samples Samples, double Deviation)
    {
        public static ScaledSamples Of(Samples samples) => new(samples, samples.Values.Spread());

        public ScaledSamples Take(int[] indices) => this with { Samples = Samples.Take(indices) };

        /// <summary>How many standard deviations each value lies from their mean, times a sign.</summary>
        public double[] Scores(double sign)
        {
            double mean = Samples.Values.Average();
            return Array.ConvertAll(Samples.Values, value => sign * (value - mean) / Deviation);
        }
    }
}
