using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Numerics;
using Variogrid.Interop.Vectors;
using Variogrid.Tools.Dating;
using Variogrid.Tools.Options;
using Variogrid.Tools.Reading;
using Variogrid.Tools.Validating;
using Variogrid.Tools.Volumes;
using Variogrid.Tools.Writing;

namespace Variogrid.Tools.Interpolating;

/// <summary>A tool that fits a method to samples and predicts. It supplies everything but the method.</summary>
/// <remarks>
/// The lists of options here, and their overrides, fix the positions that were released. A new option goes in
/// <see cref="Tool.AddedOptions"/>: of this class for every such tool, or of a subclass for that one.
/// </remarks>
internal abstract class InterpolationTool : Tool, ISeriesTool
{
    protected const string VarianceHelp =
        "Ask for a variance or a standard error, and you also get a map of how wrong this surface may be. "
        + "It comes from a variogram, which is fitted if you give none.";

    // A report validates unasked, unless the samples are too few for scores to mean anything.
    private const int FewestToValidateUnasked = 10;

    public override string Group => Groups.Classical;

    public override Result[] Results => [Result.Model, Result.Rmse];

    protected abstract Parameter[] MethodOptions { get; }

    protected virtual Parameter[] ErrorOptions => [ErrorParameters.Model, .. ErrorParameters.Details];

    protected virtual Parameter[] WrapperOptions =>
        [
            .. WrapperParameters.ForTransform,
            .. CovariateParameters.ForStrata,
            .. WrapperParameters.ForBlocks,
            .. WrapperParameters.ForBounds,
        ];

    protected virtual Parameter[] RasterOptions => [.. OutputParameters.Rasters, .. OutputParameters.ForProbabilities];

    /// <summary>What <see cref="WriteMore"/> writes, and any of the <see cref="ExtraRasters"/>.</summary>
    protected virtual Parameter[] MoreOutputs => [];

    /// <summary>False where the method applies --transform by itself.</summary>
    protected virtual bool IsTransformedOutside => true;

    /// <summary>
    /// True where the method chooses by cross-validation, so that only refitting can judge it and a report should
    /// explain it.
    /// </summary>
    protected virtual bool ChoosesByValidation => false;

    /// <summary>Whether it has --period, for values that go round a circle.</summary>
    protected virtual bool TakesDirections => false;

    /// <summary>Those of its own options that cannot go with --period.</summary>
    protected virtual Parameter[] NotForDirections => [];

    /// <summary>Whether it has --time, for which <see cref="ReadMethod"/> must give a method across dates.</summary>
    protected virtual bool TakesTime => false;

    /// <summary>Those of its own options that cannot go with --time.</summary>
    protected virtual Parameter[] NotForTime => [];

    /// <summary>Whether it has --z, and so a method that works in a volume.</summary>
    protected virtual bool TakesHeights => false;

    protected sealed override Parameter[] OwnParameters =>
        [
            .. SampleParameters.Main,
            .. MethodOptions,
            .. ErrorOptions,
            .. GridParameters.All,
            OutputParameters.At,
            .. WrapperOptions,
            .. ValidationPlan.OptionsFor(TakesTime, TakesHeights),
            .. SampleParameters.Details,
            RasterOutputs.Precision,
            .. RasterOptions,
            .. MoreOutputs,
            OutputParameters.AtOutput,
            ValidationOutputs.Residuals,
            ReportParameters.Output with
            {
                CreatedByDefault = ChoosesByValidation,
            },
            ReportParameters.Command,
        ];

    protected override AddedOption[] AddedOptions =>
        [
            .. base.AddedOptions,
            new(Addition.SavedFits, Saving.Output),
            .. DirectionOptions,
            .. ContourParameters.Added,
            .. FootprintParameters.Added,
            .. SeriesParameters.Added,
            .. TakesTime ? TimeParameters.Added : [],
            .. TakesHeights ? HeightParameters.Added : [],
            .. TakesHeights ? VolumeParameters.Added : [],
        ];

    private AddedOption[] DirectionOptions =>
        TakesDirections ? [new(Addition.Directions, DirectionParameters.Period)] : [];

    public Samples ReadSamples(ToolRun run) => Open(run).Samples;

    public sealed override void Run(ToolRun run)
    {
        var (core, input, samples, outputs, holdout, dates) = Open(run);
        if (input is { Circle: null, Classes: null })
            DirectionParameters.ReviewPlain(samples, TakesDirections, run.Job);

        // What can be refused is refused before the fit, which may take long.
        HeightParameters.ReviewStretch(run, samples);
        var volume = VolumeRun.Prepare(run, outputs, input.Covariates!, samples, input.Layer);
        ContourParameters.Review(run, samples.Values.Range(), input.Classes is not null, input.Circle is not null);
        var plan = PlanValidation(run, input, samples, holdout);
        var method = Wrapped(run, core, input);

        var (model, surface) = FitWithVariance(run, core, input, samples) ?? Fit(method, samples, run);
        run.Describe(model, samples);

        var fitted = new Fitted(method, model, surface, samples, input, outputs);
        if (plan is not null)
            Validate(run, plan, fitted);
        Write(run, fitted, dates, volume);
    }

    /// <summary>False where the surface is of something that samples only scatter around.</summary>
    protected virtual bool PredictsMeasurements(ToolRun run) => true;

    protected virtual SampleInput ReadInput(ToolRun run) => SampleInput.Open(run);

    /// <summary>Covariates that the tool's own options name.</summary>
    protected virtual IEnumerable<GivenCovariate> MoreCovariates(ToolRun run) => [];

