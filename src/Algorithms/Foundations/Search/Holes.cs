namespace Variogrid.Algorithms.Search;

/// <summary>Finds the boreholes, profiles or casts of samples that have heights, from their places alone.</summary>
internal static class Holes
{
    // A sample lies along a hole if its two nearest are on opposite sides of it to within some 18 degrees. Holes bend
    // by far less from one sample to the next, and among scattered samples that is the luck of one in forty.
    private const double LeastStraightness = 0.95;

    // Two stretches are one hole, with some samples missing between them, if each points at the other to within about
    // 6 degrees. So many of the nearest ends are tried.
    private const double LeastAlignment = 0.995;
    private const int EndsTried = 12;

    // Fewer holes cannot spare one, and fewer samples in them leave the survey a scatter.
    private const int FewestHoles = 3;
    private const double LeastShareInHoles = 0.4;

    /// <summary>Each sample's hole, counted from 0: as given, or else as found. Null if they lie in no holes.</summary>
    public static int[]? Of(Places places)
    {
        int[] holes = Numbered(places.Lines ?? Found(places.In(places.Space.Stretched(1))));
        int[] sizes = [.. holes.CountBy(hole => hole).Select(hole => hole.Value)];
        bool areMany =
            sizes.Length >= FewestHoles && sizes.Where(size => size > 1).Sum() >= LeastShareInHoles * holes.Length;
        return areMany ? holes : null;
    }

    private static int[] Numbered(int[] labels)
    {
        var numbers = new Dictionary<int, int>();
        return Array.ConvertAll(labels, label =>
            numbers.TryAdd(label, numbers.Count) ? numbers.Count - 1 : numbers[label]
        );
    }

    private static int[] Found(Places places)
    {
        var holes = new Unions(places.Count);
        var (x, y) = (places.Sites.X, places.Sites.Y);
        for (int sample = 1; sample < places.Count; sample++)
        {
            // The samples' order has made those of an upright hole consecutive.
            if (x[sample] == x[sample - 1] && y[sample] == y[sample - 1])
                holes.Join(sample, sample - 1);
        }

        JoinAlongStraightRuns(places, holes);
        JoinAcrossGaps(places, holes);
        return Array.ConvertAll(Arrays.Indices(places.Count), holes.LeaderOf);
    }

    private static void JoinAlongStraightRuns(Places places, Unions holes)
    {
        var points = places.Points;
        var finder = new NeighbourIndex(places, new Neighbourhood { Count = 2 }).FinderFor(points);
        for (int sample = 0; sample < places.Count; sample++)
        {
            if (finder.Find(sample, leftOut: sample) is not [int first, int second])
                continue;

            // Upright holes that stand in a row, closer than their samples, make straight runs too. Those are level.
            var (back, on) = ((points[sample] - points[first]).Unit(), (points[second] - points[sample]).Unit());
            if (back.Dot(on) > LeastStraightness && back.Z != 0 && !AreAllUpright(places, sample, first, second))
            {
                holes.Join(sample, first);
                holes.Join(sample, second);
            }
        }
    }

    private static bool AreAllUpright(Places places, params int[] samples)
    {
        var (x, y) = (places.Sites.X, places.Sites.Y);
        bool IsAbove(int a, int b) => b >= 0 && b < places.Count && x[a] == x[b] && y[a] == y[b];
        return samples.All(sample => IsAbove(sample, sample - 1) || IsAbove(sample, sample + 1));
    }

    private static void JoinAcrossGaps(Places places, Unions holes)
    {
        var points = places.Points;
        var stretches = Arrays
            .Indices(places.Count)
            .GroupBy(holes.LeaderOf)
            .Select(run => run.OrderBy(i => points[i].Z).ToArray());
        var ends = new SortedDictionary<int, Point?>();
        foreach (int[] run in stretches)
        {
            // Each end points away from its stretch. A lone sample has no direction.
            ends[run[0]] = run.Length > 1 ? (points[run[0]] - points[run[1]]).Unit() : null;
            ends[run[^1]] = run.Length > 1 ? (points[run[^1]] - points[run[^2]]).Unit() : null;
        }

        int[] samples = [.. ends.Keys];
        var atEnds = places.Take(samples);
        var finder = new NeighbourIndex(atEnds, new Neighbourhood { Count = EndsTried }).FinderFor(atEnds.Points);
        foreach (var (end, sample) in samples.Index())
        {
            if (ends[sample] is not { } outward)
                continue;

            foreach (int other in samples.Take(finder.Find(end, leftOut: end).ToArray()))
            {
                var toOther = (points[other] - points[sample]).Unit();
                bool pointsBack = ends[other] is not { } back || -back.Dot(toOther) > LeastAlignment;
                if (outward.Dot(toOther) > LeastAlignment && pointsBack && !AreAllUpright(places, sample, other))
                    holes.Join(sample, other);
            }
        }
    }

    private sealed class Unions(int count)
    {
        private readonly int[] parents = Arrays.Indices(count);

        public int LeaderOf(int member)
        {
            while (parents[member] != member)
                member = parents[member] = parents[parents[member]];
            return member;
        }

        public void Join(int first, int second) => parents[LeaderOf(first)] = LeaderOf(second);
    }
}
