namespace Variogrid.Algorithms.Search;

/// <summary>Lets only the nearest few samples of each hole be neighbours. For one thread.</summary>
/// <param name="holes">Each sample's hole, counted from 0.</param>
/// <param name="sizes">How many samples each hole has.</param>
/// <param name="most">How many one hole may give.</param>
internal sealed class HoleQuota(int[] holes, int[] sizes, int most)
{
    private readonly int[] taken = new int[sizes.Length];
    private (double Distance, int Sample)[] ranked = [];

    /// <summary>How many all the holes can give together.</summary>
    public int Supply { get; } = sizes.Sum(size => Math.Min(size, most));

    /// <summary>A sample whose whole hole gives nothing; -1 for none.</summary>
    public int Barred { get; set; } = -1;

    /// <summary>
    /// Keeps the nearest that the quota allows. Returns the squared distance beyond which no other could take a place.
    /// </summary>
    public double KeepNearest(Candidates candidates, int wanted)
    {
        int count = candidates.Count;
        var (samples, distances) = candidates.Reserve(0);
        if (ranked.Length < count)
            ranked = new (double, int)[2 * count];
        for (int i = 0; i < count; i++)
        {
            ranked[i] = (distances[i], samples[i]);
            taken[holes[samples[i]]] = 0;
        }
        Array.Sort(ranked, 0, count);
        if (Barred >= 0)
            taken[holes[Barred]] = most;

        int kept = 0;
        for (int i = 0; i < count && kept < wanted; i++)
        {
            if (taken[holes[ranked[i].Sample]]++ >= most)
                continue;
            (distances[kept], samples[kept]) = ranked[i];
            kept++;
        }
        candidates.Count = kept;
        return kept < wanted ? double.PositiveInfinity : distances[kept - 1];
    }
}
