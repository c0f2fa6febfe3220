using Variogrid.Algorithms.Drifts;
using Variogrid.Algorithms.Predicting;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Dates;

/// <summary>One covariance for all dates, and what each date was like.</summary>
internal sealed record DatedModel(SpaceTimeCovariance Covariance, DatedMean Mean, DateEffects Effects) : FittedModel
{
    /// <summary>That of a date's departures from the lasting pattern, which is what --model gives.</summary>
    public override Variogram Variogram => Covariance.Departures;

    internal override DatedPlan PlanFor(Places places, Job job) => PlanFor(places);

    internal override ICoherence CoherenceOver(TimeProfile dates, Samples samples) =>
        new DatedCoherence(PlanFor(samples.Places), dates);

    internal override void Describe(Facts facts)
    {
        facts["model"] = Variogram.ToString();
        facts["across_dates"] = Facts.Of(DescribeTime);
    }

    // The date with the most samples, and among those one of middling spread. It goes unnamed, since only the reader
    // of the table knows whether the days are a calendar's or a plain count.
    internal override IEnumerable<VariogramExhibit> Exhibits(Samples samples)
    {
        var network = new Network(samples.Places);
        int date = Arrays
            .Indices(network.Dates.Length)
            .MinBy(date => (-network.SamplesOn(date).Length, Math.Abs(Effects.Spreads[date] - 1)));

        var ofDate = samples.Take(network.SamplesOn(date));
        ofDate = ofDate.WithCovariates(Mean.Followed(ofDate.Sites).Covariates);
        var drift = Drift.WithCovariates(ofDate.Places, Mean.Degree);
        var model = Covariance.OfOneDate(Effects.Spreads[date]);
        yield return new VariogramExhibit("On the best sampled date", ofDate, drift, model);
    }

    private DatedPlan PlanFor(Places places) =>
        new(new DatedDomain(new Network(places), new DatedTerms(places, Mean), Covariance, Effects));

    private void DescribeTime(Facts facts)
    {
        static Facts Described(FieldPart part) =>
            new() { ["model"] = part.Space.ToString(), ["memory_days"] = part.Time.Memory };

        facts["dates"] = Effects.Spreads.Length;
        facts["covariates"] = Mean.Covariates;
        facts["lasting_model"] = Covariance.Lasting.ToString();
        facts["departures"] = Covariance.Fields.Where(part => !part.Time.IsLasting).Select(Described).ToArray();
        facts["level_standard_deviation"] = Math.Sqrt(Covariance.ChangingVariances[0]);
        (facts["least_spread"], facts["greatest_spread"]) = Effects.Spreads.Range();
    }
}
