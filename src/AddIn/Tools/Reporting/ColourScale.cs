namespace Variogrid.Tools.Reporting;

/// <summary>Which values a colour bar spans, and how.</summary>
/// <param name="Ticks">Round values, ascending. The first and the last are the bar's ends.</param>
/// <param name="IsLogarithmic">Whether equal ratios take equal lengths.</param>
internal sealed record ColourScale(double[] Ticks, bool IsLogarithmic = false)
{
    // One cell in this many at either end may be a spike.
    private const int CellsPerOutlier = 200;

    // Spikes are passed over only if they would leave the other cells less than this share of the colours.
    private const double LeastShareOfColours = 0.5;

    // Values are skewed if their median lies in the lowest quarter of their range.
    private const double SkewedMedian = 0.25;

    // Over a smaller ratio a logarithmic bar has too few round ticks, and differs little from a linear one.
    private const double LeastLogRatio = 5;

    // No laboratory method spans more, and a model's tail towards zero would take all the colours.
    private const double MostLogRatio = 1e6;

    // As many labels as fit along the bar.
    private const int LinearSteps = 7;
    private const int MostTicks = 9;

    // A constant map still needs a range of colours. This share of its value is well above rounding.
    private const double LeastRelativeRange = 1e-6;

    // A value this close to a tick, in steps, is on it but for rounding.
    private const double Slack = 1e-6;

    private static readonly int[] RoundFactors = [1, 2, 5, 10];

    public double Low => Ticks[0];

    public double High => Ticks[^1];

    /// <summary>The least value, if it lies below the bar.</summary>
    public double? ClippedBelow { get; private init; }

    /// <summary>The greatest value, if it lies above the bar.</summary>
    public double? ClippedAbove { get; private init; }

    public static ColourScale Between(double low, double high, int steps) =>
        new([.. Enumerable.Range(0, steps + 1).Select(step => low + (high - low) * step / steps)]);

    /// <param name="shown">The values on the map.</param>
    /// <param name="measured">The samples, if the map is in their unit. Smoothing hides some of their skew.</param>
    public static ColourScale Of(double[] shown, double[]? measured = null)
    {
        double[] sorted = [.. shown.Where(double.IsFinite).DefaultIfEmpty()];
        Array.Sort(sorted);
        var scale = Logarithmic(sorted, measured) ?? Linear(sorted);
        return scale with
        {
            ClippedBelow = scale.Unclamped(sorted[0]) >= -Slack ? null : sorted[0],
            ClippedAbove = scale.Unclamped(sorted[^1]) <= 1 + Slack ? null : sorted[^1],
        };
    }

    /// <summary>As far below zero as above, and far enough for all the values.</summary>
    public static ColourScale AroundZero(double[] shown)
    {
        double reach = shown.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        return Linear(reach > 0 ? [-reach, reach] : [-1, 1]);
    }

    /// <summary>Whether none is negative, and most crowd at the low end of a wide range.</summary>
    public static bool AreSkewed(double[] values)
    {
        double[] sorted = [.. values.Where(double.IsFinite)];
        Array.Sort(sorted);
        return sorted is [>= 0 and var low, .., var high]
            && high > LeastLogRatio * low
            && sorted[sorted.Length / 2] - low < SkewedMedian * (high - low);
    }

    /// <summary>The least of 1, 2 and 5 times a power of ten that is no smaller.</summary>
    public static double RoundAbove(double value) => RoundNear(value).First(round => round >= value * (1 - Slack));

    public static double RoundBelow(double value) => RoundNear(value).Last(round => round <= value * (1 + Slack));

    /// <summary>How far along the bar a value lies, from 0 to 1.</summary>
    public double Share(double value) => IsLogarithmic && value <= 0 ? 0 : Math.Clamp(Unclamped(value), 0, 1);

    private double Unclamped(double value) =>
        IsLogarithmic ? Math.Log(value / Low) / Math.Log(High / Low) : (value - Low) / (High - Low);

    private static double[] RoundNear(double value)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return [.. RoundFactors.Select(factor => Wording.Rounded(factor * decade, 1))];
    }

    private static ColourScale Linear(double[] sorted)
    {
        var (low, high) = WithoutSpikes(sorted, value => value);
        double leastRange = low == 0 && high == 0 ? 1 : LeastRelativeRange * Math.Abs(low);
        high = Math.Max(high, low + leastRange);

        double step = RoundAbove((high - low) / LinearSteps);
        double first = Math.Floor(low / step + Slack);
        double last = Math.Ceiling(high / step - Slack);

        // Adding zero turns a negative zero into a plain one.
        return new([.. Enumerable.Range(0, (int)(last - first) + 1).Select(i => (first + i) * step + 0.0)]);
    }

    private static ColourScale? Logarithmic(double[] sorted, double[]? measured)
    {
        bool samplesAreSkewed = measured is not null && AreSkewed(measured);
        if (!samplesAreSkewed && !AreSkewed(sorted))
            return null;

        double[] positive = Array.FindAll(sorted, value => value > 0);
        if (2 * positive.Length <= sorted.Length)
            return null;

        var (low, high) = WithoutSpikes(positive, Math.Log);
        low = Math.Max(low, high / MostLogRatio);

        // A map that crosses zero has values as small as one likes, which mean nothing below the least sample.
        if (samplesAreSkewed && positive.Length < sorted.Length)
            low = Math.Max(low, measured!.Where(value => value > 0).Min());
        return high > LeastLogRatio * low ? new(LogTicks(low, high), IsLogarithmic: true) : null;
    }

    private static double[] LogTicks(double low, double high)
    {
        List<double> ticks = [RoundBelow(low)];
        while (ticks[^1] < high * (1 - Slack))
            ticks.Add(RoundAbove(ticks[^1] * 1.5));
        if (ticks.Count <= MostTicks)
            return [.. ticks];

        int first = (int)Math.Floor(Math.Log10(low) + Slack);
        int last = (int)Math.Ceiling(Math.Log10(high) - Slack);
        return [.. Enumerable.Range(first, last - first + 1).Select(power => Math.Pow(10, power))];
    }

    private static (double Low, double High) WithoutSpikes(double[] sorted, Func<double, double> along)
    {
        int outliers = sorted.Length / CellsPerOutlier;
        var (low, high) = (sorted[outliers], sorted[^(1 + outliers)]);
        double bulk = along(high) - along(low);
        bool areWashedOut = bulk > 0 && bulk < LeastShareOfColours * (along(sorted[^1]) - along(sorted[0]));
        return areWashedOut ? (low, high) : (sorted[0], sorted[^1]);
    }
}
