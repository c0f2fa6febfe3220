using Variogrid.Algorithms.Linear;
using Variogrid.Tools.Interpolating;

namespace Variogrid.Tools.Catalogue;

internal sealed class IdwTool : InterpolationTool
{
    private static readonly Parameter<double?> Power = Declare.Text("power", "Power",
        "Weights fall as distance to this power; 2 is customary. auto takes the power, from 0.5 to 6, with the least leave-one-out error.",
        (self, text) => text.Trim().Equals("auto", StringComparison.OrdinalIgnoreCase) ? (double?)null : Declare.ParseNumber(self, text)).Basic with
    { Default = "auto", Minimum = 0 };

    public override string Name => "idw";

    public override string Title => "Inverse distance weighting";

    public override string Group => Groups.Classical;

    public override string[] Help =>
    [
        "Predicts each place as an average of the nearest samples, weighted by their closeness.",
        "It is quick, passes through every sample and never leaves their range. It also draws rings around single samples, and counts a cluster many times over; kriging does neither.",
    ];

    public override Result[] Results => [new("power", "Power", ParameterKind.Number), Rmse];

    protected override Parameter[] MethodOptions => [Power, MethodParameters.Neighbours, .. MethodParameters.SearchLimits];

    protected override Parameter[] RasterOptions => [SurfaceOutputs.Output];

    protected override Method CreateMethod(ToolRun run) => new InverseDistanceMethod { Power = run.Get(Power), Neighbourhood = MethodParameters.ReadNeighbourhood(run) };
}
