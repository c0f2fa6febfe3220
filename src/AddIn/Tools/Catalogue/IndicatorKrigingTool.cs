using Variogrid.Algorithms.Indicators;
using Variogrid.Algorithms.Search;
using Variogrid.Tools.Interpolating;
using Variogrid.Tools.Options;
using Variogrid.Tools.Reading;
using Variogrid.Tools.Writing;

namespace Variogrid.Tools.Catalogue;

internal sealed class IndicatorKrigingTool : InterpolationTool
{
    private static readonly Parameter<IndicatorKrigingType> Type = Declare.Choice<IndicatorKrigingType>(
        "type",
        "Type of indicator kriging",
        "simple takes each class's declustered share as its mean. median uses one variogram for all thresholds. "
            + "cokriging also uses the neighbouring thresholds, and probability the samples' ranks."
    );

    public override string Name => "indicator-kriging";

    public override string Title => "Indicator kriging";

    public override string Group => Groups.Risk;

    public override string[] Help =>
        [
            "Maps the probability of exceeding a limit, or of each category, without assuming a distribution.",
            "It suits values with outliers, many zeros or a detection limit. "
                + "Give one --threshold or several; without any, the deciles are used. "
                + "The prediction is the expected value, which is as detailed as the thresholds are many. "
                + "A field of text is read as categories, and the prediction is then the likeliest one.",
        ];

    protected override bool TakesHeights => true;

    protected override Parameter[] MethodOptions =>
        [
            Type,
            MethodParameters.Categories,
            .. CovariateParameters.Terms,
            CovariateParameters.Zones,
            MethodParameters.Trend,
            MethodParameters.SystemNeighbours,
            .. MethodParameters.SearchLimits,
        ];

    protected override Parameter[] ErrorOptions =>
        [
            ErrorParameters.Model with
            {
                Help =
                    "The variogram of every indicator, such as nugget(0.05) + spherical(0.2, 900). "
                    + "By default one is fitted to each.",
            },
        ];

    protected override Parameter[] WrapperOptions => [];

    protected override Parameter[] RasterOptions => [.. OutputParameters.Rasters, .. OutputParameters.ForProbabilities];

    protected override Parameter[] MoreOutputs => [ExtraRasters.Probabilities, ExtraRasters.Likeliest];

    protected override SampleInput ReadInput(ToolRun run) =>
        SampleInput.OpenWithClasses(run, evenNumbers: run.Get(MethodParameters.Categories));

    protected override Method ReadMethod(ToolRun run, SampleInput input) =>
        new IndicatorKrigingMethod
        {
            Type = run.Get(Type),
            Thresholds = run.Get(OutputParameters.Threshold) ?? [],
            Categories = input.Classes?.Legend.Select(entry => entry.Code).ToArray(),
            Model = run.Get(ErrorParameters.Model),
            TrendDegree = run.Get(MethodParameters.Trend) ?? 0,
            Neighbourhood = MethodParameters.ReadNeighbourhood(run),
        };
}
