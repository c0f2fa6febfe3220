using OxyPlot;
using Variogrid.Algorithms.Dates;

namespace Variogrid.Tools.Reporting;

/// <summary>The colour of each value on a map, and the key that explains them.</summary>
internal sealed class MapColours
{
    // Enough for the eye to see no steps, and few enough for a PNG's palette.
    private const int Shades = 200;
    private const int MostColours = 255;

    // The last shades of magma are so dark that nothing drawn on them would show.
    private const int DarkShades = 30;

    // In pixels.
    private const double BarLeft = 34;
    private const double BarWidth = 390;
    private const double BarHeight = 12;
    private const double PixelsPerShade = 3.9;
    private const double LineHeight = 16;
    private const double SwatchSpacing = 140;

    // Three columns of twelve still leave the map its page.
    private const int SwatchColumns = 3;
    private const int MostSwatches = 36;

    // Hues this far apart, as a share of the circle, never come close to the last few.
    private const double GoldenStep = 0.381966;

    private const string Outline = "stroke='#33404d' stroke-width='0.6'";

    private static readonly OxyColor Falling = OxyColor.FromRgb(178, 24, 43);
    private static readonly OxyColor Rising = OxyColor.FromRgb(33, 102, 172);

    private readonly Classes? classes;
    private readonly Dictionary<double, int> positionOfCode = [];
    private readonly MapKind kind;

    /// <param name="kind">What the values are.</param>
    /// <param name="values">Those on the map.</param>
    /// <param name="quantity">What they are of.</param>
    public MapColours(MapKind kind, double[] values, MappedQuantity quantity)
    {
        this.kind = kind;
        bool areLikeSamples = kind is MapKind.Values or MapKind.Realisation;
        if (areLikeSamples && quantity.Classes is not null)
        {
            classes = quantity.Classes;
            positionOfCode = classes.Legend.Index().ToDictionary(entry => entry.Item.Code, entry => entry.Index);
            Palette = [.. Enumerable.Range(0, Math.Min(MostColours, classes.Legend.Count)).Select(ColourOfClass)];
        }
        else if (areLikeSamples && quantity.Circle is { } circle)
        {
            Scale = ColourScale.Between(0, circle.Period, steps: 4);
            Palette = [.. OxyPalettes.Hue(Shades).Colors];
            Period = circle.Period;
        }
        else if (areLikeSamples && quantity.Combination == Combination.Change)
        {
            // No change is pale, a fall is red and a rise is blue.
            Scale = ColourScale.AroundZero(values);
            Palette = [.. OxyPalette.Interpolate(Shades, Falling, OxyColors.WhiteSmoke, Rising).Colors];
        }
        else if (areLikeSamples)
        {
            Scale = ColourScale.Of(values, quantity.Combination == Combination.Total ? null : quantity.Measured);
            Palette = [.. OxyPalettes.Viridis(Shades).Colors];
        }
        else
        {
            Scale = kind == MapKind.Probability ? ColourScale.Between(0, 1, steps: 5) : ColourScale.Of(values);
            Palette = [.. OxyPalettes.Magma(Shades + DarkShades).Colors.Skip(DarkShades).Reverse()];
        }
    }

    /// <summary>Null for categories.</summary>
    public ColourScale? Scale { get; }

    /// <summary>Set for directions.</summary>
    public double? Period { get; }

    public OxyColor[] Palette { get; }

    /// <summary>A value's place in the palette; null if it has none.</summary>
    public int? IndexOf(double value)
    {
        if (double.IsNaN(value))
            return null;
        if (Scale is null)
            return positionOfCode.TryGetValue(value, out int position) ? position % Palette.Length : null;
        if (Period is double period)
            value -= period * Math.Floor(value / period);
        return (int)Math.Round(Scale.Share(value) * (Palette.Length - 1));
    }

    public string Label(double value) =>
        kind == MapKind.Probability ? Rounding.Percent(value) : Charts.TickLabel(value);

    /// <summary>What a reader must know to read the colours aright.</summary>
    public IEnumerable<string> Cautions(Units units)
    {
        if (classes?.Legend.Count > MostSwatches)
            yield return $"The key lists the first {MostSwatches} categories.";
        if (Scale is null)
            yield break;

        string Text(double extreme, double end) => units.Value(Rounding.Within(extreme, Math.Abs(extreme - end)));
        if (Scale.IsLogarithmic)
            yield return "The colours are on a logarithmic scale.";
        if (Scale.ClippedBelow is double least)
            yield return $"Values below {Label(Scale.Low)}, down to {Text(least, Scale.Low)}, share the first colour.";
        if (Scale.ClippedAbove is double most)
            yield return $"Values above {Label(Scale.High)}, up to {Text(most, Scale.High)}, share the last colour.";
    }

