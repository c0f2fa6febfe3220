namespace Variogrid.Tools.Running;

/// <summary>A file that a run wrote, with what a host needs to show it.</summary>
/// <param name="Name">The output parameter.</param>
/// <param name="Path">The file.</param>
/// <param name="Title">What a host calls the layer.</param>
/// <param name="Column">The column that a host colours a vector layer by.</param>
/// <param name="Classes">The legend, where the values are categories.</param>
internal sealed record WrittenOutput(
    string Name,
    string Path,
    string Title,
    string? Column = null,
    Classes? Classes = null
)
{
    /// <summary>The names of a raster's bands.</summary>
    public IReadOnlyList<string> Bands { get; init; } = [];

    /// <summary>The same for all the outputs of one field.</summary>
    public LegendHints? Hints { get; init; }

    /// <summary>Null for a run of one map.</summary>
    public WrittenSeries? Series { get; init; }
}

/// <summary>The maps that one file holds, in a run of many.</summary>
/// <param name="Maps">In the order of their bands or rows.</param>
/// <param name="DateColumn">That of a long table, if it has one.</param>
internal sealed record WrittenSeries(WrittenMap[] Maps, string? DateColumn = null);

/// <param name="Name">Which map it is.</param>
/// <param name="Title">What a host calls a layer of its subject.</param>
/// <param name="Span">When it holds, if it is of a date in the calendar.</param>
/// <param name="Hints">Those of its field.</param>
internal sealed record WrittenMap(MapName Name, string Title, (DateTime Start, DateTime End)? Span, LegendHints Hints)
{
    /// <summary>Its first band, from 1, within the file or within its variable.</summary>
    public int? Band { get; init; }

    /// <summary>Its first variable in a NetCDF file.</summary>
    public string? Variable { get; init; }

    /// <summary>The legend of its field, where the values are categories.</summary>
    public Classes? Classes { get; init; }
}
