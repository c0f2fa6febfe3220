using OxyPlot;
using Variogrid.Algorithms.Data;

namespace Variogrid.Tools.Reporting;

/// <summary>Where an area lies in a map's picture, at the same scale on the ground both ways.</summary>
internal sealed class MapFrame
{
    /// <summary>In pixels: the width of the text on an A4 page.</summary>
    public const double PictureWidth = 680;

    // In pixels. Northings are set along the frame, so they need no more room than eastings.
    private const double Margin = 22;
    private const double MostWidth = PictureWidth - 2 * Margin;
    private const double TopMargin = 2;

    // A strip still has room for its coordinates, and a tall map fits a page with its heading, key and caption.
    private const double LeastSide = 120;
    private const double MostHeight = 790;

    // Two areas this tall share a page. A map shrinks a little for that, rather than leave half a page empty.
    private const double HalfPageHeight = 325;
    private const double MostShrinking = 0.8;

    // Pixels between the area and the frame, so that a sample on the edge is drawn whole.
    private const double Padding = 8;

    // Pixels between ticks at least, enough for a coordinate of ten digits.
    private const double TickSpacing = 80;
    private const double TickLength = 4;

    // The cosine of about 84 degrees. Nearer a pole the map would shrink to a line.
    private const double LeastSqueeze = 0.1;

    private const string Rule = "fill='none' stroke='#33404d' stroke-width='0.8'";

    private readonly bool onGlobe;
    private readonly double squeeze;

    public MapFrame(Box area, bool onGlobe, bool maySharePage = false, double mostHeight = MostHeight)
    {
        this.onGlobe = onGlobe;
        MiddleX = (area.MinX + area.MaxX) / 2;
        MiddleY = (area.MinY + area.MaxY) / 2;

        squeeze = Squeeze(area, onGlobe);
        double groundWidth = area.Width * squeeze;
        PerPixel = Math.Max(groundWidth / (MostWidth - 2 * Padding), area.Height / (mostHeight - 2 * Padding));

        if (maySharePage && area.Height / PerPixel is > HalfPageHeight and < HalfPageHeight / MostShrinking)
            PerPixel = area.Height / HalfPageHeight;

        double width = Math.Max(LeastSide, groundWidth / PerPixel + 2 * Padding);
        double height = Math.Max(LeastSide, area.Height / PerPixel + 2 * Padding);
        Inside = new OxyRect((PictureWidth - width) / 2, TopMargin, width, height);
    }

    public double MiddleX { get; }

    public double MiddleY { get; }

    /// <summary>Units of y to a pixel.</summary>
    public double PerPixel { get; }

    public OxyRect Inside { get; }

    /// <summary>Where the room below the eastings begins.</summary>
    public double Foot => Inside.Bottom + Margin;

    /// <summary>The ground within the frame, which is a little more than the area.</summary>
    public Box Shown
    {
        get
        {
            var (across, up) = (Inside.Width * PerPixel / squeeze / 2, Inside.Height * PerPixel / 2);
            return new Box(MiddleX - across, MiddleY - up, MiddleX + across, MiddleY + up);
        }
    }

    /// <summary>A degree of longitude is shorter than one of latitude, by the cosine of the latitude.</summary>
    public static double Squeeze(Box area, bool onGlobe) =>
        onGlobe ? Math.Max(LeastSqueeze, Math.Cos(double.DegreesToRadians((area.MinY + area.MaxY) / 2))) : 1;

    public ScreenPoint At(double x, double y) =>
        new(Inside.Center.X + (x - MiddleX) * squeeze / PerPixel, Inside.Center.Y - (y - MiddleY) / PerPixel);

    /// <summary>The same for a sample, whose longitude may be written a turn away from the map's.</summary>
    public ScreenPoint OfSample(Sites sites, int index) =>
        At(onGlobe ? Globe.Wrap(sites.X[index], west: MiddleX - 180) : sites.X[index], sites.Y[index]);

    public void Draw(Drawing drawing)
    {
        drawing.Rectangle(Inside.Left, Inside.Top, Inside.Width, Inside.Height, Rule);
        foreach (double x in Ticks(MiddleX, Inside.Width, PerPixel / squeeze))
        {
            double across = At(x, MiddleY).X;
            drawing.Line([new(across, Inside.Bottom), new(across, Inside.Bottom + TickLength)], Rule);
            string label = Label(onGlobe ? Globe.Wrap(x, west: -180) : x, "E", "W");
            if (Fits(label, across, 0, PictureWidth))
                drawing.Text(new(across, Inside.Bottom + 3 * TickLength), label);
        }
        foreach (double y in Ticks(MiddleY, Inside.Height, PerPixel))
        {
            double down = At(MiddleX, y).Y;
            drawing.Line([new(Inside.Left - TickLength, down), new(Inside.Left, down)], Rule);
            string label = Label(y, "N", "S");
            if (Fits(label, down, 0, Foot))
                drawing.Text(new(Inside.Left - 3 * TickLength, down), label, degrees: -90);
        }
    }

    private static bool Fits(string label, double middle, double from, double to) =>
        Math.Min(middle - from, to - middle) >= Drawing.WidthOf(label) / 2;

    private static IEnumerable<double> Ticks(double middle, double pixels, double perPixel)
    {
        double step = ColourScale.RoundAbove(TickSpacing * perPixel);
        double reach = pixels * perPixel / 2;
        double first = Math.Ceiling((middle - reach) / step);
        int count = (int)(Math.Floor((middle + reach) / step) - first) + 1;
        return Enumerable.Range(0, count).Select(i => (first + i) * step + 0.0);
    }

    private string Label(double coordinate, string positive, string negative) =>
        onGlobe
            ? $"{Rounding.Coordinate(Math.Abs(coordinate))}°{(coordinate < 0 ? negative : positive)}"
            : Rounding.Coordinate(coordinate);
}
