using MathNet.Numerics.Statistics;
using Variogrid.Algorithms.Systems;
using Variogrid.Algorithms.Transforms;

namespace Variogrid.Algorithms.Automatic;

/// <summary>The samples, with what all candidates need to know of how they were taken.</summary>
internal sealed class Survey
{
    // Beyond this, dense samples are seldom clusters, and declustering them is slow.
    private const int MostToDecluster = 3000;

    // Lines are contours if this share of the samples have their line's commonest value. A few are traced wrongly.
    private const double ShareAtLevel = 0.8;

    // A dozen variograms are fitted, and the trials have the last word, so each fit can be rougher than a lone one.
    private const int MostTerms = 1500;

    private readonly Lazy<HeldOutSamples> aroundCensored;

    private Survey(Samples samples, Censoring censoring, Whitener whitener, double[] tellingValues)
    {
        Samples = samples;
        Censoring = censoring;
        Whitener = whitener;
        TellingValues = tellingValues;
        bool isOpenMap = samples.Space is { Walls: null, IsVolume: false };
        HasLineErrors = Lines is not null && isOpenMap && !AreLevel(Lines, samples.Values);
        aroundCensored = new Lazy<HeldOutSamples>(() => HeldOutSamples.EachAlone(samples.Places, censoring.Samples));
    }

    public Samples Samples { get; }

    /// <summary>
    /// The values as far as they tell the size of things. A high detection limit tells only of the laboratory, so no
    /// non-detect counts as more than the median.
    /// </summary>
    public double[] TellingValues { get; }

    public Censoring Censoring { get; }

    public Whitener Whitener { get; }

    /// <summary>Each sample's survey line, where they were taken along lines.</summary>
    public int[]? Lines => Samples.Places.Lines;

    /// <summary>
    /// Whether each line may have an error of its own. Along a contour, that would explain everything, and what a
    /// borehole's samples share belongs to the ground.
    /// </summary>
    public bool HasLineErrors { get; }

    /// <summary>The censored samples, each with its neighbours.</summary>
    public HeldOutSamples AroundCensored => aroundCensored.Value;

    /// <summary>The area that each sample stands for, up to a factor.</summary>
    public static double[] AreaWeights(Places places) =>
        places.Count <= MostToDecluster ? Declustering.Weights(places, cellSize: null) : Arrays.Filled(places.Count, 1);

    public static Survey Of(Samples samples, int[]? lines, Job job)
    {
        var places = samples.Places.WithLines(lines);
        return new Survey(
            new Samples(places, samples.Values),
            Censoring.Of(samples),
            Whitener.For(places, job, MostTerms),
            TellingValuesOf(samples)
        );
    }

    /// <inheritdoc cref="TellingValues"/>
    public static double[] TellingValuesOf(Samples samples)
    {
        double median = samples.Values.Median();
        double Telling(double value, int sample) =>
            samples.BelowLimit?[sample] == true ? Math.Min(value, median) : value;
        return [.. samples.Values.Select(Telling)];
    }

    private static bool AreLevel(int[] lines, double[] values)
    {
        var byLine = lines.Zip(values, (line, value) => (line, value)).GroupBy(each => each.line, each => each.value);
        int atLevel = byLine.Sum(line => line.CountBy(value => value).Max(tie => tie.Value));
        return atLevel >= ShareAtLevel * values.Length;
    }
}
