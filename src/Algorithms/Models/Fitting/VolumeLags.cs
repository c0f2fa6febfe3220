using MathNet.Numerics.Statistics;

namespace Variogrid.Algorithms.Variography;

/// <summary>
/// The lags of a volume: level ones, and vertical ones of a size of their own. Angles are taken with the heights
/// stretched, so a pair counts as level if its rise matters little beside its run, whatever the unit of either.
/// </summary>
internal static class VolumeLags
{
    // A hole of few samples gets lags over this many of its gaps, or all of them, as half its length would show no
    // shape.
    private const int LeastGaps = 5;

    // As on a map, pairs of the two ends say little.
    private const double LengthOverCutoff = 2;

    // Together with the level and the vertical, the cones around these fill most of the sphere.
    private const double InclinedTolerance = 15;
    private static readonly double[] InclinedDips = [-60, -30, 30, 60];

    // The first that gives as many pairs as there are samples is taken. Upright holes need only the narrowest.
    private static readonly double[] Tolerances = [7.5, 22.5, 45];

    /// <summary>The level lags, any inclined ones, and then the vertical ones, all in the samples' own frame.</summary>
    public static List<Lag> Compute(Samples samples, ExperimentalVariogram settings, double stretch, Job job)
    {
        var stretched = VerticalStretch.Applied(samples, stretch);
        var plain = settings with { Stretch = null };
        double width = samples.Space.Flatten(samples.Points).Diameter();
        double depth = stretch * VerticalCutoff(samples.Places);

        var lags = new List<Lag>();
        if (width > 0)
        {
            double usual = Math.Max(width / ExperimentalVariogram.DiagonalOverCutoff, settings.LagWidth ?? 0);
            var level = plain with { Cutoff = settings.Cutoff ?? usual };

            // However small the stretch, a level pair must not span much of the volume's depth.
            var steep = VerticalStretch.Applied(samples, Math.Max(stretch, VerticalStretch.FirstGuess(samples.Points)));
            lags.AddRange(Narrowest(level with { Dip = 0 }, steep, job));
            foreach (double dip in settings.HasInclined ? InclinedDips : [])
                lags.AddRange((level with { Dip = dip, DipTolerance = InclinedTolerance }).Compute(stretched, job));
        }
        if (depth > 0)
        {
            var vertical = plain with { Cutoff = depth, LagWidth = null, Azimuths = [], Dip = Lag.Upright };
            lags.AddRange(Narrowest(vertical, stretched, job));
        }
        return lags.ConvertAll(lag => Unstretched(lag, stretch));
    }

    private static IReadOnlyList<Lag> Narrowest(ExperimentalVariogram settings, Samples samples, Job job)
    {
        IReadOnlyList<Lag> lags = [];
        foreach (double tolerance in Tolerances)
        {
            lags = (settings with { DipTolerance = tolerance }).Compute(samples, job);
            if (lags.Sum(lag => lag.Pairs) >= samples.Count)
                break;
        }
        return lags;
    }

    private static double VerticalCutoff(Places places)
    {
        double[] heights = places.Points.Z!;
        int[] holes = Holes.Of(places) ?? new int[places.Count];
        var profiles = Arrays.Indices(places.Count).GroupBy(i => holes[i], i => heights[i]);
        double[][] sorted =
        [
            .. profiles.Select(hole => hole.Distinct().Order().ToArray()).Where(hole => hole.Length > 1),
        ];
        if (sorted.Length == 0)
            return 0;

        double length = sorted.Select(hole => hole[^1] - hole[0]).Median();
        double gap = sorted.SelectMany(hole => hole.Skip(1).Zip(hole, (upper, lower) => upper - lower)).Median();
        return Math.Max(length / LengthOverCutoff, Math.Min(length, LeastGaps * gap));
    }

    private static Lag Unstretched(Lag lag, double stretch)
    {
        var (sin, cos) = double.SinCosPi(lag.Dip!.Value / 180);
        return lag with
        {
            Distance = lag.Distance * double.Hypot(cos, sin / stretch),
            Dip = 180 * double.Atan2Pi(sin / stretch, cos),
            Stretch = stretch,
        };
    }
}
