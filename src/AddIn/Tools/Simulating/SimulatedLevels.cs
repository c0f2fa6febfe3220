using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Volumes;
using Variogrid.Tools.Options;
using Variogrid.Tools.Reading;
using Variogrid.Tools.Volumes;

namespace Variogrid.Tools.Simulating;

/// <summary>Whether a simulation fills a volume, and at which levels.</summary>
internal static class SimulatedLevels
{
    /// <summary>Without samples, naming levels is enough.</summary>
    public static bool FillVolume(ToolRun run) =>
        HeightParameters.Source(run) is not null
        || (!run.Has(SampleParameters.Input) && VolumeParameters.NameLevels(run));

    /// <summary>Refuses, before any reading, the options that lack what they need.</summary>
    public static void Check(ToolRun run)
    {
        const string Heights = "heights. Name the samples' column with --z or --depth";
        if (!FillVolume(run))
            VolumeParameters.RefuseWithoutHeights(run, Heights);
        if (!run.Has(SimulationParameters.AnyDepth))
            return;

        if (!FillVolume(run))
            throw new InputException($"--any-depth needs {Heights}.");
        if (!run.Has(OutputParameters.Threshold))
            throw new InputException("--any-depth is the chance of exceeding a limit. Give that as --threshold.");
    }

    public static Levels Read(ToolRun run, HeightInput? heights, Samples? samples)
    {
        bool hasSpan =
            run.Has(VolumeParameters.ZRange) || run.Has(VolumeParameters.Slices) || run.Has(VolumeParameters.Depths);
        if (samples is null && !hasSpan)
            throw new InputException("There are no samples to suggest heights. Give --z-range, or slices as --levels.");

        var places = samples?.Places ?? Nowhere(run);
        var layout = heights is null
            ? new VerticalLayout(run, places, areDepths: run.Has(VolumeParameters.Depths), ground: null)
            : VerticalLayout.Of(run, places, heights);
        return layout.Read();
    }

    // The options then give the span, so one place stands in for the samples.
    private static Places Nowhere(ToolRun run) =>
        Samples.Create(new Sites([0], [0]) { Z = [0] }, [0], run.Job.Quiet()).Places;
}
