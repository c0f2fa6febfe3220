namespace Variogrid.Algorithms.Data;

/// <summary>How rows of measurements become <see cref="Samples"/>.</summary>
public sealed record SampleOptions
{
    /// <summary>Set this where x and y are longitude and latitude in degrees. Distances are then in metres.</summary>
    public Globe? Globe { get; init; }

    /// <summary>The variance of each row's measurement error.</summary>
    public double[]? ErrorVariances { get; init; }

    /// <summary>
    /// For each row, whether it is a non-detect: its value is then a limit, and the truth lies below.
    /// </summary>
    public bool[]? BelowLimit { get; init; }

    /// <summary>What becomes of rows at one place.</summary>
    public Duplicates Duplicates { get; init; }

    /// <summary>Rows this close count as being at one place.</summary>
    public double DuplicateDistance { get; init; }

    /// <summary>Set this where the values are directions, so that rows at one place merge around the circle.</summary>
    public double? Period { get; init; }

    /// <summary>
    /// For rows with heights: a number for each one's hole. Without it, holes are found from the places.
    /// </summary>
    internal int[]? Holes { get; init; }

    /// <summary>Lines that no influence crosses, in the samples' coordinates. Only some methods heed them.</summary>
    internal IReadOnlyList<Sites>? Walls { get; init; }
}

/// <summary>What becomes of several measurements at one place.</summary>
public enum Duplicates
{
    /// <summary>
    /// Their mean. With stated errors they are replicates: weighted by precision, and more precise together.
    /// </summary>
    Mean,

    /// <summary>Their median.</summary>
    Median,

    /// <summary>The least.</summary>
    Minimum,

    /// <summary>The greatest.</summary>
    Maximum,

    /// <summary>The one in the earliest row.</summary>
    First,

    /// <summary>The one in the latest row.</summary>
    Last,

    /// <summary>They are an error.</summary>
    Refuse,
}
