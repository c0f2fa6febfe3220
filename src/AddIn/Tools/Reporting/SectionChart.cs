using OxyPlot;
using Variogrid.Algorithms.Data;

namespace Variogrid.Tools.Reporting;

/// <summary>A vertical section as wide as the page, as SVG, with its ground, its bends and the nearby holes.</summary>
internal sealed class SectionChart
{
    public const string Start = "A";
    public const string End = "A′";

    // In pixels.
    private const double LeftMargin = 66;
    private const double RightMargin = 14;
    private const double TopMargin = 20;
    private const double Padding = 7;
    private const double Headroom = 24;
    private const double MostHeight = 320;
    private const double TickLength = 4;
    private const double TickSpacingAcross = 70;
    private const double TickSpacingUp = 28;
    private const double LineHeight = 16;

    private const string Rule = "fill='none' stroke='#33404d' stroke-width='0.8'";

    private static readonly string[] Winds = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];

    private readonly SectionPicture section;
    private readonly Units units;
    private readonly Box area;
    private readonly OxyRect cells;
    private readonly OxyRect frame;

    public SectionChart(SectionPicture section, Units units)
    {
        this.section = section;
        this.units = units;
        area = section.Maps[0].Grid.Extent;

        double width = MapFrame.PictureWidth - LeftMargin - RightMargin - 2 * Padding;
        double trueHeight = width * area.Height * HeightScale / area.Width;
        Exaggeration = DownToOneDigit(MostHeight / trueHeight);

        double above = section.HoleNames is null ? Padding : Headroom;
        cells = new OxyRect(LeftMargin + Padding, TopMargin + above, width, Exaggeration * trueHeight);
        frame = new OxyRect(LeftMargin, TopMargin, width + 2 * Padding, cells.Height + above + Padding);
    }

    /// <summary>A round number of times that the picture is taller than the ground.</summary>
    public double Exaggeration { get; }

    /// <summary>Whether the heights can be measured against the distances. If not, they are taken as alike.</summary>
    public bool KnowsUnits => Metres(section.Unit) is not null && Metres(units.OfDistances) is not null;

    private double HeightScale => Metres(section.Unit) / Metres(units.OfDistances) ?? 1;

    /// <param name="map">One of the section's.</param>
    /// <param name="colours">Those of its values.</param>
    /// <param name="keyTitle">What they mean.</param>
    /// <param name="samples">What it was made from.</param>
    public string Draw(MapPreview map, MapColours colours, string keyTitle, Samples samples)
    {
        var drawing = new Drawing();
        colours.DrawCells(drawing, map, cells);
        DrawBends(drawing);
        DrawGround(drawing, map.Grid);

        var holes = new SectionHoles(section, samples, At, cells);
        holes.Draw(drawing, map.Kind == MapKind.Values ? colours : null);
        holes.Name(drawing, frame);

        DrawEnds(drawing);
        DrawAxes(drawing);
        return drawing.ToSvg(
            MapFrame.PictureWidth,
            colours.DrawKey(drawing, frame.Bottom + 2.5 * LineHeight, keyTitle)
        );
    }

    private static double DownToOneDigit(double value)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return Wording.Rounded(Math.Floor(value / decade) * decade, significantDigits: 1);
    }

    private static double? Metres(string? unit) =>
        unit switch
        {
            "mm" => 0.001,
            "cm" => 0.01,
            "dm" => 0.1,
            Units.Metres => 1,
            "km" => 1000,
            "in" => 0.0254,
            "ft" or "US ft" => 0.3048,
            _ => null,
        };

    private static IEnumerable<double> Ticks(double low, double high, double pixels, double spacing)
    {
        const double Slack = 1e-9;
        double step = ColourScale.RoundAbove(spacing * (high - low) / pixels);
        double first = Math.Ceiling(low / step - Slack);
        int count = (int)(Math.Floor(high / step + Slack) - first) + 1;
        return Enumerable.Range(0, count).Select(i => (first + i) * step + 0.0);
    }

    private ScreenPoint At(double along, double height) =>
        new(
            cells.Left + cells.Width * along / area.Width,
            cells.Top + cells.Height * (area.MaxY - height) / area.Height
        );

    private void DrawBends(Drawing drawing)
    {
        // A line that follows a river has more than would leave anything to see.
        const int MostBends = 20;
        if (section.Line.Corners.Length - 2 > MostBends)
            return;

        foreach (double x in section.Line.Corners[1..^1].Select(along => At(along, 0).X))
            drawing.Line([new(x, frame.Top), new(x, frame.Bottom)], $"class='bend' {Rule} stroke-dasharray='5 4'");
    }

    // It breaks where the ground is not known, or leaves the picture.
    private void DrawGround(Drawing drawing, Grid grid)
    {
        List<ScreenPoint> stretch = [];
        foreach (var (column, height) in (section.Ground ?? []).Append(double.NaN).Index())
        {
            if (At(grid.X(column), height) is var point && frame.Contains(point))
            {
                stretch.Add(point);
                continue;
            }

            if (stretch.Count > 1)
                drawing.Line(stretch, "class='ground' fill='none' stroke='#5b3a1a' stroke-width='2.2'");
            stretch.Clear();
        }
    }

    private void DrawEnds(Drawing drawing)
    {
        var ends = section.Line.At([0, section.Line.Length]);
        double squeeze = MapFrame.Squeeze(Box.Around(ends.X, ends.Y), units.AreOnGlobe);
        var (east, north) = (squeeze * (ends.X[1] - ends.X[0]), ends.Y[1] - ends.Y[0]);
        int heading = (int)Math.Round(double.Atan2Pi(east, north) * Winds.Length / 2) + Winds.Length;
        string Named(string end, int wind) => east == 0 && north == 0 ? end : $"{end} ({Winds[wind % Winds.Length]})";

        drawing.Group("font-weight='bold' font-size='13'", () =>
        {
            drawing.Text(new(frame.Left, TopMargin / 2), Named(Start, heading + Winds.Length / 2), anchor: "start");
            drawing.Text(new(frame.Right, TopMargin / 2), Named(End, heading), anchor: "end");
        });
        drawing.Text(new(frame.Center.X, TopMargin / 2), $"Vertical exaggeration ×{Charts.TickLabel(Exaggeration)}");
    }

    private void DrawAxes(Drawing drawing)
    {
        drawing.Rectangle(frame.Left, frame.Top, frame.Width, frame.Height, Rule);
        foreach (double along in Ticks(0, area.Width, cells.Width, TickSpacingAcross))
        {
            double x = At(along, 0).X;
            string label = Charts.TickLabel(along);
            drawing.Line([new(x, frame.Bottom), new(x, frame.Bottom + TickLength)], Rule);
            drawing.Text(
                new(Math.Min(x, MapFrame.PictureWidth - Drawing.WidthOf(label) / 2), frame.Bottom + 3 * TickLength),
                label
            );
        }
        foreach (double height in Ticks(area.MinY, area.MaxY, cells.Height, TickSpacingUp))
        {
            double y = At(0, height).Y;
            string label = Charts.TickLabel(section.AreDepths ? 0 - height : height);
            drawing.Line([new(frame.Left - TickLength, y), new(frame.Left, y)], Rule);
            drawing.Text(new(frame.Left - 1.5 * TickLength, y), label, anchor: "end");
        }

        string upward = section.AreDepths ? "Depth" : "Elevation";
        string across = $"Distance from {Start} ({units.OfDistances ?? "map units"})";
        drawing.Text(new(frame.Center.X, frame.Bottom + 3 * TickLength + LineHeight), across);
        drawing.Text(
            new(LineHeight / 2, frame.Center.Y),
            section.Unit is { } unit ? $"{upward} ({unit})" : upward,
            degrees: -90
        );
    }
}
