using Variogrid.Algorithms.Dates;

namespace Variogrid.Tools.Reporting;

/// <summary>A report's record of when it was made, from what, and on which grid.</summary>
internal sealed class ParticularsSection(ToolRun run, ReadersWords words, Units units)
{
    private readonly FitFacts fit = new(run);

    public void Add(HtmlPage page) =>
        page.Particulars([
            ("Date", ReportDate.Text()),
            .. Sources(),
            ("Values", Values()),
            ("Maps", SeriesFacts.Describe(run)),
            ("Samples used", SampleCounts()),
            ("Coordinate system", CoordinateSystem()),
            ("Cell size", CellSize()),
        ]);

    private IEnumerable<(string, string?)> Sources()
    {
        foreach (var (parameter, text) in run.Arguments.Given)
        {
            bool isSource = !parameter.IsOutput && !parameter.MayNameFile;
            if (!isSource || parameter == ReportParameters.Layers || parameter.FileIn(text) is not { } path)
                continue;

            bool isMain = parameter.Name == SampleParameters.Input.Name;
            var hosted = HostLayer.All(run).FirstOrDefault(layer => layer.Path == path);
            string? sheet = isMain ? run.Get(SampleParameters.LayerName) : null;
            string name = sheet is null ? words.NameOf(path) : $"{words.NameOf(path)}, layer {sheet}";
            if (isMain)
            {
                yield return ("Source", name);
                yield return ("Filter", FilterOf(hosted) ?? "None");
            }
            else
            {
                yield return (parameter.Label, FilterOf(hosted) is { } filter ? $"{name} ({filter})" : name);
            }
        }
    }

    private static string? FilterOf(HostLayer? layer) =>
        layer switch
        {
            { IsSelection: true, Filter: { } filter } => $"{filter}; selected features only",
            { IsSelection: true } => "Selected features only",
            _ => layer?.Filter,
        };

    private string? Values()
    {
        string? names = fit.Fields is { } fields ? Wording.List(fields) : fit.Field;
        return names is null || units.OfValues is null ? names : $"{names}, in {units.OfValues}";
    }

    private string? SampleCounts()
    {
        if (run.Findings.Samples is not { } samples)
            return null;

        List<string> parts = [Wording.Count(samples.Count, "sample")];
        if (run.Findings.TimeColumn is not null)
            parts[0] += $" at {Wording.Count(Network.DistinctPlaces(samples.Places).Count, "station")}";
        if (samples.NonDetectCount > 0)
            parts[0] += $", including {Wording.Count(samples.NonDetectCount, "non-detect")}";
        if (samples.Rows.Skipped > 0)
            parts.Add($"{Wording.Count(samples.Rows.Skipped, "row")} without a value or a position left out");
        if (samples.Rows.Merged > 0)
            parts.Add($"{Wording.Count(samples.Rows.Merged, "duplicate")} merged");
        return string.Join("; ", parts);
    }

    private string CoordinateSystem()
    {
        if (run.Inputs.Crs is not { } crs)
            return "Not stated; the coordinates are taken as planar";
        return units.OfCoordinates is null ? crs.Title : $"{crs.Title}, in {Spelt(units.OfCoordinates)}";
    }

    private static string Spelt(string unit) => unit == Units.Metres ? "metres" : unit;

    private string? CellSize()
    {
        if (fit.Grid is not { } grid)
            return null;

        string width = Rounding.Measured(grid["cell_width"]);
        string height = Rounding.Measured(grid["cell_height"]);
        string size = width == height ? width : $"{width} by {height}";
        return $"{size} {units.OfCoordinates ?? "map units"} "
            + $"({Wording.Count(grid["columns"], "column")}, {Wording.Count(grid["rows"], "row")})";
    }
}
