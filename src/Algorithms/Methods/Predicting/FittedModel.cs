using Variogrid.Algorithms.Dates;
using Variogrid.Algorithms.Predicting;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms;

/// <summary>
/// All that a method chose from some samples, as data. With those samples it gives the same surface again without
/// any fitting, so it can be saved, sent and reused.
/// </summary>
public abstract record FittedModel
{
    private protected FittedModel() { }

    /// <summary>
    /// The variogram, as fitted or given; under a transform it is in the transformed units. It is null where there is
    /// none, or several, as for strata, indicators and the automatic method.
    /// </summary>
    public virtual Variogram? Variogram => null;

    /// <summary>Set where it predicts directions.</summary>
    internal virtual Circle? Circle => null;

    /// <summary>The further columns that its estimates have.</summary>
    internal virtual ExtraColumns Extras => ExtraColumns.None;

    /// <summary>The covariates that only the samples need.</summary>
    internal virtual IReadOnlyList<string> NotAtTargets => [];

    /// <summary>Whether it knows that a non-detect's value is a limit. Any other model refuses such samples.</summary>
    internal virtual bool HeedsNonDetects => false;

    /// <summary>The samples that it takes for false readings.</summary>
    internal virtual IEnumerable<DistrustedReading> Distrusted => [];

    /// <summary>Builds the trees and factors that prediction needs. It chooses nothing.</summary>
    /// <param name="samples">Those that the model was chosen from.</param>
    /// <param name="job">Supplies threads, and hears of any repair.</param>
    /// <exception cref="InputException">Some samples are non-detects, and the model cannot use those.</exception>
    public Surface Prepare(Samples samples, Job job) => Prepare(samples, job, () => PlanFor(samples.Places, job));

    /// <summary>The same with a plan from elsewhere, which must be of this model at these places.</summary>
    internal Surface Prepare(Samples samples, Job job, Func<Plan> plan)
    {
        if (!HeedsNonDetects)
            SampleChecks.RequireReadings(samples);

        Grain GrainOf() => new(Network.DistinctPlaces(samples.Places), Exhibits(samples).Select(each => each.Model));
        return new PreparedSurface(plan().For(samples.Values), this, job, new Lazy<Grain>(GrainOf));
    }

    /// <summary>Does the work that depends on where the samples are, but not on their values.</summary>
    internal abstract Plan PlanFor(Places places, Job job);

    internal Predictor PredictorFor(Samples samples, Job job) => PlanFor(samples.Places, job).For(samples.Values);

    /// <summary>How alike its errors are on some dates; null for a model that knows nothing of time.</summary>
    internal virtual ICoherence? CoherenceOver(TimeProfile dates, Samples samples) => null;

    /// <summary>This model, for a wrapper that means nothing on a circle.</summary>
    internal FittedModel OnALine(string wrapper) => Circle is null ? this : throw Circle.Refusal(wrapper);

    /// <summary>Adds what a summary says of the model.</summary>
    internal abstract void Describe(Facts facts);

    /// <summary>The variograms that a report draws, each beside the values that it describes.</summary>
    internal virtual IEnumerable<VariogramExhibit> Exhibits(Samples samples) => [];
}
