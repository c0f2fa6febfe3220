using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Multivariate;
using Variogrid.Algorithms.Variography;
using Variogrid.Interop.Files;
using Variogrid.Interop.Tables;
using Variogrid.Interop.Vectors;
using Variogrid.Tools.Options;
using Variogrid.Tools.Reading;
using Variogrid.Tools.Reporting;

namespace Variogrid.Tools.Catalogue;

internal sealed class VariogramTool : Tool
{
    private static readonly Parameter<string?> Model = Declare
        .Text(
            "model",
            "Model to fit",
            "auto picks the shape. Otherwise a sum of nugget, spherical, exponential, gaussian, matern, power, "
                + "linear or auto, with a ? for each number to fit: nugget(0) + spherical(?, ?)."
        )
        .Basic with
    {
        Default = "auto",
    };

    private static readonly Parameter<FitCriterion> Fit = ErrorParameters.Fit with { Default = "least-squares" };

    private static readonly Parameter<double?> Cutoff = Declare
        .Positive(
            "cutoff",
            "Longest distance",
            "Pairs farther apart are left out. By default a third of the diagonal of the samples' box. "
                + "In metres for longitude and latitude."
        )
        .Basic;

    private static readonly Parameter<double?> LagWidth = Declare.Positive(
        "lag-width",
        "Lag width",
        "The width of each class of distance. By default a fifteenth of the longest distance."
    );

    private static readonly Parameter<double[]?> Azimuth = Declare.Numbers(
        "azimuth",
        "Directions",
        "Degrees clockwise from north, such as 40 or 0,45,90,135. Each gets lags of its own. "
            + "By default all directions count as one.",
        minimum: -360,
        maximum: 360
    );

    private static readonly Parameter<double?> AngleTolerance = Declare.Number(
        "angle-tolerance",
        "Angle tolerance",
        "How many degrees a pair may lie to either side of a direction.",
        minimum: 0,
        maximum: 90
    ) with
    {
        Default = "22.5",
    };

    private static readonly Parameter<Estimator> Estimator = Declare.Choice<Estimator>(
        "estimator",
        "Estimator",
        "matheron is the classical one; outliers sway cressie-hawkins less."
    );

    private static readonly Parameter<LayerPath?> Table = Declare.TableOutput(
        "output",
        "Lag table",
        "A row per lag: distance, semivariance and pairs, with the azimuth where there is one. "
            + "With heights, dip is 0 for level lags and 90 for vertical ones."
    ) with
    {
        CreatedByDefault = true,
    };

    private static readonly Parameter<LayerPath?> Plot = Declare.FileOutput(
        "plot",
        "Plot",
        "The lags and the fitted model.",
        ".html",
        ".svg"
    ) with
    {
        CreatedByDefault = true,
    };

    public override string Name => "variogram";

    public override string Title => "Variogram";

    public override string Group => Groups.Geostatistics;

    public override string[] Help =>
        [
            "Shows how values differ with distance, and fits the model that kriging needs.",
            "The nugget is the difference between samples that almost touch. "
                + "The range is the distance beyond which samples say nothing about each other, "
                + "and the sill is the level reached there.",
            "The fit is by weighted least squares, and picks among spherical, exponential, "
                + "Gaussian and Matérn shapes with a nugget. "
                + "To hold a parameter, write the model with a ? for each of the others: nugget(0) + auto(?, 900). "
                + "To fit anisotropy, add azimuth=?, ratio=? to a structure.",
            "The model's text is an output: pass it to the Kriging tool, by hand or in a model. "
                + "With a trend or covariates, the variogram is of their residuals. "
                + "With secondary fields, it is a model of all the variables for Cokriging.",
            "With heights or depths, level and vertical pairs get lags apart, and auto fits a vertical range. "
                + "For another shape add vertical=?, and for tilted layers dip=?.",
            "With barriers, only pairs in sight of each other count, and the shape is Matérn, as kriging then needs.",
        ];

    public override Result[] Results => [Result.Model];

    protected override Parameter[] OwnParameters =>
        [
            .. SampleParameters.Main,
            Model,
            Fit,
            Cutoff,
            LagWidth,
            Azimuth,
            AngleTolerance,
            Estimator,
            MethodParameters.Trend,
            .. CovariateParameters.Terms,
            CovariateParameters.Zones,
            .. WrapperParameters.ForTransform,
            Advanced(SecondaryInput.Fields),
            Advanced(SecondaryInput.Layer),
            SecondaryInput.Secondary.CommandLineOnly,
            .. SampleParameters.Details,
            Table,
            Plot,
            .. ReportParameters.All,
        ];

    protected override AddedOption[] AddedOptions =>
        [.. base.AddedOptions, BarrierParameters.Added, .. HeightParameters.Added];

    private static Parameter[] SecondaryOptions =>
        [SecondaryInput.Fields, SecondaryInput.Layer, SecondaryInput.Secondary];

    public override void Run(ToolRun run)
    {
        var input = SampleInput.Open(run) with { Covariates = new CovariateInput(run, CovariateParameters.Read(run)) };
        if (HeightParameters.Source(run) is { } heights && SecondaryOptions.Any(run.Has))
            throw new InputException(
                $"{heights.Option} cannot go with secondary variables, since cokriging takes no heights. Leave one out."
            );

        var secondary = SecondaryInput.Read(run, input);
        if (secondary.Length > 0 && run.Get(BarrierParameters.Barriers) is not null)
            throw new InputException(
                "--barriers cannot go with secondary variables, since cokriging takes no barriers. Leave one out."
            );

        var primary = new Variable(input.Field, Transformed(input.ToSamples(run), run));
        int trendDegree = run.Get(MethodParameters.Trend) ?? 0;

        var study = VariogramStudy.Compute(primary, secondary, trendDegree, ReadLagSettings(run), run.Job);
        var (givenModel, template) = SecondaryInput.ReadModel(run.Get(Model), study.Names);
        var model = givenModel ?? study.Fit(template!, run.Get(Fit), run.Job);

        run.Facts["model"] = model.ToString();
        run.Findings.Variograms.Add(
            new VariogramExhibit("", study.Residuals, null, new Variogram(model.Between(0, 0)))
        );
        run.Messages.Answer(model.ToString());

        string title = $"{input.Field} variogram";
        run.WriteLayer(Table, title, () => LagTable(TabledLags(study, run), model));
        run.WriteText(Plot, title, () => PlotText(study, model, run));
    }

