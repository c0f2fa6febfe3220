using System.Numerics;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Search;

/// <summary>
/// An order of places in which every beginning is spread evenly over them all, and each place's nearest predecessors
/// in it.
/// </summary>
internal static class CoarseToFine
{
    // Each task makes a finder of its own, which so many searches repay.
    private const int SearchesPerTask = 512;

    // A stage reaches one part in so many beyond its first rank. Shorter stages need more indexes; longer ones find
    // more places that come too late.
    private const long StageGrowthDivisor = 4;

    // Walls hide some of the nearest places, so this many times as many are looked at.
    private const int MoreAmongWalls = 3;

    /// <summary>Halves the Hilbert order again and again.</summary>
    public static int[] Order(int count)
    {
        var order = new int[count];
        int found = 0;
        if (count > 0)
            order[found++] = 0;

        for (int step = (int)BitOperations.RoundUpToPowerOf2((uint)count); step > 1; step /= 2)
        {
            int levelStart = found;
            for (int i = step / 2; i < count; i += step)
                order[found++] = i;

            // Within a level the order is random, so that no sweep runs across the map.
            new Random(step).Shuffle(order.AsSpan(levelStart..found));
        }
        return order;
    }

    /// <summary>
    /// For the places at the given ranks, up to so many of the nearest earlier places that are in sight.
    /// </summary>
    /// <param name="places">In their own order.</param>
    /// <param name="order">The place at each rank.</param>
    /// <param name="ranks">Whose predecessors are wanted; they must ascend.</param>
    /// <param name="wanted">How many.</param>
    /// <param name="metric">The anisotropy in which they are nearest.</param>
    /// <param name="job">Supplies threads.</param>
    public static int[][] Predecessors(Places places, int[] order, int[] ranks, int wanted, Anisotropy? metric, Job job)
    {
        var rankOf = new int[order.Length];
        for (int rank = 0; rank < order.Length; rank++)
            rankOf[order[rank]] = rank;

        // The places up to a little further on are indexed together, and the few that come later are passed over.
        var found = new int[ranks.Length][];
        int start = 0;
        while (start < ranks.Length)
        {
            int limit = StageLimit(ranks[start], wanted, order.Length);
            int end = start;
            while (end < ranks.Length && ranks[end] < limit)
                end++;

            var members = Arrays.IndicesWhere(order.Length, place => rankOf[place] < limit);
            var neighbourhood = new Neighbourhood { Count = CountToSearch(wanted, isFirstStage: start == 0) };
            if (places.Space.Walls is not null)
                neighbourhood = neighbourhood with { Count = MoreAmongWalls * neighbourhood.Count };
            var stage = new Stage(
                new NeighbourIndex(places.Take(members), neighbourhood, metric),
                members,
                rankOf,
                wanted
            );

            // In the places' own order, each search bounds the next.
            var targets = order.Take(ranks[start..end]);
            int[] entries = [.. Enumerable.Range(start, end - start)];
            Array.Sort(targets, entries);
            job.ForRanges(targets.Length, SearchesPerTask, (from, to) =>
                stage.Search(places, targets[from..to], entries.AsSpan(from..to), found)
            );
            start = end;
        }
        return found;
    }

    // The first rank that a stage leaves out.
    private static int StageLimit(int firstRank, int wanted, int placeCount)
    {
        long grown = firstRank + firstRank / StageGrowthDivisor + 1;
        return (int)Math.Min(placeCount, Math.Max(2L * wanted, grown));
    }

    // A first stage that starts at rank 0 is searched whole. In the others at most a fifth of the places come too
    // late, so half as many again nearly always leaves enough; two more allow for the place itself and for rounding.
    private static int CountToSearch(int wanted, bool isFirstStage) =>
        isFirstStage ? 2 * wanted : wanted + wanted / 2 + 2;

    /// <summary>The places up to some rank, which are its <paramref name="members"/>, and their index.</summary>
    private sealed class Stage(NeighbourIndex index, int[] members, int[] rankOf, int wanted)
    {
        /// <summary>Puts the predecessors of each target at its entry of <paramref name="found"/>.</summary>
        public void Search(Places places, int[] targets, ReadOnlySpan<int> entries, int[][] found)
        {
            var (points, walls) = (places.Points, places.Space.Walls);
            var finder = index.FinderFor(points.Take(targets));
            var earlier = new int[(walls is null ? 1 : MoreAmongWalls) * (2 * wanted + 2)];
            var distances = new double[earlier.Length];
            for (int i = 0; i < targets.Length; i++)
            {
                var neighbours = finder.Find(i);
                int ownRank = rankOf[targets[i]];
                int count = 0;
                for (int k = 0; k < neighbours.Length; k++)
                {
                    int place = members[neighbours[k]];
                    earlier[count] = place;

                    // The samples above and below are often tied, and the unit of height must not break the tie.
                    double squared = finder.SquaredDistances[k];
                    distances[count] = places.Space.IsVolume ? (float)squared : squared;
                    bool isEarlier = rankOf[place] < ownRank;
                    count += isEarlier && walls?.Separate(points[targets[i]], points[place]) != true ? 1 : 0;
                }

                if (count > wanted)
                    Array.Sort(distances, earlier, 0, count);
                found[entries[i]] = earlier[..Math.Min(count, wanted)];
            }
        }
    }
}
