using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Numerics;
using Variogrid.Algorithms.Simulation;
using Variogrid.Algorithms.Transforms;
using Variogrid.Tools.Options;
using Variogrid.Tools.Reading;
using Variogrid.Tools.Series;
using Variogrid.Tools.Simulating;
using Variogrid.Tools.Writing;

namespace Variogrid.Tools.Catalogue;

internal sealed class SimulateTool : Tool
{
    private const string UnnamedField = "field";

    private static readonly Parameter<SimulationKind> Type = Declare.Choice<SimulationKind>(
        "type",
        "Type of simulation",
        "sequential-indicator assumes no normal distribution, and is always used for categories. "
            + "turning-bands needs no path, and is slower."
    );

    private static readonly Parameter<int?> Realisations = Declare
        .Integer(
            "realisations",
            "Number of realisations",
            "About 100 for a mean or a probability, and 1,000 for tails.",
            1,
            Simulator.MostRealisations
        )
        .Basic with
    {
        Default = "100",
    };

    private static readonly Parameter<bool> Unconditional = Declare.Flag(
        "unconditional",
        "Do not honour the samples",
        "The samples then supply only the histogram, the trend and the variogram."
    );

    private static readonly Parameter<int?> Neighbours = Declare.Integer(
        "neighbours",
        "Number of neighbours",
        "How many samples and earlier cells each cell is drawn from.",
        1,
        200
    ) with
    {
        Default = "24",
    };

    private static readonly Parameter<double?> Mean = Declare.Number(
        "mean",
        "Known mean",
        "In the units of --model. By default it is estimated, with its doubt. "
            + "For normal scores, giving it takes their histogram as known too."
    );

    private static readonly Parameter<TransformKind?> Transform = WrapperParameters.Transform with
    {
        Help =
            "What makes the values normal. "
            + "Results are in the original units; --model and --mean are in transformed units.",
        Default = "normal-score",
    };

    public override string Name => "simulate";

    public override string Title => "Simulation and risk";

    public override string Group => Groups.Risk;

    public override string[] Help =>
        [
            "Draws many equally likely maps that honour the samples, to answer questions of risk.",
            "A smooth map cannot say how likely a site is to exceed a limit anywhere, or over what area. "
                + "Give the sites as --at polygons and the limit as --threshold: "
                + "each polygon gets the distribution of its mean, its maximum and its area above the limit. "
                + "The maximum grows as cells shrink, so choose the cell size that the limit is meant for.",
            "With --z or --depth it fills a volume. A --threshold then gives the volume above it, with a 90% interval, "
                + "in all and under each polygon, and --any-depth maps the chance that any depth exceeds it.",
            "With --barriers, each map is drawn from all the samples at once, so the two Gaussian types are the same.",
            "Without samples, it draws fields of --model over --extent.",
        ];

    public override Result[] Results => [Result.Model, .. VolumeAbove.Results];

    protected override Parameter[] OwnParameters =>
        [
            SampleParameters.Input with
            {
                Required = false,
            },
            SampleParameters.ValueField,
            Realisations,
            Type,
            Unconditional,
            MethodParameters.Categories,
            ErrorParameters.Model,
            Mean,
            MethodParameters.Trend,
            .. CovariateParameters.Terms,
            CovariateParameters.Zones,
            ErrorParameters.ErrorVariance,
            Transform,
            .. WrapperParameters.TransformDetails,
            Neighbours,
            CommonParameters.Seed,
            .. GridParameters.ForWholeGrid,
            OutputParameters.At.Basic,
            .. SampleParameters.Details,
            RasterOutputs.Precision,
            .. SimulationParameters.Outputs,
            .. ReportParameters.All,
        ];

    protected override AddedOption[] AddedOptions =>
        [
            .. base.AddedOptions,
            new(Addition.ClassModels, ClassModelParameters.FitEach),
            new(Addition.ClassModels, ClassModelParameters.Given),
            .. ContourParameters.Added,
            .. FootprintParameters.Added,
            BarrierParameters.Added,
            .. HeightParameters.Added,
            .. VolumeParameters.AddedWithoutSection,
            new(Addition.VolumeRisk, SimulationParameters.AnyDepth),
        ];

    public override void Run(ToolRun run)
    {
        RequireOutputs(run);
        SimulatedLevels.Check(run);
        if (SimulatedLevels.FillVolume(run))
            SimulateLevels(run);
        else
            Simulate(run);
    }

