namespace Variogrid.Tools.Series;

/// <summary>One map's share of a file.</summary>
/// <param name="Held">Its cells or rows.</param>
/// <param name="Map">What a host is told of it.</param>
internal sealed record Piece<T>(T Held, WrittenMap Map)
    where T : HeldOutput
{
    public MapName Name => Map.Name;
}
