namespace Variogrid.Algorithms.Data;

/// <summary>Places, as columns of map coordinates (or longitude and latitude in degrees).</summary>
public sealed record Sites(double[] X, double[] Y)
{
    /// <summary>How many places there are.</summary>
    public int Count => X.Length;

    /// <summary>For leave-one-out: the sample that each target may not use.</summary>
    internal int[]? LeftOut { get; init; }

    internal int LeftOutAt(int target) => LeftOut?[target] ?? -1;

    internal Sites Take(int[] indices) => new(X.Take(indices), Y.Take(indices)) { LeftOut = LeftOut?.Take(indices) };
}
