using System.Runtime.CompilerServices;
using Variogrid.Algorithms.Variography;
using Node = Variogrid.Algorithms.Search.PointTree.Node;

namespace Variogrid.Algorithms.Search;

/// <summary>
/// Chooses the samples that say most about a box or a point: near ones densely, and far ones ever more thinly. The
/// nearest alone may all lie on one track, or on one shore of a gap, and say the same thing.
/// </summary>
/// <remarks>
/// The samples are divided into groups, each of which gives one. The group that looks largest from the box is halved
/// until there are enough, so the choice is even in space however uneven the sampling. Threads may share a search.
/// </remarks>
internal sealed class MultiscaleSearch
{
    // Groups below a leaf are measured when they are needed, so larger leaves save memory and cost time.
    private const int LeafSize = 16;

    // Targets lie within a box, not on its edge. This share of its diagonal is added to every distance from it.
    private const double Inset = 0.15;

    // So many of a group's samples are tried for the nearest. A large group is far, and any from its near side will do.
    private const int Probes = 16;

    private const int None = -1;

    private readonly PointTree tree;

    // In a volume, the sample that each of the tree's points is.
    private readonly int[]? order;

    public MultiscaleSearch(Places places, Anisotropy? metric)
    {
        Frame = new SearchFrame(places.Space, metric);
        var points = Frame.From(places.Points);
        order = places.Space.IsVolume ? MedianOrder.Of(points) : null;
        tree = order is null
            ? new PointTree(points, places.Keys, LeafSize)
            : new PointTree(points.Take(order), keys: new ulong[order.Length], LeafSize);
    }

    /// <summary>The coordinates of every box here.</summary>
    public SearchFrame Frame { get; }

    /// <summary>The box around all the samples.</summary>
    public Cuboid Bounds => new(tree.Nodes[0].Low, tree.Nodes[0].High);

    public bool HasDepth => tree.Points.Z is not null;

    /// <summary>So many samples for a point, or all that there are, in ascending order.</summary>
    /// <param name="point">In the space's own frame, as <see cref="Places.Points"/> are.</param>
    /// <param name="count">How many are wanted.</param>
    /// <param name="isExcluded">Says which samples may not be chosen.</param>
    public int[] Around(Point point, int count, Func<int, bool>? isExcluded = null)
    {
        var at = Frame.From(point);
        return Around(new Cuboid(at, at), count, isExcluded);
    }

    /// <summary>All the samples in a box, and others until there are so many, in ascending order.</summary>
    public int[] Around(Cuboid box, int count, Func<int, bool>? isExcluded = null)
    {
        if (order is null)
            return InTree(box, count, isExcluded);

        int[] samples = order.Take(InTree(box, count, isExcluded is null ? null : point => isExcluded(order[point])));
        Array.Sort(samples);
        return samples;
    }

    /// <summary>How many samples are in a box; counting stops at <paramref name="most"/>.</summary>
    public int CountWithin(Cuboid box, int most)
    {
        var found = new List<int>(most);
        AddWithin(box, node: 0, found, most);
        return found.Count;
    }

    private int[] InTree(Cuboid box, int count, Func<int, bool>? isExcluded)
    {
        var chosen = new List<int>(count);
        AddWithin(box, node: 0, chosen, most: int.MaxValue);
        if (isExcluded is not null)
            chosen.RemoveAll(sample => isExcluded(sample));
        if (chosen.Count < count)
            new Groups(tree, box, isExcluded).AddOutside(count - chosen.Count, chosen);

        chosen.Sort();
        return [.. chosen];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddWithin(in Cuboid box, int node, List<int> found, int most)
    {
        ref readonly var group = ref tree.Nodes[node];
        if (found.Count == most || !box.Intersects(group))
            return;

        if (group.Children != 0)
        {
            AddWithin(box, group.Children, found, most);
            AddWithin(box, group.Children + 1, found, most);
            return;
        }

        for (int sample = group.Start; sample < group.End && found.Count < most; sample++)
        {
            if (box.Contains(tree.Points[sample]))
                found.Add(sample);
        }
    }

    /// <summary>The groups of one search, each with a sample outside the box that stands for it.</summary>
    private sealed class Groups(PointTree tree, Cuboid box, Func<int, bool>? isExcluded)
    {
        private readonly Node from = new(box.Low, box.High, Start: 0, End: 0, Children: 0);
        private readonly Point centre = box.Centre;
        private readonly double inset = Inset * box.Size.Length;
        private readonly PriorityQueue<Group, double> largestFirst = new();

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void AddOutside(int count, List<int> chosen)
        {
            int wanted = chosen.Count + count;
            Offer(tree.Nodes[0], chosen);
            while (chosen.Count + largestFirst.Count < wanted && largestFirst.TryDequeue(out var group, out _))
                Halve(group, chosen);

            foreach (var (group, _) in largestFirst.UnorderedItems)
                chosen.Add(group.Sample);
        }

        private void Halve(Group group, List<int> chosen)
        {
            if (group.Children != 0)
            {
                Offer(tree.Nodes[group.Children], chosen);
                Offer(tree.Nodes[group.Children + 1], chosen);
                return;
            }

            int middle = (group.Start + group.End) / 2;
            Offer(tree.Leaf(group.Start, middle), chosen);
            Offer(tree.Leaf(middle, group.End), chosen);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Offer(in Node group, List<int> chosen)
        {
            int sample = box.Contains(group) ? None : SampleOf(group);
            if (sample == None)
                return;

            if (group.End - group.Start == 1)
                chosen.Add(sample);
            else
                largestFirst.Enqueue(new Group(group.Start, group.End, group.Children, sample), -ApparentSize(group));
        }

        // Over the plain distance, each doubling of it would get as many samples as the last, and too few would be
        // near. Over its power of 1.5, each gets half as many. A point has no samples within it, so it needs the
        // nearest still more, and takes the square.
        private double ApparentSize(in Node group)
        {
            double size = (group.High - group.Low).Length;
            double distance = inset + Math.Sqrt(group.SquaredDistance(from));
            return size / (distance * (inset > 0 ? Math.Sqrt(distance) : distance));
        }

        // A box takes the side of a group that faces it, so that boxes across a gap all see the same shore.
        private int SampleOf(in Node group)
        {
            int facing = inset > 0 ? NearestProbeOf(group) : None;
            return facing == None ? MiddleOf(group) : facing;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private int NearestProbeOf(in Node group)
        {
            int nearest = None;
            double least = double.PositiveInfinity;
            int stride = Math.Max(1, (group.End - group.Start) / Probes);
            for (int sample = group.Start; sample < group.End; sample += stride)
            {
                double squaredDistance = (tree.Points[sample] - centre).SquaredLength;
                if (squaredDistance < least && IsEligible(sample))
                    (nearest, least) = (sample, squaredDistance);
            }
            return nearest;
        }

        // The middle of a run along the Hilbert curve is near the middle of its samples.
        private int MiddleOf(in Node group)
        {
            int middle = (group.Start + group.End) / 2;
            for (int sample = middle; sample < group.End; sample++)
            {
                if (IsEligible(sample))
                    return sample;
            }
            for (int sample = middle - 1; sample >= group.Start; sample--)
            {
                if (IsEligible(sample))
                    return sample;
            }
            return None;
        }

        private bool IsEligible(int sample) => !box.Contains(tree.Points[sample]) && isExcluded?.Invoke(sample) != true;

        private readonly record struct Group(int Start, int End, int Children, int Sample);
    }
}
