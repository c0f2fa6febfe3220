using Variogrid.Algorithms.Systems;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Simulation;

/// <summary>
/// The variogram of the field behind a large tie. One score for all zeros flattens half the map and puts a cliff at its
/// edge, so a fit to it is of another field. This one alternates between drawing the hidden scores and fitting to the
/// draws (Monte Carlo expectation-maximisation).
/// </summary>
internal static class LatentVariogram
{
    // A smaller tie changes the fit by less than its own error.
    private const double LeastTiedShare = 0.1;

    // Each round closes about as large a share of the gap as the samples that are not tied.
    private const int Rounds = 6;
    private const int DrawsPerRound = 12;
    private const int BurnIn = 20;
    private const int StepsPerDraw = 3;

    // A larger survey is fitted on so many runs of neighbours, which show both short distances and long ones.
    private const int MostRuns = 150;
    private const int RunLength = 10;

    // The fit is part of the model, which does not depend on the realisations' seed.
    private const int Seed = 0;

    /// <summary>Null where the model's own variogram stands.</summary>
    /// <param name="model">Its variogram was fitted with ties at one score.</param>
    /// <param name="template">What that fit was free to change.</param>
    /// <param name="samples">In the original units.</param>
    /// <param name="job">Supplies threads.</param>
    public static Variogram? Fit(GaussianFieldModel model, Variogram template, Samples samples, Job job)
    {
        if (template.IsComplete || model.Open is null)
            return null;

        var some = Thinned(samples);
        var open = OpenScores.Of(some, model.Transform, isMeanKnown: model.Trend is null);
        var scores = model.ScoresOf(some);
        var drift = model.DriftAt(scores);
        if (open is null || open.LargestShareOf(some.Count) < LeastTiedShare || SmallSurvey.IsSmall(scores, drift))
            return null;

        if (samples.Space.IsVolume)
            template = WithAxesOf(model.Variogram, template);

        var shapes = model.Variogram.Structures.Select(structure => structure.Shape);
        var sameShapes = ShapeChoices
            .Of(template.Structures, isMaternOnly: samples.Space.Walls is not null)
            .FirstOrDefault(choice => choice.Select(structure => structure.Shape).SequenceEqual(shapes));
        var whitener = TrendEstimate.WhitenerFor(scores.Places, model.Variogram, job);
        var random = RandomStream.For(Seed, 0);

        Variogram? found = null;
        for (int round = 0; round < Rounds; round++)
        {
            var chain = new ScoreChain(model with { Variogram = found ?? model.Variogram }, scores, open, random, job);
            chain.Advance(BurnIn, job.Cancellation);
            double[][] draws = [.. Enumerable.Range(0, DrawsPerRound).Select(_ => chain.Advance(StepsPerDraw).Scores)];
            scores = scores.With(draws[^1]);

            var fit = new LikelihoodFit(scores, drift, whitener) { FurtherDraws = draws[..^1], IsPenalised = true };
            var result = sameShapes is null ? fit.Best(template, job.Quiet()) : fit.Fit(sameShapes);
            if (result is null)
                break;
            found = result.Model;
        }
        return found;
    }

    // Ties blur a field alike in all directions. So the first fit's axes stand, which were found whatever the unit of
    // the heights.
    private static Variogram WithAxesOf(Variogram fitted, Variogram template) =>
        template.Structures.Count != fitted.Structures.Count
            ? template
            : new(
                template.Structures.Zip(fitted.Structures, (open, found) => open with { Anisotropy = found.Anisotropy })
            );

    private static Samples Thinned(Samples samples)
    {
        if (samples.Count <= MostRuns * RunLength)
            return samples;

        int[] runs = Arrays.Spread(samples.Count / RunLength, MostRuns);
        return samples.Take([.. runs.SelectMany(run => Enumerable.Range(run * RunLength, RunLength))]);
    }
}
