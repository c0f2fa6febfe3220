using OxyPlot;
using Variogrid.Algorithms.Data;

namespace Variogrid.Tools.Reporting;

/// <summary>A map as wide as the page, as SVG, with the caption that explains all that is on it.</summary>
internal sealed class MapChart
{
    private readonly Findings findings;
    private readonly Units units;
    private readonly Drawing drawing = new();
    private readonly MapFrame frame;
    private readonly MapLabels labels;
    private readonly MapSamples samples;
    private readonly MapScale scale;
    private readonly MapBarriers barriers;

    private MapChart(ToolRun run, Box area)
    {
        findings = run.Findings;
        units = Units.Of(run);
        frame = new MapFrame(area, units.AreOnGlobe, maySharePage: findings.Maps.Count > 1);
        labels = new MapLabels(frame.Inside);
        samples = new MapSamples(findings, frame, labels);
        scale = new MapScale(frame, run.Inputs.Crs, units);
        barriers = new MapBarriers(findings.Samples?.Space, frame);
    }

    public static (string Svg, string Caption) Of(MapPreview map, ToolRun run)
    {
        var chart = new MapChart(run, map.Grid.Extent);
        var colours = new MapColours(map.Kind, map.Values, MappedQuantity.Of(run));
        chart.DrawCells(map, colours);

        var contours = MapContours.Of(map, colours, run);
        contours.Draw(chart.drawing, chart.frame);
        chart.barriers.Draw(chart.drawing);
        chart.samples.DrawPlain(chart.drawing);
        chart.samples.Name(chart.drawing);
        contours.Label(chart.labels, chart.frame);
        return chart.Finish(colours, KeyTitle(map.Kind, run), [map.Caption, .. contours.Key(chart.units)]);
    }

    /// <summary>For a run that makes no surface. Null if the samples all lie at one place.</summary>
    public static (string Svg, string Caption)? OfSamples(Samples samples, ToolRun run)
    {
        var planned = run.Findings.Plan?.Sites;
        var all = new Sites([.. samples.Sites.X, .. planned?.X ?? []], [.. samples.Sites.Y, .. planned?.Y ?? []]);
        var area = samples.Space.BoxAround(all);
        if (area is { Width: 0, Height: 0 })
            return null;

        var chart = new MapChart(run, area);
        var colours = new MapColours(
            MapKind.Values,
            samples.Values,
            MappedQuantity.Of(run) with
            {
                Combination = null,
            }
        );
        chart.barriers.Draw(chart.drawing);
        chart.samples.DrawColoured(chart.drawing, colours);
        if (planned is not null)
            chart.samples.DrawPlanned(chart.drawing, planned);
        chart.samples.Name(chart.drawing);
        return chart.Finish(colours, KeyTitle(MapKind.Values, run), ["The samples, coloured by their values."]);
    }

    private static string KeyTitle(MapKind kind, ToolRun run) =>
        kind switch
        {
            MapKind.Probability => "Probability",
            MapKind.Error => Units.Of(run).Titled("Standard error"),
            _ => Units.Of(run).Titled(MappedQuantity.Of(run).Named(new FitFacts(run).Field ?? "Value")),
        };

    private void DrawCells(MapPreview map, MapColours colours)
    {
        var box = map.Grid.Extent;
        colours.DrawCells(drawing, map, new OxyRect(frame.At(box.MinX, box.MaxY), frame.At(box.MaxX, box.MinY)));
    }

    private (string Svg, string Caption) Finish(MapColours colours, string title, string[] opening)
    {
        labels.Draw(drawing);
        frame.Draw(drawing);
        scale.Draw(drawing, frame.Foot);
        double bottom = Math.Max(colours.DrawKey(drawing, frame.Foot, title), frame.Foot + MapScale.Height);

        string?[] caption = [.. opening, barriers.Key, .. samples.Key, .. colours.Cautions(units), scale.Caution];
        return (drawing.ToSvg(MapFrame.PictureWidth, bottom), string.Join(' ', caption.OfType<string>()));
    }
}