    // Each level is a map of a series, which needs a field's name even without samples.
    private static void SimulateLevels(ToolRun run)
    {
        string field = run.Get(SampleParameters.ValueField) ?? UnnamedField;
        SeriesRun.CompleteAlone(run, field, part =>
        {
            part.Facts["field"] = field;
            Simulate(part);
        });
    }

    private static void Simulate(ToolRun run)
    {
        if (run.Has(BarrierParameters.Barriers) && !run.Has(SampleParameters.Input))
            throw new InputException("--barriers need samples to say which side is mapped. Give --input too.");

        var input = run.Has(SampleParameters.Input)
            ? SampleInput.OpenWithClasses(run, run.Get(MethodParameters.Categories))
            : null;
        var covariates = new CovariateInput(run, CovariateParameters.Read(run));
        var outputs = new SurfaceOutputs(run, covariates);
        int count = run.Get(Realisations)!.Value;
        SimulationOutputs.RequireRoomFor(count, run, outputs);
        var samples = input is null ? null : (input with { Covariates = covariates }).ToSamples(run);

        var settings = ReadSettings(run, input?.Classes);
        RequireOutputsToSuit(settings, outputs, run);
        SimulationChecks.RequireSettings(settings, samples);
        var range = samples?.Values.Range() ?? TypicalRange(settings);
        ContourParameters.Review(run, range, settings.HasCategories, areDirections: false);
        var targets = SimulatedLevels.FillVolume(run)
            ? SimulationTargets.InVolume(run, outputs, covariates, samples, settings.Neighbours)
            : SimulationTargets.OnMap(run, outputs, covariates, samples);
        SimulationOutputs.RequireRoomFor(count, run, outputs, targets.Levels?.Count ?? 1);

        var simulator = settings.Prepare(samples, targets.Nodes, run.Job);
        simulator.Model.Describe(run.Facts);
        if (samples is not null && run.Has(ReportParameters.Output))
            run.Findings.Variograms.AddRange(simulator.Model.Exhibits(samples));

        var subject = new Subject(input?.Field ?? UnnamedField, range) { Classes = input?.Classes };
        using var results = new SimulationOutputs(run, outputs, targets, subject);
        results.Write(simulator, count);
    }

    private static SimulationSettings ReadSettings(ToolRun run, Classes? classes) =>
        new()
        {
            Kind = run.Get(Type),
            IsConditional = !run.Get(Unconditional),
            Neighbours = run.Get(Neighbours)!.Value,
            Seed = run.Get(CommonParameters.Seed)!.Value,
            Model = run.Get(ErrorParameters.Model),
            Mean = run.Get(Mean),
            TrendDegree = run.Get(MethodParameters.Trend) ?? 0,
            Transform = WrapperParameters.ReadTransform(run),
            Thresholds = run.Get(OutputParameters.Threshold) ?? [],
            HasCategories = classes is not null,
            FitsEachClass = run.Get(ClassModelParameters.FitEach),
            ClassModels = ClassModelParameters.Read(run, classes),
            Globe = run.Inputs.Crs?.Globe,
        };

    private static void RequireOutputs(ToolRun run)
    {
        // The volume above a threshold is an answer in itself.
        bool tellsVolume = SimulatedLevels.FillVolume(run) && run.Has(OutputParameters.Threshold);
        OutputParameters.Check(run, mayHaveNoOutput: tellsVolume);
        if (OutputParameters.OutputIsLayer(run) && !run.Has(OutputParameters.At))
        {
            throw new InputException(
                "A table of realisations needs --at. For a grid, give an --output that ends in .tif."
            );
        }
    }

    private static void RequireOutputsToSuit(SimulationSettings settings, SurfaceOutputs outputs, ToolRun run)
    {
        bool needsNumbers = OutputParameters.WantsVariance(run) || outputs.HasPolygons;
        bool needsCategories = run.Has(SimulationParameters.Probabilities);
        if (settings.HasCategories ? needsNumbers : needsCategories)
        {
            throw new InputException(
                "--probabilities are for categories, and variances, quantiles, thresholds and polygons are for "
                    + "numbers. Leave out those that do not apply."
            );
        }
    }

    /// <summary>What stands for the range of the data where there are none: one standard deviation. A missing model is
    /// refused when the simulation is prepared.</summary>
    private static (double Min, double Max) TypicalRange(SimulationSettings settings)
    {
        double mean = settings.Mean ?? 0;
        return (mean, mean + Math.Sqrt(settings.Model?.Sill ?? 1));
    }
}
