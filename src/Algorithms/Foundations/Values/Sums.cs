namespace Variogrid.Algorithms.Data;

/// <summary>The part of an area that has no prediction.</summary>
/// <param name="Points">They stand for it.</param>
/// <param name="Shares">Each one's share of the whole area.</param>
internal sealed record Gap(Sites Points, double[] Shares);

/// <summary>Weighted sums of a field, such as its averages over blocks.</summary>
/// <param name="Points">The points of all the sums, one sum after another.</param>
/// <param name="Shares">Each point's weight in its sum.</param>
/// <param name="Starts">Each sum's first point, and then the count of all points.</param>
internal sealed record Sums(Sites Points, double[] Shares, int[] Starts)
{
    public int Count => Starts.Length - 1;

    /// <summary>
    /// For each sum, any further part that its points stand for. The predictions are still summed over the points, but
    /// what they are to match is <see cref="Truths"/>.
    /// </summary>
    public Gap?[]? Gaps { get; init; }

    /// <summary>Whether the sums are parts of one area. A model that varies is then the same for them all.</summary>
    public bool IsOneArea { get; init; }

    /// <summary>The points of one sum.</summary>
    public Range this[int sum] => Starts[sum]..Starts[sum + 1];

    public static Sums Of(IReadOnlyList<(Sites Points, double[] Shares)> sums)
    {
        var starts = new int[sums.Count + 1];
        for (int sum = 0; sum < sums.Count; sum++)
            starts[sum + 1] = starts[sum] + sums[sum].Shares.Length;

        var points = Sites.Join([.. sums.Select(sum => sum.Points)]);
        return new Sums(points, [.. sums.SelectMany(sum => sum.Shares)], starts);
    }

    /// <summary>Where the model of one sum is taken, given all the points in the samples' frame.</summary>
    public Point MiddleOf(int sum, Points embedded)
    {
        var (first, end) = IsOneArea ? (0, embedded.Count) : (Starts[sum], Starts[sum + 1]);
        Point total = default;
        for (int point = first; point < end; point++)
            total += embedded[point];
        return 1.0 / (end - first) * total;
    }

    /// <summary>The sums of the true field: each with the same total share, but spread over its gap too.</summary>
    public Sums Truths() => Gaps is null ? this : WithGaps(ownPart: 1);

    /// <summary>The <see cref="Truths"/> less these sums.</summary>
    public Sums Shortcomings() => WithGaps(ownPart: 0);

    /// <summary>The same sums over only some of their points, whose indices must ascend.</summary>
    public Sums Take(int[] kept)
    {
        int KeptBefore(int start)
        {
            int found = Array.BinarySearch(kept, start);
            return found >= 0 ? found : ~found;
        }

        return this with
        {
            Points = Points.Take(kept),
            Shares = Shares.Take(kept),
            Starts = Array.ConvertAll(Starts, KeptBefore),
        };
    }

    /// <summary>The same sums with each point's share multiplied by a factor.</summary>
    public Sums Scaled(double[] factors) =>
        this with
        {
            Shares = [.. Shares.Zip(factors, (share, factor) => share * factor)],
        };

    // Each sum times a part, with as much of it moved into its gap as the gap is of the area. Covariates are dropped.
    private Sums WithGaps(double ownPart)
    {
        (Sites, double[]) WithGap(int sum)
        {
            var own = this[sum];
            var gap = Gaps?[sum] ?? new Gap(new Sites([], []), []);
            double total = Shares[own].Sum();
            double kept = ownPart - gap.Shares.Sum();
            var points = new Sites([.. Points.X[own], .. gap.Points.X], [.. Points.Y[own], .. gap.Points.Y])
            {
                // An area in a volume is level, or nearly.
                Z = Points.Z is { } z
                    ? [.. z[own], .. Arrays.Filled(gap.Shares.Length, z[own].DefaultIfEmpty().Average())]
                    : null,
            };
            return (
                points,
                [.. Shares[own].Select(share => share * kept), .. gap.Shares.Select(share => share * total)]
            );
        }

        return Of(Array.ConvertAll(Arrays.Indices(Count), WithGap));
    }
}
