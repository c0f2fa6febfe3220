using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Driving;

namespace Variogrid.Algorithms;

/// <summary>A method fitted to samples. Many threads may predict from it at once.</summary>
public abstract class Surface
{
    /// <summary>Whether the surface knows the variance of its errors.</summary>
    public abstract bool HasVariance { get; }

    /// <summary>The surface inside any wrappers.</summary>
    internal virtual Surface Core => this;

    /// <summary>Predicts one batch on the calling thread; <see cref="Driver"/> spreads larger sets over threads.</summary>
    /// <param name="targets">Targets are cheapest when each lies near the one before.</param>
    /// <param name="withVariance">Ignored without <see cref="HasVariance"/>.</param>
    public abstract Estimates Predict(Sites targets, bool withVariance);

    /// <summary>
    /// Predicts each of the fitted samples from the others, with the fitted parameters unchanged.
    /// A surface either honours <see cref="Sites.LeftOut"/> or overrides this.
    /// </summary>
    internal virtual Estimates LeaveOneOut(Samples samples, Job job) =>
        Driver.Predict(this, samples.Sites with { LeftOut = Arrays.Indices(samples.Count) }, withVariance: true, job, "Validating");
}
