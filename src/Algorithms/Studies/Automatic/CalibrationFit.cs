using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Variogrid.Algorithms.Automatic;

/// <summary>
/// Finds the <see cref="Calibration"/> under which an ensemble's held-out errors are likeliest: first how local the
/// stretch is, then how it grows in gaps, and last the tails and the scale.
/// </summary>
internal sealed class CalibrationFit
{
    // A score beyond 5 counts as 5, so that one blunder does not stretch its whole surroundings.
    private const double MostSquaredScore = 25;

    // Scores are sought up to here, to four decimals.
    private const double FarthestScore = 12;
    private const double ScoreTolerance = 1e-4;

    // These two keep exact predictions from giving 0 over 0.
    private const double LeastMeanSquaredScore = 1e-6;
    private const double LeastScale = 1e-12;

    // The shape is chosen under moderately heavy tails, before the true ones are known.
    private const double ProvisionalFreedom = 8;

    // In deviance: a local stretch must fit this much better than an even one.
    private const double CostOfLocal = 1;

    // Within these, a variance that is claimed to grow still does, and by less than its square.
    private const double MostSlope = 0.6;

    // The scale is sought within a factor of twenty either way.
    private const double MostLogScale = 3;

    // The parameters and weights have seen these samples, so new errors are larger by about this over the root of
    // their count. It was set on the simulated fields of bench/accuracy.
    private const double Optimism = 1.5;

    // Five parameters all but memorise so few samples. The allowance for that adds 1 here, and falls with the square.
    private const double MemorisedCount = 12;

    // From all but wholly local to wholly even.
    private static readonly double[] Trusts = [0.5, 1, 2, 4, 8, 16, 32, 64, StretchShape.FullTrust];

    // From the heaviest tails whose variance is steady to all but normal ones.
    private static readonly double[] Freedoms = [4, 6, 10, 20, 200];

    // A small and a broad neighbourhood of probes.
    private static readonly int[] NearbyCounts = [24, 72];

    private readonly Samples samples;

    // Of all the trials, and of the near ones, which lead them.
    private readonly HeldOut[] results;
    private readonly HeldOut[] near;

    private CalibrationFit(Samples samples, HeldOut[] results)
    {
        this.samples = samples;
        this.results = results;
        near = Array.FindAll(results, held => held.IsNear);
    }

    /// <param name="members">The entrants that have a weight.</param>
    /// <param name="survey">All the samples.</param>
    /// <param name="trials">Which of them were held out.</param>
    public static Calibration Of(Entrant[] members, Survey survey, Trials trials)
    {
        var standings = Array.ConvertAll(members, member => member.Standing);
        var scores = Array.ConvertAll(members, member => member.Scores);
        var ensemble = Ensemble.Of(standings, scores);
        var remoteness = Standing.Remoteness(standings, scores);
        HeldOut At(int trial)
        {
            int sample = trials.Held.Samples[trial];
            int side = survey.Censoring.Sides[sample];
            double score = ScoreOf(ensemble, trial, trials.Observed[trial], side);
            return new HeldOut(
                sample,
                IsNear: trial < trials.NearCount,
                remoteness[trial],
                side == 0 ? score : Beyond(score, side, trial)
            );
        }

        var fit = new CalibrationFit(survey.Samples, Array.ConvertAll(Arrays.Indices(ensemble.Count), At));
        var (calibration, shapes) = fit.Fit(trials.IndependentCount);
        if (!standings.Any(standing => standing.Candidate.Outline.Scale.IsOfAmounts))
            return calibration;

        var stretches = Array.ConvertAll(shapes, shape => Math.Sqrt(shape * calibration.Scale));
        double shortening = UpperTail.Shortening(ensemble, stretches, calibration.Freedom, survey, trials);
        return calibration with { UpperShortening = shortening };
    }

    // The normal score at which the quantile is the observation; on a bound, the one at which it leaves the bound.
    private static double ScoreOf(Ensemble ensemble, int target, double observed, int side)
    {
        double low = -FarthestScore;
        double high = FarthestScore;
        while (high - low > ScoreTolerance)
        {
            double middle = (low + high) / 2;
            double quantile = ensemble.Quantile(target, middle);
            if (quantile < observed || (quantile == observed && side <= 0))
                low = middle;
            else
                high = middle;
        }
        return (low + high) / 2;
    }

    // A censored sample's score lies somewhere beyond that of its limit. These fill that tail evenly, trial by trial.
    private static double Beyond(double limit, int side, int trial)
    {
        double share = Arrays.GoldenShare(trial);
        return -side * Normal.InvCDF(0, 1, share * Normal.CDF(0, 1, -side * limit));
    }

