using MathNet.Numerics.Statistics;
using Variogrid.Algorithms.Data;

namespace Variogrid.Tools.Running;

/// <summary>What a host needs for the legends of a run, and cannot read from the outputs.</summary>
/// <param name="Field">What was mapped.</param>
/// <param name="Thresholds">Where classes must break.</param>
/// <param name="Period">Set where the values are directions.</param>
/// <param name="Least">The least sample, below which a logarithmic legend has nothing to tell apart.</param>
/// <param name="Skewness">That of the samples, so that all methods draw one field on the same kind of scale.</param>
internal sealed record LegendHints(string? Field, double[] Thresholds, double? Period, double? Least, double? Skewness)
{
    // Tools declare this option in several ways, and an argument is found by its name.
    private static readonly Parameter<double[]?> AnyThreshold = Declare.Numbers("threshold", "Threshold", "");

    public static LegendHints Of(ToolRun run) =>
        Of(
            run,
            run.Facts.GetValueOrDefault("field") as string,
            run.Findings.Samples?.Values ?? [],
            run.Findings.Circle
        );

    public static LegendHints Of(ToolRun run, string? field, double[] values, Circle? circle)
    {
        double[]? some = values.Length > 0 ? values : null;
        return new LegendHints(field, run.Get(AnyThreshold) ?? [], circle?.Period, some?.Min(), some?.Skewness());
    }
}
