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
    private readonly DatedRecord record;
    private readonly int[] held;

    public DatedEntrant(ValueScale scale, Samples samples, Censoring censoring, Job job)
    {
        this.samples = samples;
        this.censoring = censoring;
        var limits = scale.Transform?.Scores(samples) ?? samples;
        record = new DatedRecord(limits, trendDegree: 0, censoring.Sides);
        var model = DatedFit.Of(record, given: null, job);

        int[] censored = record.Censored;
        var standIns = new StandIns(censored, record.Scores.Take(censored), record.Errors.Take(censored));
        var trials = DatedTrials.Of(model.PlanFor(standIns.Into(limits.Places), job), record.Scores, job);
        held = trials.Samples;

        var newPlaces = WithoutStandInErrors(trials.AsNewPlaces);
        var gaps = WithoutStandInErrors(trials.AsGaps);
        Model = new CalibratedModel(
            model,
            scale,
            censored.Length > 0 ? standIns : null,
            StretchOf(newPlaces),
            StretchOf(gaps)
        );
        Loss = LossOf(Ensemble.Of(scale, newPlaces), Model.BetweenStations);
    }

    public CalibratedModel Model { get; }

    /// <summary>
    /// The RMSE of the means at held-out stations, times the mean loss of their quantiles, so that a tenth off either
    /// counts alike.
    /// </summary>
    public double Loss { get; }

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
        return Stretch.Likeliest([.. held.Select(Standardised)], record.Sides.Take(held));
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
