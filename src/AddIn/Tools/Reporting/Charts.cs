using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Variogrid.Tools.Reporting;

/// <summary>The look that all charts share, and their export as SVG.</summary>
internal static class Charts
{
    private const int UsualWidth = 760;
    private const int UsualHeight = 460;

    // Enough for a coordinate in metres, and few enough to hide the rounding in a tick's position.
    private const int LabelDigits = 8;

    // Room at each end of an axis, as a share of its span, so that no dot sits on the frame.
    private const double AxisPadding = 0.05;

    // Out of 255. What lies under a dot still shows through.
    private const byte DotOpacity = 190;

    // The constants of the 32-bit FNV-1a hash, which is enough to keep the few charts of a page apart.
    private const uint HashBasis = 2166136261;
    private const uint HashPrime = 16777619;

    // A code that Unicode reserves for a program's own use. It stands in a title only until the chart is drawn.
    private const string MarkupBreak = "\uFDD0";

    public static readonly OxyColor Ink = OxyColor.Parse("#33404d");

    /// <summary>Okabe and Ito's colours, which stay apart for colour-blind readers.</summary>
    public static readonly OxyColor[] Colours =
    [
        .. "#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9".Split(' ').Select(OxyColor.Parse),
    ];

    private static readonly OxyColor FrameColour = OxyColor.Parse("#b8c2cc");
    private static readonly OxyColor GridColour = OxyColor.Parse("#e8ecf0");

    /// <summary>An empty chart with two axes. A minimum of NaN is left to the data.</summary>
    public static PlotModel New(
        string xTitle,
        string yTitle,
        double xMinimum = double.NaN,
        double yMinimum = double.NaN
    )
    {
        var chart = new PlotModel
        {
            Background = OxyColors.White,
            TextColor = Ink,
            PlotAreaBorderColor = FrameColour,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 13,
            Culture = CultureInfo.InvariantCulture,
            Padding = new OxyThickness(6, 10, 24, 8),
        };
        chart.Axes.Add(Axis(AxisPosition.Bottom, xTitle, xMinimum));
        chart.Axes.Add(Axis(AxisPosition.Left, yTitle, yMinimum));
        chart.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.TopLeft,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendMargin = 0,
                LegendPadding = 4,
                LegendItemSpacing = 8,
            }
        );
        return chart;
    }

    /// <summary>For an axis whose coordinates are the common logarithms of values from low to high.</summary>
    public static void LabelAsPowers(this Axis axis, double low, double high)
    {
        axis.Minimum = Math.Floor(Math.Log10(low));
        axis.Maximum = Math.Ceiling(Math.Log10(high));
        axis.MinimumMajorStep = 1;
        axis.LabelFormatter = power => TickLabel(Math.Pow(10, power));
    }

    public static void AddLine(
        this PlotModel chart,
        IEnumerable<(double X, double Y)> points,
        OxyColor colour,
        string? title = null
    )
    {
        var line = new LineSeries
        {
            Color = colour,
            StrokeThickness = 2,
            Title = title,
        };
        line.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        chart.Series.Add(line);
    }

    public static void AddPoints(
        this PlotModel chart,
        IEnumerable<(double X, double Y, double Size)> points,
        OxyColor colour,
        string? title = null
    )
    {
        var scatter = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerFill = OxyColor.FromAColor(DotOpacity, colour),
            Title = title,
        };
        scatter.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y, point.Size)));
        chart.Series.Add(scatter);
    }

    /// <summary>One svg element of several charts of the usual size.</summary>
    public static string SideBySide(string[] charts)
    {
        if (charts is [var only])
            return only;

        var placed = charts.Select((chart, i) => $"<g transform=\"translate({i * UsualWidth} 0)\">{chart}</g>");
        string box = $"viewBox=\"0 0 {charts.Length * UsualWidth} {UsualHeight}\"";
        return $"<svg {box} xmlns=\"http://www.w3.org/2000/svg\">{string.Concat(placed)}</svg>";
    }

    /// <summary>An svg element that scales with the page.</summary>
    public static string ToSvg(this PlotModel chart, int width = UsualWidth, int height = UsualHeight)
    {
        string svg = SvgExporter.ExportToString(
            chart,
            width,
            height,
            isDocument: false,
            new RoomyText(),
            useVerticalTextAlignmentWorkaround: true
        );
        if (chart.GetLastPlotException() is { } failure)
            throw new InvalidOperationException("A chart could not be drawn.", failure);

        const string Opening = "<svg";
        svg = WithOwnIds(svg).Replace(MarkupBreak, "");
        string afterOpening = svg[(svg.IndexOf(Opening, StringComparison.Ordinal) + Opening.Length)..];
        return $"{Opening} viewBox=\"0 0 {width} {height}\"{afterOpening}";
    }

    public static string TickLabel(double value) => Wording.Exact(Wording.Rounded(value, LabelDigits));

    /// <summary>With spaces for the characters that XML cannot hold.</summary>
    public static string Printable(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => CanBeShown(rune) ? rune.ToString() : " "));

    // A title may be the name of a user's column, and OxyPlot would set _{this} as a subscript.
    private static string AsPlainText(string title) => Printable(title).Replace("{", MarkupBreak + "{");

    private static bool CanBeShown(Rune rune) => !Rune.IsControl(rune) && rune.Value is not (0xFFFE or 0xFFFF);

    // OxyPlot numbers the clip paths of every chart alike, and charts on one page share their ids.
    private static string WithOwnIds(string svg)
    {
        uint hash = HashBasis;
        foreach (char character in svg)
            hash = unchecked((hash ^ character) * HashPrime);
        string prefix = $"clip{hash:X8}-";
        return Regex.Replace(svg, @"(?<=[""#])clipPath(?=\d)", prefix);
    }

    private static LinearAxis Axis(AxisPosition position, string title, double minimum) =>
        new()
        {
            Position = position,
            Title = AsPlainText(title),
            Minimum = minimum,
            MaximumPadding = AxisPadding,
            MinimumPadding = AxisPadding,
            AxisTitleDistance = 8,
            IntervalLength = position == AxisPosition.Bottom ? 60 : 36,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = GridColour,
            MinorTickSize = 0,
            TicklineColor = FrameColour,
            LabelFormatter = TickLabel,
        };

    /// <summary>Measures text as a wide font would set it, because the reader's font is not known.</summary>
    private sealed class RoomyText() : PdfRenderContext(1, 1, OxyColors.White), IRenderContext
    {
        // As shares of the font's size.
        private const double CharacterWidth = 0.62;
        private const double LineHeight = 1.2;

        OxySize IRenderContext.MeasureText(string text, string? fontFamily, double fontSize, double fontWeight) =>
            new(CharacterWidth * fontSize * (text?.Length ?? 0), LineHeight * fontSize);
    }
}
