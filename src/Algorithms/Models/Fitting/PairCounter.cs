using System.Numerics;
using System.Runtime.CompilerServices;

namespace Variogrid.Algorithms.Variography;

/// <summary>Visits every pair of samples within the cutoff and in sight, a leaf of the tree against a leaf.</summary>
/// <remarks>
/// After its last lag, each direction has a spare one for the pairs that do not count, so no loop branches.
/// </remarks>
internal sealed class PairCounter(Samples samples, ExperimentalVariogram settings, double cutoff, double width)
{
    /// <summary>A pair exactly on a border belongs to the lag below, whatever rounding makes of its distance.</summary>
    public const double BorderSlack = 1e-9;

    // Likewise, in half turns, a pair exactly on the edge of a direction belongs to it.
    private const double AngleSlack = 1e-10;

    // A fixed number of shares, added in order, keeps the sums the same on any number of threads.
    private const int Shares = 64;

    private const int Root = 0;

    private readonly PointTree tree = new(samples.Points, samples.Keys, LeafPairs.Capacity);
    private readonly int directions = Math.Max(1, settings.Azimuths.Count);
    private readonly int lagCount = Math.Max(1, (int)Math.Ceiling(cutoff / width - BorderSlack));
    private readonly double reach = cutoff + BorderSlack * width;

    // Where the walls are, if there are any.
    private readonly Points? flat = samples.Space.Walls is null ? null : samples.Space.Flatten(samples.Points);

    private int LagsWithSpare => lagCount + 1;

    /// <summary>The sums by direction and then by lag. Without azimuths there is one direction.</summary>
    public PairSums[][] Count(Job job)
    {
        var leaves = Array.FindAll(tree.Nodes.ToArray(), node => node.Children == 0);
        var shares = new PairSums[Shares][];
        job.For(Shares, share => shares[share] = CountShare(share, leaves), "Variogram");

        return [.. Enumerable.Range(0, directions).Select(direction => Total(shares, direction))];
    }

    private PairSums[] CountShare(int share, PointTree.Node[] leaves)
    {
        var sums = new PairSums[directions * LagsWithSpare];
        var pairs = new LeafPairs(samples);
        for (int leaf = share; leaf < leaves.Length; leaf += Shares)
            Visit(Root, leaves[leaf], pairs, sums);
        return sums;
    }

    private PairSums[] Total(PairSums[][] shares, int direction)
    {
        var total = new PairSums[lagCount];
        foreach (var share in shares)
        {
            for (int lag = 0; lag < lagCount; lag++)
            {
                var part = share[direction * LagsWithSpare + lag];
                total[lag].Add(part.Pairs, part.Distance, part.Difference);
            }
        }
        return total;
    }

    /// <summary>Pairs a leaf's samples with the earlier samples under a node, so that each pair is met once.</summary>
    private void Visit(int index, in PointTree.Node leaf, LeafPairs pairs, PairSums[] sums)
    {
        ref readonly var node = ref tree.Nodes[index];
        if (node.Start > leaf.Start || node.SquaredDistance(leaf) > reach * reach)
            return;

        if (node.Children == 0)
        {
            PairLeaves(leaf, node, pairs, sums);
            return;
        }
        Visit(node.Children, leaf, pairs, sums);
        Visit(node.Children + 1, leaf, pairs, sums);
    }

    private void PairLeaves(in PointTree.Node leaf, in PointTree.Node other, LeafPairs pairs, PairSums[] sums)
    {
        pairs.Load(other.Start, other.End);
        for (int i = leaf.Start; i < leaf.End; i++)
        {
            var at = samples.Points[i];
            if (other.SquaredDistance(at) > reach * reach)
                continue;

            int earlier = Math.Min(other.End, i) - other.Start;
            Measure(at, samples.Values[i], pairs, earlier);
            if (flat is not null)
                KeepInSight(flat, i, other.Start, pairs.Lag.Scalars()[..earlier]);
            if (settings.Dip is 0 or Lag.Upright)
                KeepLevelOrVertical(at, pairs, earlier);
            if (settings.Azimuths.Count == 0)
                pairs.AddTo(sums, pairs.Lag, earlier);
            for (int direction = 0; direction < settings.Azimuths.Count; direction++)
            {
                if (settings.Dip is double dip and not 0)
                    KeepCone(at, settings.Azimuths[direction], dip, pairs, earlier);
                else
                    KeepDirection(at, settings.Azimuths[direction], pairs, earlier);
                pairs.AddTo(sums.AsSpan(direction * LagsWithSpare), pairs.DirectedLag, earlier);
            }
        }
    }