    /// <summary>The tool's own method, as its options describe it.</summary>
    protected abstract Method ReadMethod(ToolRun run, SampleInput input);

    /// <summary>The method and its rows. A tool overrides this if its options add to the rows or change them.</summary>
    protected virtual (Method Method, SampleInput Input) Configure(ToolRun run, SampleInput input) =>
        (ReadMethod(run, input), input);

    /// <summary>Writes the tool's own outputs that are not rasters.</summary>
    protected virtual void WriteMore(ToolRun run, Fitted fitted) { }

    private static bool AsksForValidation(ToolRun run) =>
        ValidationPlan.IsAskedFor(run) || run.Has(ValidationOutputs.Residuals);

    private Opened Open(ToolRun run)
    {
        OutputParameters.Check(run, mayHaveNoOutput: AsksForValidation(run) || run.Has(Saving.Output));
        TimeParameters.Check(run, NotForTime);
        if (HeightParameters.Source(run) is null)
            VolumeParameters.RefuseWithoutHeights(run, "heights. Name the samples' column with --z or --depth");

        // Every file is opened before the samples are made, since any of them may tell the coordinate system.
        var rows = ReadInput(run);
        var covariates = new CovariateInput(run, [.. CovariateParameters.Read(run), .. MoreCovariates(run)]);
        var outputs = new SurfaceOutputs(run, covariates);
        var circle = ReadCircle(run, rows, outputs);
        var (core, input) = Configure(run, rows with { Covariates = covariates, Circle = circle });
        var holdout = ValidationPlan.OpenHoldout(run);
        var dates = DatedRun.Open(run, input, outputs, holdout);
        return new Opened(core, input, input.ToSamples(run), outputs, holdout, dates);
    }

    private Circle? ReadCircle(ToolRun run, SampleInput rows, SurfaceOutputs outputs)
    {
        if (!TakesDirections || run.Get(DirectionParameters.Period) is not double period)
            return null;

        DirectionParameters.RefuseOthers(run, outputs.HasPolygons, NotForDirections);
        if (rows.Classes is not null)
            throw new InputException(
                $"--period needs numbers, and {rows.Field} holds text. Give the directions as angles."
            );

        var circle = Circle.Checked(period);
        DirectionParameters.ReviewCodes(rows.Values, circle, run.Job);
        return circle;
    }

    private Method Wrapped(ToolRun run, Method core, SampleInput input) =>
        Wrappers.Around(core, input.Covariates!, run, IsTransformedOutside, input.Circle);

    private static (FittedModel Model, Surface Surface) Fit(Method method, Samples samples, ToolRun run)
    {
        var model = method.Choose(samples, run.Job);
        return (model, run.Prepare(model, samples));
    }

    /// <summary>
    /// With a variance for --save or contours, which can do without; null if not called for, or it fails.
    /// </summary>
    private (FittedModel Model, Surface Surface)? FitWithVariance(
        ToolRun run,
        Method core,
        SampleInput input,
        Samples samples
    )
    {
        if (Saving.WithVariance(run, core, input) is not { } withVariance)
            return null;

        try
        {
            return Fit(Wrapped(run, withVariance, input), samples, run);
        }
        catch (InputException refusal)
        {
            if (run.Has(Saving.Output))
                run.Job.Notice($"The fit is saved without a variance. {refusal.Message}");
            ContourParameters.ReportNoVariance(run, refusal);
            return null;
        }
    }

    private ValidationPlan? PlanValidation(ToolRun run, SampleInput input, Samples samples, Layer? holdout)
    {
        if (holdout is { RowCount: 0 } && run.Inputs.AreOfGroup)
        {
            run.Job.Notice($"{holdout.Source} has no row of this group, so its map has no scores.");
            return null;
        }

        bool isAskedFor = AsksForValidation(run);
        bool isForReport = run.Has(ReportParameters.Output) && samples.Count >= FewestToValidateUnasked;
        if (!isAskedFor && !isForReport)
            return null;

        var usualScheme = isAskedFor ? ValidationScheme.LeaveOneOut : ValidationScheme.KFold;
        return new ValidationPlan(run, input, samples, holdout, usualScheme, mustRefit: ChoosesByValidation)
        {
            JudgesErrorBars = PredictsMeasurements(run),
        };
    }

    private static void Validate(ToolRun run, ValidationPlan plan, Fitted fitted)
    {
        var validation = plan.Run(fitted.Method, () => fitted.Surface);

        // It doubles the fits, so it is only done for a report or a summary.
        if (run.IsDocumented && fitted.Samples.Space.Walls is not null && fitted.Input.Classes is null)
            validation = validation with { WithoutWalls = plan.RunWithoutWalls(fitted.Method) };
        ValidationOutputs.Write(run, validation, fittedTo: plan.Independent is null ? null : fitted.Samples);
    }

    private void Write(ToolRun run, Fitted fitted, DatedRun? dates, VolumeRun? volume)
    {
        Saving.Write(run, fitted);
        WriteMore(run, fitted);

        var subject = new Subject(fitted.Input.Field, fitted.Samples.Values.Range())
        {
            Classes = fitted.Input.Classes,
            More = ExtraRasters.Of(run, fitted.Model.Extras, fitted.Input.Classes),
        };
        if (volume is not null)
            volume.Write(fitted.Surface, subject);
        else if (dates is null)
            fitted.Outputs.Write(fitted.Surface, subject);
        else
            dates.Write(fitted.Surface, fitted.Samples, subject);
    }

    private sealed record Opened(
        Method Core,
        SampleInput Input,
        Samples Samples,
        SurfaceOutputs Outputs,
        Layer? Holdout,
        DatedRun? Dates
    );
}
