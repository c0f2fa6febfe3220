using Variogrid.Algorithms.Automatic;
using Variogrid.Algorithms.Predicting;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Dates;

/// <summary>A model across dates on some scale, with error bars that fit its held-out errors.</summary>
/// <param name="OfScores">What predicts the scores.</param>
/// <param name="Scale">What links them to the values.</param>
/// <param name="StandIns">Null where no sample is censored.</param>
/// <param name="BetweenStations">The stretch of the map.</param>
/// <param name="AtStations">That of the gaps in a station's own record.</param>
internal sealed record CalibratedModel(
    DatedModel OfScores,
    ValueScale Scale,
    StandIns? StandIns,
    Calibration BetweenStations,
    GapCalibration AtStations
) : FittedModel
{
    internal override bool HeedsNonDetects => true;

    internal override Plan PlanFor(Places places, Job job) =>
        Plan.Of(values => PredictorOf(new Samples(places, values), job));

    internal override ICoherence CoherenceOver(TimeProfile dates, Samples samples) =>
        OfScores.CoherenceOver(dates, ScoresOf(samples));

    internal override void Describe(Facts facts)
    {
        Scale.Transform?.Describe(facts);
        OfScores.Describe(facts);
        facts["calibration"] = Facts.Of(BetweenStations.Describe);
        facts["calibration_of_gaps"] = Facts.Of(AtStations.Describe);
        if (StandIns is not null)
            facts["censored_samples"] = StandIns.Samples.Length;
    }

    internal override IEnumerable<VariogramExhibit> Exhibits(Samples samples)
    {
        var exhibits = OfScores.Exhibits(ScoresOf(samples));
        return Scale.Transform is null ? exhibits : exhibits.Select(exhibit => exhibit.Within(Scale.Name));
    }

    private Samples ScoresOf(Samples samples)
    {
        var scores = Scale.Transform?.Scores(samples) ?? samples;
        return StandIns?.Into(scores) ?? scores;
    }

    private Predictor PredictorOf(Samples samples, Job job)
    {
        var scores = ScoresOf(samples);
        var plan = OfScores.PlanFor(scores.Places, job);
        var network = plan.Domain.Network;
        var calibrated = new Calibrating(plan.For(scores.Values), network, this);
        if (StandIns is null)
            return calibrated;

        Bounds? KnownOf(int sample) =>
            Array.BinarySearch(StandIns.Samples, sample) >= 0
                ? CensoredPlaces.Known(samples.Values[sample], Scale)
                : null;
        return new CensoredPlaces(calibrated, targets => Array.ConvertAll(network.SamplesAt(targets), KnownOf));
    }

    private sealed class Calibrating(Predictor ofScores, Network network, CalibratedModel model) : Predictor
    {
        private readonly Stretcher between = new(model.BetweenStations, network.Stations);
        private readonly Tails tailsOfGaps = Tails.OfStudent(model.AtStations.Freedom);

        public override bool HasVariance => true;

        public override Estimates Predict(Sites targets, Request request, Job job)
        {
            // On any other scale, the mean of a value depends on the variance of its score.
            if (model.Scale.IsPlain && !request.WithVariance)
                return ofScores.Predict(targets, request, job);

            var estimates = Calibrated(ofScores.Predict(targets, Request.Variances, job), targets);
            return request.WithVariance ? estimates : new Estimates(estimates.Prediction, null);
        }

        public override Estimates LeaveOneOut(Request request, Job job) =>
            throw new InputException(
                "The choices were made on held-out samples, so only refitting can judge them. Use --validate stations."
            );

        // Each point keeps the error that it has alone, and the errors correlate as their scores' do.
        public override double[] VariancesOf(Sums sums, Job job)
        {
            var scores = ofScores.Predict(sums.Points, Request.Variances, job);
            var ofValues = Calibrated(scores, sums.Points).Variance!;
            var slopes = ofValues.Zip(scores.Variance!, (value, score) => score > 0 ? Math.Sqrt(value / score) : 0);
            return ofScores.VariancesOf(sums.Scaled([.. slopes]), job);
        }

        private Estimates Calibrated(Estimates scores, Sites targets)
        {
            var estimates = between.Calibrated(
                Ensemble.Of(model.Scale, scores),
                Arrays.Filled(targets.Count, 1),
                targets
            );
            int[] stations = network.StationsAt(targets);
            int[] gaps = Arrays.IndicesWhere(targets.Count, target => stations[target] >= 0);
            if (gaps.Length == 0)
                return estimates;

            var ofGaps = Ensemble.Of(
                model.Scale,
                new Estimates(scores.Prediction.Take(gaps), scores.Variance!.Take(gaps))
            );
            var stretches = Array.ConvertAll(model.AtStations.Factors.Take(stations.Take(gaps)), Math.Sqrt);
            estimates.Place(Stretcher.Stretch(ofGaps, stretches, tailsOfGaps), gaps);
            return estimates;
        }
    }
}
