using Variogrid.Algorithms.Numerics;
using Variogrid.Tools.Writing;

namespace Variogrid.Tools.Series;

/// <summary>Writes a subject's map of each date or period into the run's outputs and its report.</summary>
/// <remarks>
/// With --time, a tool is run once for each subject. It prepares its <see cref="SurfaceOutputs"/>, fits, validates and
/// saves as usual, and then calls <see cref="Write"/> once in place of <see cref="SurfaceOutputs.Write"/>. Where the
/// rows of --at have dates of their own, it passes <c>withFeatures: false</c>, and gives those rows to
/// <see cref="SurfaceOutputs.WriteFeatures"/> or <see cref="SurfaceOutputs.WriteRows"/>.
/// </remarks>
internal static class DatedMaps
{
    // Larger maps keep every core busy by themselves, and the contours of each hold its cells in memory.
    private const long MostCellsSideBySide = 1_000_000;

    /// <param name="run">That of the subject.</param>
    /// <param name="outputs">Its targets, prepared.</param>
    /// <param name="subject">What the outputs are called and hold.</param>
    /// <param name="dates">Ascending.</param>
    /// <param name="surfaceOf">
    /// The surface of the date at a position. Several threads may call it at once, each with that map's job. If it
    /// throws an <see cref="InputException"/>, the map is named in a notice and left out.
    /// </param>
    /// <param name="withFeatures">Whether every row of --at is predicted for every date.</param>
    public static void Write(
        ToolRun run,
        SurfaceOutputs outputs,
        Subject subject,
        IReadOnlyList<MapDate> dates,
        Func<int, Job, Surface> surfaceOf,
        bool withFeatures = true
    )
    {
        var whole = run.Part!;
        bool hasTargets = outputs.Grid is not null || (withFeatures && outputs.Features is not null);
        bool hasReport = run.Has(ReportParameters.Output);
        int[] pictured = hasReport ? Arrays.Spread(dates.Count, whole.Pictures) : [];

        RunPart PartOf(int index) =>
            new(whole.Name with { Time = dates[index] })
            {
                IsAlone = dates.Count == 1,
                IsShownSmall = whole.IsShownSmall || dates.Count > 1,
                Pictures = pictured.Contains(index) ? 1 : 0,
            };

        if (dates.Count == 0 || (!hasTargets && pictured.Length == 0))
            return;

        RunPart[] parts = [.. Enumerable.Range(0, dates.Count).Select(PartOf)];
        var positions = parts.Index().ToDictionary(each => each.Item, each => each.Index);
        SeriesPaths.RequireRoomForDates(run, [.. parts.Select(part => part.Name)]);

        var levels = LevelSurvey.OfSurfaces(run, outputs, dates.Count, surfaceOf);
        var shared = run.Shared! with { Levels = new() { [whole.Name.Field] = levels } };

        long cells = outputs.Grid is { } grid ? (long)grid.Columns * grid.Rows : 0;
        PartRunner.Run(run.Job, parts, sideBySide: cells <= MostCellsSideBySide, (part, job) =>
        {
            if (!hasTargets && part.Pictures == 0)
                return;

            // Contours stop at the walls of the samples.
            part.Findings.Samples = run.Findings.Samples;
            var own = new ToolRun(run, part, run.Arguments, run.Inputs.ForPart(job), shared, job);
            new SurfaceOutputs(outputs, own, withFeatures).Write(surfaceOf(positions[part], job), subject);
        });
        whole.Dates = parts;

        // One map is shown in full, as that of any run is.
        if (parts is [{ IsShownSmall: false } only])
            run.Findings.Maps.AddRange(only.Findings.Maps.Select(map => map.Of(only.Name.Time!.Name)));
    }
}
