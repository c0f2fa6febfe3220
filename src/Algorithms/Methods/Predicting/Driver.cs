using Variogrid.Algorithms.Dates;
using Variogrid.Algorithms.Predicting;
using Variogrid.Algorithms.Regions;

namespace Variogrid.Algorithms.Driving;

/// <summary>Takes a surface over any number of targets, supplying batches, threads, masks and progress.</summary>
public static class Driver
{
    /// <summary>Grids are delivered in tiles of this many cells a side, less at the right and bottom edges.</summary>
    public const int TileSize = 256;

    // Batches are multiples of this, which fills whole panels and whole groups of lanes.
    private const int SmallestBatch = 2 * Panel.Width;

    // As many cells as a strip of a tile: enough to repay a batch's set-up, and few enough to cancel promptly.
    private const int LargestBatch = TileSize * TileDriver.StripRows;

    // Batches differ in cost, so each thread gets several and none waits long for the last.
    private const int BatchesPerThread = 4;

    /// <summary>Predicts at places in any order. A place with a NaN coordinate gets no answer.</summary>
    public static Estimates Predict(
        Surface surface,
        Sites targets,
        bool withVariance,
        Job job,
        string stage = "Predicting",
        Polygons? mask = null
    ) => Drive(surface.Predictor, targets, new Request(withVariance), job, stage, mask);

    /// <summary>Predicts a grid without ever holding it whole.</summary>
    /// <param name="surface">What predicts.</param>
    /// <param name="grid">The cells.</param>
    /// <param name="withVariance">Whether the variance is wanted too.</param>
    /// <param name="onTile">
    /// Takes each tile, row by row within it. Tiles come in about reading order, from several threads at once.
    /// </param>
    /// <param name="job">Supplies threads and takes progress.</param>
    /// <param name="mask">Cells whose centres lie outside it get no answer.</param>
    /// <param name="part">The cells to predict, if not all. Tiles are then counted from its corner.</param>
    public static void PredictTiles(
        Surface surface,
        Grid grid,
        bool withVariance,
        Action<Window, Estimates> onTile,
        Job job,
        Polygons? mask = null,
        Window? part = null
    )
    {
        var area = part ?? new Window(0, 0, grid.Columns, grid.Rows);
        new TileDriver(surface.Predictor, new Request(withVariance), grid, area, mask).Run(onTile, job);
    }

    /// <summary>As <see cref="Predict"/>, for any request.</summary>
    internal static Estimates Drive(
        Predictor predictor,
        Sites targets,
        Request request,
        Job job,
        string stage = "Predicting",
        Polygons? mask = null
    )
    {
        var estimates = new Estimates(targets.Count, request.WithVariance && predictor.HasVariance);
        int[] order = AlongCurve(targets, job);
        int evenShare = order.Length / (BatchesPerThread * job.Threads);
        int batchLength = Math.Clamp(evenShare / SmallestBatch * SmallestBatch, SmallestBatch, LargestBatch);
        void PredictRange(int start, int end)
        {
            var rows = order[start..end];
            new Batch(targets.Take(rows), request.Take(rows), rows).Within(mask).PredictInto(estimates, predictor, job);
        }

        job.ForRanges(order.Length, batchLength, PredictRange, stage);
        job.ReportTallies();
        return estimates;
    }

    /// <summary>
    /// Predicts some samples, each from all the others. The predictor must honour <see cref="Request.LeftOut"/>.
    /// </summary>
    internal static Estimates LeaveOut(Predictor predictor, Places places, int[] samples, Request request, Job job) =>
        Drive(predictor, places.Sites.Take(samples), request with { LeftOut = samples }, job, "Validating");

    /// <summary>The same for every sample.</summary>
    internal static Estimates LeaveEachOut(Predictor predictor, Places places, Request request, Job job) =>
        LeaveOut(predictor, places, Arrays.Indices(places.Count), request, job);

    // The targets that have a position, each near the one before. Those of one date share its systems, so they go
    // together.
    private static int[] AlongCurve(Sites targets, Job job)
    {
        int[] placed = Arrays.IndicesWhere(targets.Count, i =>
            double.IsFinite(targets.X[i] + targets.Y[i] + (targets.Z?[i] ?? 0))
        );
        var sites = placed.Length == targets.Count ? targets : targets.Take(placed);
        int[] order = placed.Take(HilbertCurve.Sort(sites, job).Order);
        return Days.At(targets) is { } days ? [.. order.OrderBy(target => days[target])] : order;
    }
}
