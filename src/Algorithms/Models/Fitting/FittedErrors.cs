using Variogrid.Algorithms.Domains;
using Variogrid.Algorithms.Drifts;
using Variogrid.Algorithms.Regression;

namespace Variogrid.Algorithms.Variography;

/// <summary>An <see cref="Uncertainty"/> with nothing left open.</summary>
/// <param name="Model">The spatial residual. It has no structures where only stated errors propagate.</param>
/// <param name="ErrorModel">Measurement errors that are correlated in space, if any.</param>
/// <param name="Predict">What the variance is of.</param>
internal sealed record FittedErrors(Variogram Model, Variogram? ErrorModel, Predictand Predict)
{
    /// <summary>Fits whatever is open.</summary>
    /// <param name="uncertainty">What the user stated.</param>
    /// <param name="samples">What to fit to.</param>
    /// <param name="drift">What the mean follows, if it is not constant.</param>
    /// <param name="job">Hears what was fitted, and any doubt about it.</param>
    /// <param name="lags">If given, the fit is by least squares on these.</param>
    public static FittedErrors Choose(
        Uncertainty uncertainty,
        Samples samples,
        Drift? drift,
        Job job,
        ExperimentalVariogram? lags = null
    )
    {
        Review(uncertainty, samples, job);
        var model = uncertainty.TemplateFor(samples);
        if (!model.IsComplete)
        {
            RequireResiduals(samples, drift);
            ReviewSight(samples.Places, job);
            var fit = new VariogramFit
            {
                Template = model,
                ErrorModel = uncertainty.ErrorModel,
                Lags = lags ?? new ExperimentalVariogram(),
                Criterion = lags is null ? uncertainty.Fit : FitCriterion.LeastSquares,
            };
            model = fit.Fit(samples, drift, job);
            job.Inform($"Fitted variogram: {model}");
        }

        bool statesSills = uncertainty.Model?.Structures.All(structure => !double.IsNaN(structure.Sill)) == true;
        if (statesSills && !uncertainty.TrustsSill)
            new SillReview(model, uncertainty.ErrorModel, VerticalStretch.Levelled(samples, model), drift).Notice(job);
        return new FittedErrors(model, uncertainty.ErrorModel, uncertainty.PredictandFor(samples));
    }

    /// <summary>The covariances that it gives some places.</summary>
    public ErrorStructure At(Places places) => new(places, Model, ErrorModel, Predict);

    public Uncertainty ToUncertainty() =>
        new()
        {
            Model = Model,
            ErrorModel = ErrorModel,
            Predict = Predict,
            TrustsSill = true,
        };

    public void Describe(Facts facts)
    {
        if (Model.Structures.Count > 0)
            facts["model"] = Model.ToString();
        facts["predict"] = Predict.ToString().ToLowerInvariant();
    }

    /// <summary>The variogram, if there is one, beside the samples that it was fitted to.</summary>
    public VariogramExhibit[] Exhibits(Samples samples, Drift? drift = null) =>
        Model.Structures.Count > 0 ? [new VariogramExhibit("", samples, drift, Model)] : [];

    /// <summary>Refuses settings that no fit could make sense of.</summary>
    public static void Review(Uncertainty uncertainty, Samples samples, Job job)
    {
        if (uncertainty.ErrorModel is { IsComplete: false } or { IsBounded: false })
        {
            throw new InputException(
                "--error-model cannot be told from the signal by a fit. "
                    + "Give all its numbers, and only structures with a sill."
            );
        }

        RequireHeightsFor(
            [.. uncertainty.Model?.Structures ?? [], .. uncertainty.ErrorModel?.Structures ?? []],
            samples
        );
        if (uncertainty.Predict == Predictand.Signal && !uncertainty.StatesErrors(samples))
        {
            job.Notice(
                "No measurement error is stated, so the signal is the attribute itself. "
                    + "Give --error-variance to filter errors out."
            );
        }

        if (uncertainty.Predict == Predictand.Trend && !uncertainty.TemplateFor(samples).IsBounded)
        {
            throw new InputException(
                "Under a variogram without a sill, the trend has no finite variance. "
                    + "Use a bounded --model, or another --predict."
            );
        }
    }

    public static void RequireHeightsFor(IEnumerable<Structure> stated, Samples samples)
    {
        if (!samples.Space.IsVolume && stated.Any(structure => structure.Anisotropy is { IsSolid: true }))
            throw new InputException(
                "A variogram with a dip or a vertical range needs heights. Give --z or --depth, or leave those out."
            );
    }

    private static void ReviewSight(Places places, Job job)
    {
        // Any even share shows whether walls hide every sample from the rest.
        const int Probes = 500;

        if (places.Space.Walls is not null && NeighboursInSight.CountWithCompany(places, Probes) == 0)
            job.Notice(
                "The barriers hide every sample from all the others, so the variogram is a mere guess, and so is the "
                    + "error. Give a whole --model."
            );
    }

    private static void RequireResiduals(Samples samples, Drift? drift)
    {
        if (drift?.Count > 1 && samples.Count <= drift.Basis.Rank)
        {
            throw new InputException(
                $"The trend fits {Wording.Count(samples.Count, "sample")} exactly, which leaves nothing to fit a "
                    + "variogram to. Use fewer terms, or give a whole --model."
            );
        }
    }
}
