using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Kriging;
using Variogrid.Algorithms.Linear;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Regression;

/// <summary>
/// One least-squares surface through all the samples. Without a variogram its variance is the classical one, for
/// independent residuals; with one, it is that of the same weights under correlated residuals.
/// </summary>
public sealed record RegressionMethod : LinearMethod
{
    /// <summary>The degree of the polynomial in position; by default 1 if there is no other term, and otherwise 0.</summary>
    public int? TrendDegree { get; init; }

    /// <summary>How many harmonics of a double Fourier series to add.</summary>
    public int Harmonics { get; init; }

    /// <summary>The longest wave; by default a quarter more than the samples' extent, along each axis.</summary>
    public double? Period { get; init; }

    /// <inheritdoc/>
    public override Surface Fit(Samples samples, Job job)
    {
        var fourier = Harmonics > 0 ? new FourierTerms(samples, Math.Min(Harmonics, Limits.Harmonics), Period) : null;
        int degree = TrendDegree ?? (fourier is null ? 1 : 0);
        var drift = fourier is null ? new Drift(samples, degree) : new Drift(samples, degree, fourier);
        if (drift.Count > samples.Count)
            throw new InputException($"The model has {Wording.Count(drift.Count, "term")} and only {Wording.Count(samples.Count, "sample")}. Lower --trend or --harmonics.");

        var model = new LinearModel(samples, drift, Uncertainty?.Predict ?? (samples.ErrorVariances is null ? Predictand.Attribute : Predictand.Signal));
        model.Record(job);
        if (fourier is not null) job.Record("fourier_origin", new[] { fourier.Origin.X, fourier.Origin.Y });
        if (Uncertainty is { Model: null, ErrorModel: null } && !model.HasVariance)
            throw new InputException("There are as many terms as samples, which leaves no residuals to give a variance. Give --model, or fewer terms.");
        if (Uncertainty is null or { Model: null, ErrorModel: null }) return model;
        RequireFewEnoughForVariance(samples.Count);
        return new LinearSurface(samples, model, ErrorStructure.Resolve(Uncertainty, samples, drift, job), model);
    }
}
