using Variogrid.Algorithms.Dates;
using Variogrid.Algorithms.Kriging;
using Variogrid.Algorithms.Search;
using Variogrid.Tools.Interpolating;
using Variogrid.Tools.Options;
using Variogrid.Tools.Reading;

namespace Variogrid.Tools.Catalogue;

internal sealed class KrigingTool : InterpolationTool
{
    private static readonly Parameter<double?> Mean = Declare.Number(
        "mean",
        "Known mean",
        "The mean of the field, where it is known: this gives simple kriging."
    );

    public override string Name => "kriging";

    public override string Title => "Kriging";

    public override string Group => Groups.Geostatistics;

    public override string[] Help =>
        [
            "Predicts a surface from point measurements, with a map of how wrong it may be.",
            "Choose the samples and the field; nothing else is needed. "
                + "A variogram, which says how quickly values change with distance, is fitted for you. "
                + "To see or adjust it first, run the Variogram tool and pass its text to --model.",
            "The variance is the expected squared error: 0 at a sample, and growing away from the samples. About 95% "
                + "of true values lie within two standard errors of the prediction, if the variogram suits the data. "
                + "Check that with --validate.",
            "This is ordinary kriging. --mean makes it simple kriging, "
                + "--trend universal kriging, and --covariate kriging with an external drift.",
            TimeParameters.Help,
        ];

    protected override bool TakesDirections => true;

    protected override Parameter[] NotForDirections => [Mean];

    protected override bool TakesTime => true;

    protected override Parameter[] NotForTime =>
        [
            Mean,
            MethodParameters.Neighbours,
            .. MethodParameters.SearchLimits,
            ErrorParameters.Fit,
            ErrorParameters.ErrorModel,
        ];

    protected override bool TakesHeights => true;

    protected override Parameter[] MethodOptions =>
        [
            .. CovariateParameters.ForTrendInFront,
            MethodParameters.Trend,
            Mean,
            CovariateParameters.LocalMean,
            MethodParameters.SystemNeighbours,
            .. MethodParameters.SearchLimits,
        ];

    protected override Parameter[] ErrorOptions => [ErrorParameters.Model.Basic, .. ErrorParameters.Details];

    protected override Parameter[] RasterOptions =>
        [.. OutputParameters.RastersWithVariance, .. OutputParameters.ForProbabilities];

    protected override AddedOption[] AddedOptions => [.. base.AddedOptions, BarrierParameters.AddedInFront];

    public static KrigingMethod Read(ToolRun run) =>
        new()
        {
            Uncertainty = ErrorParameters.Read(run),
            Mean = ReadMean(run),
            TrendDegree = run.Get(MethodParameters.Trend) ?? 0,
            Neighbourhood = MethodParameters.ReadNeighbourhood(run),
        };

    protected override Method ReadMethod(ToolRun run, SampleInput input) =>
        run.Has(TimeParameters.Time)
            ? new DatedKrigingMethod
            {
                Uncertainty = ErrorParameters.Read(run),
                TrendDegree = run.Get(MethodParameters.Trend) ?? 0,
            }
            : Read(run);

    private static double? ReadMean(ToolRun run)
    {
        if (run.Get(Mean) is double mean)
            return mean;

        // A local mean is subtracted before kriging, and what it leaves is known to average 0.
        return run.Has(CovariateParameters.LocalMean) ? 0 : null;
    }
}
