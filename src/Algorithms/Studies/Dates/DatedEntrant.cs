using MathNet.Numerics.Distributions;
using Variogrid.Algorithms.Automatic;

namespace Variogrid.Algorithms.Dates;

/// <summary>The model on one scale, calibrated on its trials, and how well it predicts them.</summary>
internal sealed class DatedEntrant
{
    // A held-out variance is a difference, in which rounding may leave nothing. It keeps this share at least.
    private const double LeastShare = 1e-12;

    // The middles of twenty equal slices of probability.
    private static readonly double[] Probabilities = [.. Enumerable.Range(0, 20).Select(slice => (slice + 0.5) / 20)];

    private readonly Samples samples;
    private readonly Censoring censoring;
    private readonly ValueScale scale;
    private readonly DatedRecord record;
    private readonly DatedFit fit;
    private readonly Job job;

    // The samples of the trials.
    private int[] held = [];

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
    /// The RMSE of the means at held-out stations, times the mean loss of their quantiles, so that a tenth off either
    /// counts alike.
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
        held = trials.Samples;

        var newPlaces = WithoutStandInErrors(trials.AsNewPlaces);
        var betweenStations = StretchOf(newPlaces);
        var atStations = StretchOf(WithoutStandInErrors(trials.AsGaps));
        var model = new CalibratedModel(fit.Model, scale, censored.Length > 0 ? standIns : null, betweenStations, atStations);
        if (Environment.GetEnvironmentVariable("VG_DEBUG") is not null) Console.Error.WriteLine($"scale {scale.Name} {record.Terms.Count}: loss {LossOf(Ensemble.Of(scale, newPlaces), betweenStations)}"); //DEBUG
        return (model, LossOf(Ensemble.Of(scale, newPlaces), betweenStations));
    }

    private Estimates WithoutStandInErrors(Estimates scores)
    {
        double Own(double variance, int sample) =>
            record.Sides[sample] == 0 ? variance : Math.Max(LeastShare * variance, variance - record.Errors[sample]);
        return new Estimates(scores.Prediction, [.. scores.Variance!.Zip(held, Own)]);
    }

    private Stretch StretchOf(Estimates scores)
    {
        double Standardised(int sample, int trial) =>
            (record.Limits[sample] - scores.Prediction[trial]) / Math.Sqrt(scores.Variance![trial]);
        return Stretch.Of([.. held.Select(Standardised)], record.Sides.Take(held), record.Network.Stations.Count);
    }

    private double LossOf(Ensemble ensemble, Stretch stretch)
    {
        var tails = Tails.OfStudent(stretch.Freedom);
        double factor = Math.Sqrt(stretch.Factor);
        var scores = Array.ConvertAll(Probabilities, chance => factor * tails.At(Normal.InvCDF(0, 1, chance)));

        double squares = 0;
        double ofQuantiles = 0;
        foreach (var (trial, sample) in held.Index())
        {
            double ErrorOf(double prediction) => censoring.Error(sample, samples.Values[sample], prediction);

            squares += Math.Pow(ErrorOf(tails.Moments(ensemble, trial, factor).Mean), 2);
            foreach (var (chance, score) in Probabilities.Zip(scores))
            {
                double error = ErrorOf(ensemble.Quantile(trial, score));
                ofQuantiles += error * (error > 0 ? chance : chance - 1);
            }
        }
        return Math.Sqrt(squares / held.Length) * ofQuantiles / held.Length;
    }
}
