using Variogrid.Algorithms.Volumes;
using Variogrid.Tools.Options;
using Variogrid.Tools.Writing;

namespace Variogrid.Tools.Series;

/// <summary>Writes a subject's map of each slice, or of each layer of voxels, into the run's outputs.</summary>
internal static class LevelMaps
{
    // With fewer levels to a thread, some would stand idle at the end for longer than they wait within a level.
    private const int FewestPerThread = 4;

    /// <summary>Whether a run in a volume has such maps, and so needs a <see cref="SeriesRun"/>.</summary>
    public static bool AreAskedFor(ToolRun run) => SurfaceOutputs.AreOfGrid(run) || VolumeParameters.NameLevels(run);

    /// <param name="run">That of the subject.</param>
    /// <param name="outputs">Its targets, prepared.</param>
    /// <param name="subject">What the outputs are called and hold.</param>
    /// <param name="volume">Its targets need heights.</param>
    /// <param name="levels">In the order of their bands.</param>
    /// <param name="withFeatures">Whether every row of --at is predicted on every level.</param>
    public static void Write(
        ToolRun run,
        SurfaceOutputs outputs,
        Subject subject,
        Surface volume,
        Levels levels,
        bool withFeatures
    )
    {
        // The report has pictures of its own.
        RunPart PartOf(int index) =>
            new(run.Part!.Name with { Level = new MapLevel(levels, index) }) { IsAlone = levels.Count == 1 };

        var maps = new SubjectMaps(run, outputs, subject, withFeatures)
        {
            MayGoSideBySide = levels.Count >= FewestPerThread * run.Job.Threads,
        };
        RunPart[] parts = [.. Enumerable.Range(0, levels.Count).Select(PartOf)];
        maps.Make(parts, (index, _) => VolumeSurfaces.Slice(volume, levels, index));
    }
}
