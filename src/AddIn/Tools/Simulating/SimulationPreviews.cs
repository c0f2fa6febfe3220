using Variogrid.Algorithms.Data;
using Variogrid.Tools.Options;
using Variogrid.Tools.Writing;

namespace Variogrid.Tools.Simulating;

/// <summary>The maps in a simulation's report.</summary>
/// <param name="run">Gets them, if it has a report.</param>
/// <param name="grid">Without one there are none.</param>
/// <param name="subject">What they show.</param>
/// <param name="cellsOf">Turns values at the nodes into cells.</param>
/// <param name="level">In a volume, the name of the level that those cells are of.</param>
internal sealed class SimulationPreviews(
    ToolRun run,
    Grid? grid,
    Subject subject,
    Func<double[], double[]> cellsOf,
    string? level = null
)
{
    /// <summary>The first threshold, with its unit.</summary>
    private string Limit =>
        $"{Wording.Exact(run.Get(OutputParameters.Threshold)![0])} {run.Get(ReportParameters.Units)}".TrimEnd();

    /// <summary>That of the first quantile.</summary>
    private string Percent => Wording.Brief(100 * run.Get(OutputParameters.Quantiles)![0]);

    public void Add(double[] realisation) =>
        Add("One of the equally likely realisations.", realisation, MapKind.Realisation);

    public void Add(NodeSummary summary)
    {
        // The standard error's map says all that the variance's would.
        var (output, bands) = summary;
        if (output == OutputParameters.Variance || bands.Length == 0)
            return;

        var (caption, kind) = Describe(output);
        Add(caption, bands[0].Values, kind);
    }

    /// <summary>What the first band of a summary shows.</summary>
    private (string Caption, MapKind Kind) Describe(Parameter output)
    {
        if (output == OutputParameters.StandardError)
            return ("The standard error: how much the realisations differ.", MapKind.Error);
        if (output == OutputParameters.QuantileOutput)
            return ($"The value that {Percent}% of the realisations stay below.", MapKind.Values);
        if (output == SimulationParameters.Probabilities)
            return ($"The probability of {subject.Classes!.Legend[0].Label}.", MapKind.Probability);
        if (output == SimulationParameters.AnyDepth)
            return ($"The probability that {subject.Field} exceeds {Limit} at any depth.", MapKind.Probability);
        if (output != OutputParameters.Exceedance)
            return (
                $"The {(subject.Classes is null ? "mean" : "commonest category")} of the realisations.",
                MapKind.Values
            );

        return ($"The probability that {subject.Field} exceeds {Limit}.", MapKind.Probability);
    }

    private void Add(string caption, double[] values, MapKind kind)
    {
        if (!run.Has(ReportParameters.Output) || grid is null)
            return;

        var map = MapPreview.Of(caption, grid, cellsOf(values), kind);
        run.Findings.Maps.Add(level is null ? map : map.Of($"At {level}"));
    }
}
