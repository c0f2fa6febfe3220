using System.Globalization;
using OxyPlot;
using Variogrid.Algorithms.Contours;
using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Dates;
using Arrays = Variogrid.Algorithms.Numerics.Arrays;

namespace Variogrid.Tools.Reporting;

/// <summary>One map among many, as SVG: its name, its cells, its samples and its walls.</summary>
internal sealed class SmallMap
{
    // In pixels.
    private const double TitleHeight = 16;
    private const double Padding = 3;

    // A tall area shrinks, so that three rows of maps still fit a page.
    private const double MostHeightPerWidth = 1.3;

    // More would hide a map of this size.
    private const int MostDots = 250;

    // A shore in more pieces would outweigh the cells in the file, and shows in their colours anyway.
    private const int MostWallVertices = 400;

    private const string Dots = "stroke-linecap='round' fill='none'";

    private readonly Drawing drawing = new();
    private readonly MapPreview map;
    private readonly double width;
    private readonly bool onGlobe;
    private readonly OxyRect inside;

    public SmallMap(MapPreview map, double width, bool onGlobe)
    {
        this.map = map;
        this.width = width;
        this.onGlobe = onGlobe;

        var area = map.Grid.Extent;
        double groundWidth = area.Width * MapFrame.Squeeze(area, onGlobe);
        double room = width - 2 * Padding;
        double scale = Math.Min(room / groundWidth, MostHeightPerWidth * room / area.Height);
        inside = new OxyRect(Padding, TitleHeight + Padding, scale * groundWidth, scale * area.Height);
    }

    public bool HasDots { get; private set; }

    /// <param name="title">Its name.</param>
    /// <param name="colours">Those of its values.</param>
    /// <param name="samples">What it was made from.</param>
    /// <param name="date">Set where the samples are of many dates, and only some are of this map's.</param>
    /// <param name="withKey">Whether the colours are its own, and must be explained under it.</param>
    public string Draw(string title, MapColours colours, Samples? samples, MapDate? date, bool withKey)
    {
        Begin(title, colours);
        if (samples is not null)
        {
            DrawWalls(samples.Space);
            DrawDots(date is null ? samples.Sites : ReadWithin(date, samples.Sites));
        }

        double bottom = inside.Bottom + Padding;
        return drawing.ToSvg(width, withKey ? colours.DrawSmallKey(drawing, bottom + Padding, width) : bottom);
    }

    /// <summary>A slice of a volume, with the samples near it and the course of any section.</summary>
    public string DrawSlice(string title, MapColours colours, Sites samples, Sites? section)
    {
        Begin(title, colours);
        DrawDots(samples);
        if (section is not null)
            SectionPlan.DrawLine(drawing, [.. PlacesOf(section)], inside);
        return drawing.ToSvg(width, inside.Bottom + Padding);
    }

    private void Begin(string title, MapColours colours)
    {
        drawing.Text(new(Padding, TitleHeight / 2), Drawing.Fitted(title, width - Padding), anchor: "start");
        colours.DrawCells(drawing, map, inside);
    }

    private static Sites ReadWithin(MapDate date, Sites sites)
    {
        double[] days = Days.At(sites)!;
        bool IsWithin(int sample) =>
            days[sample] == date.Start || (days[sample] > date.Start && days[sample] < date.End);
        return sites.Take(Arrays.IndicesWhere(days.Length, IsWithin));
    }

    private ScreenPoint At(double x, double y)
    {
        var area = map.Grid.Extent;
        double across = inside.Left + inside.Width * (x - area.MinX) / area.Width;
        return new(across, inside.Top + inside.Height * (area.MaxY - y) / area.Height);
    }

    // Whole pixels take the fewest bytes.
    private static ScreenPoint Rounded(ScreenPoint point) => new(Math.Round(point.X), Math.Round(point.Y));

    private IEnumerable<ScreenPoint> PlacesOf(Sites sites)
    {
        double west = (map.Grid.Extent.MinX + map.Grid.Extent.MaxX) / 2 - 180;
        return sites.X.Zip(sites.Y, (x, y) => At(onGlobe ? Globe.Wrap(x, west) : x, y));
    }

    private void DrawDots(Sites sites)
    {
        var within = PlacesOf(sites).Select(Rounded).Where(dot => inside.Inflate(1, 1).Contains(dot));
        (double X, double Y)[] dots = [.. within.Select(dot => (dot.X, dot.Y)).Distinct().Take(MostDots + 1)];
        HasDots = dots.Length is > 0 and <= MostDots;
        if (!HasDots)
            return;

        // A line of no length with round ends is the dot that takes the fewest bytes.
        string path = string.Concat(
            dots.Select(dot => string.Create(CultureInfo.InvariantCulture, $"M{dot.X} {dot.Y}h0"))
        );
        drawing.Add($"<path d='{path}' {Dots} stroke='white' stroke-width='3' opacity='0.7'/>");
        drawing.Add($"<path d='{path}' {Dots} stroke='#111' stroke-width='2'/>");
    }

    private void DrawWalls(Space space)
    {
        var area = map.Grid.Extent;
        List<(ScreenPoint From, ScreenPoint To)> pieces = [];
        foreach (var wall in MapWalls.Within(area, space))
        {
            for (int i = 1; i < wall.Count; i++)
            {
                var (start, end) = (new Point(wall.X[i - 1], wall.Y[i - 1], 0), new Point(wall.X[i], wall.Y[i], 0));
                if (MapWalls.Clipped(start, end, area) is var (from, to))
                    pieces.Add((Rounded(At(from.X, from.Y)), Rounded(At(to.X, to.Y))));
            }
        }

        pieces.RemoveAll(piece => piece.From.Equals(piece.To));
        if (pieces.Count is 0 or > MostWallVertices)
            return;

        static string Piece((ScreenPoint From, ScreenPoint To) piece) =>
            FormattableString.Invariant($"M{piece.From.X} {piece.From.Y}L{piece.To.X} {piece.To.Y}");
        drawing.Add($"<path d='{string.Concat(pieces.Select(Piece))}' class='barriers' {Dots} stroke='#111'/>");
    }
}
