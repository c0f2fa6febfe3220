using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Regions;
using Variogrid.Tools.Options;

namespace Variogrid.Tools.Reporting;

/// <summary>The maps of a run of many, side by side. Those of one field share their colours.</summary>
internal sealed class SmallMapsSection(ToolRun run, Units units)
{
    // Up to so many stand three across, unless they fill rows of four.
    private const int MostInThreeColumns = 9;

    // Groups whose values differ by more are other quantities, as analytes in one column are, and share no scale.
    private const double MostRatioOnOneScale = 20;

    private static readonly (MapKind Kind, string Heading)[] Kinds =
    [
        (MapKind.Values, "Maps"),
        (MapKind.Error, "Standard errors"),
        (MapKind.Probability, "Probabilities"),
    ];

    private readonly (RunPart Subject, RunPart Map)[] maps =
    [
        .. run
            .Subjects.SelectMany(subject => subject.Maps, (subject, map) => (subject, map))
            .Where(each => each.map is { Failure: null, IsShownSmall: true }),
    ];

    private bool hasDots;

    public bool HasMaps => maps.Any(each => each.Map.Findings.Maps.Count > 0);

    public void Add(HtmlPage page)
    {
        foreach (var (kind, heading) in Kinds)
        {
            Shown[] shown = [.. ShownOf(kind)];
            if (shown.Length == 0)
                continue;

            page.Heading(heading).Paragraph(Introduction(kind, shown));
            var scales = shown.GroupBy(each => each.Map.Name.Field).SelectMany(field => OnOneScale([.. field]));
            var byCount = scales.ToLookup(scale => scale.Length > 1);
            foreach (var scale in byCount[true])
                AddTogether(page, scale, kind);
            if (byCount[false].Any())
                AddApart(page, [.. byCount[false].Select(scale => scale[0])], kind);
        }
    }

    private static IEnumerable<Shown[]> OnOneScale(Shown[] field)
    {
        double[] sizes = [.. field.Select(each => each.Subject.Values.Select(Math.Abs).DefaultIfEmpty().Max())];
        bool areOfOneKind =
            field[0].Subject.Name.Group is null or { Date: not null }
            || field[0].Subject.Findings is not { Classes: null, Circle: null }
            || sizes.Max() <= MostRatioOnOneScale * sizes.Where(size => size > 0).DefaultIfEmpty().Min();
        return areOfOneKind ? [field] : field.GroupBy(each => each.Subject).Select(group => group.ToArray());
    }

    private MapColours ColoursOf(Shown[] scale, MapKind kind)
    {
        var quantity = MappedQuantity.Of(run, [.. scale.Select(each => each.Subject).Distinct()]);
        return new MapColours(kind, [.. scale.SelectMany(each => each.Preview.Values)], quantity);
    }

    private IEnumerable<Shown> ShownOf(MapKind kind)
    {
        foreach (var (subject, map) in maps)
        {
            if (map.Findings.Maps.Find(preview => preview.Kind == kind) is { } preview)
                yield return new Shown(subject, map, preview);
        }
    }

    private string Introduction(MapKind kind, Shown[] shown)
    {
        if (kind == MapKind.Error)
            return "How wrong each place is likely to be. "
                + "About 19 times in 20, the truth should lie within two standard errors.";
        if (kind == MapKind.Probability)
            return $"The probability of exceeding {units.Value(Wording.Exact(LegendHints.Of(run).Thresholds[0]))}.";

        string choice = shown.Length < maps.Length ? $"These are {shown.Length} of {maps.Length}, evenly chosen. " : "";
        string support = run.Has(WrapperParameters.Block) ? " They show points, and not yet blocks." : "";
        return $"{choice}Each covers {SizeOf(shown[0].Preview.Grid.Extent)}, with north at the top.{support}";
    }

    private string SizeOf(Box area)
    {
        var (east, north) = Ground.UnitLengths((area.MinY + area.MaxY) / 2, run.Inputs.Crs?.Globe);
        return units.Distance($"{Rounding.Error(east * area.Width)} by {Rounding.Error(north * area.Height)}");
    }

    private void AddTogether(HtmlPage page, Shown[] scale, MapKind kind)
    {
        var colours = ColoursOf(scale, kind);
        var first = scale[0].Map.Name;
        if (first.TellsField)
            page.Subheading(first.Field);

        int columns = scale.Length % 4 != 0 && scale.Length <= MostInThreeColumns ? 3 : 4;
        string Title(MapName name) => (name with { TellsField = false }).Caption;
        page.Panels(columns, [.. scale.Select(each => Draw(each, Title(each.Map.Name), colours, columns, false))]);

        var key = new Drawing();
        string mapped = MappedQuantity.Of(run).Named(first.Field);
        string quantity = kind == MapKind.Values ? mapped : $"Standard error of {mapped}";
        double bottom = colours.DrawKey(
            key,
            top: 0,
            kind == MapKind.Probability ? "Probability" : units.Titled(quantity)
        );
        string?[] caption = ["One scale for all these maps.", .. colours.Cautions(units), KeyOfDots(first)];
        page.Figure(key.ToSvg(MapFrame.PictureWidth, bottom), string.Join(' ', caption.OfType<string>()));
    }

    private void AddApart(HtmlPage page, Shown[] shown, MapKind kind)
    {
        const int Columns = 3;
        var colours = Array.ConvertAll(shown, each => ColoursOf([each], kind));
        page.Panels(
            Columns,
            [.. shown.Zip(colours, (each, own) => Draw(each, each.Map.Name.Caption, own, Columns, true))]
        );

        string[] logarithmic =
        [
            .. shown.Where((_, i) => colours[i].Scale is { IsLogarithmic: true }).Select(each => each.Map.Name.Caption),
        ];
        string?[] caption =
        [
            "Each map has its own colours.",
            logarithmic.Length > 0 ? $"They are on a logarithmic scale for {Wording.List(logarithmic)}." : null,
            KeyOfDots(shown[0].Map.Name),
        ];
        page.Paragraph(string.Join(' ', caption.OfType<string>()));
    }

    private string? KeyOfDots(MapName name)
    {
        if (!hasDots)
            return null;
        return name.Time is null ? "Dots are samples." : "Dots are the stations that were read then.";
    }

    private string Draw(Shown shown, string title, MapColours colours, int columns, bool withKey)
    {
        var map = new SmallMap(shown.Preview, MapFrame.PictureWidth / columns, units.AreOnGlobe);
        string svg = map.Draw(title, colours, shown.Subject.Findings.Samples, shown.Map.Name.Time, withKey);
        hasDots |= map.HasDots;
        return svg;
    }

    private sealed record Shown(RunPart Subject, RunPart Map, MapPreview Preview);
}
