namespace Variogrid.Algorithms.Dates;

/// <summary>What each sampled date was found to be like.</summary>
/// <param name="Mean">The coefficients of the <see cref="DatedTerms"/> over all dates.</param>
/// <param name="Shifts">How each date's coefficients differ from those, one date after another.</param>
/// <param name="Spreads">The factor on each date's departures. Their squares average 1.</param>
/// <param name="SpreadMemory">The days over which one date's spread tells of another's.</param>
internal sealed record DateEffects(double[] Mean, double[] Shifts, double[] Spreads, double SpreadMemory)
{
    // With so many samples, the error of a date's level adds at most a sixth to a station's own noise.
    private const int FewestToSettle = 6;

    /// <summary>
    /// Whether a date has samples enough for its shifts to count as known in the means of long records.
    /// </summary>
    public static bool IsSettled(Network network, int date) => network.SamplesOn(date).Length >= FewestToSettle;

    public ReadOnlySpan<double> ShiftsOn(int date) => Shifts.AsSpan(date * Mean.Length, Mean.Length);

    /// <summary>On a day without samples it follows the dates on either side, and fades to the usual one.</summary>
    public double SpreadOn(double day, double[] dates)
    {
        int next = dates.PlaceOf(day);
        if (next < dates.Length && dates[next] == day)
            return Spreads[next];

        // The weights of simple kriging from the two neighbours, which in one dimension screen all others.
        var memory = new Persistence(SpreadMemory);
        double before = next > 0 ? memory.At(day - dates[next - 1]) : 0;
        double after = next < dates.Length ? memory.At(dates[next] - day) : 0;
        double Excess(int date, double own, double other) =>
            own == 0 ? 0 : own * (1 - other * other) * (Spreads[date] * Spreads[date] - 1);

        double excess = Excess(next - 1, before, after) + Excess(next, after, before);
        return Math.Sqrt(Math.Max(0, 1 + excess / Math.Max(double.Epsilon, 1 - Math.Pow(before * after, 2))));
    }
}
