using Variogrid.Algorithms.Drifts;

namespace Variogrid.Algorithms.Dates;

/// <summary>
/// The terms of a date's mean: 1 for its level, and then any powers and covariates, each centred and scaled over all
/// the samples so that one prior suits them all.
/// </summary>
internal sealed class DatedTerms
{
    // A term that varies by a smaller share of its size is constant but for rounding.
    private const double LeastVariation = 1e-12;

    private readonly Drift drift;
    private readonly double[] centres;

    public DatedTerms(Places places, DatedMean mean)
    {
        Mean = mean;
        drift = Drift.WithCovariates(places.WithCovariates(mean.Followed(places.Sites).Covariates), mean.Degree);
        var columns = drift.Columns();
        centres = Array.ConvertAll(columns, column => column.Average());
        PerUnit = Array.ConvertAll(columns, ScaleOf);
        (centres[0], PerUnit[0]) = (0, 1);
        AtSamples = Standardised(columns, places.Count);
    }

    public DatedMean Mean { get; }

    public IReadOnlyList<string> Names => drift.Names;

    public int Count => drift.Count;

    /// <summary>What each was multiplied by. It is 0 for one that is the same at all the samples.</summary>
    public double[] PerUnit { get; }

    /// <summary>A row for each sample.</summary>
    public Strided AtSamples { get; }

    /// <summary>A row for each target.</summary>
    public Strided At(Sites targets) =>
        Standardised(
            Count == 1 ? [Arrays.Filled(targets.Count, 1)] : drift.Columns(Mean.Followed(targets)),
            targets.Count
        );

    private static double ScaleOf(double[] column)
    {
        var (low, high) = column.Range();
        return high - low > LeastVariation * Math.Max(-low, high) ? 1 / column.Spread() : 0;
    }

    private Strided Standardised(double[][] columns, int count)
    {
        var rows = Strided.Zeros(count, Count);
        for (int term = 0; term < Count; term++)
        {
            for (int row = 0; row < count; row++)
                rows[row, term] = PerUnit[term] * (columns[term][row] - centres[term]);
        }
        return rows;
    }
}
