using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Dates;

/// <summary>
/// Fits a <see cref="DatedModel"/> by turns: the covariance by likelihood, given each date's spread and any stand-ins,
/// and then those, given the covariance. A new fit is good enough to compare with others. One more turn moves its
/// variances by some 10%, and further ones by too little to see.
/// </summary>
internal sealed class DatedFit
{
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
    private readonly double[] priorWeights;
    private readonly QuasiNewton search;
    private readonly DateReview review;
    private readonly Job job;
    private DateEffects effects;

    /// <param name="record">Its stand-ins are kept as the model needs them.</param>
    /// <param name="given">The variogram of the departures, as far as the user has settled it.</param>
    /// <param name="job">Supplies threads and takes progress.</param>
    public DatedFit(DatedRecord record, Variogram? given, Job job)
    {
        this.record = record;
        this.job = job;
        parameters = new CovarianceParameters(record, given);
        blocks = FitBlocks.Of(record.Network);

        // There is one lasting pattern, however many blocks see it. Its prior counts as often as a station does.
        int[] stations = [.. blocks.SelectMany(block => record.Network.StationOf.Take(block).Distinct())];
        priorWeights = Arrays.Filled(parameters.Count, 1);
        priorWeights.AsSpan(..parameters.LastingCount).Fill((double)stations.Length / stations.Distinct().Count());

        double curvature = 1 + blocks.Sum(block => block.Length) / SamplesPerCurvature;
        search = new QuasiNewton(new double[parameters.Count], curvature);

        // The first look finds the dates' levels, and the second uses the stations' offsets that those reveal.
        review = new DateReview(record, job);
        review.Improve(Covariance);
        effects = review.Improve(Covariance);

        // Stand-ins and the covariance move each other, and so settle more slowly.
        Turn();
        if (record.Censored.Length > 0)
            Turn();
    }

    public DatedModel Model => new(Covariance, record.Terms.Mean, effects);

    private SpaceTimeCovariance Covariance => parameters.At(search.Point);

    public void Turn()
    {
        search.Descend(MinusLogPosterior(), Tolerance, MostEvaluations);
        effects = review.Improve(Covariance);
    }

    private Func<double[], (double, double[])> MinusLogPosterior()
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
            double ofPrior = vector.Zip(priorWeights, (score, weight) => weight * score * score / 2).Sum();
            double value = parts.Sum(part => part.Value) + ofPrior;
            double Slope(double score, int k) => parts.Sum(part => part.Changes[k]) / Nudge + priorWeights[k] * score;
            return (value, [.. vector.Select(Slope)]);
        }

        return Objective;
    }
}
