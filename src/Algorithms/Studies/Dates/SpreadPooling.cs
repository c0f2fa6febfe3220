using MathNet.Numerics;

namespace Variogrid.Algorithms.Dates;

/// <summary>
/// What a date's samples say of its spread, which alone would be the root of the squares over the freedom.
/// </summary>
internal readonly record struct SpreadEvidence(double Squares, double Freedom)
{
    public static SpreadEvidence operator +(SpreadEvidence a, SpreadEvidence b) =>
        new(a.Squares + b.Squares, a.Freedom + b.Freedom);
}

/// <summary>
/// Gives each date its own spread as far as its samples show it. The rest comes from the dates around it. How far
/// those reach, and how many samples' worth they count for, are chosen so that all the evidence is likeliest.
/// </summary>
internal static class SpreadPooling
{
    // No date is taken for quieter than this share of the usual variance, even if all its samples are the same.
    private const double LeastVariance = 1e-3;

    // The dates around a date lean on the whole record with so many samples' worth.
    private const double FreedomOfRecord = 10;

    // In usual steps between dates: from the adjacent dates alone to a season.
    private static readonly double[] Reaches = [1, 3, 10, 30, 100];

    // From what leaves Student's distribution a variance, to what leaves a date's own samples no say.
    private static readonly double[] Trusts = [3, 5, 8, 13, 20, 40, 100, 1000];

    // Samples' errors are seldom normal, so a few of them vary more than their count allows for even if every date
    // has the same spread. In log likelihood for each date, spreads of their own must gain more than this.
    private const double LeastGain = 0.02;

    // Dates within about this share of the departures' memory have all but the same departures. Were their spreads to
    // differ, the map would jump from one to the next.
    private const double SteadyShareOfMemory = 1.0 / 6;

    /// <summary>
    /// Each date's spread, with squares that average 1, and the days over which one tells of another.
    /// </summary>
    /// <param name="evidence">For each date.</param>
    /// <param name="dates">Ascending.</param>
    /// <param name="departures">How long the greatest part of them persists.</param>
    public static (double[] Spreads, double Memory) Of(
        SpreadEvidence[] evidence,
        double[] dates,
        Persistence departures
    )
    {
        var whole = evidence.Aggregate((a, b) => a + b);
        var even = (Arrays.Filled(dates.Length, 1), 0.0);
        if (dates.Length == 1 || !(whole.Squares > 0 && whole.Freedom > 0))
            return even;

        double usual = whole.Squares / whole.Freedom;
        double step = (dates[^1] - dates[0]) / (dates.Length - 1);
        var (memory, priors, trust) = (
            from reach in Reaches
            let around = FromOtherDates(evidence, dates, reach * step, usual)
            from each in Trusts
            select (reach * step, around, each)
        ).MaxBy(choice => LogLikelihood(evidence, choice.around, choice.each));

        double gain =
            LogLikelihood(evidence, priors, trust)
            - LogLikelihood(evidence, Arrays.Filled(dates.Length, usual), Trusts[^1]);
        if (gain < LeastGain * dates.Length)
            return even;

        // The posterior mean of an inverse gamma distribution whose own mean is the prior.
        double Variance(SpreadEvidence own, double prior) =>
            Math.Max(LeastVariance * usual, ((trust - 2) * prior + own.Squares) / (trust - 2 + own.Freedom));
        double steady = SteadyShareOfMemory * departures.Memory;
        double[] variances = Smoothed([.. evidence.Zip(priors, Variance)], dates, steady);
        double mean = variances.Average();
        return (Array.ConvertAll(variances, variance => Math.Sqrt(variance / mean)), Math.Max(memory, steady));
    }

    private static double[] Smoothed(double[] variances, double[] dates, double memory)
    {
        var weights = Strided.Zeros(dates.Length, 2);
        for (int date = 0; date < dates.Length; date++)
            (weights[date, 0], weights[date, 1]) = (variances[date], 1);

        var sums = new Persistence(memory).Spread(dates, weights);
        return Array.ConvertAll(Arrays.Indices(dates.Length), date => sums[date, 0] / sums[date, 1]);
    }

    private static double[] FromOtherDates(SpreadEvidence[] evidence, double[] dates, double memory, double usual)
    {
        var weights = Strided.Zeros(dates.Length, 2);
        for (int date = 0; date < dates.Length; date++)
            (weights[date, 0], weights[date, 1]) = evidence[date];

        var sums = new Persistence(memory).Spread(dates, weights);
        double PriorOf(SpreadEvidence own, int date) =>
            (Math.Max(0, sums[date, 0] - own.Squares) + FreedomOfRecord * usual)
            / (sums[date, 1] - own.Freedom + FreedomOfRecord);
        return [.. evidence.Select(PriorOf)];
    }

    // Of each date's squares, with its variance integrated out, and without the terms that no choice changes.
    private static double LogLikelihood(SpreadEvidence[] evidence, double[] priors, double trust)
    {
        double ofTrust = SpecialFunctions.GammaLn(trust / 2);
        double OfDate(SpreadEvidence own, double prior)
        {
            double scale = (trust - 2) * prior;
            double total = (trust + own.Freedom) / 2;
            return SpecialFunctions.GammaLn(total)
                - ofTrust
                + trust / 2 * Math.Log(scale)
                - total * Math.Log(scale + own.Squares);
        }
        return evidence.Zip(priors, OfDate).Sum();
    }
}
