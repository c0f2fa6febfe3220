using Variogrid.Algorithms.Variography;
using Variogrid.Interop.Files;
using Variogrid.Interop.Tables;
using Variogrid.Interop.Vectors;
using Variogrid.Tools.Interpolating;
using Variogrid.Tools.Reporting;

namespace Variogrid.Tools.Catalogue;

internal sealed class VariogramTool : Tool
{
    private static readonly Parameter<Variogram?> Model = ErrorParameters.Model.Basic with
    {
        Label = "Model to fit",
        Default = "auto",
        Help = "auto picks the shape. Otherwise a sum of nugget, spherical, exponential, gaussian, matern, power, linear or auto, with a ? for each number to fit: nugget(0) + spherical(?, ?).",
    };

    private static readonly Parameter<double?> Cutoff = Declare.Positive("cutoff", "Longest distance",
        "Pairs farther apart are left out. By default a third of the diagonal of the samples' box. In metres for longitude and latitude.").Basic;

    private static readonly Parameter<double?> LagWidth = Declare.Positive("lag-width", "Lag width", "The width of each class of distance. By default a fifteenth of the longest distance.");

    private static readonly Parameter<double[]?> Azimuth = Declare.Numbers("azimuth", "Directions",
        "Degrees clockwise from north, such as 40 or 0,45,90,135. Each gets lags of its own. By default all directions count as one.", -360, 360);

    private static readonly Parameter<double?> AngleTolerance = Declare.Number("angle-tolerance", "Angle tolerance",
        "How many degrees a pair may lie to either side of a direction.", 0, 90) with
    { Default = "22.5" };

    private static readonly Parameter<Estimator> Estimator = Declare.Choice<Estimator>("estimator", "Estimator", "matheron is the classical one; outliers sway cressie-hawkins less.");

    private static readonly Parameter<LayerPath?> Table = Declare.TableOutput("output", "Lag table", "A row per lag: distance, semivariance and pairs, with the azimuth where there is one.")
        with
    { CreatedByDefault = true };

    private static readonly Parameter<LayerPath?> Plot = Declare.FileOutput("plot", "Plot", "The lags and the fitted model.", ".html", ".svg") with { CreatedByDefault = true };

    public override string Name => "variogram";

    public override string Title => "Variogram";

    public override string Group => Groups.Geostatistics;

    public override string[] Help =>
    [
        "Shows how values differ with distance, and fits the model that kriging needs.",
        "The nugget is the difference between samples that almost touch. The range is the distance beyond which samples say nothing about each other, and the sill is the level reached there.",
        "The fit is by weighted least squares, and picks among spherical, exponential, Gaussian and Matérn shapes with a nugget. " +
        "To hold a parameter, write the model with a ? for each of the others: nugget(0) + auto(?, 900). To fit anisotropy, add azimuth=?, ratio=? to a structure.",
        "The model's text is an output: pass it to the Kriging tool, by hand or in a model. With --trend, the variogram is of the residuals from that trend.",
    ];

    public override Result[] Results => [Result.Model];

    protected override Parameter[] OwnParameters =>
    [
        .. SampleInput.Main, Model, Cutoff, LagWidth, Azimuth, AngleTolerance, Estimator,
        MethodParameters.Trend, .. SampleInput.Details, Table, Plot,
    ];

    public override void Run(ToolRun run)
    {
        var input = SampleInput.Open(run);
        var samples = input.ToSamples(run);
        var settings = new ExperimentalVariogram
        {
            Cutoff = run.Get(Cutoff),
            LagWidth = run.Get(LagWidth),
            Azimuths = run.Get(Azimuth)?.Distinct().ToArray() ?? [],
            AngleTolerance = run.Get(AngleTolerance)!.Value,
            Estimator = run.Get(Estimator),
            TrendDegree = run.Get(MethodParameters.Trend) ?? 0,
        };
        var lags = settings.Compute(samples, run.Job);
        if (lags.Count == 0) throw new InputException("No two samples lie within the longest distance. Give a larger --cutoff or --angle-tolerance, or more samples.");
        var model = new VariogramFit { Template = run.Get(Model)! }.Fit(samples, settings, lags, run.Job);

        run.Job.Record("model", model.ToString());
        run.Messages.Answer(model.ToString());
        run.WriteLayer(Table, $"{input.Field} variogram", () => LagTable(lags));
        run.WriteText(Plot, $"{input.Field} variogram", () =>
        {
            string svg = VariogramChart.Of(lags, model, samples.Space.Globe is not null).ToSvg();
            return run.Get(Plot)!.Extension == ".svg" ? svg : new HtmlPage($"Variogram of {input.Field}").Notices(run.Notices)
                .Figure(svg, $"{Wording.Count(samples.Count, "sample")}, {Wording.Count(lags.Sum(lag => lag.Pairs), "pair")}.")
                .Paragraph("The model, as the Kriging tool takes it:").Code(model.ToString()).ToString();
        });
    }

    private static Layer LagTable(IReadOnlyList<Lag> lags)
    {
        List<Column> columns =
        [
            new NumberColumn("distance", [.. lags.Select(lag => lag.Distance)]),
            new NumberColumn("semivariance", [.. lags.Select(lag => lag.Semivariance)]),
            new NumberColumn("pairs", [.. lags.Select(lag => (double)lag.Pairs)], ColumnType.Integer),
        ];
        if (lags[0].Azimuth is not null) columns.Add(new NumberColumn("azimuth", [.. lags.Select(lag => lag.Azimuth!.Value)]));
        return new Layer("the variogram", lags.Count, columns);
    }
}
