using Variogrid.Algorithms.Contours;
using Variogrid.Algorithms.Data;
using Variogrid.Interop.Tables;
using Variogrid.Interop.Vectors;
using Variogrid.Tools.Options;

namespace Variogrid.Tools.Writing;

/// <summary>Gathers the cells of a surface, chooses its levels, and writes its contours and their bands.</summary>
internal sealed class ContourOutputs : IDisposable
{
    // 64 MB with their errors. More cells wait in a file.
    private const long MostCellsInMemory = 4_000_000;

    // A coarser lattice shows in the lines' course. This is half the detail of a default grid, at a quarter of its
    // cost.
    private const int FewestCellsPerSide = 150;

    // Among walls, lines run straight from cell to cell. With so many, each piece is about a millimetre on A4.
    private const int FewestCellsAmongWalls = 250;

    private readonly ToolRun run;
    private readonly Stream store;
    private readonly ContourCells cells;

    public ContourOutputs(ToolRun run, Grid grid, bool hasErrors)
    {
        this.run = run;
        store = (long)grid.Columns * grid.Rows > MostCellsInMemory ? OnDisk(run) : new MemoryStream();
        cells = new ContourCells(grid, hasErrors, store);
    }

    /// <summary>The grid, with its cells divided if they are too coarse to show a surface's shape.</summary>
    public static Grid FineEnough(Grid grid, bool hasWalls)
    {
        int fewest = hasWalls ? FewestCellsAmongWalls : FewestCellsPerSide;

        // Halving puts no centre on round coordinates, where a sample may stand on the spike of its nugget.
        while (Math.Max(grid.Columns, grid.Rows) < fewest)
            grid = new Grid(
                grid.Left,
                grid.Top,
                grid.CellWidth / 2,
                grid.CellHeight / 2,
                grid.Columns * 2,
                grid.Rows * 2
            );
        return grid;
    }

    /// <summary>Writes the contours of a grid that is in memory.</summary>
    public static void Write(
        ToolRun run,
        GridTargets targets,
        Subject subject,
        Grid grid,
        double[] values,
        double[]? standardErrors = null
    )
    {
        using var contours = new ContourOutputs(run, grid, hasErrors: standardErrors is not null);
        contours.cells.Add(new Window(0, 0, grid.Columns, grid.Rows), values, standardErrors);
        contours.Write(targets, subject, beyondMask: null);
    }

    /// <summary>Several threads may add tiles at once.</summary>
    public void Add(Window tile, Estimates estimates) =>
        cells.Add(tile, estimates.Prediction, cells.HasErrors ? Quantity.StandardError.Of(estimates) : null);

    /// <summary>Call this once every tile has been added.</summary>
    public void Write(GridTargets targets, Subject subject, Func<Sites, Estimates>? beyondMask)
    {
        var contourer = new Contourer(cells)
        {
            Mask = targets.MaskShape(cells.Grid.Extent),
            BeyondMask = beyondMask,
            Barriers = MapWalls.Within(cells.Grid.Extent, run.Findings.Samples?.Space),
        };
        var range = contourer.Range(run.Job);
        var levels = ChooseLevels(range, subject);
        run.Facts["contour_levels"] = levels.Values;
        var map = contourer.Trace(levels, run.Job);

        string Title(string what) => $"{subject.Field} {what} ({run.Tool.Name})";
        run.WriteLayer(ContourParameters.Lines, Title("contours"), () => LayerOf(map.Lines(run.Job)), "level");
        run.WriteLayer(ContourParameters.Bands, Title("filled contours"), () => LayerOf(map.Bands(run.Job)), "lower");
    }

    public void Dispose() => store.Dispose();

    private static FileStream OnDisk(ToolRun run) =>
        ScratchFile.Beside((run.Get(ContourParameters.Lines) ?? run.Get(ContourParameters.Bands))!.File);

    private static Layer LayerOf(ContourBand[] bands)
    {
        Column[] columns =
        [
            new NumberColumn("lower", Array.ConvertAll(bands, band => band.Lower)),
            new NumberColumn("upper", Array.ConvertAll(bands, band => band.Upper)),
        ];
        return new Layer("the bands", bands.Length, columns) { Shapes = Shapes.Of(bands.Select(band => band.Shape)) };
    }

    private Layer LayerOf(ContourLine[] lines)
    {
        Review(lines);
        Column[] columns =
        [
            new NumberColumn("level", Array.ConvertAll(lines, line => line.Level)),
            new ValueColumn("inferred", () => [.. lines.Select(line => (object?)line.IsInferred)], ColumnType.Boolean),
        ];
        return new Layer("the contours", lines.Length, columns)
        {
            Shapes = Shapes.Of(lines.Select(line => line.Shape)),
        };
    }

    private ContourLevels ChooseLevels((double Min, double Max) range, Subject subject)
    {
        if (run.Get(ContourParameters.Interval) is double interval)
            return ContourLevels.Every(interval, range);

        var shared = run.Shared?.Levels.GetValueOrDefault(run.Part!.Name.Field);
        if (shared?.Within(range) is { } ofAllDates)
        {
            run.Job.Inform($"The contour levels are {shared.Text}.");
            return ofAllDates;
        }

        var round = cells.RoundLevels(range, leastDatum: subject.Range.Min);
        if (run.Get(ContourParameters.Levels) is { } given)
            return ContourLevels.Given(given, range, loneInterval: round.IntervalNear(given[0]));

        if (round.Values.Length > 0)
            run.Job.Inform($"The contour levels are {string.Join(", ", round.Values.Select(Wording.Exact))}.");
        return round;
    }

    private void Review(ContourLine[] lines)
    {
        var (min, max) = cells.Range;
        if (lines.Length == 0)
        {
            string reason =
                min > max ? "no cell has a value"
                : Wording.Brief(min) == Wording.Brief(max) ? $"the surface is level at {Wording.Brief(min)}"
                : $"the surface runs from {Wording.Brief(min)} to {Wording.Brief(max)}, and passes no level";
            run.Job.Notice($"There are no contours: {reason}.");
        }
        else if (Array.TrueForAll(lines, line => line.IsInferred == true))
        {
            run.Job.Notice(
                "Every contour is inferred: the standard error exceeds half the interval all along them. "
                    + "Firm lines need a larger --contour-interval, or more samples."
            );
        }
    }
}
