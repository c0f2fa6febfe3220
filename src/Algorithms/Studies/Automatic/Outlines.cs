using MathNet.Numerics.Statistics;
using Variogrid.Algorithms.Drifts;
using Variogrid.Algorithms.Regression;
using Variogrid.Algorithms.Transforms;

namespace Variogrid.Algorithms.Automatic;

/// <summary>Which scales and means are worth trying on a survey.</summary>
internal static class Outlines
{
    // Values less skewed than this gain too little from a transform to repay its trial.
    private const double LeastSkewness = 0.3;

    // Over values that span a smaller factor, a root or a logarithm is all but a straight line.
    private const double LeastSpan = 2;

    // A mean needs so many samples for each of its terms, and the trials tell if it deserves them. Curves, which can
    // run wild, need more.
    private const int SamplesPerTerm = 2;
    private const int SamplesPerCurvedTerm = 12;

    public static IEnumerable<Outline> For(Survey survey, Job job)
    {
        ValueScale[] scales = [.. Scales(survey)];
        return Means(survey.Samples, job).SelectMany(mean => scales.Select(scale => new Outline(scale, mean)));
    }

    public static IEnumerable<ValueScale> Scales(Survey survey) => Scales(survey.TellingValues, survey.Censoring);

    /// <param name="values">See <see cref="Survey.TellingValues"/>.</param>
    /// <param name="censoring">Which of them are limits.</param>
    public static IEnumerable<ValueScale> Scales(double[] values, Censoring censoring)
    {
        ValueScale ScaleOf(BoxCox? transform) => ValueScale.Of(transform, values, censoring.Bounds);

        yield return ScaleOf(null);
        var (least, greatest) = values.Range();
        if (least < 0 || greatest < LeastSpan * least || !(values.Skewness() > LeastSkewness))
            yield break;

        // Censored zeros are wherever the root would be negative, so they need no shift.
        double shift = BoxCox.ShiftFor(values);
        bool hasPlainZeros = values.Where((_, sample) => censoring.Sides[sample] == 0).Contains(0);
        var squareRoot = new BoxCox(0.5, hasPlainZeros ? shift : 0);
        yield return ScaleOf(squareRoot);
        if (BoxCox.BestPower(values, shift) < squareRoot.Power)
            yield return ScaleOf(new BoxCox(0, shift));
    }

    /// <summary>The covariates that have no more terms than allowed. Those with most go first, with a notice.</summary>
    public static Covariate[] Affordable(Samples samples, int mostTerms, Job job)
    {
        static int TermsOf(params Covariate[] covariates) => new CovariateTerms(covariates).Names.Count;

        Covariate[] asked = [.. samples.Sites.WithRole(CovariateRole.Number, CovariateRole.Class)];
        Covariate[] kept = [.. asked.OrderBy(covariate => TermsOf(covariate))];
        while (kept.Length > 0 && TermsOf(kept) > mostTerms)
            kept = kept[..^1];

        if (kept.Length < asked.Length)
        {
            string dropped = Wording.List(asked.Except(kept).Select(covariate => covariate.Name));
            job.Notice(
                $"{Wording.Count(samples.Count, "sample")} cannot show the effect of every covariate. "
                    + $"Left out: {dropped}."
            );
        }
        return [.. asked.Intersect(kept)];
    }

    private static IEnumerable<MeanChoice> Means(Samples samples, Job job)
    {
        yield return MeanChoice.Constant;

        var all = Affordable(samples, mostTerms: (samples.Count - 1) / SamplesPerTerm, job);
        Drift DriftOf(Covariate[] chosen) => new(samples.Places, 0, new CovariateTerms(chosen));
        var selected = all.Length > 1 ? Stepwise.Select(all, DriftOf, samples.Values, Criterion.Bic) : all;
        Covariate[][] sets = selected.Length == all.Length ? [all] : [all, selected];
        foreach (var set in sets.Where(set => set.Length > 0))
        {
            int terms = new CovariateTerms(set).Names.Count;
            yield return MeanChoice.Following(set, isCurved: false);

            int waves = Outline.Waves * set.Count(covariate => covariate.Role == CovariateRole.Number);
            if (set.Length == selected.Length && waves > 0 && SamplesPerCurvedTerm * (terms + waves) < samples.Count)
                yield return MeanChoice.Following(set, isCurved: true);
        }
    }
}
