using Variogrid.Interop.Tables;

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

    /// <summary>The same for all the outputs of a run.</summary>
    public LegendHints? Hints { get; init; }
}
