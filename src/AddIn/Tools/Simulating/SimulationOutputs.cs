using Variogrid.Algorithms.Numerics;
using Variogrid.Algorithms.Simulation;
using Variogrid.Interop.Tables;
using Variogrid.Tools.Options;
using Variogrid.Tools.Writing;

namespace Variogrid.Tools.Simulating;

/// <summary>Runs a simulation, once, into the bands, summaries and columns that were asked for.</summary>
internal sealed class SimulationOutputs : IDisposable
{
    // Columns are all held until the table is written, and SQLite, and so GeoPackage, allows 2,000 by default.
    private const int MostColumns = 1000;

    // Well within a TIFF's 65,535. More are likelier a slip than a wish, when summaries would do.
    private const int MostBands = 10_000;

    private readonly ToolRun run;
    private readonly SurfaceOutputs outputs;
    private readonly SimulationTargets targets;
    private readonly Subject subject;
    private readonly double[] thresholds;
    private readonly double[] probabilities;
    private readonly PolygonRisk? risk;
    private readonly VolumeOutputs? volume;
    private readonly SimulationPreviews previews;
    private readonly List<Column> realisationColumns = [];
    private readonly SimulatedMap[] maps;

    public SimulationOutputs(ToolRun run, SurfaceOutputs outputs, SimulationTargets targets, Subject subject)
    {
        this.run = run;
        this.outputs = outputs;
        this.targets = targets;
        this.subject = subject;
        thresholds = [.. run.Get(OutputParameters.Threshold)?.Distinct() ?? []];
        probabilities = [.. run.Get(OutputParameters.Quantiles)?.Distinct() ?? []];
        if (targets.Polygons is { } polygons)
            risk = new PolygonRisk(polygons, targets.Plan, thresholds, run.Inputs.AreOnGlobe);
        if (targets.Voxels is not null)
            volume = new VolumeOutputs(run, outputs, targets, subject, thresholds);

        maps = volume?.Maps() ?? [new SimulatedMap(run, outputs, subject, targets.Plan.AtCells)];
        previews = volume?.Previews() ?? new SimulationPreviews(run, outputs.Grid, subject, targets.Plan.AtCells);
    }

    private bool HasPoints => outputs.Features is not null && !outputs.HasPolygons;

    public void Write(Simulator simulator, int count)
    {
        var summaries = subject.Classes is { } classes
            ? SimulateCategories(simulator, count, classes)
            : SimulateNumbers(simulator, count);

        volume?.Finish(summaries.First(summary => summary.Output == SimulationParameters.Mean).Bands[0].Values);
        foreach (var map in maps)
            map.Finish(summaries, count);
        foreach (var summary in summaries)
            previews.Add(summary);

        if (outputs.Features is { } layer)
        {
            var results = risk is null
                ? ColumnsAtPoints(summaries)
                : RiskColumns.Of(risk, volume?.UnderPolygons, probabilities);
            outputs.WriteRows(layer, [.. results, .. realisationColumns], subject);
        }
    }

    public void Dispose() => Array.ForEach(maps, map => map.Dispose());

    /// <summary>Refuses more realisations than --output can hold. Call this before the fit.</summary>
    public static void RequireRoomFor(int count, ToolRun run, SurfaceOutputs outputs, int levels = 1)
    {
        if (
            (WritesColumns(run, outputs) && count > MostColumns)
            || (WritesBands(run) && (long)count * levels > MostBands)
        )
        {
            throw new InputException(
                $"--output takes {MostColumns} realisations as columns, or {MostBands} as bands"
                    + (levels > 1 ? $", and each has a band for each of {levels} levels. " : ". ")
                    + "Leave it out, and ask for summaries such as --mean-output or --at-output."
            );
        }
    }

    private static bool WritesColumns(ToolRun run, SurfaceOutputs outputs) =>
        OutputParameters.OutputIsLayer(run) && !outputs.HasPolygons;

    private static bool WritesBands(ToolRun run) =>
        run.Has(OutputParameters.Output) && !OutputParameters.OutputIsLayer(run);

    private NodeSummary[] SimulateCategories(Simulator simulator, int count, Classes classes)
    {
        var shares = new CategoryShares(simulator.NodeCount, [.. classes.Legend.Select(entry => entry.Code)]);
        WriteRealisations(simulator, count, gather: shares.Add);
        return NodeSummary.OfCategories(shares, classes);
    }

    private NodeSummary[] SimulateNumbers(Simulator simulator, int count)
    {
        var statistics = new NodeStatistics(simulator.NodeCount, thresholds);
        WriteRealisations(simulator, count, gather: statistics.Add);

        bool needsQuantiles = HasPoints || run.Has(OutputParameters.QuantileOutput);
        return NodeSummary.OfNumbers(statistics, simulator, thresholds, needsQuantiles ? probabilities : [], run.Job);
    }

    private void WriteRealisations(Simulator simulator, int count, Action<double[]> gather)
    {
        if (WritesBands(run))
            Array.ForEach(maps, map => map.OpenRealisations(count));

        bool writesColumns = WritesColumns(run, outputs);
        foreach (var (number, realisation) in simulator.Realisations(count, run.Job).Index())
        {
            foreach (var map in maps)
                map.Add(number, realisation);
            if (writesColumns)
                realisationColumns.Add(new NumberColumn(SimulatedMap.NameOf(number), targets.AtRows(realisation)));
            if (number == 0)
                previews.Add(realisation);

            gather(realisation);
            volume?.Add(realisation);

            // In plan, a volume is above a threshold wherever any of its depths is.
            risk?.Add(targets.Voxels?.Greatest(realisation) ?? realisation);
        }
    }

    private List<Column> ColumnsAtPoints(NodeSummary[] summaries)
    {
        var bands = summaries.SelectMany(summary => summary.Bands);
        return [.. bands.Select(band => new NumberColumn(band.Name, targets.AtRows(band.Values)))];
    }
}
