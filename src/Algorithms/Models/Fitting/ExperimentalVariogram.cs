using Variogrid.Algorithms.Drifts;

namespace Variogrid.Algorithms.Variography;

/// <summary>How to group pairs of samples into lags: (0, width], (width, 2 width], ... up to the cutoff.</summary>
public sealed record ExperimentalVariogram
{
    /// <summary>gstat's default, so that the two give the same lags.</summary>
    internal const int DefaultLagCount = 15;

    /// <summary>Also gstat's default. Longer lags pair only the edges of the area with each other.</summary>
    internal const double DiagonalOverCutoff = 3;

    // Cressie and Hawkins (1980): for N Gaussian pairs, their fourth power is biased by a factor of 0.457 + 0.494 / N.
    private const double RobustBias = 0.457;
    private const double RobustBiasOfOnePair = 0.494;

    // Every pair of about 30,000 samples. More would cost time and hardly change a lag.
    private const double DefaultPairBudget = 5e8;

    // Looking for a wall between two samples costs far more than measuring the pair.
    private const double PairBudgetAmongWalls = 2e7;

    // Their 8 million pairs are quick to count, and enough to tell what share of all pairs is within the cutoff.
    private const int Probes = 4000;

    // Any fixed seed makes the subset the same on every run.
    private const int SubsetSeed = 1;

    /// <summary>The longest distance; by default a third of the diagonal of the samples' box.</summary>
    public double? Cutoff { get; init; }

    /// <summary>By default a fifteenth of the cutoff.</summary>
    public double? LagWidth { get; init; }

    /// <summary>
    /// Directions in degrees clockwise from north, each with lags of its own; none for one omnidirectional set.
    /// </summary>
    public IReadOnlyList<double> Azimuths { get; init; } = [];

    /// <summary>How many degrees a pair may lie to either side of a direction.</summary>
    public double AngleTolerance { get; init; } = 22.5;

    /// <summary>How a lag's semivariance is estimated.</summary>
    public Estimator Estimator { get; init; }

    /// <summary>Above 0, the variogram is of the least-squares residuals from a polynomial of this degree.</summary>
    public int TrendDegree { get; init; }

    /// <summary>
    /// The most pairs to visit. Beyond it, a fixed random subset of the samples stands in for them all.
    /// </summary>
    internal double PairBudget { get; init; } = DefaultPairBudget;

    /// <summary>
    /// Where set, a volume gets level and vertical lags apart, classed under this factor on its heights. The cutoff,
    /// the width and the azimuths are then those of the level ones.
    /// </summary>
    internal double? Stretch { get; init; }

    /// <summary>With a <see cref="Stretch"/>: whether each azimuth also gets lags that rise and that fall.</summary>
    internal bool HasInclined { get; init; }

    /// <summary>Where set, only pairs count that point downward by about so many degrees.</summary>
    internal double? Dip { get; init; }

    /// <summary>How many degrees a pair may lie from that.</summary>
    internal double DipTolerance { get; init; }

    /// <summary>The lags that hold a pair, by direction and then by distance.</summary>
    public IReadOnlyList<Lag> Compute(Samples samples, Job job)
    {
        if (samples.Count < 2)
            return [];
        if (Stretch is double stretch)
            return VolumeLags.Compute(samples, this, stretch, job);

        double cutoff = Cutoff ?? Math.Max(DefaultCutoff(samples.Places), LagWidth ?? 0);
        double width = LagWidth ?? cutoff / DefaultLagCount;
        CheckLags(cutoff, width);

        if (TrendDegree > 0)
            samples = samples.With(new Drift(samples.Places, TrendDegree).Residuals(samples.Values));
        samples = WithinBudget(samples, cutoff, job);

        var sums = new PairCounter(samples, this, cutoff, width).Count(job);
        return ToLags(sums);
    }

    internal static double DefaultCutoff(Places places) => places.Points.Diameter() / DiagonalOverCutoff;

    /// <summary>The same, but for a volume with its level and vertical lags apart.</summary>
    internal ExperimentalVariogram SuitedTo(Samples samples, Job job) =>
        samples.Space.IsVolume && Stretch is null
            ? this with
            {
                Stretch = VerticalStretch.Further(samples, job),
            }
            : this;

    private static void CheckLags(double cutoff, double width)
    {
        if (!(cutoff > 0 && width > 0))
            throw new InputException("--cutoff and --lag-width must be above 0.");
        if (cutoff / width > Limits.Lags)
        {
            throw new InputException(
                $"A lag width of {Wording.Exact(width)} gives {Wording.Count(cutoff / width, "lag")}; "
                    + $"the limit is {Limits.Lags}. "
                    + $"Give a larger --lag-width, such as {Wording.Brief(cutoff / DefaultLagCount)}."
            );
        }
    }

    private List<Lag> ToLags(PairSums[][] byDirection)
    {
        var lags = new List<Lag>();
        for (int direction = 0; direction < byDirection.Length; direction++)
        {
            double? azimuth = Azimuths.Count > 0 ? Azimuths[direction] : null;
            foreach (var sums in byDirection[direction])
            {
                if (sums.Pairs > 0)
                    lags.Add(
                        new Lag(sums.Distance / sums.Pairs, Semivariance(sums), (long)sums.Pairs, azimuth) { Dip = Dip }
                    );
            }
        }
        return lags;
    }

    private double Semivariance(PairSums sums)
    {
        double meanDifference = sums.Difference / sums.Pairs;
        if (Estimator == Estimator.Matheron)
            return meanDifference / 2;

        double bias = RobustBias + RobustBiasOfOnePair / sums.Pairs;
        return Math.Pow(meanDifference, 4) / bias / 2;
    }

    private Samples WithinBudget(Samples samples, double cutoff, Job job)
    {
        double allPairs = PairsAmong(samples.Count);
        double budget = samples.Space.Walls is null ? PairBudget : Math.Min(PairBudget, PairBudgetAmongWalls);
        if (allPairs <= budget)
            return samples;

        // Keeping a share of the samples keeps its square of the pairs.
        double pairsWithinCutoff = ShareWithin(cutoff, samples, job) * allPairs;
        double keptShare = Math.Sqrt(budget / pairsWithinCutoff);
        if (keptShare >= 1)
            return samples;

        var random = new Random(SubsetSeed);
        var subset = samples.Take(Arrays.IndicesWhere(samples.Count, _ => random.NextDouble() < keptShare));
        job.Notice(
            $"The variogram uses a random {Wording.Count(subset.Count, "sample")} of {samples.Count}: "
                + $"about {Wording.Count(budget, "pair")}."
        );
        return subset;
    }

    /// <summary>Estimates the share of all pairs that lie within the cutoff, hidden or not. It is never 0.</summary>
    private static double ShareWithin(double cutoff, Samples samples, Job job)
    {
        var probes = samples.Take(Arrays.Spread(samples.Count, Probes));
        if (probes.Space.Walls is not null)
            probes = probes.In(probes.Space.WithWalls(null));
        var counter = new PairCounter(probes, new ExperimentalVariogram(), cutoff, width: cutoff);
        var onlyLag = counter.Count(job.Quiet())[0][0];
        return (onlyLag.Pairs + 1) / PairsAmong(probes.Count);
    }

    private static double PairsAmong(int count) => 0.5 * count * count;
}
