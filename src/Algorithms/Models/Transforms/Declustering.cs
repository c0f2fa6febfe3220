namespace Variogrid.Algorithms.Transforms;

/// <summary>
/// Cell declustering: samples that share a cell share its weight, so that a cluster does not pass for much of the area.
/// </summary>
internal static class Declustering
{
    // The weights are averaged over grids shifted in this many steps each way, as one grid's borders are arbitrary.
    private const int Shifts = 4;

    // No simple fraction of a step, so that no border runs along a row of regularly spaced samples.
    private const double FirstShift = 0.37;

    // Evenly spread samples then lie about four to a cell, so that a sparse area shows as well as a dense one.
    private const double CellOverSpacing = 2;

    /// <summary>Weights with a mean of 1.</summary>
    /// <param name="places">What is weighted.</param>
    /// <param name="cellSize">
    /// 0 for equal weights; null for twice the spacing that the samples would have if they were even.
    /// </param>
    public static double[] Weights(Places places, double? cellSize)
    {
        var flat = places.Space.Flatten(places.Points);
        var box = Box.Around(flat.X, flat.Y);
        double inPlan = CountInPlan(places);
        double size = cellSize ?? CellOverSpacing * EvenSpacing(box, inPlan);
        if (!(size > 0))
            return Arrays.Filled(places.Count, 1);

        double[] across = Array.ConvertAll(flat.X, x => (x - box.MinX) / size);
        double[] up = Array.ConvertAll(flat.Y, y => (y - box.MinY) / size);
        double[] heights = HeightsInCells(places, perHole: places.Count / inPlan);
        var weights = new double[places.Count];
        for (int stepY = 0; stepY < Shifts; stepY++)
        {
            for (int stepX = 0; stepX < Shifts; stepX++)
                AddGrid(
                    CellNumbers(across, stepX),
                    CellNumbers(up, stepY),
                    CellNumbers(heights, (stepX + stepY) % Shifts),
                    weights
                );
        }
        return weights;
    }

    // The holes of a volume. Samples that are scattered through one count as if they filled a cube evenly.
    private static double CountInPlan(Places places)
    {
        if (!places.Space.IsVolume)
            return places.Count;
        return Holes.Of(places) is { } holes ? holes.Max() + 1 : Math.Pow(places.Count, 2.0 / 3);
    }

    // In cells of the map alone, a shallow hole would weigh as much as a deep one, and dense topsoil samples too much.
    private static double[] HeightsInCells(Places places, double perHole)
    {
        if (places.Sites.Z is not { } heights)
            return new double[places.Count];

        var (low, high) = heights.Range();
        double thickness = CellOverSpacing * (high - low) / perHole;
        return Array.ConvertAll(heights, height => thickness > 0 ? (height - low) / thickness : 0);
    }

    // Samples along a line have a box without area, and are spaced by its length.
    private static double EvenSpacing(Box box, double count)
    {
        double overArea = Math.Sqrt(box.Width * box.Height / count);
        double alongLine = (box.Width + box.Height) / count;
        return Math.Max(overArea, alongLine);
    }

    private static long[] CellNumbers(double[] positionsInCells, int step)
    {
        double shift = (step + FirstShift) / Shifts;
        return Array.ConvertAll(positionsInCells, position => (long)(position + shift));
    }

    /// <summary>Shares one grid's weight equally among its occupied cells, and each cell's among its samples.</summary>
    private static void AddGrid(long[] columns, long[] rows, long[] layers, double[] weights)
    {
        var cells = columns.Zip(rows, layers).ToArray();
        var samplesInCell = cells.CountBy(cell => cell).ToDictionary();

        double gridWeight = (double)weights.Length / (Shifts * Shifts);
        double cellWeight = gridWeight / samplesInCell.Count;
        for (int i = 0; i < weights.Length; i++)
            weights[i] += cellWeight / samplesInCell[cells[i]];
    }
}
