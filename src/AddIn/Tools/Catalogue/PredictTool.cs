using Variogrid.Algorithms.Composition;
using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Numerics;
using Variogrid.Interop.Fits;
using Variogrid.Tools.Dating;
using Variogrid.Tools.Options;
using Variogrid.Tools.Reading;
using Variogrid.Tools.Series;
using Variogrid.Tools.Volumes;
using Variogrid.Tools.Writing;

namespace Variogrid.Tools.Catalogue;

internal sealed class PredictTool : Tool
{
    // A program that saves a fit need not say what its values are called.
    private const string UnnamedField = "value";

    private static readonly Parameter<string?> Saved = Declare.File(
        "saved",
        "Saved fit",
        "The file that an interpolating tool wrote as its saved fit. Its coordinate system is that of the results.",
        ".json"
    ) with
    {
        Visibility = Visibility.Basic,
        Required = true,
        Carries = "zones",
    };

    private static readonly Parameter<NamedSource?> Secondary = SecondaryInput.Secondary with
    {
        Help = "For a fit of colocated cokriging, the other variables. It takes the same forms as --covariate.",
    };

    private static readonly Parameter<string?> SecondaryFields = SecondaryInput.Fields.Advanced with
    {
        Help = "The same as columns: of --zones, or else of the target points. Put commas between names.",
        ColumnOf = ["at", "zones"],
    };

    public override string Name => "predict";

    public override string Title => "Predict from a saved fit";

    public override string Group => Groups.Automatic;

    public override string[] Help =>
        [
            "Predicts at new places, on another grid or with newer covariates, from a fit that was saved earlier.",
            "Every interpolating tool can save its fit. The file holds the samples too, so nothing is fitted "
                + "again, and the answers are those that the tool itself would give.",
            "If the fit used covariates, classes or strata, give them again, or newer ones in the same units. "
                + "They are matched by name, or else in order. "
                + "Columns of --at or --zones that have the fit's names are used unasked.",
            "A fit across dates predicts any of --dates, or each row of --at for the date in its column.",
        ];

    public override Result[] Results => [Result.Model];

    protected override Parameter[] OwnParameters =>
        [
            Saved,
            .. CovariateParameters.TermsInFront,
            CovariateParameters.Strata,
            CovariateParameters.StrataField,
            CovariateParameters.Zones,
            CovariateParameters.LocalMean,
            Secondary,
            SecondaryFields,
            .. GridParameters.All,
            OutputParameters.At.Basic,
            .. WrapperParameters.ForBlocks,
            SampleParameters.X,
            SampleParameters.Y,
            RasterOutputs.Precision,
            .. OutputParameters.Rasters,
            .. OutputParameters.ForProbabilities,
            .. ExtraRasters.All,
            OutputParameters.AtOutput,
            .. ReportParameters.All,
        ];

    protected override AddedOption[] AddedOptions =>
        [
            .. base.AddedOptions,
            .. ContourParameters.Added,
            .. FootprintParameters.Added,
            .. TimeParameters.AddedToSaved,
            .. HeightParameters.AddedToSaved,
            .. VolumeParameters.Added,
        ];

    public override void Run(ToolRun run)
    {
        OutputParameters.Check(run, mayHaveNoOutput: false);

        var fit = run.Inputs.SavedFit(run.Get(Saved)!);
        bool isVolume = fit.Samples.Space.IsVolume;
        if (fit.Time is null)
            TimeParameters.RefuseWithoutDates(run, "a fit that was made with --time");
        if (!isVolume)
            VolumeParameters.RefuseWithoutHeights(run, "a fit that was made with --z or --depth");
        TimeParameters.CheckCombining(run);

        if (fit.Time is not null || (isVolume && LevelMaps.AreAskedFor(run)))
            SeriesRun.CompleteAlone(run, fit.Field ?? UnnamedField, part => Predict(part, fit));
        else
            Predict(run, fit);
    }

