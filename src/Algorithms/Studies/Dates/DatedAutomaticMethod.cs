using Variogrid.Algorithms.Automatic;

namespace Variogrid.Algorithms.Dates;

/// <summary>
/// Kriging across dates that chooses its own scale, heeds non-detects and limits such as no rain, and stretches its
/// error bars to fit held-out stations and gaps. The samples and the targets need <see cref="Days"/>.
/// </summary>
internal sealed record DatedAutomaticMethod : Method
{
    public override Surface Fit(Samples samples, Job job) => ChooseAndPrepare(samples, job);

    public override FittedModel Choose(Samples samples, Job job)
    {
        DatedChecks.Review(samples.Places, trendDegree: 0, job);
        var censoring = Censoring.Of(samples);
        censoring.Report(samples.Values, job);

        var scales = Outlines.Scales(Survey.TellingValuesOf(samples), censoring);
        DatedEntrant[] entrants = [.. scales.Select(scale => new DatedEntrant(scale, samples, censoring, job))];
        var best = entrants.MinBy(entrant => entrant.Loss)!;
        return new ExtrapolationModel(best.Model);
    }
}
