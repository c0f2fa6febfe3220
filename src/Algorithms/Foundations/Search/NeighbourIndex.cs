using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Search;

/// <summary>Places indexed for one neighbourhood. Threads share the index, and each takes its own finder.</summary>
internal sealed class NeighbourIndex(Places places, Neighbourhood neighbourhood, Anisotropy? metric = null)
{
    // Larger leaves mean more distances to measure; smaller ones, more nodes to visit and branches to mispredict.
    private const int LeafSize = 24;

    private readonly PointTree tree = new(metric?.Apply(places.Points) ?? places.Points, places.Keys, LeafSize);

    // Null unless the neighbourhood limits what a hole gives.
    private readonly (int[] OfSample, int[] Sizes)? holes = neighbourhood.PerHole is null ? null : HolesOf(places);

    /// <summary>Finds the sample, if any, that lies at a target.</summary>
    public static NeighbourIndex ForCoincidence(Places places)
    {
        double resolution = Math.Sqrt(places.Space.SquaredResolution);
        return new NeighbourIndex(places, new Neighbourhood { Count = 1, Radius = resolution });
    }

    public NeighbourFinder FinderFor(Points targets)
    {
        var quota = holes is var (ofSample, sizes)
            ? new HoleQuota(ofSample, sizes, neighbourhood.PerHole!.Value)
            : null;
        return new NeighbourFinder(tree, neighbourhood, places.Space, targets, metric, quota);
    }

    // Holes are numbered in the order of their first samples, which is also that of the counts.
    private static (int[], int[])? HolesOf(Places places) =>
        places.Space.IsVolume && Holes.Of(places) is { } holes
            ? (holes, [.. holes.CountBy(hole => hole).Select(hole => hole.Value)])
            : null;
}
