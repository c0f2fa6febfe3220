using OxyPlot;
using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Volumes;
using Arrays = Variogrid.Algorithms.Numerics.Arrays;

namespace Variogrid.Tools.Reporting;

/// <summary>Where a section runs among the samples, seen from above.</summary>
internal static class SectionPlan
{
    // In pixels. It is only a key to the section.
    private const double MostHeight = 300;

    // As a share of the longer side.
    private const double RoomForNames = 0.04;

    // So many follow a line closely on a page, besides its corners.
    private const int Steps = 50;

    public static string Draw(SectionPicture section, Samples samples, ToolRun run)
    {
        var units = Units.Of(run);
        var course = CourseOf(section.Line);
        var plan = PlanView.Of(samples.Places).Sites;
        var area = samples.Space.BoxAround(Sites.Join(plan, course));
        area = area.Grown(RoomForNames * Math.Max(area.Width, area.Height), units.AreOnGlobe);
        var frame = new MapFrame(area, units.AreOnGlobe, mostHeight: MostHeight);

        var drawing = new Drawing();
        int[] near = [.. section.Corridor.Holes.SelectMany(hole => hole.Samples)];
        DrawDots(drawing, frame, plan, "stroke='#98a4b0' stroke-width='3.4'");
        DrawLine(drawing, [.. Arrays.Indices(course.Count).Select(i => frame.OfSample(course, i))], frame.Inside);
        DrawDots(drawing, frame, samples.Sites.Take(near), "stroke='#111' stroke-width='4.4'");
        frame.Draw(drawing);
        new MapScale(frame, run.Inputs.Crs, units).Draw(drawing, frame.Foot - Drawing.FontSize);
        return drawing.ToSvg(MapFrame.PictureWidth, frame.Foot - Drawing.FontSize + MapScale.Height);
    }

    /// <summary>Places along a line, from end to end.</summary>
    public static Sites CourseOf(SectionLine line) =>
        line.At([.. Enumerable.Range(1, Steps - 1).Select(i => line.Length * i / Steps).Concat(line.Corners).Order()]);

    /// <summary>The line of a section on any map, with its ends named.</summary>
    public static void DrawLine(Drawing drawing, ScreenPoint[] course, OxyRect within)
    {
        ScreenPoint[] shown = Array.FindAll(course, within.Inflate(1, 1).Contains);
        if (shown.Length < 2)
            return;

        drawing.Line(shown, "fill='none' stroke='white' stroke-width='2.8' opacity='0.8'");
        drawing.Line(shown, "class='section' fill='none' stroke='#e4002b' stroke-width='1.4'");

        const string Style = "fill='#b00020' font-weight='bold'";
        var labels = new MapLabels(within);
        foreach (var point in shown[1..^1])
            labels.KeepClear(point, radius: 1);
        labels.TryBeside(shown[0], gap: 4, SectionChart.Start, Style);
        labels.TryBeside(shown[^1], gap: 4, SectionChart.End, Style);
        labels.Draw(drawing);
    }

    // A line of no length with round ends is the dot that takes the fewest bytes.
    private static void DrawDots(Drawing drawing, MapFrame frame, Sites sites, string style)
    {
        var places = Arrays.Indices(sites.Count).Select(i => frame.OfSample(sites, i));
        string[] dots = [.. places.Select(dot => FormattableString.Invariant($"M{dot.X:0} {dot.Y:0}h0")).Distinct()];
        string path = string.Concat(Arrays.Spread(dots.Length, ReportCharts.MostDots).Select(i => dots[i]));
        drawing.Add($"<path d='{path}' stroke-linecap='round' fill='none' {style}/>");
    }
}
