using System.Runtime.CompilerServices;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Search;

/// <summary>
/// Finds the neighbours of one target after another. The last target's neighbours bound the search for the next,
/// which makes runs of adjacent cells cheap; the answer does not depend on that.
/// </summary>
internal sealed class NeighbourFinder(
    PointTree tree,
    Neighbourhood neighbourhood,
    Space space,
    Points targets,
    Anisotropy? metric,
    HoleQuota? quota = null
) : INeighbourFinder
{
    // The targets that share a pool. A longer run visits the tree less often, but gives each more points to scan.
    private const int RunLength = 24;

    // A pool that overflows is given up. It has room for a ball some three times as wide as a target's own.
    private const int PoolCapacityPerNeighbour = 12;
    private const int SparePoolCapacity = 128;

    // Beyond this, choosing among a pool's points outweighs the visit to the tree that the pool saves.
    private const int MostWantedFromPool = 300;

    // In reaches. A run that is spread wider has too few neighbours in common, and would overflow the pool.
    private const double MostSpread = 2;

    // In reaches: how much farther the neighbours of a run's later targets may lie, and a margin for rounding.
    private const double MostReachGrowth = 0.25;
    private const double ReachRounding = 1e-6;

    // A sample exactly on the radius is inside, whatever rounding makes of it.
    private const double RadiusMargin = 1 + 1e-12;

    // Candidates are cut down, and the bound tightened, at twice the number wanted and these few more.
    // Doing so sooner prunes more of the tree, but ranks the candidates more often.
    private const int SpareCandidates = 8;

    private readonly Points searchTargets = metric?.Apply(targets) ?? targets;
    private readonly int wanted = Math.Min(neighbourhood.PerSector, quota?.Supply ?? tree.Points.Count);
    private readonly double squaredRadius = neighbourhood.Radius * neighbourhood.Radius * RadiusMargin;
    private readonly (int Node, double Distance)[] pending = new (int, double)[PointTree.StackSize];
    private readonly Candidates found = new();
    private readonly Candidates inSector = new();
    private NearbyPool? pool;

    // After a run that suited no pool, the first target for which one is tried again.
    private int nextFill;

    /// <summary>The squared distances of the last neighbours found, in the search's metric.</summary>
    public ReadOnlySpan<double> SquaredDistances => found.SquaredDistances;

    private int PoolCapacity => SparePoolCapacity + PoolCapacityPerNeighbour * Math.Min(wanted, MostWantedFromPool);

    /// <summary>
    /// The neighbours, in the same order whatever came before; none where there are fewer than the minimum.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Find(int target, int leftOut = -1)
    {
        var at = searchTargets[target];
        if (neighbourhood.Sectors == 1)
            SearchAround(target, at, leftOut);
        else
            SearchSectors(target, leftOut);

        if (found.Count < neighbourhood.Minimum)
            found.Clear();
        return found.Indices;
    }

    /// <summary>The same for a target that is a sample. Under a quota on holes, its own hole gives nothing.</summary>
    public ReadOnlySpan<int> FindBeyondHole(int sample)
    {
        if (quota is null)
            return Find(sample, leftOut: sample);

        // The last target's neighbours may be barred, so they bound nothing.
        found.Clear();
        quota.Barred = sample;
        var neighbours = Find(sample, leftOut: sample);
        quota.Barred = -1;
        return neighbours;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SearchAround(int target, Point at, int leftOut)
    {
        double bound = BoundFromLastTarget(at, leftOut);
        double reach = Math.Sqrt(bound);
        if (quota is null && (pool?.Covers(at, reach) == true || (target >= nextFill && TryFillPool(target, reach))))
        {
            pool!.Collect(at, bound, leftOut, found);
            found.KeepNearest(wanted);
            return;
        }

        // The pool gives samples in ascending order, so the tree must too. It already does where all are wanted.
        SearchTree(at, leftOut, bound, default(Everywhere), found);
        if (wanted < tree.Points.Count || quota is not null)
            found.Sort();
    }

    // A full set of neighbours from the last target shows that this one's lie no farther away than they do.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double BoundFromLastTarget(Point at, int leftOut)
    {
        if (found.Count < wanted)
            return squaredRadius;

        double farthest = 0;
        var points = tree.Points;
        foreach (int index in found.Indices)
        {
            if (index == leftOut)
                return squaredRadius;
            farthest = double.MaxNative(farthest, (points[index] - at).SquaredLength);
        }
        return double.MinNative(squaredRadius, farthest * Candidates.TieFactor);
    }

    // Worth it only where the next targets lie close together, as seen from their neighbours.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryFillPool(int target, double reach)
    {
        bool isBounded = reach > 0 && reach < double.PositiveInfinity;
        bool hasTooMany = wanted > MostWantedFromPool && found.Count > MostWantedFromPool;
        if (!isBounded || hasTooMany)
            return false;

        int end = Math.Min(searchTargets.Count, target + RunLength);
        var (middle, spread) = BallAroundTargets(target, end);

        // Far from the samples, the reach changes little from one target to the next.
        double growth = Math.Min(MostReachGrowth * reach, spread);
        double poolRadius = reach + spread + growth + ReachRounding * reach;

        pool ??= new NearbyPool(tree, PoolCapacity);
        if (spread < MostSpread * reach && pool.Fill(middle, poolRadius))
            return true;

        nextFill = end;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Point Middle, double Radius) BallAroundTargets(int start, int end)
    {
        Point middle = default;
        for (int i = start; i < end; i++)
            middle += 1.0 / (end - start) * searchTargets[i];

        double farthest = 0;
        for (int i = start; i < end; i++)
            farthest = double.MaxNative(farthest, (searchTargets[i] - middle).SquaredLength);
        return (middle, Math.Sqrt(farthest));
    }

    private void SearchSectors(int target, int leftOut)
    {
        var at = searchTargets[target];
        var (east, north) = space.Compass(targets[target]);
        found.Clear();
        for (int sector = 0; sector < neighbourhood.Sectors; sector++)
        {
            var wedge = Wedge.Sector(at, east, north, sector, neighbourhood.Sectors);
            SearchTree(at, leftOut, squaredRadius, wedge, inSector);
            found.Append(inSector);
        }
    }

    // Depth first, under a bound on the squared distance that tightens as candidates come in.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SearchTree<TRegion>(Point at, int leftOut, double bound, TRegion region, Candidates candidates)
        where TRegion : struct, ISearchRegion
    {
        var nodes = tree.Nodes;
        var points = tree.Points;
        var stack = pending;
        int crowded = 2 * wanted + SpareCandidates;
        candidates.Clear();

        int depth = 0;
        stack[depth++] = (Node: 0, Distance: 0);
        while (depth > 0)
        {
            var (index, distance) = stack[--depth];
            ref readonly var node = ref nodes[index];
            if (distance > bound || !region.MayReach(node))
                continue;

            if (node.Children != 0)
            {
                // The nearer child goes on top. Where all points are wanted, the first does, to keep their order.
                double first = nodes[node.Children].SquaredDistance(at);
                double second = nodes[node.Children + 1].SquaredDistance(at);
                int nearer = second < first && wanted < points.Count ? 1 : 0;
                double fartherDistance = nearer == 1 ? first : second;
                stack[depth] = (node.Children + 1 - nearer, fartherDistance);
                depth += fartherDistance <= bound ? 1 : 0;
                stack[depth++] = (node.Children + nearer, nearer == 1 ? second : first);
                continue;
            }

            AddLeaf(node, points, at, leftOut, bound, ref region, candidates);
            if (candidates.Count >= crowded)
            {
                double farthest = quota?.KeepNearest(candidates, wanted) ?? candidates.KeepNearestAndTies(wanted);
                bound = double.MinNative(bound, farthest * Candidates.TieFactor);
            }
        }
        quota?.KeepNearest(candidates, wanted);
        candidates.KeepNearest(wanted);
    }

    // Every point is written, and only those that pass are counted: there is no branch to mispredict.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddLeaf<TRegion>(
        in PointTree.Node leaf,
        Points points,
        Point at,
        int leftOut,
        double bound,
        ref TRegion region,
        Candidates candidates
    )
        where TRegion : struct, ISearchRegion
    {
        var (indices, distances) = candidates.Reserve(leaf.End - leaf.Start);
        int count = candidates.Count;
        for (int i = leaf.Start; i < leaf.End; i++)
        {
            var offset = points[i] - at;
            double squared = offset.SquaredLength;
            indices[count] = i;
            distances[count] = squared;
            count += (squared <= bound) & (i != leftOut) & region.Contains(offset) ? 1 : 0;
        }
        candidates.Count = count;
    }
}
