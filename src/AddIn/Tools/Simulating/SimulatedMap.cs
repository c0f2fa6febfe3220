using Variogrid.Interop.Rasters;
using Variogrid.Tools.Options;
using Variogrid.Tools.Writing;

namespace Variogrid.Tools.Simulating;

/// <summary>Writes the rasters and contours of one map of a simulation: its only one, or a level of a volume.</summary>
/// <param name="run">That of the map.</param>
/// <param name="outputs">Its grid and mask.</param>
/// <param name="subject">What the outputs are called and hold.</param>
/// <param name="cellsOf">Turns values at the nodes into this map's cells.</param>
internal sealed class SimulatedMap(
    ToolRun run,
    SurfaceOutputs outputs,
    Subject subject,
    Func<double[], double[]> cellsOf
) : IDisposable
{
    private WholeRaster? realisations;

    public static string NameOf(int number) => $"realisation_{number + 1}";

    /// <summary>Starts --output, with a band for each realisation.</summary>
    public void OpenRealisations(int count)
    {
        var layout = Layout(Enumerable.Range(0, count).Select(NameOf));
        realisations = new WholeRaster(
            run,
            OutputParameters.Output,
            $"{subject.Field} realisations",
            layout,
            subject.Classes
        );
    }

    /// <summary>Does nothing unless the realisations were opened.</summary>
    public void Add(int number, double[] realisation) => realisations?.Write(number, cellsOf(realisation));

    /// <summary>Ends the realisations, and writes those of their summaries that were asked for.</summary>
    public void Finish(NodeSummary[] summaries, int count)
    {
        realisations?.Finish();
        foreach (var summary in summaries)
            Write(summary);
        if (ContourParameters.AreWanted(run))
            WriteContours(summaries, count);
    }

    public void Write(NodeSummary summary)
    {
        var (output, bands) = summary;
        if (!run.Has(output))
            return;

        string title = $"{subject.Field} {output.Label.ToLowerInvariant()}";
        var layout = Layout(bands.Select(band => band.Name));
        var classes = output == SimulationParameters.Mean ? subject.Classes : null;
        WholeRaster.Write(run, output, title, layout, k => cellsOf(bands[k].Values), classes);
    }

    public void Dispose() => realisations?.Dispose();

    /// <summary>Those of the mean. A single realisation has no spread to judge them by.</summary>
    private void WriteContours(NodeSummary[] summaries, int count)
    {
        double[] CellsOf(Parameter output) =>
            cellsOf(summaries.First(summary => summary.Output.Name == output.Name).Bands[0].Values);

        var errors = count > 1 ? CellsOf(OutputParameters.StandardError) : null;
        ContourOutputs.Write(run, outputs.Targets, subject, outputs.Grid!, CellsOf(SimulationParameters.Mean), errors);
    }

    private RasterLayout Layout(IEnumerable<string> bandNames) =>
        RasterOutputs.Layout(run, outputs.Grid!, [.. bandNames], subject.Range);
}
