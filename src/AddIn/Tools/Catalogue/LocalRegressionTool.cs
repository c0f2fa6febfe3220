using Variogrid.Algorithms.Regression;
using Variogrid.Tools.Interpolating;

namespace Variogrid.Tools.Catalogue;

internal sealed class LocalRegressionTool : InterpolationTool
{
    public override string Name => "local-regression";

    public override string Title => "Local regression";

    public override string[] Help =>
    [
        "Fits a plane or a quadratic to the samples around each place, with the nearest counting most.",
        "This is a local trend surface, or loess. It smooths as a moving average does, but follows slopes and does not flatten the edges. More neighbours give a smoother surface.",
        VarianceHelp,
    ];

    protected override Parameter[] MethodOptions =>
    [
        MethodParameters.Trend.Basic with { Default = "1" },
        MethodParameters.Neighbours.Basic with { Help = "How many of the nearest samples to use, or all. By default four for each term and at least 12, or all that are within --radius." },
        .. MethodParameters.SearchLimits,
    ];

    protected override (Method, SampleInput) Configure(ToolRun run, SampleInput input) => (new LocalRegressionMethod
    {
        TrendDegree = run.Get(MethodParameters.Trend)!.Value,
        Neighbourhood = MethodParameters.ReadNeighbourhood(run),
        Uncertainty = ErrorParameters.ReadIfWanted(run),
    }, input);
}
