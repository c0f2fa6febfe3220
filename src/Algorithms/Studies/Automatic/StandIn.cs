using MathNet.Numerics.Distributions;

namespace Variogrid.Algorithms.Automatic;

/// <summary>An uncertain score that stands in for one censored sample.</summary>
internal readonly record struct StandIn(double Score, double Variance)
{
    // All the stand-ins move at once, and would overshoot together if each went the whole way.
    private const double Step = 0.6;

    // An inequality that the neighbours already imply says nothing. This is "nothing", over the scores' variance.
    private const double MostVariance = 300;

    // Beyond so many deviations on the wrong side of the limit, the normal tail underflows.
    private const double FarthestScore = 25;

    /// <summary>One step of <see cref="ExpectationPropagation"/>.</summary>
    /// <param name="mean">Of the sample's score, kriged from the others.</param>
    /// <param name="variance">Of that kriging.</param>
    /// <param name="limit">The score of its limit, and the side of that on which it lies.</param>
    /// <param name="varianceOfAll">That of all the scores.</param>
    public StandIn Improved(double mean, double variance, (double Score, int Side) limit, double varianceOfAll)
    {
        var (score, precision) = Matching(mean, variance, limit.Score, limit.Side);
        if (!double.IsFinite(score + precision))
            return this;

        double kept = (1 - Step) / Variance;
        double added = Step * Math.Max(precision, 1 / (MostVariance * varianceOfAll));
        return new StandIn((kept * Score + added * score) / (kept + added), 1 / (kept + added));
    }

    private static (double Score, double Precision) Matching(double mean, double variance, double limit, int side)
    {
        double deviation = Math.Sqrt(variance);
        double inside = Math.Clamp(side * (mean - limit) / deviation, -FarthestScore, FarthestScore);

        // The cut moves the mean by the inverse Mills ratio, and takes this share off the variance.
        double mills = Normal.PDF(0, 1, inside) / Normal.CDF(0, 1, inside);
        double shrinkage = mills * (inside + mills);

        double score = limit + side * deviation * (inside + 1 / (inside + mills));
        return (score, shrinkage / (1 - shrinkage) / variance);
    }
}
