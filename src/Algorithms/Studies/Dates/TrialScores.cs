using MathNet.Numerics.Distributions;

namespace Variogrid.Algorithms.Dates;

/// <summary>Held-out errors over their stated deviations.</summary>
/// <param name="Scores">For a censored sample, that of its limit.</param>
/// <param name="Sides">On which side of that the truth lies, or 0.</param>
/// <param name="Stations">Where each one is.</param>
internal sealed record TrialScores(double[] Scores, int[] Sides, int[] Stations)
{
    // A score beyond 5 counts as 5, so that one blunder does not stretch its whole surroundings.
    private const double FarthestScore = 5;

    // The factor is sought within twenty times either way, among enough trials to fix it within 3%.
    private const double MostLogFactor = 3;
    private const int MostTrials = 3000;

    // Keeps a blunder beyond any tail from having no likelihood at all.
    private const double LeastChance = 1e-300;

    // From the heaviest tails whose variance is steady to all but normal ones.
    private static readonly double[] Freedoms = [4, 6, 10, 20, 200];

    /// <summary>Their squares; for a censored one, the mean square beyond its limit.</summary>
    public double[] Squares => field ??= [.. Scores.Zip(Sides, SquareOf)];

    /// <summary>The tails and the factor on the variances under which they are likeliest.</summary>
    /// <param name="shapes">What each one's variance is multiplied by already.</param>
    public (double Freedom, double Factor) Likeliest(double[] shapes)
    {
        int[] some = Arrays.Spread(Scores.Length, MostTrials);
        double Loss(double freedom, double factor) =>
            -some.Sum(trial => LogLikelihood(trial, freedom, factor * shapes[trial]));
        (double Freedom, double Factor) BestWith(double freedom)
        {
            double LossAt(double logFactor) => Loss(freedom, Math.Exp(logFactor));
            double best = Optimiser.MinimiseOver(LossAt, -MostLogFactor, MostLogFactor, scanSteps: 6, refinements: 6);
            return (freedom, Math.Exp(best));
        }

        return Freedoms.Select(BestWith).MinBy(tails => Loss(tails.Freedom, tails.Factor));
    }

    /// <summary>Of one trial, under Student's distribution with this variance.</summary>
    public double LogLikelihood(int trial, double freedom, double variance)
    {
        double scale = Math.Sqrt(variance * (freedom - 2) / freedom);
        return Sides[trial] == 0
            ? StudentT.PDFLn(0, scale, freedom, Scores[trial])
            : Math.Log(Math.Max(LeastChance, StudentT.CDF(0, scale, freedom, -Sides[trial] * Scores[trial])));
    }

    private static double SquareOf(double score, int side)
    {
        double within = Math.Clamp(score, -FarthestScore, FarthestScore);
        if (side == 0)
            return within * within;

        double beyond = side * within;
        return 1 + beyond * Normal.PDF(0, 1, beyond) / Normal.CDF(0, 1, -beyond);
    }
}
