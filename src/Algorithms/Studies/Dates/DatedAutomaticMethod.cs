using MathNet.Numerics.Statistics;
using Variogrid.Algorithms.Automatic;

namespace Variogrid.Algorithms.Dates;

/// <summary>
/// Kriging across dates that chooses its own scale, heeds non-detects and limits such as no rain, and stretches its
/// error bars to fit held-out stations and gaps. The samples and the targets need <see cref="Days"/>.
/// </summary>
internal sealed record DatedAutomaticMethod : Method
{
    // A covariate more skewed than this is an amount too, such as a radar's rain. Elevations seldom are.
    private const double SkewnessOfAmounts = 4;

    // In loss. Covariates that were asked for stay unless it is this much less without them, and a scale that is this
    // much behind the last rules out the next, which is more curved still.
    private const double ClearlyBetter = 0.005;
    private const double FarBehind = 0.1;

    public override Surface Fit(Samples samples, Job job) => ChooseAndPrepare(samples, job);

    public override FittedModel Choose(Samples samples, Job job)
    {
        DatedChecks.Review(samples.Places, trendDegree: 0, job);
        if (samples.NonDetectCount == samples.Count)
            throw new InputException(
                "No sample is above its detection limit, so there is nothing to map. "
                    + "For a map at the limits, give --below-limit limit."
            );

        var censoring = Censoring.Of(samples);
        censoring.Report(samples.Values, job);

        var best = OnBestScale(samples, censoring, job);
        string[] covariates = best.Model.OfScores.Mean.Covariates;
        if (covariates.Length > 0)
        {
            var without = new DatedEntrant(best.Model.Scale, DatedMean.Level, samples, censoring, job);
            if (without.Loss < best.Loss - ClearlyBetter)
            {
                job.Notice(
                    $"Held-out stations are predicted better without {Wording.List(covariates)}, "
                        + "so the maps do without."
                );
                best = without;
            }
        }

        best.Refine();
        if (best.Model.Scale.Transform is not null)
            job.Inform($"The {best.Model.Scale.Name} of the values predicts held-out stations best.");
        return new ExtrapolationModel(best.Model);
    }

    private static DatedEntrant OnBestScale(Samples samples, Censoring censoring, Job job)
    {
        DatedEntrant? best = null;
        foreach (var scale in Outlines.Scales(Survey.TellingValuesOf(samples), censoring))
        {
            var entrant = new DatedEntrant(scale, MeanOn(scale, samples.Sites), samples, censoring, job);
            if (entrant.Loss > best?.Loss + FarBehind)
                break;
            if (best is null || entrant.Loss < best.Loss)
                best = entrant;
        }
        return best!;
    }

    private static DatedMean MeanOn(ValueScale scale, Sites samples)
    {
        static bool IsAmount(Covariate covariate) =>
            covariate.Values.Min() >= 0 && covariate.Values.Skewness() > SkewnessOfAmounts;

        var amounts = scale.Transform is null ? [] : samples.WithRole(CovariateRole.Number).Where(IsAmount);
        return DatedMean.Of(samples, degree: 0) with { Rooted = [.. amounts.Select(covariate => covariate.Name)] };
    }
}
