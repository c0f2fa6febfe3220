using Variogrid.Algorithms.Predicting;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Automatic;

/// <summary>
/// A model of a volume that sees the heights stretched, so that near means the same upward as sideways, and has them
/// as a covariate too, so that its mean may follow them.
/// </summary>
internal sealed record VolumeModel(FittedModel Inner, double Stretch) : WrapperModel(Inner)
{
    /// <summary>As it reads in the names of candidates.</summary>
    public const string Height = "the height";

    /// <summary>The samples as a model with this stretch sees them.</summary>
    public static Places Seen(Places places, double stretch) =>
        places.In(places.Space.Stretched(stretch)).WithCovariates(WithHeight(places.Sites).Covariates);

    internal override Plan PlanFor(Places places, Job job)
    {
        var inner = Inner.PlanFor(Seen(places, Stretch), job);
        return Plan.Of(values => new AddingHeight(inner.For(values)));
    }

    // Users read, and give back to other tools, variograms of the heights as they are.
    internal override void Describe(Facts facts)
    {
        facts["vertical_stretch"] = Stretch;
        Inner.Describe(facts);
        if (facts.Remove("survey_lines", out object? holes))
            facts["holes"] = holes;
        foreach (var described in (Facts[])[facts, .. facts.GetValueOrDefault("candidates") as Facts[] ?? []])
        {
            if (described.GetValueOrDefault("model") is string text)
                described["model"] = Unstretched(Variogram.Parse(text)).ToString();
        }
    }

    internal override IEnumerable<VariogramExhibit> Exhibits(Samples samples) =>
        base.Exhibits(samples)
            .Select(seen => seen with { Samples = seen.Samples.In(samples.Space), Model = Unstretched(seen.Model) });

    protected override Samples InnerSamples(Samples samples) => samples.At(Seen(samples.Places, Stretch));

    // Targets without heights are left for the frame to refuse.
    private static Sites WithHeight(Sites sites) =>
        sites.Z is { } heights
            ? sites with
            {
                Covariates = [.. sites.Covariates, new Covariate(Height, heights)],
            }
            : sites;

    private Variogram Unstretched(Variogram model) => VerticalStretch.Rescaled(model, 1 / Stretch);

    private sealed class AddingHeight(Predictor inner) : WrapperPredictor(inner)
    {
        public override Estimates Predict(Sites targets, Request request, Job job) =>
            Inner.Predict(WithHeight(targets), request, job);

        public override double[] VariancesOf(Sums sums, Job job) =>
            Inner.VariancesOf(sums with { Points = WithHeight(sums.Points) }, job);
    }
}
