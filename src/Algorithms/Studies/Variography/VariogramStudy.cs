using Variogrid.Algorithms.Drifts;
using Variogrid.Algorithms.Multivariate;

namespace Variogrid.Algorithms.Variography;

/// <summary>
/// The experimental variograms of one or more variables. The pairs are counted once, and any number of models can then
/// be fitted to them.
/// </summary>
internal sealed class VariogramStudy
{
    private readonly Samples measured;
    private readonly Drift drift;
    private readonly Variable[] variables;
    private readonly ExperimentalVariogram settings;

    private VariogramStudy(
        Samples measured,
        Drift drift,
        Variable[] variables,
        ExperimentalVariogram settings,
        CrossLags[] lags
    )
    {
        this.measured = measured;
        this.drift = drift;
        this.variables = variables;
        this.settings = settings;
        Lags = lags;
    }

    /// <summary>Those of each variable with itself, the primary one first, and then those of each two.</summary>
    public CrossLags[] Lags { get; }

    /// <summary>What the lags of the primary variable are of: its values, less any trend.</summary>
    public Samples Residuals => variables[0].Samples;

    /// <summary>The variables, the primary one first.</summary>
    public IEnumerable<string> Names => variables.Select(variable => variable.Name);

    /// <param name="primary">Its trend, and the effect of its covariates, are taken out first.</param>
    /// <param name="secondary">Other variables, if any, which are taken as they are.</param>
    /// <param name="trendDegree">0 for no trend in the coordinates.</param>
    /// <param name="settings">How pairs are grouped into lags.</param>
    /// <param name="job">Supplies threads, and hears of doubts.</param>
    /// <exception cref="InputException">No lag of the primary variable holds a pair.</exception>
    public static VariogramStudy Compute(
        Variable primary,
        IReadOnlyList<Variable> secondary,
        int trendDegree,
        ExperimentalVariogram settings,
        Job job
    )
    {
        var measured = primary.Samples;
        var drift = Drift.WithCovariates(measured.Places, trendDegree);
        var residuals = measured;
        if (drift.Count > 1)
            residuals = measured.With(drift.Unexplained(measured.Values), errorVariances: null);

        var inOneFrame = secondary.Select(variable => variable with { Samples = variable.Samples.In(measured.Space) });
        Variable[] variables = [primary with { Samples = residuals }, .. inOneFrame];

        settings = settings.SuitedTo(residuals, job);
        var lags = ComputeLags(variables, settings, job);
        if (lags[0].Lags.Count == 0)
            throw new InputException(
                "No two samples lie within the longest distance"
                    + (measured.Space.Walls is null ? ". " : " without a barrier between them. ")
                    + "Give a larger --cutoff or --angle-tolerance, or more samples."
            );
        return new VariogramStudy(measured, drift, variables, settings, lags);
    }

    /// <summary>Settles whatever a template leaves open.</summary>
    /// <param name="template">For several variables, the structures that they share.</param>
    /// <param name="criterion">Several variables are always fitted by least squares.</param>
    /// <param name="job">Hears of doubts about the model.</param>
    public Coregionalisation Fit(Variogram template, FitCriterion criterion, Job job)
    {
        FittedErrors.RequireHeightsFor(template.Structures, measured);
        if (variables.Length == 1)
            return Coregionalisation.Of(variables[0].Name, FitPrimary(template, criterion, job));

        var structures = template == Variogram.Auto ? CoregionalisationFit.UsualStructures : template;
        return CoregionalisationFit.Fit(variables, Lags, structures, job);
    }

    /// <summary>The same for the primary variable alone.</summary>
    public Variogram FitPrimary(Variogram template, FitCriterion criterion, Job job)
    {
        var fit = new VariogramFit
        {
            Template = template,
            Lags = new() { Stretch = settings.Stretch },
        };

        // The restricted likelihood allows for the drift itself, so it takes the values as they were measured.
        if (criterion == FitCriterion.Reml)
            return fit.Fit(measured, drift, job);
        return fit.Fit(Residuals, settings, Lags[0].Lags, job);
    }

    private static CrossLags[] ComputeLags(Variable[] variables, ExperimentalVariogram settings, Job job)
    {
        if (variables.Length > 1)
            return CrossVariograms.Compute(variables, settings, job);
        var lags = settings.Compute(variables[0].Samples, job);
        return [new CrossLags(First: 0, Second: 0, lags, AreCovariances: false)];
    }
}
