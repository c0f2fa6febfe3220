namespace Variogrid.Algorithms.Data;

/// <summary>A north-up raster layout. Values stand at cell centres; row 0 is the top.</summary>
public sealed record Grid(double Left, double Top, double CellWidth, double CellHeight, int Columns, int Rows)
{
    // The bounds of a grid that the user did not size: fine enough to look smooth, and small enough to be quick.
    private const int FewestSensibleCellsPerSide = 300;
    private const int MostSensibleCellsPerSide = 4000;

    // The same where there are dozens of levels, which then make a few million voxels at most. So many cells between
    // neighbouring holes show all that the holes can tell.
    private const int FewestSensibleVoxelsPerSide = 80;
    private const int MostSensibleVoxelsPerSide = 160;
    private const int VoxelsBetweenHoles = 4;

    // The size of grid suggested in place of one that is beyond the limits.
    private const int SuggestedCellsPerSide = 1000;

    // In cells. A place this near a cell's edge is on it: more than rounding moves it, and far less than a map shows.
    private const double EdgeTolerance = 1e-8;

    // In cells. Files that store the same grid with fewer digits differ by less than this.
    private const double MatchTolerance = 1e-3;

    // The slack of a box, in cells: a floor, plus its coordinates' rounding, but never a visible share.
    private const double LeastSlack = 1e-9;
    private const double CoordinateRounding = 1e-15;
    private const double MostSlack = 0.01;

    /// <summary>The outer edges.</summary>
    public Box Extent => new(Left, Top - Rows * CellHeight, Left + Columns * CellWidth, Top);

    /// <summary>The x of the centres in a column.</summary>
    public double X(int column) => Left + (column + 0.5) * CellWidth;

    /// <summary>The y of the centres in a row.</summary>
    public double Y(int row) => Top - (row + 0.5) * CellHeight;

    /// <summary>Starts at the extent's top-left corner and grows right and down to whole cells.</summary>
    /// <exception cref="InputException">The grid would be beyond the limits.</exception>
    public static Grid Anchored(Box extent, double cellSize)
    {
        double slack = Slack(extent, cellSize);
        double columns = Math.Ceiling(extent.Width / cellSize - slack);
        double rows = Math.Ceiling(extent.Height / cellSize - slack);
        return Checked(extent.MinX, extent.MaxY, cellSize, columns, rows);
    }

    /// <summary>Covers the box, with edges at multiples of the cell size.</summary>
    /// <exception cref="InputException">The grid would be beyond the limits.</exception>
    public static Grid Snapped(Box box, double cellSize)
    {
        double slack = Slack(box, cellSize);
        double left = Math.Floor(box.MinX / cellSize + slack);
        double right = Math.Ceiling(box.MaxX / cellSize - slack);
        double bottom = Math.Floor(box.MinY / cellSize + slack);
        double top = Math.Ceiling(box.MaxY / cellSize - slack);
        return Checked(left * cellSize, top * cellSize, cellSize, right - left, top - bottom);
    }

    /// <summary>
    /// A round size that gives a few hundred cells a side, or about one cell per sample where they are denser.
    /// </summary>
    public static double SensibleCellSize(Box box, int sampleCount) =>
        SizeFor(box, Math.Clamp(Math.Sqrt(sampleCount), FewestSensibleCellsPerSide, MostSensibleCellsPerSide));

    /// <summary>The same for the plan of a grid that has many levels.</summary>
    internal static double SensibleVoxelSize(Box box, int holeCount)
    {
        double wanted = VoxelsBetweenHoles * Math.Sqrt(holeCount);
        return SizeFor(box, Math.Clamp(wanted, FewestSensibleVoxelsPerSide, MostSensibleVoxelsPerSide));
    }

    /// <summary>As <see cref="Anchored(Box, double)"/>, with cells that need not be square.</summary>
    internal static Grid Anchored(Box extent, double cellWidth, double cellHeight) =>
        new Grid(extent.MinX, extent.MaxY, cellWidth, cellHeight, 1, 1).Covering(extent);

    /// <summary>As <see cref="Snapped(Box, double)"/>, with cells that need not be square.</summary>
    internal static Grid Snapped(Box box, double cellWidth, double cellHeight) =>
        new Grid(0, 0, cellWidth, cellHeight, 1, 1).Covering(box);

    /// <summary>A place in cells from the top-left corner. Within rounding of the grid's edge, it is on it.</summary>
    internal (double Across, double Down) Position(double x, double y, bool onGlobe)
    {
        double width = Columns * CellWidth;
        if (onGlobe && !(x >= Left && x <= Left + width))
            x = Globe.Wrap(x, west: Left + width / 2 - 180);

        double across = (x - Left) / CellWidth;
        double down = (Top - y) / CellHeight;
        return (SnappedInside(across, Columns), SnappedInside(down, Rows));
    }

    /// <summary>The cell that holds a place; (-1, -1) outside the grid.</summary>
    internal (int Column, int Row) CellAt(double x, double y, bool onGlobe)
    {
        var (across, down) = Position(x, y, onGlobe);
        bool isInside = across >= 0 && across <= Columns && down >= 0 && down <= Rows;
        if (!isInside)
            return (-1, -1);

        int column = Math.Min((int)(across + EdgeTolerance), Columns - 1);
        int row = Math.Min((int)(down + EdgeTolerance), Rows - 1);
        return (column, row);
    }

