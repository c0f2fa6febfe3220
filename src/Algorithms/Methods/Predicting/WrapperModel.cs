using Variogrid.Algorithms.Dates;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Predicting;

/// <summary>A model that changes one thing about another, and passes on the rest.</summary>
internal abstract record WrapperModel(FittedModel Inner) : FittedModel
{
    public override Variogram? Variogram => Inner.Variogram;

    internal override Circle? Circle => Inner.Circle;

    internal override ExtraColumns Extras => Inner.Extras;

    internal override IReadOnlyList<string> NotAtTargets => Inner.NotAtTargets;

    internal override bool HeedsNonDetects => Inner.HeedsNonDetects;

    internal override IEnumerable<DistrustedReading> Distrusted => Inner.Distrusted;

    internal override void Describe(Facts facts) => Inner.Describe(facts);

    internal override IEnumerable<VariogramExhibit> Exhibits(Samples samples) => Inner.Exhibits(InnerSamples(samples));

    internal override ICoherence? CoherenceOver(TimeProfile dates, Samples samples) =>
        Inner.CoherenceOver(dates, InnerSamples(samples));

    /// <summary>The samples as the inner model sees them.</summary>
    protected virtual Samples InnerSamples(Samples samples) => samples;
}
