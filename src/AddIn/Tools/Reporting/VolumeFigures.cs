using Variogrid.Algorithms.Data;
using Variogrid.Tools.Options;

namespace Variogrid.Tools.Reporting;

/// <summary>A report's section and slices of one subject. Each quantity has one colour scale for them all.</summary>
internal sealed class VolumeFigures(ToolRun run, Findings findings, string field, Units units)
{
    private readonly VolumePictures pictures = findings.Volume!;
    private readonly Samples samples = findings.Samples!;

    /// <summary>False if the run is of no volume.</summary>
    public static bool TryAdd(HtmlPage page, ToolRun run, Units units)
    {
        if (run.Findings.Volume is not null)
        {
            new VolumeFigures(run, run.Findings, new FitFacts(run).Field ?? "Value", units).AddInFull(page);
            return true;
        }

        RunPart[] subjects = Array.FindAll(run.Subjects, part => part is { Failure: null, Findings.Volume: not null });
        foreach (var subject in subjects)
        {
            page.Heading(subject.Name.Caption);
            new VolumeFigures(run, subject.Findings, subject.Name.Field, units).Add(page, MapKind.Values);
        }
        if (subjects.FirstOrDefault(subject => subject.Findings.Volume!.Section is not null) is { } first)
            new VolumeFigures(run, first.Findings, first.Name.Field, units).AddPlan(page);
        return subjects.Length > 0;
    }

    private static MapPreview? OfKind(MapPreview[]? maps, MapKind kind) =>
        maps?.FirstOrDefault(map => map.Kind == kind);

    private static string Sentences(params IEnumerable<string?> sentences) =>
        string.Join(' ', sentences.OfType<string>());

    private void AddInFull(HtmlPage page)
    {
        (MapKind Kind, string Heading)[] kinds =
        [
            (MapKind.Values, pictures.Section is null ? "Slices" : "Section and slices"),
            (MapKind.Error, "Standard errors"),
            (MapKind.Probability, "Probabilities"),
        ];
        foreach (var (kind, heading) in kinds.Where(each => MapsOf(each.Kind).Any()))
        {
            page.Heading(heading);
            Add(page, kind);
            if (kind == MapKind.Values)
                AddPlan(page);
        }
    }

    private IEnumerable<MapPreview> MapsOf(MapKind kind) =>
        pictures
            .Slices.Select(slice => slice.Maps)
            .Append(pictures.Section?.Maps)
            .Select(maps => OfKind(maps, kind))
            .OfType<MapPreview>();

    private void Add(HtmlPage page, MapKind kind)
    {
        var quantity = new MappedQuantity(findings.Classes, findings.Circle, samples.Values, Combination: null);
        var colours = new MapColours(kind, [.. MapsOf(kind).SelectMany(map => map.Values)], quantity);
        string title = kind switch
        {
            MapKind.Probability => "Probability",
            MapKind.Error => units.Titled($"Standard error of {field}"),
            _ => units.Titled(field),
        };

        if (pictures.Section is { } section && OfKind(section.Maps, kind) is { } cut)
        {
            var chart = new SectionChart(section, units);
            var key = kind == MapKind.Values ? KeyOf(section, chart) : [];
            page.Figure(
                chart.Draw(cut, colours, title, samples),
                Sentences([cut.Caption, .. key, .. colours.Cautions(units)])
            );
        }
        if (pictures.Slices.Length > 0)
            AddSlices(page, kind, colours, title);
    }

    private IEnumerable<string> KeyOf(SectionPicture section, SectionChart chart)
    {
        var corridor = section.Corridor;
        if (!run.Has(VolumeParameters.Section))
            yield return "The section runs along the samples' longest axis.";

        string near = $"within {units.Distance(Wording.Exact(corridor.Width / 2))} of the line";
        string count = Wording.Count(corridor.Holes.Sum(hole => hole.Samples.Length), "sample");
        yield return corridor.Holes.Length == 0
            ? $"No sample lies {near}."
            : $"It shows the {count} {near}, projected onto it, in the colours of their measured values.";
        if (section.Ground is not null)
            yield return "The brown line is the ground.";
        if (section.Line.Corners.Length > 2)
            yield return "Dashed lines mark bends.";
        if (!chart.KnowsUnits)
            yield return "The exaggeration takes heights and distances to be in one unit.";
    }

    private void AddSlices(HtmlPage page, MapKind kind, MapColours colours, string title)
    {
        var course = pictures.Section is { } section ? SectionPlan.CourseOf(section.Line) : null;
        int columns = pictures.Slices.Length == 4 ? 4 : 3;
        bool hasDots = false;
        string Draw(SlicePicture slice)
        {
            var map = new SmallMap(OfKind(slice.Maps, kind)!, MapFrame.PictureWidth / columns, units.AreOnGlobe);
            string svg = map.DrawSlice(slice.Title, colours, slice.Samples, course);
            hasDots |= map.HasDots;
            return svg;
        }
        page.Panels(columns, Array.ConvertAll(pictures.Slices, Draw));

        var key = new Drawing();
        double bottom = colours.DrawKey(key, top: 0, title);
        string?[] caption =
        [
            course is null ? OfKind(pictures.Slices[0].Maps, kind)!.Caption : null,
            $"Slices from the top down, with north at the top, on {(course is null ? "one" : "the section's")} scale.",
            hasDots ? "Dots are the samples near each level." : null,
            .. course is null ? colours.Cautions(units) : [],
        ];
        page.Figure(key.ToSvg(MapFrame.PictureWidth, bottom), Sentences(caption));
    }

    private void AddPlan(HtmlPage page)
    {
        if (pictures.Section is not { } section)
            return;

        var ends = section.Line.At([0, section.Line.Length]);
        string Place(int end)
        {
            // Rounded as for an error of a hundredth of the line, which leaves them good to a thousandth.
            double closeness = double.Hypot(ends.X[1] - ends.X[0], ends.Y[1] - ends.Y[0]) / 100;
            double x = units.AreOnGlobe ? Globe.Wrap(ends.X[end], west: -180) : ends.X[end];
            return $"({Rounding.Within(x, closeness)}, {Rounding.Within(ends.Y[end], closeness)})";
        }

        string length = units.Distance(Wording.Brief(section.Line.Length));
        page.Figure(
            SectionPlan.Draw(section, samples, run),
            $"The section in plan: {length} from {SectionChart.Start} {Place(0)} to {SectionChart.End} {Place(1)}. "
                + "The black samples are drawn on it, and the grey ones are not."
        );
    }
}
