using Variogrid.Interop.Files;
using static Variogrid.Tools.Options.OutputParameters;

namespace Variogrid.Tools.Simulating;

/// <summary>The outputs of a simulation.</summary>
internal static class SimulationParameters
{
    public static readonly Parameter<LayerPath?> Realisations = Output with
    {
        Label = "Realisations",
        Help =
            "A band for each realisation. As a table or vector layer, it holds the results at the --at places, "
            + "with a column for each realisation at points.",
    };

    public static readonly Parameter<LayerPath?> Mean = Declare.RasterOutput(
        "mean-output",
        "Mean",
        "Each cell's mean over the realisations, or its commonest category.",
        "prediction"
    ) with
    {
        CreatedByDefault = true,
    };

    public static readonly Parameter<LayerPath?> Probabilities = Declare.RasterOutput(
        "probabilities",
        "Probability of each category",
        "For categories: a band with each one's share of the realisations.",
        "probability"
    );

    // It declares no need of --threshold, which would make each threshold ask for it.
    public static readonly Parameter<LayerPath?> AnyDepth = Declare.RasterOutput(
        "any-depth",
        "Probability of exceeding at any depth",
        "With heights or depths: a band for each --threshold, with the chance that some voxel under each cell exceeds "
            + "it. The chance grows as voxels get thinner, so choose the --cell-height that the limit is meant for.",
        "probability"
    );

    public static Parameter[] Outputs =>
        [Realisations, Mean, Variance, StandardError, .. ForProbabilities, Probabilities, AtOutput];
}
