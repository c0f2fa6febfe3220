using Variogrid.Algorithms.Drifts;

namespace Variogrid.Algorithms.Variography;

/// <summary>A variogram that a fit uses, with what is needed to draw it against the samples.</summary>
/// <param name="Title">What it is of, where a fit has several or it is not of the values themselves.</param>
/// <param name="Samples">The values in the model's units.</param>
/// <param name="Drift">What was taken from them, if anything.</param>
/// <param name="Model">The model.</param>
internal sealed record VariogramExhibit(string Title, Samples Samples, Drift? Drift, Variogram Model)
{
    // A picture needs far fewer pairs than a fit, and a report draws up to a dozen.
    private const double PairBudget = 3e7;

    /// <summary>The same, as belonging to one part of a fit, such as a stratum.</summary>
    public VariogramExhibit Within(string part) => this with { Title = Title.Length > 0 ? $"{part}: {Title}" : part };

    public IReadOnlyList<Lag> Lags(IReadOnlyList<double> azimuths, Job job)
    {
        var residuals = Drift?.Count > 1 ? Samples.With(Drift.Residuals(Samples.Values), null) : Samples;
        var settings = new ExperimentalVariogram { Azimuths = azimuths, PairBudget = PairBudget };
        if (Samples.Space.IsVolume && Model.Metric is { IsSolid: true } axes)
            settings = settings with { Stretch = 1 / axes.Vertical };
        return settings.SuitedTo(residuals, job).Compute(residuals, job.Quiet());
    }
}
