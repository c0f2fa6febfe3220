using Variogrid.Algorithms.Linear;
using Variogrid.Algorithms.Search;
using Variogrid.Tools.Interpolating;
using Variogrid.Tools.Options;
using Variogrid.Tools.Reading;

namespace Variogrid.Tools.Catalogue;

internal sealed class IdwTool : InterpolationTool
{
    private static readonly Parameter<double?> Power = Declare
        .NumberOrAuto(
            "power",
            "Power",
            "Weights fall as distance to this power; 2 is customary. "
                + "auto takes the power, from 0.5 to 6, with the least leave-one-out error."
        )
        .Basic;

    private static readonly Parameter<bool> Gradients = Declare.Flag(
        "gradients",
        "Adjust by local gradients (GIDS)",
        "Carries each neighbour to the target along the local slopes in x, y and the covariates before averaging. "
            + "With covariates this is always done."
    );

    public override string Name => "idw";

    public override string Title => "Inverse distance weighting";

    public override string[] Help =>
        [
            "Predicts each place as an average of the nearest samples, weighted by their closeness.",
            "It is quick, passes through every sample and never leaves their range. It also draws "
                + "rings around single samples, and counts a cluster many times over; kriging does neither.",
            VarianceHelp,
            "With barriers, distance is the length of the shortest path round them.",
        ];

    public override Result[] Results => [.. base.Results, new("power", "Power", ParameterKind.Number)];

    protected override bool TakesDirections => true;

    protected override bool TakesHeights => true;

    protected override Parameter[] MethodOptions =>
        [
            Power,
            Gradients,
            .. CovariateParameters.ForTrend,
            MethodParameters.Neighbours,
            .. MethodParameters.SearchLimits,
        ];

    protected override AddedOption[] AddedOptions =>
        [.. base.AddedOptions, BarrierParameters.Added, HeightParameters.AddedStretch];

    protected override Method ReadMethod(ToolRun run, SampleInput input) =>
        new InverseDistanceMethod
        {
            Power = run.Get(Power),
            Gradients = run.Get(Gradients),
            VerticalStretch = run.Get(HeightParameters.VerticalStretch),
            Neighbourhood = MethodParameters.ReadNeighbourhood(run),
            Uncertainty = ErrorParameters.ReadIfWanted(run),
        };
}