    private static void Predict(ToolRun run, SavedFit fit)
    {
        var subject = SubjectOf(run, fit);
        var covariates = SavedCovariates.Open(run, fit, GivenCovariates(run));
        var outputs = new SurfaceOutputs(run, covariates);
        RequireSameGeometry(run, fit);
        if (fit.Model.Circle is not null)
            DirectionParameters.RefuseOthers(run, outputs.HasPolygons);

        var samples = fit.Samples;
        var dates = DatedRun.Open(run, fit, covariates, outputs);
        ContourParameters.Review(run, subject.Range, subject.Classes is not null, fit.Model.Circle is not null);
        Describe(run, fit, subject);
        covariates.Heights?.Describe(run.Facts);
        var volume = VolumeRun.Prepare(run, outputs, covariates, samples);

        var surface = CovariateLookup.Around(fit.Model, covariates.Sources).Prepare(samples, run.Job);
        if (OutputParameters.WantsVariance(run) && !surface.HasVariance)
            throw NoVariance(run, subject);
        ReviewThresholds(run);
        if (volume is not null)
            volume.Write(surface, subject);
        else if (dates is null)
            outputs.Write(surface, subject);
        else
            dates.Write(surface, samples, subject);
    }

    private static Subject SubjectOf(ToolRun run, SavedFit fit)
    {
        var classes = fit.Categories is null ? null : new Classes(fit.Categories);
        if (classes is not null && run.Has(WrapperParameters.Block))
            throw new InputException("This fit is of categories, which have no average. Leave out --block.");

        return new Subject(fit.Field ?? UnnamedField, fit.Samples.Values.Range())
        {
            Classes = classes,
            More = ExtraRasters.Of(run, fit.Model.Extras, classes),
        };
    }

    private static IEnumerable<GivenCovariate> GivenCovariates(ToolRun run)
    {
        var secondary = CovariateParameters.Given(run, Secondary, SecondaryFields);
        var colocated = secondary.Select(source => new GivenCovariate(source, CovariateRole.Reserved, Secondary));
        return CovariateParameters.Read(run).Concat(colocated);
    }

    /// <summary>
    /// A fit without a coordinate system agrees with any planar one, but has taken no degrees as such.
    /// </summary>
    private static void RequireSameGeometry(ToolRun run, SavedFit fit)
    {
        if (run.Inputs.AreOnGlobe && fit.Samples.Space.Globe is null)
            throw new InputException(
                $"{run.Get(Saved)} was fitted to planar coordinates, but the other inputs are in longitude and "
                    + "latitude. Give them in the samples' coordinates, or fit again with the samples' system stated."
            );
    }

    private static void Describe(ToolRun run, SavedFit fit, Subject subject)
    {
        if (fit.Tool is not null)
            run.Facts["fitted_by"] = fit.Tool;
        if (subject.Classes is not null)
            run.Facts["classes"] = subject.Classes.ToString();
        run.DescribeSamples(fit.Samples, subject.Field, subject.Classes);
        run.Describe(fit.Model, fit.Samples);
    }

    private static InputException NoVariance(ToolRun run, Subject subject)
    {
        if (subject.Classes is not null)
            return new("This fit is of categories, which have no variance or quantiles. Leave those outputs out.");
        return new(
            $"{run.Get(Saved)} was saved without a variance, so it gives no errors, quantiles or probabilities. "
                + "Leave those outputs out, or fit again so that there is one: with the mean instead of the median, "
                + "with fewer neighbours, or with a variogram model of your own."
        );
    }

    /// <summary>Indicator kriging knows the distribution only at the thresholds that it was fitted for.</summary>
    private static void ReviewThresholds(ToolRun run)
    {
        if (run.Facts.GetValueOrDefault("thresholds") is not double[] kriged)
            return;

        var others = run.Get(OutputParameters.Threshold)?.Except(kriged).ToArray() ?? [];
        if (others.Length > 0)
            run.Job.Notice(
                $"The fit's thresholds are {Wording.List(kriged.Select(Wording.Brief))}, so the probability above "
                    + $"{Wording.List(others.Select(Wording.Exact))} is only interpolated from theirs. "
                    + "For a better one, fit again with this --threshold."
            );
    }
}
