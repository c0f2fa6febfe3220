using Variogrid.Algorithms.Automatic;
using Variogrid.Algorithms.Dates;
using Variogrid.Tools.Interpolating;
using Variogrid.Tools.Options;
using Variogrid.Tools.Reading;
using Variogrid.Tools.Writing;

namespace Variogrid.Tools.Catalogue;

internal sealed class InterpolateTool : InterpolationTool
{
    private static readonly Parameter<bool> TrustAll = Declare.Flag(
        "trust-all",
        "Trust every reading",
        "Uses every sample. Otherwise, in a dense survey such as soundings or a yield monitor's, "
            + "a reading far from all those around it is left out as false, with a notice."
    );

    public override string Name => "interpolate";

    public override string Title => "Interpolate (automatic)";

    public override string Group => Groups.Automatic;

    public override string[] Help =>
        [
            "Makes the best map that it can from your points, with error bars that have been checked.",
            "Choose the samples and the field. It tries transforms, trends and variograms, "
                + "and averages those that best predict samples that were held out. "
                + "If you have a raster that the values follow, such as elevation, add it as a covariate.",
            "The error bars are stretched to fit the held-out errors, area by area. "
                + "For an interval give --quantiles, and for the risk of passing a limit give --threshold.",
            "It allows for non-detects, for many values at a limit such as no rain, "
                + "and for tracks or rows that each have an error of their own.",
            TimeParameters.Help,
            "For stations that were read on many dates give --time, and for boreholes or soil profiles --depth or --z.",
            "The report shows what was chosen and how well it works. Its scores come from repeating the whole "
                + "choice without each fold of the samples, which takes several times longer than the map alone.",
        ];

    public override Result[] Results => [Result.Rmse];

    public override bool TakesNonDetects => true;

    protected override bool ChoosesByValidation => true;

    protected override bool TakesDirections => true;

    protected override bool TakesTime => true;

    protected override bool TakesHeights => true;

    protected override Parameter[] MethodOptions => CovariateParameters.TermsInFront;

    protected override Parameter[] ErrorOptions => [ErrorParameters.ErrorVariance];

    protected override Parameter[] WrapperOptions =>
        [
            CovariateParameters.Strata,
            CovariateParameters.StrataField,
            CovariateParameters.Zones,
            .. WrapperParameters.ForBlocks,
            .. WrapperParameters.ForBounds,
        ];

    protected override Parameter[] RasterOptions =>
        [
            OutputParameters.Output,
            OutputParameters.StandardError with
            {
                CreatedByDefault = true,
            },
            OutputParameters.Variance,
            .. OutputParameters.ForProbabilities,
        ];

    protected override Parameter[] MoreOutputs => [ExtraRasters.Extrapolation];

    protected override AddedOption[] AddedOptions =>
        [.. base.AddedOptions, new(Addition.TrustAll, TrustAll), BarrierParameters.AddedInFront];

    protected override Method ReadMethod(ToolRun run, SampleInput input)
    {
        bool areDirections = input.Circle is not null;

        // The components of a direction need no transform, and their angle has a calibration of its own.
        if (run.Has(TimeParameters.Time))
            return areDirections ? new DatedKrigingMethod() : new DatedAutomaticMethod();

        // A false reading cannot be told from one component of a direction.
        return new AutomaticMethod { TrustAll = run.Get(TrustAll) || areDirections };
    }
}
