using Variogrid.Algorithms.Regression;
using Variogrid.Interop.Files;
using Variogrid.Tools.Interpolating;
using Variogrid.Tools.Reporting;

namespace Variogrid.Tools.Catalogue;

internal sealed class RegressionTool : InterpolationTool
{
    private static readonly Parameter<int?> Harmonics = Declare.Integer("harmonics", "Fourier harmonics",
        "Adds waves along x and y, and their products, for a pattern that repeats: (2 N + 1)² - 1 terms for N harmonics.", 0, Limits.Harmonics) with { Default = "0" };

    private static readonly Parameter<double?> Period = Declare.Positive("period", "Length of the longest wave", "By default a quarter more than the samples' extent along each axis.");

    private static readonly Parameter<LayerPath?> Coefficients = Declare.TableOutput("coefficients", "Coefficients",
        "Each term's estimate, standard error, t and p. dx and dy are measured from the origin that the summary gives.");

    public override string Name => "regression";

    public override string Title => "Regression and trend surface";

    public override string[] Help =>
    [
        "Fits one equation to all the samples, to show the broad trend.",
        "The summary has the coefficients and the statistics of the fit. They, and the variance, take the residuals to be independent, which nearby samples seldom are. " +
        "With --model, the variance allows for their correlation. Stated errors make it weighted least squares.",
    ];

    public override Result[] Results => [.. base.Results, new("r-squared", "R²", ParameterKind.Number)];

    protected override Parameter[] MethodOptions =>
        [MethodParameters.Trend.Basic with { Default = null, Help = MethodParameters.Trend.Help + " By default 1, or 0 where there are other terms." }, Harmonics, Period];

    protected override Parameter[] MoreOutputs => [Coefficients];

    protected override (Method, SampleInput) Configure(ToolRun run, SampleInput input) => (new RegressionMethod
    {
        TrendDegree = run.Get(MethodParameters.Trend),
        Harmonics = run.Get(Harmonics)!.Value,
        Period = run.Get(Period),
        Uncertainty = ErrorParameters.ReadIfWanted(run),
    }, input);

    protected override void WriteMore(ToolRun run, Fitted fitted) =>
        run.WriteLayer(Coefficients, $"{fitted.Input.Field} coefficients", () => FactTable.Of(run.Job, "coefficients"));
}