    /// <summary>
    /// Finds the distance, lag and difference between one sample and each of the first few of a leaf.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure(Point at, double value, LeafPairs pairs, int count)
    {
        LanePoint origin = at;
        var points = pairs.Points.First(LagBuffer.Groups(count));
        var perWidth = new Lanes(1 / width);
        var slack = new Lanes(BorderSlack);
        var farthest = new Lanes(reach);
        var spareLag = new Lanes(lagCount);
        var ownValue = new Lanes(value);
        bool isRobust = settings.Estimator == Estimator.CressieHawkins;

        for (int group = 0; group < points.X.Length; group++)
        {
            var dx = points.X[group] - origin.X;
            var dy = points.Y[group] - origin.Y;
            var dz = points.Z.IsEmpty ? Lanes.Zero : points.Z[group] - origin.Z;
            var distance = Vector.SquareRoot(dx * dx + dy * dy + dz * dz);

            // The absolute value keeps a distance within the slack of 0 in the first lag.
            var widths = Vector.Abs(distance * perWidth - slack);
            var lag = Vector.Floor(Vector.MinNative(widths, spareLag));
            var tooFar = Vector.GreaterThan(distance, farthest);
            var difference = pairs.Values[group] - ownValue;

            pairs.Distance[group] = distance;
            pairs.Lag[group] = Vector.ConditionalSelect(tooFar, spareLag, lag);
            pairs.Difference[group] = isRobust ? Vector.SquareRoot(Vector.Abs(difference)) : difference * difference;
        }
    }

    private void KeepInSight(Points places, int sample, int firstOther, Span<double> lags)
    {
        var walls = samples.Space.Walls!;
        for (int j = 0; j < lags.Length; j++)
        {
            if (lags[j] < lagCount && walls.SeparateFlat(places[sample], places[firstOther + j]))
                lags[j] = lagCount;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepLevelOrVertical(Point at, LeafPairs pairs, int count)
    {
        var (sinTolerance, cosTolerance) = double.SinCosPi(settings.DipTolerance / 180);
        var heights = pairs.Points.First(LagBuffer.Groups(count)).Z;
        var ownHeight = new Lanes(at.Z);
        var spareLag = new Lanes(lagCount);
        bool isLevel = settings.Dip == 0;

        for (int group = 0; group < heights.Length; group++)
        {
            var rise = Vector.Abs(heights[group] - ownHeight);
            var outside = isLevel
                ? Vector.GreaterThan(rise, sinTolerance * pairs.Distance[group])
                : Vector.LessThan(rise, cosTolerance * pairs.Distance[group]);
            pairs.Lag[group] = Vector.ConditionalSelect(outside, spareLag, pairs.Lag[group]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepCone(Point at, double azimuth, double dip, LeafPairs pairs, int count)
    {
        var (sin, cos) = double.SinCosPi(azimuth / 180);
        var (down, level) = double.SinCosPi(dip / 180);
        LanePoint origin = at;
        LanePoint axis = new Point(level * sin, level * cos, -down);
        double cosTolerance = double.CosPi(settings.DipTolerance / 180);
        var points = pairs.Points.First(LagBuffer.Groups(count));
        var spareLag = new Lanes(lagCount);

        for (int group = 0; group < points.X.Length; group++)
        {
            var dx = points.X[group] - origin.X;
            var dy = points.Y[group] - origin.Y;
            var dz = points.Z[group] - origin.Z;
            var forwards = Vector.Abs(dx * axis.X + dy * axis.Y + dz * axis.Z);
            var outside = Vector.LessThan(forwards, cosTolerance * pairs.Distance[group]);
            pairs.DirectedLag[group] = Vector.ConditionalSelect(outside, spareLag, pairs.Lag[group]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepDirection(Point at, double azimuth, LeafPairs pairs, int count)
    {
        var (east, north) = samples.Space.Compass(at);
        var (sin, cos) = double.SinCosPi(azimuth / 180);
        LanePoint origin = at;
        LanePoint along = sin * east + cos * north;
        LanePoint across = cos * east - sin * north;
        var (sinTolerance, cosTolerance) = double.SinCosPi(settings.AngleTolerance / 180 + AngleSlack);
        var points = pairs.Points.First(LagBuffer.Groups(count));
        var spareLag = new Lanes(lagCount);

        for (int group = 0; group < points.X.Length; group++)
        {
            var dx = points.X[group] - origin.X;
            var dy = points.Y[group] - origin.Y;
            var dz = points.Z.IsEmpty ? Lanes.Zero : points.Z[group] - origin.Z;
            var sideways = Vector.Abs(dx * across.X + dy * across.Y + dz * across.Z);
            var forwards = Vector.Abs(dx * along.X + dy * along.Y + dz * along.Z);

            // Compares the tangents of the pair's angle and of the tolerance, without dividing.
            var outside = Vector.GreaterThan(sideways * cosTolerance, forwards * sinTolerance);
            pairs.DirectedLag[group] = Vector.ConditionalSelect(outside, spareLag, pairs.Lag[group]);
        }
    }
}
