using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Driving;
using Variogrid.Algorithms.Validation;
using Variogrid.Interop.Files;
using Variogrid.Tools.Interpolating;

namespace Variogrid.Tools.Validating;

internal enum ValidationScheme
{
    LeaveOneOut,
    KFold,
    SpatialBlocks,
}

/// <summary>Observations, and what a method made of them without seeing them.</summary>
/// <param name="Scheme">As the summary spells it.</param>
/// <param name="Description">The same for people.</param>
/// <param name="Refitted">Whether every choice and parameter was made without the observations too.</param>
/// <param name="Input">The rows behind the observations.</param>
/// <param name="Observed">The observations.</param>
/// <param name="Estimates">One for each.</param>
internal sealed record Validation(string Scheme, string Description, bool Refitted, SampleInput Input, Samples Observed, Estimates Estimates);

/// <summary>Which observations are held out, as the options say. One plan judges every method on the same ones.</summary>
internal sealed class ValidationPlan
{
    public static readonly Parameter<ValidationScheme?> Validate = Declare.OptionalChoice<ValidationScheme>("validate", "Cross-validation",
        "Predicts held-out samples and scores the errors. leave-one-out keeps the fitted model; k-fold fits it again without each fold; spatial-blocks does so for whole squares, which tests how gaps are filled.", "none");

    public static readonly Parameter<int?> FoldCount = Declare.Integer("folds", "Folds", "For k-fold and spatial-blocks: 10 by default, or 5 for over 3,000 samples.", 2, 1000);

    public static readonly Parameter<double?> FoldWidth = Declare.Positive("fold-width", "Width of validation blocks",
        "For spatial-blocks, in map units, or in metres for longitude and latitude. By default there are about three blocks to a fold.");

    public static readonly Parameter<LayerPath?> Holdout = Declare.Layer("holdout", "Independent samples",
        "Other measurements, with the same columns, to score the map against instead of cross-validating.", "point");

    private const int MostRefits = 50;

    private readonly ToolRun run;
    private readonly SampleInput input;
    private readonly Samples samples;
    private readonly ValidationScheme scheme;
    private readonly Folds? folds;

    /// <param name="run">Holds the options.</param>
    /// <param name="input">The rows.</param>
    /// <param name="samples">What the methods are fitted to.</param>
    /// <param name="usual">The scheme where none is given.</param>
    /// <param name="mustRefit">Whether the method chooses by leave-one-out itself, so that only refitting can judge it.</param>
    public ValidationPlan(ToolRun run, SampleInput input, Samples samples, ValidationScheme usual, bool mustRefit)
    {
        (this.run, this.input, this.samples) = (run, input, samples);
        scheme = run.Get(Validate) ?? (run.Has(FoldWidth) ? ValidationScheme.SpatialBlocks : run.Has(FoldCount) || mustRefit ? ValidationScheme.KFold : usual);
        if (run.Get(Holdout) is { } path)
        {
            if (run.Has(Validate)) throw new InputException("--holdout takes the place of --validate. Give one of them.");
            Independent = ReadHoldout(run.Inputs.Layer(path).Exploded());
            return;
        }
        if (mustRefit && scheme == ValidationScheme.LeaveOneOut && samples.Count > MostRefits)
        {
            run.Job.Notice($"An automatic choice must be made again for each fold, which is too slow for leave-one-out on over {MostRefits} samples, so k-fold is used.");
            scheme = ValidationScheme.KFold;
        }
        int count = Math.Min(samples.Count, run.Get(FoldCount) ?? (samples.Count > 3000 ? 5 : 10)), seed = run.Get(CommonParameters.Seed)!.Value;
        folds = scheme switch
        {
            ValidationScheme.SpatialBlocks => Folds.OfBlocks(samples, count, run.Get(FoldWidth), seed),
            ValidationScheme.KFold => Folds.AtRandom(samples, count, seed),
            _ => mustRefit ? Folds.AtRandom(samples, samples.Count, seed) : null,
        };
    }

    public static Parameter[] Options => [Validate, FoldCount, FoldWidth, Holdout, CommonParameters.Seed];

    /// <summary>The samples of --holdout.</summary>
    public (SampleInput Input, Samples Samples)? Independent { get; }

    public static bool IsAskedFor(ToolRun run) => Options[..^1].Any(run.Has);

    /// <param name="method">What to judge.</param>
    /// <param name="whole">Its fit to all the samples, which is only made if it is needed.</param>
    /// <param name="stage">For the progress bar.</param>
    public Validation Run(Method method, Func<Surface> whole, string stage = "Validating")
    {
        if (Independent is var (rows, observed))
            return new Validation("holdout", "Independent samples", true, rows, observed, Driver.Predict(whole(), observed.Sites, withVariance: true, run.Job, stage));
        if (folds is null) return new Validation(Declare.Spelling(scheme), "Leave-one-out, without refitting", false, input, samples, whole().LeaveOneOut(samples, run.Job));
        string name = scheme == ValidationScheme.LeaveOneOut ? "Leave-one-out" : scheme == ValidationScheme.KFold ? $"{folds.Count}-fold cross-validation" : $"Spatial blocks in {folds.Count} folds";
        return new Validation(Declare.Spelling(scheme), $"{name}, refitted each time", true, input, samples, folds.Run(method, run.Job, stage));
    }

    private (SampleInput, Samples) ReadHoldout(Interop.Vectors.Layer layer)
    {
        var rows = SampleInput.From(layer, run, input.Classes);
        var sites = layer.Shapes!.PerRow();
        return (rows, Samples.Create(input.Covariates?.AtTargets(sites, layer) ?? sites, rows.Values, run.Job.Within("the independent samples"),
            new SampleOptions { Globe = run.Inputs.Crs?.Globe, Duplicates = input.Classes is null ? Duplicates.Mean : Duplicates.First }));
    }
}
