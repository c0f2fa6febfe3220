using Variogrid.Algorithms.Composition;
using Variogrid.Algorithms.Predicting;

namespace Variogrid.Algorithms.Dates;

/// <summary>What is made of several dates.</summary>
internal enum Combination
{
    /// <summary>The last less the first.</summary>
    Change,
    Mean,
    Total,
}

/// <summary>Ordinary surfaces, whose targets need no dates, from one that was fitted across dates.</summary>
internal static class DatedSurfaces
{
    public static Surface On(Surface dated, double day) => Wrap(dated, new OnOneDay(dated.Predictor, day));

    /// <param name="dated">With all its wrappers.</param>
    /// <param name="samples">What it was fitted to.</param>
    /// <param name="combination">What is made of the days.</param>
    /// <param name="days">Ascending.</param>
    /// <param name="sources">Where the covariates that targets do not bring are looked up.</param>
    /// <exception cref="InputException">
    /// The surface is of directions or strata, or a change lacks a second date.
    /// </exception>
    public static Surface Combined(
        Surface dated,
        Samples samples,
        Combination combination,
        double[] days,
        IReadOnlyList<CovariateSource> sources
    )
    {
        if (dated.Model?.Circle is not null)
            throw new InputException("Directions have no change, mean or total. Leave out --combine.");
        if (combination == Combination.Change && days.Length < 2)
            throw new InputException("A change needs two dates. Give both with --dates.");
        if (days is [double only])
            return On(dated, only);

        var period = combination switch
        {
            Combination.Change => new TimeProfile([days[0], days[^1]], [-1, 1]),
            Combination.Mean => new TimeProfile(days, Arrays.Filled(days.Length, 1.0 / days.Length)),
            _ => new TimeProfile(days, Arrays.Filled(days.Length, 1)),
        };
        var coherence = dated.Model?.CoherenceOver(period, samples)
            ?? throw new InputException("--combine cannot go with strata. Give them as --class, or as --group-by.");

        var covariates = new TargetCovariates(samples.Sites.Covariates, sources);
        bool isOfAmounts = combination != Combination.Change && samples.Values.Min() >= 0;
        return Wrap(dated, new PeriodPredictor(dated.Predictor, period, coherence, covariates, isOfAmounts));
    }

    private static PreparedSurface Wrap(Surface dated, Predictor predictor) =>
        new(predictor, dated.Model, new Job(), dated.Grain is null ? null : new Lazy<Grain>(dated.Grain));

    private sealed class OnOneDay(Predictor inner, double day) : WrapperPredictor(inner)
    {
        public override Estimates Predict(Sites targets, Request request, Job job) =>
            Inner.Predict(Days.On(targets, day), request, job);

        public override double[] VariancesOf(Sums sums, Job job) =>
            Inner.VariancesOf(sums with { Points = Days.On(sums.Points, day) }, job);
    }
}
