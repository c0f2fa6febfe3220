using Variogrid.Interop.Tables;

namespace Variogrid.Interop.Rasters;

/// <summary>One quantity in a NetCDF file, which has a map for each step of the axis.</summary>
/// <param name="Title">Any text. The variable's name is made from it.</param>
internal sealed record NetCdfVariable(string Title)
{
    public string? Units { get; init; }

    /// <summary>How a map sums up the span of its step, as in <c>time: mean</c>.</summary>
    public string? CellMethods { get; init; }
}

/// <summary>How the maps of a NetCDF file are arranged.</summary>
/// <param name="Variables">The quantities.</param>
/// <param name="Axis">Null where each has one map.</param>
internal sealed record NetCdfLayout(IReadOnlyList<NetCdfVariable> Variables, RasterAxis? Axis = null)
{
    public const string GridMapping = "crs";
    public const string PairDimension = "nv";

    // Well within the 256 bytes that the format allows, and short enough to type.
    private const int LongestName = 60;

    public int Steps => Axis?.Values.Length ?? 1;

    public string BoundsName => $"{Axis?.Name}_bnds";

    /// <summary>
    /// What each variable is called in the file: a letter, then letters, digits and underscores, as CF asks.
    /// </summary>
    public string[] Names()
    {
        string[] taken = ["x", "y", "lon", "lat", GridMapping, PairDimension, Axis?.Name ?? "time", BoundsName];
        var wanted = Variables.Select(variable => Identifier(variable.Title));
        return Cells.UniqueNames([.. taken, .. wanted])[taken.Length..];
    }

    private static string Identifier(string title)
    {
        string spaced = string.Concat(title.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : ' '));
        string name = string.Join('_', spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        if (name.Length == 0 || char.IsAsciiDigit(name[0]))
            name = $"value_{name}".TrimEnd('_');
        return name[..Math.Min(name.Length, LongestName)];
    }
}
