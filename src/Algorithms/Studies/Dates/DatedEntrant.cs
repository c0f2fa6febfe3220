using Variogrid.Algorithms.Automatic;

namespace Variogrid.Algorithms.Dates;

/// <summary>
/// The model on one scale and with one mean, calibrated on its trials, and how well it predicts them.
/// </summary>
internal sealed class DatedEntrant
{
    // A held-out variance is a difference, in which rounding may leave nothing. It keeps this share at least.
    private const double LeastShare = 1e-12;

    private readonly ValueScale scale;
    private readonly Samples samples;
    private readonly Censoring censoring;
    private readonly DatedRecord record;
    private readonly DatedFit fit;
    private readonly Job job;

    public DatedEntrant(ValueScale scale, DatedMean mean, Samples samples, Censoring censoring, Job job)
    {
        this.scale = scale;
        this.samples = samples;
        this.censoring = censoring;
        this.job = job;
        record = new DatedRecord(scale.Transform?.Scores(samples) ?? samples, mean, censoring.Sides);
        fit = new DatedFit(record, given: null, job);
        (Model, Loss) = Tried();
    }

    public CalibratedModel Model { get; private set; }

    /// <summary>
    /// The logarithm of the RMSE less that of the density, over both kinds of trial. A hundredth less is what errors
    /// 0.5% smaller give.
    /// </summary>
    public double Loss { get; private set; }

    /// <summary>Completes the fit, which only the winner needs.</summary>
    public void Refine()
    {
        fit.Turn();
        (Model, Loss) = Tried();
    }

    private (CalibratedModel Model, double Loss) Tried()
    {
        int[] censored = record.Censored;
        var standIns = new StandIns(censored, record.Scores.Take(censored), record.Errors.Take(censored));
        var trials = DatedTrials.Of(fit.Model.PlanFor(standIns.Into(record.Network.Places), job), record.Scores, job);
        int[] held = trials.Samples;
        var newPlaces = WithoutStandInErrors(trials.AsNewPlaces, held);
        var gaps = WithoutStandInErrors(trials.AsGaps, held);

        var stations = record.Network.Stations;
        var between = DatedCalibration.BetweenStations(Standardised(newPlaces, held), stations);
        var atStations = DatedCalibration.AtStations(Standardised(gaps, held), stations.Count);
        var model = new CalibratedModel(fit.Model, scale, censored.Length > 0 ? standIns : null, between, atStations);

        double ofNewPlaces = LossOf(newPlaces, held, between.Freedom, between.Scale);
        double ofGaps = LossOf(gaps, held, atStations.Freedom, atStations.Factors.Average());
        return (model, (ofNewPlaces + ofGaps) / 2);
    }

    private Estimates WithoutStandInErrors(Estimates scores, int[] held)
    {
        double Own(double variance, int sample) =>
            record.Sides[sample] == 0 ? variance : Math.Max(LeastShare * variance, variance - record.Errors[sample]);
        return new Estimates(scores.Prediction, [.. scores.Variance!.Zip(held, Own)]);
    }

    private TrialScores Standardised(Estimates scores, int[] held)
    {
        double ScoreOf(int sample, int trial) =>
            (record.Limits[sample] - scores.Prediction[trial]) / Math.Sqrt(scores.Variance![trial]);
        return new TrialScores([.. held.Select(ScoreOf)], record.Sides.Take(held), record.Network.StationOf.Take(held));
    }

    private double LossOf(Estimates scores, int[] held, double freedom, double factor)
    {
        var ensemble = Ensemble.Of(scale, scores);
        var standardised = Standardised(scores, held);
        var tails = Tails.OfStudent(freedom);
        double squares = 0;
        double logDensities = 0;
        foreach (var (trial, sample) in held.Index())
        {
            double value = samples.Values[sample];
            double mean = tails.Moments(ensemble, trial, Math.Sqrt(factor)).Mean;
            squares += Math.Pow(censoring.Error(sample, value, mean), 2);

            // A reading's density is per unit of its value, so that all the scales compare.
            logDensities += standardised.LogLikelihood(trial, freedom, factor);
            if (record.Sides[sample] == 0)
                logDensities += scale.LogSlope(value) - Math.Log(scores.Variance![trial]) / 2;
        }
        return Math.Log(squares / held.Length) / 2 - logDensities / held.Length;
    }
}
