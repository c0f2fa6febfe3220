using MathNet.Numerics.Distributions;

namespace Variogrid.Algorithms.Dates;

/// <summary>What makes a model's error bars fit its held-out errors.</summary>
/// <param name="Factor">On the variances of the scores.</param>
/// <param name="Freedom">The degrees of freedom of Student's tails.</param>
internal sealed record Stretch(double Factor, double Freedom)
{
    // The factor is sought within twenty times either way.
    private const double MostLogFactor = 3;

    // New errors are larger than the trials' by about this over the count of stations, on simulated networks.
    private const double Optimism = 3;

    // Enough to fix it within 3%.
    private const int MostTrials = 3000;

    // Keeps a blunder beyond any tail from having no likelihood at all.
    private const double LeastChance = 1e-300;

    // From the heaviest tails whose variance is steady to all but normal ones.
    private static readonly double[] Freedoms = [4, 6, 10, 20, 200];

    /// <param name="scores">
    /// Each trial's error over its stated deviation; for a censored one, that of its limit.
    /// </param>
    /// <param name="sides">On which side of that the truth lies, or 0.</param>
    /// <param name="stations">How many the network has.</param>
    public static Stretch Of(double[] scores, int[] sides, int stations)
    {
        // The model was fitted to these very samples, so trials that say its error bars are too wide are half believed.
        var likeliest = Likeliest(scores, sides);
        double believed = likeliest.Factor < 1 ? Math.Sqrt(likeliest.Factor) : likeliest.Factor;
        return likeliest with { Factor = believed * (1 + Optimism / stations) };
    }

    public void Describe(Facts facts)
    {
        facts["variance_factor"] = Factor;
        facts["degrees_of_freedom"] = Freedom;
    }

    private static Stretch Likeliest(double[] scores, int[] sides)
    {
        int[] some = Arrays.Spread(scores.Length, MostTrials);
        double Deviance(Stretch stretch) => -some.Sum(trial => stretch.LogLikelihood(scores[trial], sides[trial]));
        Stretch BestWith(double freedom)
        {
            double DevianceAt(double logFactor) => Deviance(new Stretch(Math.Exp(logFactor), freedom));
            double best = Optimiser.MinimiseOver(
                DevianceAt,
                -MostLogFactor,
                MostLogFactor,
                scanSteps: 6,
                refinements: 6
            );
            return new Stretch(Math.Exp(best), freedom);
        }

        return Freedoms.Select(BestWith).MinBy(Deviance)!;
    }

    private double LogLikelihood(double score, int side)
    {
        double scale = Math.Sqrt(Factor * (Freedom - 2) / Freedom);
        return side == 0
            ? StudentT.PDFLn(0, scale, Freedom, score)
            : Math.Log(Math.Max(LeastChance, StudentT.CDF(0, scale, Freedom, -side * score)));
    }
}
