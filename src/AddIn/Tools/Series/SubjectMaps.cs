using Variogrid.Tools.Writing;

namespace Variogrid.Tools.Series;

/// <summary>Makes the many maps of one fitted subject: those of its dates, or of its levels.</summary>
/// <param name="run">That of the subject.</param>
/// <param name="outputs">Its targets, prepared.</param>
/// <param name="subject">What the outputs are called and hold.</param>
/// <param name="withFeatures">Whether every row of --at is predicted for every map.</param>
internal sealed class SubjectMaps(ToolRun run, SurfaceOutputs outputs, Subject subject, bool withFeatures)
{
    // Larger maps keep every core busy by themselves, and the contours of each hold its cells in memory.
    private const long MostCellsSideBySide = 1_000_000;

    public bool HasTargets => outputs.Grid is not null || (withFeatures && outputs.Features is not null);

    /// <summary>Whether small maps take a thread each.</summary>
    public bool MayGoSideBySide { get; init; } = true;

    /// <param name="parts">One for each map.</param>
    /// <param name="surfaceOf">
    /// The surface of the map at a position. Several threads may call it at once, each with that map's job. If it
    /// throws an <see cref="InputException"/>, the map is named in a notice and left out.
    /// </param>
    public void Make(RunPart[] parts, Func<int, Job, Surface> surfaceOf)
    {
        var positions = parts.Index().ToDictionary(each => each.Item, each => each.Index);
        SeriesPaths.RequireRoomForDates(run, [.. parts.Select(part => part.Name)]);

        var contourLevels = LevelSurvey.OfSurfaces(run, outputs, parts.Length, surfaceOf);
        var shared = run.Shared! with { Levels = new() { [run.Part!.Name.Field] = contourLevels } };

        long cells = outputs.Grid is { } grid ? (long)grid.Columns * grid.Rows : 0;
        PartRunner.Run(run.Job, parts, sideBySide: MayGoSideBySide && cells <= MostCellsSideBySide, (part, job) =>
        {
            if (!HasTargets && part.Pictures == 0)
                return;

            // Contours stop at the walls of the samples.
            part.Findings.Samples = run.Findings.Samples;
            var own = new ToolRun(run, part, run.Arguments, run.Inputs.ForPart(job), shared, job);
            new SurfaceOutputs(outputs, own, withFeatures).Write(surfaceOf(positions[part], job), subject);
        });
        run.Part.Dates = parts;
    }
}
