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
    /// <param name="run">That of the subject.</param>
    /// <param name="outputs">Its targets, prepared.</param>
    /// <param name="subject">What the outputs are called and hold.</param>
    /// <param name="dates">Ascending.</param>
    /// <param name="surfaceOf">As for <see cref="SubjectMaps.Make"/>.</param>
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
        var maps = new SubjectMaps(run, outputs, subject, withFeatures);
        bool hasReport = run.Has(ReportParameters.Output);
        int[] pictured = hasReport ? Arrays.Spread(dates.Count, whole.Pictures) : [];

        RunPart PartOf(int index) =>
            new(whole.Name with { Time = dates[index] })
            {
                IsAlone = dates.Count == 1,
                IsShownSmall = whole.IsShownSmall || dates.Count > 1,
                Pictures = pictured.Contains(index) ? 1 : 0,
            };

        if (dates.Count == 0 || (!maps.HasTargets && pictured.Length == 0))
            return;

        RunPart[] parts = [.. Enumerable.Range(0, dates.Count).Select(PartOf)];
        maps.Make(parts, surfaceOf);

        // One map is shown in full, as that of any run is.
        if (parts is [{ IsShownSmall: false } only])
            run.Findings.Maps.AddRange(only.Findings.Maps.Select(map => map.Of(only.Name.Time!.Name)));
    }
}
