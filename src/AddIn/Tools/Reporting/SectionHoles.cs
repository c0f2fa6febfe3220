using OxyPlot;
using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Volumes;
using Arrays = Variogrid.Algorithms.Numerics.Arrays;

namespace Variogrid.Tools.Reporting;

/// <summary>The holes on a section, as logs: a thin trace, and on it a bar in the colour of each sample.</summary>
/// <param name="section">Says which samples are near.</param>
/// <param name="samples">All of them.</param>
/// <param name="at">Where a distance and a height lie in the picture.</param>
/// <param name="cells">What the section covers there.</param>
internal sealed class SectionHoles(
    SectionPicture section,
    Samples samples,
    Func<double, double, ScreenPoint> at,
    OxyRect cells
)
{
    // In pixels.
    private const double BarWidth = 5;
    private const double Casing = 1.6;
    private const double DotRadius = 3.2;
    private const double ShortestBar = 1.5;
    private const double NameAbove = 15;
    private const double WidestName = 70;

    // A longer bar would suggest that all between two distant readings was sampled.
    private const double LongestBar = 14;

    // More would make the page heavy, and could not be told apart.
    private const int MostHoles = 600;

    private IEnumerable<(int Index, Mark[] Marks)> Shown =>
        Arrays
            .Spread(section.Corridor.Holes.Length, MostHoles)
            .Select(index => (Index: index, Marks: MarksOf(section.Corridor.Holes[index])))
            .Where(hole => hole.Marks.Length > 0);

    /// <param name="drawing">That of the section.</param>
    /// <param name="colours">Those of the values; null for plain traces.</param>
    public void Draw(Drawing drawing, MapColours? colours) =>
        drawing.Group("class='holes' fill='none' stroke='#111'", () =>
        {
            foreach (var (_, marks) in Shown)
            {
                if (marks is [var only])
                    DrawDot(drawing, only, colours);
                else
                    DrawLog(drawing, marks, colours);
            }
        });

    /// <summary>Above each hole, where there is room.</summary>
    public void Name(Drawing drawing, OxyRect frame)
    {
        if (section.HoleNames is not { } names)
            return;

        var labels = new MapLabels(frame);
        foreach (var (index, marks) in Shown)
        {
            string name = Drawing.Fitted(names[index], WidestName);
            double half = Drawing.WidthOf(name) / 2 + 1;
            var top = marks[0].Place;
            var above = new ScreenPoint(Math.Clamp(top.X, frame.Left + half, frame.Right - half), top.Y - NameAbove);
            labels.TryAt(above, name, degrees: 0, "class='name' font-size='10'");
        }
        labels.Draw(drawing);
    }

    private static string ColourOf(Mark mark, MapColours? colours) =>
        colours?.IndexOf(mark.Value) is int shade ? Drawing.Hex(colours.Palette[shade]) : "white";

    private static void DrawDot(Drawing drawing, Mark mark, MapColours? colours) =>
        drawing.Circle(mark.Place, colours is null ? Casing : DotRadius, $"fill='{ColourOf(mark, colours)}'");

    private static void DrawLog(Drawing drawing, Mark[] marks, MapColours? colours)
    {
        ScreenPoint[] trace = Array.ConvertAll(marks, mark => mark.Place);
        if (colours is null)
        {
            drawing.Line(trace, "stroke='white' stroke-width='2.6' opacity='0.7'");
            drawing.Line(trace, "stroke-width='1'");
            return;
        }

        var bars = BarsAlong(trace);
        drawing.Line(trace, "stroke-width='0.9'");
        string path = string.Concat(
            bars.Select(bar =>
                FormattableString.Invariant($"M{bar[0].X:0.#} {bar[0].Y:0.#}L{bar[1].X:0.#} {bar[1].Y:0.#}")
            )
        );
        drawing.Add($"<path d='{path}' stroke='white' stroke-width='{BarWidth + 2 * Casing}' opacity='0.75'/>");
        drawing.Add($"<path d='{path}' stroke-width='{BarWidth + Casing}'/>");
        drawing.Group(FormattableString.Invariant($"stroke-width='{BarWidth}' shape-rendering='crispEdges'"), () =>
        {
            foreach (var (mark, bar) in marks.Zip(bars))
                drawing.Line(bar, $"stroke='{ColourOf(mark, colours)}'");
        });
    }

    // Each reaches halfway to its neighbours, but not across a gap in the sampling.
    private static ScreenPoint[][] BarsAlong(ScreenPoint[] trace)
    {
        const double GapInSteps = 2;
        ScreenVector[] steps = [.. trace.Zip(trace.Skip(1), (upper, lower) => lower - upper)];
        double usual = steps.Select(step => step.Length).Order().ElementAt(steps.Length / 2);

        ScreenVector Half(int index)
        {
            var step = steps[Math.Clamp(index, 0, steps.Length - 1)];
            double length = Math.Min(LongestBar, step.Length > GapInSteps * usual ? usual : step.Length);
            return step * (length / step.Length / 2);
        }
        return [.. trace.Select((place, i) => new[] { place - Half(i - 1), place + Half(i) })];
    }

    // Of samples that are closer than the eye can part, the first stands for all.
    private Mark[] MarksOf(NearHole hole)
    {
        List<Mark> marks = [];
        foreach (var (sample, along) in hole.Samples.Zip(hole.Along))
        {
            var place = at(along, samples.Sites.Z![sample]);
            bool isApart = marks.Count == 0 || place.DistanceTo(marks[^1].Place) >= ShortestBar;
            if (isApart && cells.Inflate(BarWidth, 1).Contains(place))
                marks.Add(new Mark(place, samples.Values[sample]));
        }
        return [.. marks];
    }

    private readonly record struct Mark(ScreenPoint Place, double Value);
}
