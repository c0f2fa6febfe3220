namespace Variogrid.Algorithms.Automatic;

/// <summary>
/// The samples that say only on which side of their value the field lies: non-detects, and spikes at a bound such as
/// dry rain gauges or full cover.
/// </summary>
/// <param name="Sides">
/// For each sample: -1 if the field is at most its value, 1 if at least, and 0 if it is that.
/// </param>
/// <param name="Bounds">What no value of the map can pass.</param>
internal sealed record Censoring(int[] Sides, Bounds Bounds)
{
    // Fewer ties, or a smaller share, may be chance or rounding, and hardly bend a fit.
    private const int FewestInSpike = 3;
    private const double LeastSpikeShare = 0.05;

    // Rounded readings tie everywhere. A spike stands this many times above the commonest value between the ends.
    private const int SpikeOverOthers = 2;

    // Zeros that are this share of the samples are a spike even among small counts.
    private const double ManyZeros = 0.25;

    // With fewer different readings between the ends, the values are scores or classes, and every one is a spike.
    private const int FewestBetween = 3;

    /// <summary>Their indices, ascending.</summary>
    public int[] Samples { get; } = Arrays.IndicesWhere(Sides.Length, i => Sides[i] != 0);

    public bool IsEmpty => Samples.Length == 0;

    public static Censoring Of(Samples samples)
    {
        var values = samples.Values;
        bool IsNonDetect(int sample) => samples.BelowLimit?[sample] ?? false;
        var bounds = SpikeBounds(values.Take(Arrays.IndicesWhere(values.Length, i => !IsNonDetect(i))));

        int SideOf(int sample)
        {
            if (IsNonDetect(sample) || values[sample] == bounds.Low)
                return -1;
            return values[sample] == bounds.High ? 1 : 0;
        }

        int[] sides = [.. Enumerable.Range(0, values.Length).Select(SideOf)];
        if (samples.BelowLimit is null)
            return new Censoring(sides, bounds);

        // A non-detect may lie below any reading, but a concentration is never negative.
        double floor = values.Min() >= 0 ? 0 : Bounds.None.Low;
        return new Censoring(sides, new Bounds(floor, bounds.High));
    }

    /// <summary>How far off a prediction of a sample is. For a censored one, only the wrong side counts.</summary>
    public double Error(int sample, double value, double prediction)
    {
        double error = value - prediction;
        return Sides[sample] * error < 0 ? 0 : error;
    }

    /// <summary>Tells of each spike that has become a limit.</summary>
    public void Report(double[] values, Job job)
    {
        foreach (var (bound, end) in new[] { (Bounds.Low, "least"), (Bounds.High, "greatest") })
        {
            int tied = values.Count(value => value == bound);
            if (tied > 0 && Samples.Any(sample => values[sample] == bound))
            {
                job.Notice(
                    $"{tied} of {values.Length} samples have the {end} value, {Wording.Exact(bound)}. It is "
                        + "taken as a limit that the map reaches but never passes, like no rain or a detection limit."
                );
            }
        }
    }

    private static Bounds SpikeBounds(double[] readings)
    {
        var counts = readings.CountBy(value => value).OrderBy(tie => tie.Key).ToArray();
        if (counts.Length < 2)
            return Bounds.None;

        bool isManyZeros = counts[0].Key == 0 && counts[0].Value >= ManyZeros * readings.Length;
        if (counts.Length < FewestBetween + 2)
        {
            // A few wet gauges among dry ones are amounts still. Many of one other value are a yes or a no.
            bool isYesOrNo = counts.Length == 2 && counts[1].Value >= FewestInSpike;
            bool isDry = isManyZeros && !isYesOrNo && counts[0].Value >= FewestInSpike;
            return isDry ? Bounds.None with { Low = 0 } : Bounds.None;
        }

        int commonestBetween = counts[1..^1].Max(tie => tie.Value);
        bool IsSpike(KeyValuePair<double, int> end)
        {
            bool isLarge = end.Value >= Math.Max(FewestInSpike, LeastSpikeShare * readings.Length);
            return isLarge && ((isManyZeros && end.Key == 0) || end.Value >= SpikeOverOthers * commonestBetween);
        }

        return new Bounds(
            IsSpike(counts[0]) ? counts[0].Key : Bounds.None.Low,
            IsSpike(counts[^1]) ? counts[^1].Key : Bounds.None.High
        );
    }
}
