using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Dates;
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

    // Each fold costs a fit to the whole record, on top of those for the stations.
    private const int FoldsOfDates = 5;

    // Two stations leave one to fit to.
    private const int FewestStations = 3;

    private const string SchemesHelp =
        "Predicts held-out samples and scores the errors. leave-one-out keeps the fitted model; "
        + "k-fold fits it again without each fold; "
        + "spatial-blocks does so for whole squares, which tests how gaps are filled, "
        + "and lines for whole tracks, rows or transects.";

    private const string TimeHelp =
        " With --time, whole stations are held out, and separately runs of each station's dates; "
        + "stations and dates pick one of the two.";

    private const string HolesHelp = " With heights or depths, holes holds out whole boreholes, profiles or casts.";

    public static readonly Parameter<ValidationScheme?> Validate = ValidateFor(takesTime: false, takesHeights: false);

    public static readonly Parameter<int?> FoldCount = Declare.Integer(
        "folds",
        "Folds",
        "For k-fold, spatial-blocks and lines: 10 by default, or 5 for over 3,000 samples and for runs of dates.",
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

    // Set where runs of dates are held out as well.
    private readonly Validator? ofGaps;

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
        if (holdout is null && input.Covariates?.Time is not null)
        {
            scheme = ChooseDatedScheme(samples);
            validator = CrossValidator(samples, mustRefit);

            bool isOnePicked = run.Get(Validate) == ValidationScheme.Stations;
            bool hasRecords = samples.Count > StationCount(samples);
            if (scheme != ValidationScheme.Dates && !isOnePicked && hasRecords)
                ofGaps = RunsOfDates(samples);
        }
        else if (holdout is null)
        {
            // The automatic method is judged as it chooses: a sample's neighbours on its line would give it away.
            // So would those in its hole, under any method.
            bool prefersLines = (mustRefit || samples.Space.IsVolume) && !run.Has(Validate) && !run.Has(FoldWidth);
            var whole = samples.Space.IsVolume ? ValidationScheme.Holes : ValidationScheme.Lines;
            var ofLines = prefersLines ? WholeLines(samples) : null;
            scheme = ofLines is null ? ChooseScheme(samples, usual, mustRefit) : whole;
            validator = ofLines ?? CrossValidator(samples, mustRefit);
        }
        else
        {
            Independent = ReadHoldout(holdout, samples);
            validator = IndependentValidator(samples, Independent.Value.Samples);
        }
    }

    public static Parameter[] Options => [.. CrossValidationOptions, Holdout, CommonParameters.Seed];

    /// <summary>The samples of --holdout.</summary>
    public (SampleInput Input, Samples Samples)? Independent { get; }

    /// <summary>False where the variance is not that of a measurement, nor can be made so.</summary>
    public bool JudgesErrorBars { get; init; } = true;

    private int Seed => run.Get(CommonParameters.Seed)!.Value;

    /// <summary>The <see cref="Options"/> of a tool that has --time or --z.</summary>
    public static Parameter[] OptionsFor(bool takesTime, bool takesHeights) =>
        [ValidateFor(takesTime, takesHeights), .. Options[1..]];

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

        var gaps = ofGaps?.Run(method, whole, StatedUncertainty(), run.Job, "Validating on runs of dates");
        return Described(chosen, validator, result) with
        {
            OfGaps = gaps is null ? null : Described(ValidationScheme.Dates, ofGaps!, gaps),
        };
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

    private static Parameter<ValidationScheme?> ValidateFor(bool takesTime, bool takesHeights)
    {
        string help = SchemesHelp + (takesTime ? TimeHelp : "") + (takesHeights ? HolesHelp : "");
        var all = Declare.OptionalChoice<ValidationScheme>("validate", "Cross-validation", help, "none");
        bool IsOffered(string choice) =>
            all.Parse(all, choice) switch
            {
                ValidationScheme.Stations or ValidationScheme.Dates => takesTime,
                ValidationScheme.Holes => takesHeights,
                _ => true,
            };

        // A choice's position differs from tool to tool, so it goes by its name.
        return all with
        {
            Choices = [.. all.Choices.Where(IsOffered)],
            Parse = (self, text) => all.Parse(all, self.Choices[Parsers.IndexOfChoice(self, text)]),
        };
    }

    private ValidationScheme ChooseScheme(Samples samples, ValidationScheme usual, bool mustRefit)
    {
        var chosen = run.Get(Validate) ?? ImpliedScheme(usual, mustRefit);
        if (chosen is ValidationScheme.Stations or ValidationScheme.Dates)
            throw new InputException(
                $"--validate {Declare.Spelling(chosen)} is for samples of many dates. "
                    + "Name their column with --time, or choose another --validate."
            );
        if (chosen == ValidationScheme.Holes && !samples.Space.IsVolume)
            throw HolesWithoutHeights();
        if (chosen == ValidationScheme.Lines && samples.Space.IsVolume)
            throw new InputException("--validate lines is for maps. With heights or depths, choose holes.");
        RefuseStrayOptions(chosen);

        bool tooSlow = mustRefit && chosen == ValidationScheme.LeaveOneOut && samples.Count > MostRefits;
        if (!tooSlow)
            return chosen;
        run.Job.Notice(
            "An automatic choice must be made again for each fold, "
                + $"which is too slow for leave-one-out on over {MostRefits} samples, so k-fold is used."
        );
        return ValidationScheme.KFold;
    }

    // A station's other dates would give a single reading away, so the usual schemes take whole stations.
    private ValidationScheme ChooseDatedScheme(Samples samples)
    {
        var chosen = run.Get(Validate) ?? ImpliedScheme(ValidationScheme.KFold, mustRefit: true);
        RefuseStrayOptions(chosen);
        if (chosen == ValidationScheme.Holes)
            throw HolesWithoutHeights();
        if (chosen == ValidationScheme.Lines)
            throw new InputException(
                "--validate lines does not go with --time. Choose stations, dates or spatial-blocks."
            );
        if (chosen is not (ValidationScheme.KFold or ValidationScheme.LeaveOneOut))
            return chosen;

        int stations = StationCount(samples);
        if (stations < FewestStations)
            return ValidationScheme.Dates;
        if (chosen == ValidationScheme.LeaveOneOut && stations > MostRefits)
            run.Job.Notice(
                $"A fit without each of over {MostRefits} stations would be slow, so they are held out in folds."
            );
        return ValidationScheme.Stations;
    }

    private static int StationCount(Samples samples) => samples.Sites.X.Zip(samples.Sites.Y).Distinct().Count();

    private void RefuseStrayOptions(ValidationScheme chosen)
    {
        bool widthIsStray = run.Has(FoldWidth) && chosen != ValidationScheme.SpatialBlocks;
        bool countIsStray = run.Has(FoldCount) && chosen == ValidationScheme.LeaveOneOut;
        if (widthIsStray || countIsStray)
            throw new InputException(
                "--folds is for k-fold, spatial-blocks, lines and holes, and --fold-width for spatial-blocks alone. "
                    + "Leave that out, or choose another --validate."
            );
    }

    private ValidationScheme ImpliedScheme(ValidationScheme usual, bool mustRefit)
    {
        if (run.Has(FoldWidth))
            return ValidationScheme.SpatialBlocks;
        if (run.Has(FoldCount) || mustRefit)
            return ValidationScheme.KFold;
        return usual;
    }

    private Validator RunsOfDates(Samples samples) =>
        Validator.RunsOfDates(samples, run.Get(FoldCount) ?? FoldsOfDates, Seed);

    private Validator CrossValidator(Samples samples, bool mustRefit)
    {
        int? folds = run.Get(FoldCount);
        return scheme switch
        {
            ValidationScheme.SpatialBlocks => Validator.SpatialBlocks(samples, folds, run.Get(FoldWidth), Seed),
            ValidationScheme.KFold => Validator.KFold(samples, folds, Seed),
            ValidationScheme.Lines => WholeLines(samples) ?? throw NoLines(),
            ValidationScheme.Holes => WholeLines(samples) ?? throw NoHoles(),
            ValidationScheme.Stations => WholeStations(samples),
            ValidationScheme.Dates => RunsOfDates(samples),
            // Any count of folds from the number of samples up puts each in a fold of its own.
            _ when mustRefit => Validator.KFold(samples, folds: int.MaxValue, Seed),
            _ => Validator.LeaveOneOut(samples),
        };
    }

    // A station's readings on other dates are a fair test, so only those of the same place and date are not.
    private Validator IndependentValidator(Samples samples, Samples observed)
    {
        if (input.Covariates?.Time is null)
            return Validator.Independent(samples, observed, run.Job);

        static IEnumerable<(double, double, double)> Readings(Sites sites) => sites.X.Zip(sites.Y, Days.At(sites)!);
        int shared = Readings(observed.Sites).Intersect(Readings(samples.Sites)).Count();
        if (shared > 0)
            run.Job.Notice(
                $"{shared} of the {observed.Count} readings of --holdout have the place and the date of a sample. "
                    + "They are no independent test, and flatter the scores."
            );
        return Validator.Independent(samples, observed, run.Job.Quiet());
    }

    private Validator WholeStations(Samples samples)
    {
        bool isOneByOne = run.Get(Validate) == ValidationScheme.LeaveOneOut && StationCount(samples) <= MostRefits;
        return Validator.WholeStations(samples, isOneByOne ? StationCount(samples) : run.Get(FoldCount), Seed);
    }

    private Validator? WholeLines(Samples samples) => Validator.WholeLines(samples, run.Job, run.Get(FoldCount), Seed);

    private static InputException NoLines() =>
        new(
            "The samples do not lie along three or more lines, much closer along them than across. "
                + "Use --validate spatial-blocks."
        );

    private static InputException NoHoles() =>
        new(
            "The samples do not lie in three or more holes. Name their holes with --hole, "
                + "or use --validate spatial-blocks."
        );

    private static InputException HolesWithoutHeights() =>
        new("--validate holes is for samples with heights. Give --z or --depth, or choose another --validate.");

    private (SampleInput Input, Samples Samples) ReadHoldout(Layer layer, Samples samples)
    {
        if (CrossValidationOptions.FirstOrDefault(run.Has) is { } other)
            throw new InputException($"--holdout takes the place of cross-validation. Leave out it or {other.Option}.");

        var rows = SampleInput.From(layer, run, input.Classes);
        var places = layer.Shapes!.PerRow();
        var sites = input.Covariates?.AtObservations(places, layer) ?? places;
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
        return (rows with { Covariates = input.Covariates }, observed);
    }

    // A surface that measurements only scatter around counts as a trend, whose error bars no observation can judge.
    private Uncertainty StatedUncertainty() =>
        new()
        {
            ErrorModel = run.Get(ErrorParameters.ErrorModel),
            Predict = JudgesErrorBars ? run.Get(ErrorParameters.Predict) : Predictand.Trend,
        };

    private Validation Described(ValidationScheme chosen, Validator by, ValidationResult result)
    {
        string held = chosen switch
        {
            ValidationScheme.KFold => $"{by.FoldCount}-fold cross-validation",
            ValidationScheme.SpatialBlocks => $"Spatial blocks in {by.FoldCount} folds",
            ValidationScheme.Lines => $"Whole lines in {by.FoldCount} folds",
            ValidationScheme.Holes => $"Whole holes in {by.FoldCount} folds",
            ValidationScheme.Stations => $"Whole stations in {by.FoldCount} folds",
            ValidationScheme.Dates => $"Runs of dates in {by.FoldCount} folds",
            _ => "Leave-one-out",
        };
        string refitting = result.Refitted ? "refitted each time" : "without refitting";
        return new Validation(Declare.Spelling(chosen), $"{held}, {refitting}", input, result);
    }
}
