namespace Variogrid.Algorithms.Dates;

/// <summary>
/// One row of a date's system: a sample, or a weighted mean of one station's samples. A mean says in one row what a
/// long record shows of the station's lasting offset.
/// </summary>
/// <param name="Station">Where it is.</param>
/// <param name="Samples">Ascending.</param>
/// <param name="Weights">They sum to 1.</param>
/// <param name="IsOfOffset">
/// Whether the shifts of settled dates are taken out of it. Otherwise a station that misses a winter would seem warm.
/// </param>
internal sealed record Reading(int Station, int[] Samples, double[] Weights, bool IsOfOffset)
{
    private static readonly double[] Whole = [1];

    public bool IsOneSample => Samples.Length == 1 && !IsOfOffset;

    public static Reading Of(int sample, Network network) =>
        new(network.StationOf[sample], [sample], Whole, IsOfOffset: false);

    /// <summary>The reading of any quantity that is known at the samples.</summary>
    public double Of(double[] values)
    {
        double sum = 0;
        for (int i = 0; i < Samples.Length; i++)
            sum += Weights[i] * values[Samples[i]];
        return sum;
    }
}
