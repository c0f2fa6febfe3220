using Variogrid.Interop.Files;
using Variogrid.Interop.Rasters;
using Variogrid.Interop.Vectors;

namespace Variogrid.Tools.Options;

/// <summary>The parameters that say what to make of a surface.</summary>
internal static class OutputParameters
{
    // The quantiles at 0 and 1 are infinite, and no survey says anything of odds beyond one in a million.
    private const double SmallestTail = 1e-6;

    public static readonly Parameter<LayerPath?> At = Declare.Layer(
        "at",
        "Predict at these points or polygons",
        "Places to predict at. The result keeps their rows and columns, "
            + "and adds the prediction and its variance; for a polygon, those of its mean and its total.",
        geometries: ["point", "polygon"]
    );

    public static readonly Parameter<double[]?> Quantiles = Declare.Numbers(
        "quantiles",
        "Quantiles",
        "Probabilities, such as 0.025,0.975 for a 95% interval: "
            + "the truth is below each quantile with that probability.",
        minimum: SmallestTail,
        maximum: 1 - SmallestTail
    );

    public static readonly Parameter<double[]?> Threshold = Declare
        .Numbers(
            "threshold",
            "Threshold",
            "A limit, or several with commas between: gives the probability that the truth exceeds it."
        )
        .Basic;

    public static readonly Parameter<LayerPath?> Output = Declare.RasterOutput(
        "output",
        "Prediction",
        "The predicted surface. "
            + "As a table or vector layer, it holds the results at the --at places, or else at the cell centres.",
        style: "prediction"
    ) with
    {
        Extensions = [.. RasterWriter.Written, .. LayerFile.Written],
        CreatedByDefault = true,
        Carries = "at",
    };

    public static readonly Parameter<LayerPath?> Variance = Declare.RasterOutput(
        "variance",
        "Variance",
        "The expected squared error of each cell.",
        style: "error"
    );

    public static readonly Parameter<LayerPath?> StandardError = Declare.RasterOutput(
        "standard-error",
        "Standard error",
        "The root of the variance, in the units of the values.",
        style: "error"
    );

    public static readonly Parameter<LayerPath?> QuantileOutput = Declare.RasterOutput(
        "quantile-output",
        "Quantile maps",
        "A band for each of --quantiles.",
        style: "prediction"
    ) with
    {
        Needs = "quantiles",
        CreatedByDefault = true,
    };

    public static readonly Parameter<LayerPath?> Exceedance = Declare.RasterOutput(
        "exceedance",
        "Probability of exceeding",
        "A band for each --threshold.",
        style: "probability"
    ) with
    {
        Needs = "threshold",
        CreatedByDefault = true,
    };

    public static readonly Parameter<LayerPath?> AtOutput = Declare.LayerOutput(
        "at-output",
        "Predictions at the points or polygons",
        "The results at the --at places, where --output is a raster."
    ) with
    {
        Needs = "at",
        Carries = "at",
        CreatedByDefault = true,
        Style = "prediction",
    };

    public static Parameter[] Rasters => [Output, Variance, StandardError];

    /// <summary>For the tools whose variance is half their point.</summary>
    public static Parameter[] RastersWithVariance => [Output, Variance with { CreatedByDefault = true }, StandardError];

    public static Parameter[] ForProbabilities => [Quantiles, Threshold, QuantileOutput, Exceedance];

    /// <summary>Whether --output is a table or a vector layer, instead of a raster.</summary>
    public static bool OutputIsLayer(ToolRun run) =>
        run.Get(Output) is { } path && LayerFile.Written.Contains(path.Extension);

    public static bool WantsVariance(ToolRun run) =>
        run.Has(Variance)
        || run.Has(StandardError)
        || run.Has(Quantiles)
        || run.Has(Threshold)
        || run.Has(VolumeParameters.SectionError);

    public static bool WantsRaster(ToolRun run) =>
        run.Tool.Parameters.Any(parameter => IsWrittenAsRaster(run, parameter));

    /// <summary>Whether it is given, and takes the cells of the map's grid.</summary>
    public static bool IsWrittenAsRaster(ToolRun run, Parameter parameter)
    {
        if (
            parameter.Kind != ParameterKind.RasterOutput
            || !run.Has(parameter)
            || VolumeParameters.IsOfSection(parameter)
        )
            return false;
        return parameter.Name != Output.Name || !OutputIsLayer(run);
    }

    /// <summary>Refuses, before any reading, outputs and targets that do not fit together.</summary>
    public static void Check(ToolRun run, bool mayHaveNoOutput)
    {
        ContourParameters.Check(run);
        VolumeParameters.Check(run);

        bool writesRows = OutputIsLayer(run) || run.Has(AtOutput);
        if (run.Has(At) && !writesRows)
            throw new InputException(
                "The results at the --at places need a table or a vector layer. "
                    + $"Give --at-output, or an --output that ends in {string.Join(" or ", LayerFile.Written)}."
            );

        foreach (var output in run.Tool.Parameters.Where(parameter => parameter.Needs is not null))
            CheckNeeds(
                run,
                output,
                mayBeLeftOut: writesRows || mayHaveNoOutput || VolumeParameters.IsOfSection(output)
            );

        if (run.Has(GridParameters.Tile) && writesRows)
            throw new InputException("--tile shares out rasters only. Leave it out, or write .tif.");

        bool hasOutput = run.Tool.Parameters.Any(parameter => parameter.IsOutput && run.Has(parameter));
        if (!hasOutput && !mayHaveNoOutput)
            throw new InputException("There is nothing to write. Give --output, such as --output map.tif.");

        GridParameters.CheckEarly(run);
    }

    /// <summary>
    /// An output and the parameter that it needs, such as --exceedance and --threshold, come together.
    /// </summary>
    private static void CheckNeeds(ToolRun run, Parameter output, bool mayBeLeftOut)
    {
        var needed = run.Tool.Parameters.First(parameter => parameter.Name == output.Needs);
        if (run.Has(output) && !run.Has(needed))
            throw new InputException($"{output.Option} needs {needed.Option}. {needed.Help}");
        if (run.Has(needed) && !run.Has(output) && !mayBeLeftOut)
            throw new InputException($"{needed.Option} has nowhere to go. Give {output.Option} a raster to write.");
    }
}
