namespace Variogrid.Algorithms.Dates;

/// <summary>The part of a network whose readings make one system.</summary>
/// <param name="Box">In the frame of the network's search. All its samples of a date are read.</param>
/// <param name="Size">How many stations it has, if the box holds fewer.</param>
internal readonly record struct District(Cuboid Box, int Size);

/// <summary>Shares out targets among overlapping districts. A small network is all one.</summary>
internal sealed class Districts
{
    // A cell lies in two or three districts, so up to here one system of all the stations costs no more.
    private const int MostInOne = 160;

    // A district's box holds up to this many stations, and it reaches out for twice as many.
    private const int MostInBox = 40;
    private const int UsualSize = 2 * MostInBox;

    // An area with more stations is judged from a sample of them, which makes its stated error a little too large.
    private const int MostForArea = 400;

    private readonly MultiscaleSearch search;
    private readonly Partition? partition;
    private readonly District whole;

    public Districts(Network network)
    {
        search = network.Search;
        whole = new District(search.Bounds, network.Stations.Count);
        if (network.Stations.Count > MostInOne)
            partition = new Partition(search, MostInBox);
    }

    /// <summary>The districts that have weight at some embedded targets. The weights at each sum to 1.</summary>
    public IEnumerable<(District District, int[] Targets, double[] Weights)> SharesOf(Points targets)
    {
        if (partition is null)
            return [(whole, Arrays.Indices(targets.Count), Arrays.Filled(targets.Count, 1))];
        return partition.SharesOf(targets).Select(share => (Of(share.Cell), share.Targets, share.Weights));
    }

    /// <summary>The one district for an average over some embedded points.</summary>
    public District Around(Points area)
    {
        if (partition is null)
            return whole;

        var (x, y, z) = search.Frame.From(area);
        var (low, high) = (new Point(x.Min(), y.Min(), z?.Min() ?? 0), new Point(x.Max(), y.Max(), z?.Max() ?? 0));
        var box = new Cuboid(low, high);
        var middle = partition.SharesOf(area.Take([area.Count / 2])).MaxBy(share => share.Weights[0])!.Cell;
        if (middle.Support.Contains(low) && middle.Support.Contains(high))
            return Of(middle);

        int within = search.CountWithin(box, MostForArea);
        return new District(within < MostForArea ? box : new Cuboid(box.Centre, box.Centre), within + UsualSize);
    }

    private static District Of(Partition.Cell cell) => new(cell.Support, UsualSize);
}
