namespace Variogrid.Algorithms.Search;

/// <summary>Which samples a prediction may use. Under anisotropy, distance is the variogram's own.</summary>
public sealed record Neighbourhood
{
    /// <summary>The <see cref="Count"/> that sets no limit.</summary>
    public const int All = int.MaxValue;

    /// <summary>The default count of every method that solves no system: about two rings around a target.</summary>
    internal const int UsualCount = 12;

    // A default neighbourhood draws on at least so many holes, which is the fewest that surround a target on all sides.
    private const int LeastHoles = 4;

    /// <summary>How many of the nearest samples to use; null leaves it to the method.</summary>
    public int? Count { get; init; }

    /// <summary>How far to look. Under anisotropy, this is along the longest range.</summary>
    public double Radius { get; init; } = double.PositiveInfinity;

    /// <summary>A target with fewer neighbours gets no answer.</summary>
    public int Minimum { get; init; } = 1;

    /// <summary>
    /// Shares <see cref="Count"/> equally, rounded up, among this many sectors, the first starting at north.
    /// </summary>
    public int Sectors { get; init; } = 1;

    /// <summary>
    /// In a volume, the most samples that one hole may give. Where null, it is a quarter of a count that was left to
    /// the method, and otherwise there is no limit.
    /// </summary>
    public int? PerHole { get; init; }

    internal int PerSector => Count is null or All ? All : (Count.Value + Sectors - 1) / Sectors;

    internal bool TakesAll(int sampleCount) =>
        double.IsPositiveInfinity(Radius) && PerSector >= sampleCount && PerHole is null;

    /// <summary>
    /// Whether every target gets an answer from all the samples, so that one system can serve them all.
    /// </summary>
    internal bool IsGlobal(int sampleCount) => TakesAll(sampleCount) && Minimum <= sampleCount;

    /// <summary>Settles the count and refuses settings that contradict each other.</summary>
    internal Neighbourhood Resolve(int defaultCount)
    {
        int count = Count ?? Math.Max(defaultCount, Minimum);
        if (count < 1 || Minimum < 1 || Sectors < 1 || !(Radius > 0))
            throw new InputException("--neighbours, --min-neighbours, --sectors and --radius must all be above 0.");

        if (PerHole < 1)
            throw new InputException("The most neighbours from one hole must be above 0.");

        if (Minimum > count)
            throw new InputException(
                $"--min-neighbours ({Minimum}) is above --neighbours ({count}), so nothing could be predicted. "
                    + "Lower the first or raise the second."
            );

        if (Sectors > 1 && count == All)
            throw new InputException(
                "Sectors share out a number of neighbours. Give --neighbours a number, or leave out --sectors."
            );

        return this with
        {
            Count = count,
        };
    }

    /// <summary>This resolved neighbourhood, kept from filling up from one hole unless its count was given.</summary>
    internal Neighbourhood AcrossHoles(Neighbourhood given, Places places)
    {
        // Sectors share the count out already.
        bool isOurs = given is { Count: null, PerHole: null, Sectors: 1 } && Count is > 1 and < All;
        if (!isOurs || !places.Space.IsVolume || TakesAll(places.Count) || Holes.Of(places) is null)
            return this;
        return this with { PerHole = Math.Max(Minimum, (Count!.Value + LeastHoles - 1) / LeastHoles) };
    }

    internal string Describe()
    {
        string text = Count == All ? "all samples" : $"nearest {Count}";
        if (Sectors > 1)
            text += $" in {Sectors} sectors";
        if (double.IsFinite(Radius))
            text += $" within {Wording.Exact(Radius)}";
        if (Minimum > 1)
            text += $", at least {Minimum}";
        if (PerHole is not null)
            text += $", at most {PerHole} from a hole";
        return text;
    }
}
