using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Validation;
using Variogrid.Interop.Files;
using Variogrid.Interop.Vectors;
using Variogrid.Tools.Options;
using Variogrid.Tools.Reading;

namespace Variogrid.Tools.Validating;

/// <summary>Which observations are held out, as the options say. It judges every method on the same ones.</summary>
internal sealed class ValidationPlan
{
    // Leave-one-out with refitting costs a fit for each sample. This allows five times the cost of the usual ten folds.
    private const int MostRefits = 50;

    public static readonly Parameter<ValidationScheme?> Validate = Declare.OptionalChoice<ValidationScheme>(
        "validate",
        "Cross-validation",
        "Predicts held-out samples and scores the errors. leave-one-out keeps the fitted model; "
            + "k-fold fits it again without each fold; "
            + "spatial-blocks does so for whole squares, which tests how gaps are filled, "
            + "and lines for whole tracks, rows or transects.",
        "none"
    );

    public static readonly Parameter<int?> FoldCount = Declare.Integer(
        "folds",
        "Folds",
        "For k-fold, spatial-blocks and lines: 10 by default, or 5 for over 3,000 samples.",
        2,
        1000
    );

    public static readonly Parameter<double?> FoldWidth = Declare.Positive(
        "fold-width",
        "Width of validation blocks",
        "For spatial-blocks, in map units, or in metres for longitude and latitude. "
            + "By default there are about three blocks to a fold."
    );

    public static readonly Parameter<LayerPath?> Holdout = Declare.Layer(
        "holdout",
        "Independent samples",
        "Other measurements, with the same columns, to score the map against instead of cross-validating.",
        "point"
    );

    private static readonly Parameter[] CrossValidationOptions = [Validate, FoldCount, FoldWidth];

    private readonly ToolRun run;
    private readonly SampleInput input;
    private readonly Validator validator;

    // Null for independent samples.
    private readonly ValidationScheme? scheme;

    /// <param name="run">Holds the options.</param>
    /// <param name="input">The rows.</param>
    /// <param name="samples">What the methods are fitted to.</param>
    /// <param name="holdout">From <see cref="OpenHoldout"/>.</param>
    /// <param name="usual">The scheme where none is given.</param>
    /// <param name="mustRefit">Whether the method chooses by leave-one-out, so only refitting can judge it.</param>
    public ValidationPlan(
        ToolRun run,
        SampleInput input,
        Samples samples,
        Layer? holdout,
        ValidationScheme usual,
        bool mustRefit
    )
    {
        this.run = run;
        this.input = input;
        if (holdout is null)
        {
            // The automatic method is judged as it chooses: a sample's neighbours on its line would give it away.
            bool prefersLines = mustRefit && !run.Has(Validate) && !run.Has(FoldWidth);
            var ofLines = prefersLines ? WholeLines(samples) : null;
            scheme = ofLines is null ? ChooseScheme(samples, usual, mustRefit) : ValidationScheme.Lines;
            validator = ofLines ?? CrossValidator(samples, mustRefit);
        }
        else
        {
            Independent = ReadHoldout(holdout, samples);
            validator = Validator.Independent(samples, Independent.Value.Samples, run.Job);
        }
    }

    public static Parameter[] Options => [.. CrossValidationOptions, Holdout, CommonParameters.Seed];

    /// <summary>The samples of --holdout.</summary>
    public (SampleInput Input, Samples Samples)? Independent { get; }

    /// <summary>False where the variance is not that of a measurement, nor can be made so.</summary>
    public bool JudgesErrorBars { get; init; } = true;

    /// <summary>Call this before the samples are made: the file may tell the coordinate system.</summary>
    public static Layer? OpenHoldout(ToolRun run)
    {
        if (run.Get(Holdout) is not { } path)
            return null;

        var layer = SampleNaming.WithHostIds(run.Inputs.Layer(path), Holdout, run);

        // One group's measurements cannot judge another's map, so the layer must say whose they are.
        if (run.Get(SeriesParameters.GroupBy) is { } column)
            _ = layer.Column(column, SeriesParameters.GroupBy.Option);
        return run.Inputs.OfGroup(layer).Exploded();
    }

    public static bool IsAskedFor(ToolRun run) => CrossValidationOptions.Any(run.Has) || run.Has(Holdout);

    /// <param name="method">What to judge.</param>
    /// <param name="whole">Its fit to all the samples, which is only made if it is needed.</param>
    /// <param name="stage">For the progress bar.</param>
    public Validation Run(Method method, Func<Surface> whole, string stage = "Validating")
    {
        var result = validator.Run(method, whole, StatedUncertainty(), run.Job, stage);
        if (scheme is not { } chosen)
            return new Validation(HeldOutPredictions.Holdout, "Independent samples", Independent!.Value.Input, result);

        string refitting = result.Refitted ? "refitted each time" : "without refitting";
        return new Validation(Declare.Spelling(chosen), $"{Describe(chosen)}, {refitting}", input, result);
    }

