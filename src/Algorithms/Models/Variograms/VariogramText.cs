namespace Variogrid.Algorithms.Variography;

/// <summary>
/// Reads and writes a variogram's text. Users store this text, so whatever parses today must always parse.
/// </summary>
internal static class VariogramText
{
    public static string Name(Shape shape) => shape.ToString().ToLowerInvariant();

    public static Variogram Parse(string text)
    {
        if (text.Trim().Equals("auto", StringComparison.OrdinalIgnoreCase))
            return Variogram.Auto;
        return new Variogram(ParseStructures(text));
    }

    /// <summary>The structures as written, with their numbers unchecked.</summary>
    public static List<Structure> ParseStructures(string text) => new VariogramReader(text).ReadAll();

    public static string Format(IEnumerable<Structure> structures) => string.Join(" + ", structures.Select(Format));

    private static string Format(Structure structure)
    {
        List<string> arguments = [Number(structure.Sill)];
        if (structure.HasRange)
            arguments.Add(Number(structure.Range));
        if (structure.Shape == Shape.Power)
            arguments.Add(Number(structure.Exponent));
        if (structure.Shape == Shape.Matern)
            arguments.Add($"smoothness={Number(structure.Smoothness)}");
        if (structure.Anisotropy is { } anisotropy)
            arguments.AddRange(ArgumentsOf(anisotropy));
        return $"{Name(structure.Shape)}({string.Join(", ", arguments)})";
    }

    private static IEnumerable<string> ArgumentsOf(Anisotropy anisotropy)
    {
        bool isOnlyVertical = anisotropy.IsSolid && anisotropy with { Vertical = 1 } == Anisotropy.None;
        if (!isOnlyVertical)
        {
            yield return $"azimuth={Number(anisotropy.Azimuth)}";
            if (anisotropy.Dip != 0)
                yield return $"dip={Number(anisotropy.Dip)}";
            yield return $"ratio={Number(anisotropy.Ratio)}";
        }
        if (anisotropy.Vertical != 1)
            yield return $"vertical={Number(anisotropy.Vertical)}";
    }

    private static string Number(double value) => double.IsNaN(value) ? "?" : Wording.Exact(value);
}
