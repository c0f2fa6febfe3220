namespace Variogrid.Interop.Tables;

/// <summary>What settles the doubts that a table can leave.</summary>
public sealed record ReadOptions
{
    /// <summary>The decimal mark of numbers stored as text.</summary>
    public DecimalMark DecimalMark { get; init; }

    /// <summary>What to make of a value such as <c>&lt;0.5</c>.</summary>
    public BelowLimit BelowLimit { get; init; }

    /// <summary>Codes that stand for a missing value, such as <c>-9999</c> or <c>ND</c>.</summary>
    public IReadOnlyList<string> NoData { get; init; } = [];

    /// <summary>The encoding of text files, such as <c>windows-1250</c>; null to detect it.</summary>
    public string? Encoding { get; init; }
}

/// <summary>The mark between a number's whole part and its fraction.</summary>
public enum DecimalMark
{
    /// <summary>Told from the file; a file that could be read either way is refused.</summary>
    Auto,

    /// <summary>1,234.5</summary>
    Point,

    /// <summary>1.234,5</summary>
    Comma,
}

/// <summary>What stands in for a value below a detection limit.</summary>
public enum BelowLimit
{
    /// <summary>Nothing: the file is refused.</summary>
    Refuse,

    /// <summary>Half the limit.</summary>
    Half,

    /// <summary>The limit.</summary>
    Limit,

    /// <summary>Zero.</summary>
    Zero,

    /// <summary>The value counts as missing.</summary>
    Skip,
}
