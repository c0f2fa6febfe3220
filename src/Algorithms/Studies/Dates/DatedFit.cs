using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Dates;

/// <summary>
/// Fits a <see cref="DatedModel"/> by turns: the covariance by likelihood, given each date's spread and any stand-ins,
/// and then those, given the covariance.
/// </summary>
internal sealed class DatedFit
{
    // The second turn moves the variances by some 10%, and a third by too little to see. Stand-ins settle more slowly.
    private const int UsualTurns = 2;
    private const int TurnsWithStandIns = 3;

    // In log likelihood. No map shows a difference of this size.
    private const double Tolerance = 0.1;
    private const int MostEvaluations = 25;

    // So many samples add about 1 to the curvature along a parameter that they show but weakly.
    private const double SamplesPerCurvature = 150;

    // In a parameter's prior deviations: far above rounding, and far below any curvature.
    private const double Nudge = 1e-5;

    private readonly DatedRecord record;
    private readonly CovarianceParameters parameters;
    private readonly int[][] blocks;
    private readonly Job job;

    private DatedFit(DatedRecord record, Variogram? given, Job job)
    {
        this.record = record;
        this.job = job;
        parameters = new CovarianceParameters(record, given);
        blocks = FitBlocks.Of(record.Network);
    }

    /// <param name="record">Its stand-ins are left as the model needs them.</param>
    /// <param name="given">The variogram of the departures, as far as the user has settled it.</param>
    /// <param name="job">Supplies threads and takes progress.</param>
    public static DatedModel Of(DatedRecord record, Variogram? given, Job job)
    {
        var fit = new DatedFit(record, given, job);
        double curvature = 1 + fit.blocks.Sum(block => block.Length) / SamplesPerCurvature;
        var search = new QuasiNewton(new double[fit.parameters.Count], curvature);
        var review = new DateReview(record, job);
        var effects = review.Improve(fit.parameters.At(search.Point));

        int turns = record.Censored.Length > 0 ? TurnsWithStandIns : UsualTurns;
        for (int turn = 0; turn < turns; turn++)
        {
            search.Descend(fit.MinusLogPosterior(effects), Tolerance, MostEvaluations);
            effects = review.Improve(fit.parameters.At(search.Point));
            job.OnProgress?.Invoke("Fitting across dates", (turn + 1.0) / turns);
        }
        return new DatedModel(fit.parameters.At(search.Point), effects, record.Terms.Degree);
    }

    private Func<double[], (double, double[])> MinusLogPosterior(DateEffects effects)
    {
        var likelihoods = Array.ConvertAll(blocks, block => new BlockLikelihood(record, effects, block));
        (double, double[]) Objective(double[] vector)
        {
            var covariance = parameters.At(vector);
            SpaceTimeCovariance Nudged(int k) =>
                parameters.At([.. vector[..k], vector[k] + Nudge, .. vector[(k + 1)..]]);
            var nearby = Array.ConvertAll(Arrays.Indices(vector.Length), Nudged);

            var parts = new (double Value, double[] Changes)[likelihoods.Length];
            job.For(parts.Length, block => parts[block] = likelihoods[block].At(covariance, nearby));
            double value = parts.Sum(part => part.Value) + vector.Sum(score => score * score) / 2;
            double Slope(double score, int k) => parts.Sum(part => part.Changes[k]) / Nudge + score;
            return (value, [.. vector.Select(Slope)]);
        }

        return Objective;
    }
}