    private (Calibration Calibration, double[] Shapes) Fit(double independentCount)
    {
        var (probes, local, shape) = ChooseLocality();
        if (results.Length > near.Length)
        {
            double DevianceAt(double slope) => ProvisionalDeviance(Shapes(shape with { Slope = slope }, local));
            shape = shape with
            {
                Slope = Optimiser.MinimiseOver(DevianceAt, -MostSlope, MostSlope, scanSteps: 6, refinements: 3),
            };
        }

        var shapes = Shapes(shape, local);
        var (freedom, likeliestScale) = ChooseTails(shapes);

        // A line that is held out lies farther from the rest than most cells do. It cannot show that they are surer.
        if (samples.Places.Lines is not null)
            likeliestScale = Math.Max(likeliestScale, 1);

        double allowance = 1 + Optimism / Math.Sqrt(independentCount) + Math.Pow(MemorisedCount / samples.Count, 2);
        return (new Calibration(probes, shape, freedom, likeliestScale * allowance), shapes);
    }

    private (Probes Probes, LocalErrors[] Local, StretchShape Shape) ChooseLocality()
    {
        int[] probed = Array.ConvertAll(near, held => held.Sample);
        var squaredScores = Array.ConvertAll(near, held => Math.Min(held.Score * held.Score, MostSquaredScore));
        double meanSquaredScore = Math.Max(LeastMeanSquaredScore, squaredScores.Average());

        // A line's samples err together, so its errors would seem to foretell themselves.
        double[] trusts = samples.Places.Lines is null ? Trusts : [StretchShape.FullTrust];
        var options =
            from nearby in NearbyCounts
            let probes = new Probes(probed, squaredScores, nearby)
            let local = LocalErrorsOf(probes)
            from trust in trusts
            select (Probes: probes, Local: local, Shape: new StretchShape(meanSquaredScore, trust, Slope: 0));
        return options.MinBy(option =>
            ProvisionalDeviance(Shapes(option.Shape, option.Local)) + (option.Shape.IsLocal ? CostOfLocal : 0)
        );
    }

    private (double Freedom, double Scale) ChooseTails(double[] shapes)
    {
        (double Freedom, double Scale) WithBestScale(double freedom)
        {
            double DevianceAt(double logScale) => Deviance(shapes, freedom, Math.Exp(logScale));
            double best = Optimiser.MinimiseOver(DevianceAt, -MostLogScale, MostLogScale, scanSteps: 6, refinements: 7);
            return (freedom, Math.Exp(best));
        }

        return Freedoms.Select(WithBestScale).MinBy(tails => Deviance(shapes, tails.Freedom, tails.Scale));
    }

    // Each held-out sample is stretched by its neighbours alone, never by itself.
    private LocalErrors[] LocalErrorsOf(Probes probes)
    {
        var index = new ProbeIndex(probes, samples.Places);
        var finder = index.FinderFor(samples.Sites.Take(Array.ConvertAll(results, held => held.Sample)));
        int ProbeOf(HeldOut held) => Math.Max(-1, Array.BinarySearch(probes.Samples, held.Sample));
        return [.. results.Select((held, i) => index.Around(finder, i, leftOut: ProbeOf(held)))];
    }

    private double[] Shapes(StretchShape shape, LocalErrors[] local) =>
        [.. results.Zip(local, (held, own) => shape.At(own, held.Remoteness))];

    private double ProvisionalDeviance(double[] shapes)
    {
        double scale = results
            .Zip(shapes, (held, shape) => Math.Min(MostSquaredScore, held.Score * held.Score / shape))
            .Average();
        return Deviance(shapes, ProvisionalFreedom, scale + LeastScale);
    }

    // Minus twice the log-likelihood of the scores under Student's distribution, up to a constant.
    private double Deviance(double[] shapes, double freedom, double scale)
    {
        double sum = 0;
        for (int i = 0; i < results.Length; i++)
        {
            double variance = scale * shapes[i];
            double squared = results[i].Score * results[i].Score;
            sum += Math.Log(variance) + (freedom + 1) * Math.Log(1 + squared / (variance * (freedom - 2)));
        }

        double logGammas = SpecialFunctions.GammaLn(freedom / 2) - SpecialFunctions.GammaLn((freedom + 1) / 2);
        return sum + results.Length * (Math.Log(freedom - 2) + 2 * logGammas);
    }

    private sealed record HeldOut(int Sample, bool IsNear, double Remoteness, double Score);
}