    /// <summary>The same method on the same observations, as if there were no walls; null if that fails.</summary>
    public ValidationResult? RunWithoutWalls(Method method)
    {
        var open = validator.WithoutWalls();
        var job = run.Job.ProgressOnly();
        try
        {
            return open.Run(
                method,
                () => open.Fit(method, job),
                StatedUncertainty(),
                job,
                "Validating without barriers"
            );
        }
        catch (InputException refusal)
        {
            run.Job.Inform($"There is no score without the barriers to compare with. {refusal.Message}");
            return null;
        }
    }

    private ValidationScheme ChooseScheme(Samples samples, ValidationScheme usual, bool mustRefit)
    {
        var chosen = run.Get(Validate) ?? ImpliedScheme(usual, mustRefit);
        bool widthIsStray = run.Has(FoldWidth) && chosen != ValidationScheme.SpatialBlocks;
        bool countIsStray = run.Has(FoldCount) && chosen == ValidationScheme.LeaveOneOut;
        if (widthIsStray || countIsStray)
            throw new InputException(
                "--folds is for k-fold, spatial-blocks and lines, and --fold-width for spatial-blocks alone. "
                    + "Leave that out, or choose another --validate."
            );

        bool tooSlow = mustRefit && chosen == ValidationScheme.LeaveOneOut && samples.Count > MostRefits;
        if (!tooSlow)
            return chosen;
        run.Job.Notice(
            "An automatic choice must be made again for each fold, "
                + $"which is too slow for leave-one-out on over {MostRefits} samples, so k-fold is used."
        );
        return ValidationScheme.KFold;
    }

    private ValidationScheme ImpliedScheme(ValidationScheme usual, bool mustRefit)
    {
        if (run.Has(FoldWidth))
            return ValidationScheme.SpatialBlocks;
        if (run.Has(FoldCount) || mustRefit)
            return ValidationScheme.KFold;
        return usual;
    }

    private Validator CrossValidator(Samples samples, bool mustRefit)
    {
        int? folds = run.Get(FoldCount);
        int seed = run.Get(CommonParameters.Seed)!.Value;
        return scheme switch
        {
            ValidationScheme.SpatialBlocks => Validator.SpatialBlocks(samples, folds, run.Get(FoldWidth), seed),
            ValidationScheme.KFold => Validator.KFold(samples, folds, seed),
            ValidationScheme.Lines => WholeLines(samples) ?? throw NoLines(),
            // Any count of folds from the number of samples up puts each in a fold of its own.
            _ when mustRefit => Validator.KFold(samples, folds: int.MaxValue, seed),
            _ => Validator.LeaveOneOut(samples),
        };
    }

    private Validator? WholeLines(Samples samples) =>
        Validator.WholeLines(samples, run.Job, run.Get(FoldCount), run.Get(CommonParameters.Seed)!.Value);

    private static InputException NoLines() =>
        new(
            "The samples do not lie along three or more lines, much closer along them than across. "
                + "Use --validate spatial-blocks."
        );

    private (SampleInput Input, Samples Samples) ReadHoldout(Layer layer, Samples samples)
    {
        if (CrossValidationOptions.FirstOrDefault(run.Has) is { } other)
            throw new InputException($"--holdout takes the place of cross-validation. Leave out it or {other.Option}.");

        var rows = SampleInput.From(layer, run, input.Classes);
        var places = layer.Shapes!.PerRow();
        var sites = input.Covariates?.AtTargets(places, layer) ?? places;
        var options = new SampleOptions
        {
            Globe = run.Inputs.Crs?.Globe,
            BelowLimit = rows.BelowLimit,
            Period = input.Circle?.Period,
            Duplicates = input.Classes is null ? Duplicates.Mean : Duplicates.First,
        };
        var observed = Samples.Create(sites, rows.Values, run.Job.Within("the independent samples"), options);

        bool onGlobe = samples.Space.Globe is not null;
        SampleReview.ReviewOverlap(samples.Space.BoxAround(samples.Sites), layer.Shapes.Bounds(), onGlobe, run.Job);
        return (rows, observed);
    }

    // A surface that measurements only scatter around counts as a trend, whose error bars no observation can judge.
    private Uncertainty StatedUncertainty() =>
        new()
        {
            ErrorModel = run.Get(ErrorParameters.ErrorModel),
            Predict = JudgesErrorBars ? run.Get(ErrorParameters.Predict) : Predictand.Trend,
        };

    private string Describe(ValidationScheme chosen) =>
        chosen switch
        {
            ValidationScheme.KFold => $"{validator.FoldCount}-fold cross-validation",
            ValidationScheme.SpatialBlocks => $"Spatial blocks in {validator.FoldCount} folds",
            ValidationScheme.Lines => $"Whole lines in {validator.FoldCount} folds",
            _ => "Leave-one-out",
        };
}
