namespace Variogrid.Algorithms.Search;

/// <summary>
/// An order of points in which each half, quarter and so on is a compact box. The samples' own order follows the map
/// alone, so in a volume its runs are tall, thin columns.
/// </summary>
internal static class MedianOrder
{
    public static int[] Of(Points points)
    {
        int[] order = Arrays.Indices(points.Count);
        Halve(points, order, new double[points.Count]);
        return order;
    }

    // Across the longest side. A tree without keys splits each run in the middle too.
    private static void Halve(Points points, Span<int> run, Span<double> scratch)
    {
        if (run.Length <= 2)
            return;

        double[] longest = points.X;
        double longestSide = -1;
        foreach (var axis in (ReadOnlySpan<double[]>)[points.X, points.Y, points.Z!])
        {
            double side = SideOf(axis, run);
            if (side > longestSide)
                (longest, longestSide) = (axis, side);
        }

        for (int i = 0; i < run.Length; i++)
            scratch[i] = longest[run[i]];
        scratch[..run.Length].Sort(run);
        Halve(points, run[..(run.Length / 2)], scratch);
        Halve(points, run[(run.Length / 2)..], scratch);
    }

    private static double SideOf(double[] axis, ReadOnlySpan<int> run)
    {
        var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (int point in run)
            (low, high) = (Math.Min(low, axis[point]), Math.Max(high, axis[point]));
        return high - low;
    }
}
