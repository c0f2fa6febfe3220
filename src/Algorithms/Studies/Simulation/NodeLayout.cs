using Variogrid.Algorithms.Composition;
using Variogrid.Algorithms.Regions;

namespace Variogrid.Algorithms.Simulation;

/// <summary>
/// Which targets are simulated, and the way back from those nodes to the targets. The targets are the cells of a grid,
/// and then a row for each point or polygon. One is a node if it has a position, lies in any mask and has its
/// covariates.
/// </summary>
internal sealed class NodeLayout
{
    private const int NoNode = -1;

    private readonly int[] nodeOfTarget;
    private readonly int cellCount;

    private NodeLayout(Sites sites, int[] nodeOfTarget, int cellCount)
    {
        Sites = sites;
        this.nodeOfTarget = nodeOfTarget;
        this.cellCount = cellCount;
    }

    /// <summary>The nodes, with their covariates.</summary>
    public Sites Sites { get; }

    /// <summary>So many of the first nodes are cells, and the others are rows.</summary>
    public int CellNodeCount => cellCount - nodeOfTarget.AsSpan(..cellCount).Count(NoNode);

    /// <summary>The row of each node that is one.</summary>
    public int[] Rows =>
        Arrays.IndicesWhere(nodeOfTarget.Length - cellCount, row => nodeOfTarget[cellCount + row] != NoNode);

    /// <summary>The nodes among a grid's cells and some points.</summary>
    /// <param name="grid">The cells, if any are wanted.</param>
    /// <param name="points">They may bring covariates of their own only where there is no grid.</param>
    /// <param name="mask">Targets outside it are left out.</param>
    /// <param name="covariates">What each node needs.</param>
    /// <param name="job">Hears of the targets that lack a covariate.</param>
    public static NodeLayout Of(Grid? grid, Sites points, Polygons? mask, TargetCovariates covariates, Job job) =>
        Among(grid, points, isWanted: _ => true, mask, covariates, job);

    /// <summary>Only the nodes that represent some polygons, where the rest of their grid is not wanted.</summary>
    public static NodeLayout Within(PolygonCells polygons, Polygons? mask, TargetCovariates covariates, Job job)
    {
        int cellCount = polygons.Grid.Columns * polygons.Grid.Rows;
        var inPolygons = polygons.Cells.SelectMany(cells => cells).ToHashSet();
        bool IsWanted(int target) => target >= cellCount || inPolygons.Contains(target);

        return Among(polygons.Grid, polygons.StandIns, IsWanted, mask, covariates, job);
    }

    public static void RequireWithinLimits(Grid grid)
    {
        if ((long)grid.Columns * grid.Rows > Limits.Rows)
        {
            throw new InputException(
                $"A simulated grid can have {Wording.Count(Limits.Rows, "cell")} at most. Give a larger --cell-size."
            );
        }
    }

    /// <summary>The nodes of each polygon. The layout must be of their grid and their stand-ins.</summary>
    public int[][] NodesOf(PolygonCells polygons)
    {
        var nodes = new int[polygons.Cells.Length][];
        for (int row = 0; row < nodes.Length; row++)
        {
            int[] targets = polygons.Cells[row].Length > 0 ? polygons.Cells[row] : [cellCount + row];
            nodes[row] = Array.FindAll(nodeOfTarget.Take(targets), node => node != NoNode);
        }
        return nodes;
    }

    /// <summary>Values at the nodes, as the grid's cells; NaN at a cell that is no node.</summary>
    public double[] AtCells(double[] values) => AtTargets(..cellCount, values);

    /// <summary>Values at the nodes, as the rows; NaN at a row that is no node.</summary>
    public double[] AtRows(double[] values) => AtTargets(cellCount.., values);

    private static NodeLayout Among(
        Grid? grid,
        Sites rows,
        Func<int, bool> isWanted,
        Polygons? mask,
        TargetCovariates covariates,
        Job job
    )
    {
        var targets = CellsAndRows(grid, rows);
        var partOfMask = mask?.Locate(targets);
        bool HasPosition(int target) => !double.IsNaN(targets.X[target] + targets.Y[target]);
        bool IsInMask(int target) => partOfMask is null || partOfMask[target] >= 0;
        int[] placed = Arrays.IndicesWhere(targets.Count, i => HasPosition(i) && IsInMask(i) && isWanted(i));

        var completed = covariates.Completed(Some(targets, placed));
        int[] usable = covariates.Usable(completed, job);
        job.ReportTallies();

        var nodeOfTarget = new int[targets.Count];
        Array.Fill(nodeOfTarget, NoNode);
        for (int node = 0; node < usable.Length; node++)
            nodeOfTarget[placed[usable[node]]] = node;
        return new NodeLayout(Some(completed, usable), nodeOfTarget, cellCount: targets.Count - rows.Count);
    }

    private static Sites CellsAndRows(Grid? grid, Sites rows)
    {
        if (grid is null)
            return rows;

        RequireWithinLimits(grid);
        var cells = grid.Centres();
        return new Sites([.. cells.X, .. rows.X], [.. cells.Y, .. rows.Y]);
    }

    // Most often all are kept, and millions need not be copied.
    private static Sites Some(Sites sites, int[] kept) => kept.Length == sites.Count ? sites : sites.Take(kept);

    private double[] AtTargets(Range targets, double[] values) =>
        Array.ConvertAll(nodeOfTarget[targets], node => node == NoNode ? double.NaN : values[node]);
}