    /// <summary>Whether both have the same cells, to a thousandth of one.</summary>
    internal bool Matches(Grid other)
    {
        if (Columns != other.Columns || Rows != other.Rows)
            return false;

        double shiftAcross = Math.Abs(Left - other.Left) + Math.Abs(Extent.MaxX - other.Extent.MaxX);
        double shiftDown = Math.Abs(Top - other.Top) + Math.Abs(Extent.MinY - other.Extent.MinY);
        return shiftAcross < MatchTolerance * CellWidth && shiftDown < MatchTolerance * CellHeight;
    }

    /// <summary>The layout of a part of this grid.</summary>
    internal Grid Part(Window window) =>
        this with
        {
            Left = Left + window.Column * CellWidth,
            Top = Top - window.Row * CellHeight,
            Columns = window.Columns,
            Rows = window.Rows,
        };

    /// <summary>The cells of this grid, continued in every direction, that cover a box.</summary>
    internal Grid Covering(Box box)
    {
        double slack = Slack(box, Math.Min(CellWidth, CellHeight));
        double firstColumn = Math.Floor((box.MinX - Left) / CellWidth + slack);
        double endColumn = Math.Ceiling((box.MaxX - Left) / CellWidth - slack);
        double firstRow = Math.Floor((Top - box.MaxY) / CellHeight + slack);
        double endRow = Math.Ceiling((Top - box.MinY) / CellHeight - slack);

        double columns = Math.Max(1, endColumn - firstColumn);
        double rows = Math.Max(1, endRow - firstRow);
        RequireWithinLimits(CellWidth, columns, rows);
        return this with
        {
            Left = Left + firstColumn * CellWidth,
            Top = Top - firstRow * CellHeight,
            Columns = (int)columns,
            Rows = (int)rows,
        };
    }

    /// <summary>The area of a cell in each row; on a globe in square metres.</summary>
    internal double[] RowAreas(Globe? globe)
    {
        if (globe is null)
            return Arrays.Filled(Rows, CellWidth * CellHeight);

        var areas = new double[Rows];
        for (int row = 0; row < Rows; row++)
        {
            double north = Y(row) + CellHeight / 2;
            double south = Y(row) - CellHeight / 2;
            areas[row] = CellWidth * (globe.ZoneArea(north) - globe.ZoneArea(south));
        }
        return areas;
    }

    /// <summary>The cells' centres, row by row from the top.</summary>
    internal Sites Centres()
    {
        var cells = Arrays.Indices(Columns * Rows);
        var x = Array.ConvertAll(cells, cell => X(cell % Columns));
        var y = Array.ConvertAll(cells, cell => Y(cell / Columns));
        return new Sites(x, y);
    }

    internal void RequireWithinLimits() => RequireWithinLimits(CellWidth, Columns, Rows);

    private static double SnappedInside(double position, int end)
    {
        bool isNearlyInside = position > -EdgeTolerance && position < end + EdgeTolerance;
        return isNearlyInside ? Math.Clamp(position, 0, end) : position;
    }

    private static double SizeFor(Box box, double cellsPerSide)
    {
        double side = Math.Max(box.Width, box.Height);
        if (!(side > 0))
            throw new InputException(
                "All samples lie at one place, so they suggest no grid. Give --extent and --cell-size."
            );
        return RoundedDown(side / cellsPerSide);
    }

    /// <summary>To 1, 2, 2.5 or 5 times a power of ten.</summary>
    internal static double RoundedDown(double size)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(size)));
        double multiple = (size / decade) switch
        {
            >= 5 => 5,
            >= 2.5 => 2.5,
            >= 2 => 2,
            _ => 1,
        };
        return Wording.Rounded(decade * multiple, significantDigits: 2);
    }

    // Keeps rounding, as in 0.3 / 0.1, from adding a row of cells.
    private static double Slack(Box box, double cellSize)
    {
        double magnitude = Math.Abs(box.MaxX) + Math.Abs(box.MaxY) + box.Width + box.Height;
        return Math.Min(MostSlack, LeastSlack + CoordinateRounding * magnitude / cellSize);
    }

    private static Grid Checked(double left, double top, double cellSize, double columns, double rows)
    {
        if (!(cellSize > 0))
            throw new InputException("The cell size must be above 0.");

        columns = Math.Max(1, columns);
        rows = Math.Max(1, rows);
        RequireWithinLimits(cellSize, columns, rows);
        return new Grid(left, top, cellSize, cellSize, (int)columns, (int)rows);
    }

    private static void RequireWithinLimits(double cellSize, double columns, double rows)
    {
        double longerSide = Math.Max(columns, rows);
        if (columns * rows <= Limits.Cells && longerSide <= Limits.CellsPerSide)
            return;

        double suggested = Wording.Rounded(longerSide * cellSize / SuggestedCellsPerSide, significantDigits: 1);
        throw new InputException(
            $"A cell size of {Wording.Exact(cellSize)} gives {Wording.Count(columns, "column")} by "
                + $"{Wording.Count(rows, "row")}; the limit is {Wording.Count(Limits.Cells, "cell")}, and "
                + $"{Wording.Count(Limits.CellsPerSide, "cell")} a side. Give a larger --cell-size "
                + $"(it is in the units of the coordinates; try {Wording.Exact(suggested)}) or a smaller --extent."
        );
    }
}

/// <summary>A rectangle of cells in a grid.</summary>
public readonly record struct Window(int Column, int Row, int Columns, int Rows);
