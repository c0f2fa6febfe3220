using Variogrid.Algorithms.Domains;

namespace Variogrid.Algorithms.Automatic;

/// <summary>How far the cells of a map of the samples' box lie from their nearest sample.</summary>
internal static class MapDistances
{
    // Steps that spread points evenly over a square without falling in line with any lattice: the inverse powers of
    // the plastic number.
    private const double StepAcross = 0.7548776662466927;
    private const double StepUp = 0.5698402909980532;

    /// <summary>
    /// For each spacing, the cells' distance of the same rank: the closest samples get the closest cells'.
    /// </summary>
    public static double[] MatchedTo(double[] spacings, Places places)
    {
        var ofCells = Sorted(spacings.Length, places);

        // On a lattice all spacings tie, and the far ranks must not gather in one corner.
        var random = new Random(1);
        int[] byRank = [.. Arrays.Indices(spacings.Length).OrderBy(i => (float)spacings[i]).ThenBy(_ => random.Next())];
        var matched = new double[spacings.Length];
        for (int rank = 0; rank < matched.Length; rank++)
            matched[byRank[rank]] = ofCells[rank];
        return matched;
    }

    private static double[] Sorted(int count, Places places)
    {
        var box = places.Space.BoxAround(places.Sites);
        var x = new double[count];
        var y = new double[count];
        for (int cell = 0; cell < count; cell++)
        {
            x[cell] = box.MinX + box.Width * ((0.5 + cell * StepAcross) % 1);
            y[cell] = box.MinY + box.Height * ((0.5 + cell * StepUp) % 1);
        }

        // In a volume they lie at the heights that were sampled.
        var heights = places.Sites.Z is { } z
            ? Array.ConvertAll(Arrays.Indices(count), cell => z[(int)(z.Length * Arrays.GoldenShare(cell))])
            : null;
        var cells = places.Space.Embed(new Sites(x, y) { Z = heights });
        var finder = new Domain(places).Search(new Neighbourhood { Count = 1 }).FinderFor(cells);
        double ToNearest(int cell) => finder.Find(cell).IsEmpty ? 0 : Math.Sqrt(finder.SquaredDistances[0]);
        return [.. Enumerable.Range(0, count).Select(ToNearest).Order()];
    }
}
