using Variogrid.Algorithms.Barriers;
using Variogrid.Algorithms.Predicting;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Automatic;

/// <summary>The weighted average of the best candidates, with error bars that fit its held-out errors.</summary>
/// <param name="Standings">All that were tried, the weightiest first.</param>
/// <param name="Calibration">How the error bars are stretched.</param>
/// <param name="Lines">Each sample's survey line, where they were taken along lines.</param>
internal sealed record EnsembleModel(Standing[] Standings, Calibration Calibration, int[]? Lines) : FittedModel
{
    // Among walls each member has a mesh. Together they get the memory of so many, which keeps a run within 1 GB.
    private const double WholeMeshes = 1.5;

    /// <inheritdoc cref="Kriging.KrigingModel.Bend"/>
    public double Bend { get; init; }

    internal override bool HeedsNonDetects => true;

    internal override Plan PlanFor(Places places, Job job)
    {
        var members = Array.FindAll(Standings, standing => standing.Weight > 0);
        var onLines = places.WithLines(Lines);
        bool mayFade = members.Any(member => member.Candidate.Outline.Scale.IsOfAmounts);

        // Fading to what all the samples are like would carry their values through the walls.
        var outskirts = mayFade && places.Space.Walls is null ? Outskirts.Of(places) : null;
        var walls = new AmongWalls(Bend, (int)(WalledMesh.MostElements * Math.Min(1, WholeMeshes / members.Length)));
        var plans = new Plan[members.Length];
        job.For(plans.Length, k => plans[k] = members[k].Candidate.PlanFor(onLines, outskirts, walls, job));

        var stretcher = new Stretcher(Calibration, places);
        return Plan.Of(values =>
        {
            var predictors = Array.ConvertAll(plans, plan => plan.For(values));
            var average = new Averaging(members, predictors, stretcher, places.Space);
            if (members[0].Candidate is not { StandIns.Samples: var censored, Outline.Scale: var scale })
                return average;

            var known = Array.ConvertAll(censored, sample => CensoredPlaces.Known(values[sample], scale));
            return CensoredPlaces.At(average, places.Take(censored), known);
        });
    }

    internal override void Describe(Facts facts)
    {
        facts["candidates"] = Array.ConvertAll(Standings, standing => Facts.Of(standing.Describe));
        facts["calibration"] = Facts.Of(Calibration.Describe);
        if (Standings[0].Candidate.StandIns is { } standIns)
            facts["censored_samples"] = standIns.Samples.Length;
        if (Lines is not null)
            facts["survey_lines"] = Lines.Distinct().Count();
    }

    internal override IEnumerable<VariogramExhibit> Exhibits(Samples samples) =>
        [Standings[0].Candidate.Exhibit(samples)];

    private sealed class Averaging(Standing[] members, Predictor[] predictors, Stretcher stretcher, Space space)
        : Predictor
    {
        // Only what differs from line to line can be seen and taken out. A tide or a drifting sensor also leaves an
        // error that neighbouring lines share, which stays in the map. No data can tell its size, so it is judged to
        // have this share of the variance that is seen.
        private const double UnseenLineError = 0.3;

        // On any other scale, the mean of a value depends on the variance of its score.
        private readonly bool isPlain = members.All(member => member.Candidate.Outline.Scale.IsPlain);

        public override bool HasVariance => true;

        public override Estimates Predict(Sites targets, Request request, Job job)
        {
            if (isPlain && !request.WithVariance)
                return new Estimates(Medians(Ensemble.Of(members, Scores(targets, Request.Predictions, job))), null);

            var scores = Scores(targets, Request.Variances, job);
            double share = request.WithLineError ? 1 : UnseenLineError;
            for (int k = 0; k < members.Length; k++)
                members[k].Candidate.AddLineError(scores[k], targets, space, share);

            var estimates = Calibrated(scores, targets);
            return request.WithVariance ? estimates : new Estimates(estimates.Prediction, null);
        }

        public override Estimates LeaveOneOut(Request request, Job job) =>
            throw new InputException(
                "The choices were made on held-out samples, so only refitting can judge them. Use --validate k-fold."
            );

        // Each point keeps the error that it has alone, and the errors correlate as their scores' do. That is exact on
        // a plain scale, and a little too much on a curved one.
        public override double[] VariancesOf(Sums sums, Job job)
        {
            var scores = Scores(sums.Points, Request.Variances, job.Quiet());
            var ofValues = Calibrated(scores, sums.Points).Variance!;
            double[] VariancesUnder(int member, Job own)
            {
                var slopes = ofValues.Zip(scores[member].Variance!, (value, score) =>
                    score > 0 ? Math.Sqrt(value / score) : 0
                );
                var scaled = sums.Scaled([.. slopes]);
                if (members[member].Candidate.Field is { } varying)
                    scaled = scaled.Scaled(LocalDeviations(varying, sums));
                return predictors[member].VariancesOf(scaled, own);
            }

            var weights = Array.ConvertAll(members, member => member.Weight);
            return Parts.WeightedSum(Parts.Ask(Arrays.Indices(members.Length), VariancesUnder, job), weights);
        }

        private static double[] Medians(Ensemble ensemble) =>
            Array.ConvertAll(Arrays.Indices(ensemble.Count), target => ensemble.Quantile(target, 0));

        // A sum takes the variogram at its middle. These are the factors on the errors where each point lies.
        private double[] LocalDeviations(VariogramField varying, Sums sums)
        {
            var points = space.Embed(sums.Points);
            var factors = new double[points.Count];
            for (int sum = 0; sum < sums.Count; sum++)
            {
                double atMiddle = varying.At(sums.MiddleOf(sum, points)).Factor;
                for (int i = sums.Starts[sum]; i < sums.Starts[sum + 1]; i++)
                    factors[i] = Math.Sqrt(varying.At(points[i]).Factor / atMiddle);
            }
            return factors;
        }

        private Estimates[] Scores(Sites targets, Request request, Job job) =>
            Parts.Ask(predictors, (member, own) => member.Predict(targets, request, own), job);

        private Estimates Calibrated(Estimates[] scores, Sites targets) =>
            stretcher.Calibrated(Ensemble.Of(members, scores), Standing.Remoteness(members, scores), targets);
    }
}