    /// <returns>Where the key ends, in pixels from the top.</returns>
    public double DrawKey(Drawing drawing, double top, string title)
    {
        drawing.Text(new(BarLeft, top + LineHeight / 2), Drawing.Fitted(title, BarWidth), anchor: "start");
        return Scale is null
            ? DrawSwatches(drawing, top + LineHeight, BarLeft, SwatchColumns)
            : DrawBar(drawing, Scale, top + LineHeight + 2, BarLeft, BarWidth);
    }

    /// <summary>The same without a title, under a map of some width.</summary>
    public double DrawSmallKey(Drawing drawing, double top, double width) =>
        Scale is null
            ? DrawSwatches(drawing, top, left: 2, columns: 1)
            : DrawBar(drawing, Scale, top, LineHeight, width - LineHeight - BarLeft);

    public void DrawCells(Drawing drawing, MapPreview map, OxyRect at)
    {
        var pixels = Array.ConvertAll(map.Values, value => (byte)(IndexOf(value) + 1 ?? Png.Clear));
        string image = Convert.ToBase64String(Png.Of(pixels, map.Grid.Columns, Palette));

        // Blending would put colours between two categories, and smooth the roughness that a realisation is to show.
        bool isBlocky = Scale is null || map.Kind == MapKind.Realisation;
        string rendering = isBlocky ? "pixelated" : "auto";

        drawing.Add($"<image x='{at.Left:0.##}' y='{at.Top:0.##}' width='{at.Width:0.##}' height='{at.Height:0.##}'");
        drawing.Add($"preserveAspectRatio='none' style='image-rendering: {rendering}'");
        drawing.Add($"href=\"data:image/png;base64,{image}\"/>");
    }

    private static OxyColor ColourOfClass(int position) =>
        position < Charts.Colours.Length
            ? Charts.Colours[position]
            : OxyColor.FromHsv(position * GoldenStep % 1, sat: 0.45, val: 0.9);

    private static string Filled(OxyColor colour) => $"fill='{Drawing.Hex(colour)}'";

    private double DrawSwatches(Drawing drawing, double top, double left, int columns)
    {
        double bottom = top;
        foreach (var (i, (code, label)) in classes!.Legend.Take(MostSwatches).Index())
        {
            var (row, column) = Math.DivRem(i, columns);
            var (x, y) = (left + column * SwatchSpacing, top + row * LineHeight + 2);
            drawing.Rectangle(x, y, BarHeight, BarHeight, $"{Filled(Palette[IndexOf(code)!.Value])} {Outline}");
            string name = Drawing.Fitted(label, SwatchSpacing - LineHeight);
            drawing.Text(new(x + LineHeight, y + BarHeight / 2), name, anchor: "start");
            bottom = y + LineHeight;
        }
        return bottom;
    }

    private double DrawBar(Drawing drawing, ColourScale scale, double top, double left, double width)
    {
        double bottom = top + BarHeight;

        // Each shade runs to the bar's end and the next covers it, so that no seam shows in print.
        int step = (int)Math.Ceiling(Palette.Length * PixelsPerShade / width);
        for (int shade = 0; shade < Palette.Length; shade += step)
        {
            double start = width * shade / Palette.Length;
            drawing.Rectangle(left + start, top, width - start, BarHeight, Filled(Palette[shade]));
        }
        drawing.Rectangle(left, top, width, BarHeight, $"fill='none' {Outline}");

        void Point(double x, double length, OxyColor colour) =>
            drawing.Polygon(
                [new(x, top), new(x + length, top + BarHeight / 2), new(x, bottom)],
                $"{Filled(colour)} {Outline}"
            );
        if (scale.ClippedBelow is not null)
            Point(left, -BarHeight, Palette[0]);
        if (scale.ClippedAbove is not null)
            Point(left + width, BarHeight, Palette[^1]);

        double widest = scale.Ticks.Max(tick => Drawing.WidthOf(Label(tick) + " "));
        int labelEvery = (int)Math.Ceiling(widest * (scale.Ticks.Length - 1) / width);
        foreach (var (i, tick) in scale.Ticks.Index())
        {
            double x = left + width * scale.Share(tick);
            drawing.Line([new(x, bottom), new(x, bottom + 4)], Outline);
            if (i % labelEvery == 0)
                drawing.Text(new(Math.Max(x, widest / 2), bottom + BarHeight), Label(tick));
        }
        return bottom + BarHeight + LineHeight / 2;
    }
}
