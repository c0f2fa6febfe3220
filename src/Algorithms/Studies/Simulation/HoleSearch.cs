using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Simulation;

/// <summary>
/// Chooses the neighbours of nodes in a volume. Samples lie far closer along a hole than holes lie to each other, so
/// the nearest alone would all come from one hole, and hide the other holes and the nodes. So each hole has a quota,
/// which is spread along it. Samples that lie in no holes are simply the nearest.
/// </summary>
internal sealed class HoleSearch
{
    // A full neighbourhood then holds at least three holes, or nodes in their place: enough to surround a node.
    private const int FewestHoles = 3;

    // Over the number of neighbours, this is the share of its distance from the node by which a sample must stand
    // apart from the others of its hole. With 24 that is a quarter, within which two samples say nearly the same.
    private const double Apartness = 6;

    // Each tier keeps one in so many of the last one's samples along every hole, and so reaches farther.
    private const int Thinning = 4;

    // Enough to repay the finders' set-up.
    private const int NodesPerBatch = 2048;

    private readonly Points points;
    private readonly Points isotropic;
    private readonly int wanted;
    private readonly int[] holeAt;
    private readonly List<(int[] Members, NeighbourIndex Index)> tiers = [];

    /// <param name="all">The samples and the nodes.</param>
    /// <param name="ofSample">The place of each sample.</param>
    /// <param name="holes">The hole of each sample.</param>
    /// <param name="wanted">How many neighbours a node gets.</param>
    /// <param name="metric">The anisotropy in which they are nearest.</param>
    public HoleSearch(Places all, int[] ofSample, int[] holes, int wanted, Anisotropy? metric)
    {
        this.wanted = wanted;
        points = all.Points;
        isotropic = metric?.Apply(points) ?? points;
        holeAt = new int[all.Count];
        foreach (var (place, hole) in ofSample.Zip(holes))
            holeAt[place] = hole;

        int[][] runs = [.. ofSample.Distinct().GroupBy(place => holeAt[place]).Select(AlongHole)];
        while (true)
        {
            int[] members = [.. runs.SelectMany(run => run).Order()];
            tiers.Add((members, new NeighbourIndex(all.Take(members), new Neighbourhood { Count = wanted }, metric)));
            if (members.Length == runs.Length || members.Length <= wanted)
                break;
            runs = Array.ConvertAll(runs, run => run.Chunk(Thinning).Select(part => part[part.Length / 2]).ToArray());
        }
    }

    /// <summary>Each sample's hole. Where too few make a pattern, those above one another still count as one.</summary>
    public static int[] HolesOf(Places samples)
    {
        if ((samples.Lines ?? Holes.Of(samples)) is { } holes)
            return holes;

        // The samples' order has made those of an upright hole consecutive.
        var (x, y) = (samples.Sites.X, samples.Sites.Y);
        var upright = new int[samples.Count];
        for (int i = 1; i < upright.Length; i++)
            upright[i] = x[i] == x[i - 1] && y[i] == y[i - 1] ? upright[i - 1] : i;
        return upright;
    }

    /// <summary>The neighbours of each node, from among the samples and its rivals.</summary>
    /// <param name="nodes">Their places, ascending.</param>
    /// <param name="rivals">For each, other nodes that may be its neighbours; null if none may.</param>
    /// <param name="job">Supplies threads.</param>
    public int[][] Around(int[] nodes, int[][]? rivals, Job job)
    {
        var found = new int[nodes.Length][];
        job.ForRanges(nodes.Length, NodesPerBatch, (start, end) =>
        {
            var choice = new Choice(this, nodes[start..end]);
            for (int i = start; i < end; i++)
                found[i] = choice.For(i - start, rivals?[i] ?? []);
        });
        return found;
    }

    // By the coordinate that changes most, since a hole may be level.
    private int[] AlongHole(IEnumerable<int> hole)
    {
        int[] run = [.. hole];
        double[][] axes = [isotropic.X, isotropic.Y, isotropic.Z!];
        var longest = axes.MaxBy(axis => run.Max(place => axis[place]) - run.Min(place => axis[place]))!;
        return [.. run.OrderBy(place => longest[place])];
    }

    private double SquaredDistance(int from, int to) => (isotropic[from] - isotropic[to]).SquaredLength;

    /// <summary>One thread's search, for one node after another.</summary>
    private sealed class Choice(HoleSearch search, int[] nodes)
    {
        private readonly int quota = Math.Max(1, search.wanted / FewestHoles);
        private readonly double squaredApartness = Math.Pow(Math.Min(1, Apartness / search.wanted), 2);
        private readonly Points targets = search.points.Take(nodes);
        private readonly NeighbourFinder?[] finders = new NeighbourFinder?[search.tiers.Count];

        // Nearest first.
        private readonly List<Candidate> chosen = [];
        private readonly List<Candidate> offered = [];

        private readonly List<int> samplesTaken = [];
        private readonly List<int> passedOver = [];

        /// <summary>The squared distance within which a candidate is still of use.</summary>
        private double Reach => chosen.Count < search.wanted ? double.PositiveInfinity : chosen[^1].SquaredDistance;

        public int[] For(int target, int[] rivals)
        {
            chosen.Clear();
            samplesTaken.Clear();
            passedOver.Clear();
            foreach (int rival in rivals)
                Keep(new Candidate(search.SquaredDistance(nodes[target], rival), rival));

            for (int tier = 0; tier < finders.Length; tier++)
            {
                if (OfferNearest(tier, target) >= Reach)
                    break;
            }

            // A small survey may have nothing else to fill the room.
            var spare = passedOver.Distinct().Take(search.wanted - chosen.Count);
            return [.. chosen.Select(candidate => candidate.Place), .. spare];
        }

        /// <summary>Returns the squared distance up to which the tier has been searched.</summary>
        private double OfferNearest(int tier, int target)
        {
            var (members, index) = search.tiers[tier];
            var finder = finders[tier] ??= index.FinderFor(targets);
            var nearest = finder.Find(target);

            double reach = Reach;
            double farthest = 0;
            offered.Clear();
            for (int k = 0; k < nearest.Length; k++)
            {
                double squaredDistance = finder.SquaredDistances[k];
                farthest = Math.Max(farthest, squaredDistance);
                if (squaredDistance < reach)
                    offered.Add(new Candidate(squaredDistance, members[nearest[k]]));
            }

            offered.Sort();
            foreach (var sample in offered)
                Offer(sample);
            return farthest;
        }

        private void Offer(Candidate sample)
        {
            int fellows = 0;
            bool isCrowded = false;
            foreach (int taken in samplesTaken)
            {
                if (taken == sample.Place)
                    return;
                if (search.holeAt[taken] != search.holeAt[sample.Place])
                    continue;

                fellows++;
                isCrowded |= search.SquaredDistance(taken, sample.Place) < squaredApartness * sample.SquaredDistance;
            }

            if (isCrowded || fellows >= quota)
            {
                passedOver.Add(sample.Place);
                return;
            }
            samplesTaken.Add(sample.Place);
            Keep(sample);
        }

        private void Keep(Candidate candidate)
        {
            chosen.Insert(~chosen.BinarySearch(candidate), candidate);
            if (chosen.Count > search.wanted)
                chosen.RemoveAt(search.wanted);
        }
    }

    private readonly record struct Candidate(double SquaredDistance, int Place) : IComparable<Candidate>
    {
        public int CompareTo(Candidate other) =>
            SquaredDistance == other.SquaredDistance
                ? Place.CompareTo(other.Place)
                : SquaredDistance.CompareTo(other.SquaredDistance);
    }
}