    private static Parameter Advanced(Parameter parameter) => parameter with { Visibility = Visibility.Advanced };

    private static Samples Transformed(Samples samples, ToolRun run)
    {
        if (WrapperParameters.ReadTransform(run) is not { } options)
            return samples;
        var transform = options.Choose(samples, run.Job);
        transform.Describe(run.Facts);
        return transform.Scores(samples);
    }

    private static ExperimentalVariogram ReadLagSettings(ToolRun run) =>
        new()
        {
            Cutoff = run.Get(Cutoff),
            LagWidth = run.Get(LagWidth),
            Azimuths = run.Get(Azimuth)?.Distinct().ToArray() ?? [],
            AngleTolerance = run.Get(AngleTolerance)!.Value,
            Estimator = run.Get(Estimator),
        };

    // One width for all directions is the classical table of a volume, as gstat has it.
    private static CrossLags[] TabledLags(VariogramStudy study, ToolRun run)
    {
        if (!study.Residuals.Space.IsVolume || !run.Has(LagWidth))
            return study.Lags;

        run.Job.Inform("With --lag-width, the table has all dips together. The fit and the plot keep them apart.");
        var together = ReadLagSettings(run).Compute(study.Residuals, run.Job);
        return together.Count > 0 ? [study.Lags[0] with { Lags = together }] : study.Lags;
    }

    private static string PlotText(VariogramStudy study, Coregionalisation model, ToolRun run)
    {
        bool onGlobe = study.Residuals.Space.Globe is not null;
        if (run.Get(Plot)!.Extension != ".svg")
            return PlotPage(study.Lags, model, onGlobe, run.Notices);
        if (study.Lags.Length > 1)
            throw new InputException(
                "Several variables make several charts, which need a page. Give --plot a name that ends in .html."
            );
        return Charts.SideBySide([
            .. VariogramChart
                .Panels(study.Lags[0].Lags)
                .Select(panel => ChartSvg(study.Lags[0] with { Lags = panel }, model, onGlobe)),
        ]);
    }

    private static string PlotPage(
        CrossLags[] variograms,
        Coregionalisation model,
        bool onGlobe,
        IReadOnlyList<string> notices
    )
    {
        var page = new HtmlPage($"Variogram of {string.Join(", ", model.Names)}").Notices(notices);
        foreach (var variogram in variograms.Where(variogram => variogram.Lags.Count > 0))
        {
            string name = model.PairName(variogram.First, variogram.Second);
            foreach (Lag[] panel in VariogramChart.Panels(variogram.Lags))
            {
                string way = panel[0].Dip is null ? "" : (panel[0].IsVertical ? ", vertically" : ", on the level");
                string pairs = Wording.Count(panel.Sum(lag => lag.Pairs), "pair");
                page.Figure(ChartSvg(variogram with { Lags = panel }, model, onGlobe), $"{name}{way}: {pairs}.");
            }
        }
        return page.Paragraph("The model, as the other tools take it:").Code(model.ToString()).ToString();
    }

    private static string ChartSvg(CrossLags variogram, Coregionalisation model, bool onGlobe)
    {
        var structures = model.Between(variogram.First, variogram.Second);
        return VariogramChart.Of(variogram.Lags, [.. structures], onGlobe, variogram.AreCovariances).ToSvg();
    }

    private static Layer LagTable(CrossLags[] variograms, Coregionalisation model)
    {
        LagRow[] rows = [.. variograms.SelectMany(variogram => variogram.Lags, (of, lag) => new LagRow(of, lag))];
        List<Column> columns =
        [
            new NumberColumn("distance", [.. rows.Select(row => row.Lag.Distance)]),
            new NumberColumn("semivariance", [.. rows.Select(row => row.Semivariance)]),
            new NumberColumn("pairs", [.. rows.Select(row => (double)row.Lag.Pairs)], ColumnType.Integer),
        ];
        if (rows[0].Lag.Azimuth is not null)
            columns.Add(new NumberColumn("azimuth", [.. rows.Select(row => row.Lag.Azimuth ?? double.NaN)]));
        if (rows[0].Lag.Dip is not null)
            columns.Add(new NumberColumn("dip", [.. rows.Select(row => row.Lag.Dip!.Value)]));
        if (variograms.Any(variogram => variogram.AreCovariances))
            columns.Add(new NumberColumn("covariance", [.. rows.Select(row => row.Covariance)]));
        if (variograms.Length > 1)
            columns.Add(new ValueColumn("variables", () => [.. rows.Select(row => row.NameIn(model))]));
        return new Layer("the variogram", rows.Length, columns);
    }

    /// <summary>A lag holds either a semivariance or a covariance, and the table has a column for each.</summary>
    private sealed record LagRow(CrossLags Owner, Lag Lag)
    {
        public double Semivariance => Owner.AreCovariances ? double.NaN : Lag.Semivariance;

        public double Covariance => Owner.AreCovariances ? Lag.Semivariance : double.NaN;

        public string NameIn(Coregionalisation model) => model.PairName(Owner.First, Owner.Second);
    }
}
