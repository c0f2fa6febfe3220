namespace Variogrid.Algorithms.Automatic;

/// <summary>
/// Finds the <see cref="StandIns"/> of censored samples, by Minka's (2001) expectation propagation. Each sample is
/// kriged from the others; that normal distribution is cut off at the sample's limit; and the stand-in is the
/// measurement that would have had the same effect on its mean and variance.
/// </summary>
internal static class ExpectationPropagation
{
    // After so many steps, under 1% of the way is left.
    private const int Rounds = 6;

    /// <summary>
    /// A first guess, before any variogram: each lies a deviation beyond its limit, give or take as much.
    /// </summary>
    public static StandIns Start(Survey survey, ValueScale scale)
    {
        var scores = Array.ConvertAll(survey.TellingValues, scale.Forward);
        double spread = scores.Spread();
        int[] censored = survey.Censoring.Samples;
        return new StandIns(
            censored,
            Array.ConvertAll(censored, sample => scores[sample] + survey.Censoring.Sides[sample] * spread),
            Arrays.Filled(censored.Length, spread * spread)
        );
    }

    /// <summary>The candidate with stand-ins that suit its variogram.</summary>
    public static Candidate Settle(Candidate candidate, Survey survey, Job job)
    {
        var limits = Array.ConvertAll(survey.Samples.Values, candidate.Outline.Scale.Forward);
        double variance = Math.Pow(limits.Spread(), 2);
        for (int round = 0; round < Rounds; round++)
        {
            var fromOthers = new HeldOutKriging(candidate, survey).Predict(survey.AroundCensored, job);
            var standIns = Improved(candidate.StandIns!, fromOthers, limits, survey.Censoring.Sides, variance);
            candidate = candidate with { StandIns = standIns };
        }
        return candidate;
    }

    private static StandIns Improved(
        StandIns old,
        Estimates fromOthers,
        double[] limits,
        int[] sides,
        double varianceOfAll
    )
    {
        var scores = new double[old.Samples.Length];
        var variances = new double[old.Samples.Length];
        for (int i = 0; i < scores.Length; i++)
        {
            int sample = old.Samples[i];
            var standIn = new StandIn(old.Scores[i], old.Variances[i]);
            var limit = (limits[sample], sides[sample]);
            (scores[i], variances[i]) = standIn.Improved(
                fromOthers.Prediction[i],
                fromOthers.Variance![i],
                limit,
                varianceOfAll
            );
        }
        return new StandIns(old.Samples, scores, variances);
    }
}
