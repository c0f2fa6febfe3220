using NetTopologySuite.Geometries;
using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Footprints;
using Variogrid.Algorithms.Regions;
using Variogrid.Algorithms.Volumes;
using Variogrid.Interop.Vectors;
using static Variogrid.Tools.Options.FootprintParameters;
using static Variogrid.Tools.Options.GridParameters;

namespace Variogrid.Tools.Writing;

/// <summary>The grid that the options lay out, and the footprint within it: the mask, less what is blanked.</summary>
internal sealed class GridTargets
{
    // A cell this many degrees wide, some 55 km, may be meant even for a small area. A wider one was meant as metres.
    private const double WidestPlausibleDegrees = 0.5;

    // A world grid whose cell centres lie on the poles and the antimeridian overhangs them by half a cell.
    private const double OverhangDegrees = 1;

    // So few cells each way are no map, and suggest a cell size in the wrong unit.
    private const int SuspiciouslyFewCells = 2;

    // 100 MB a band: some hundred times the cells of a default grid, and more likely a slip than a wish.
    private const double HugeCells = 25_000_000;

    // Up to so many slices are maps to look at one by one, and get a map's fine cells.
    private const int MostFineLevels = 10;

    private readonly ToolRun run;
    private readonly Layer? maskLayer;
    private readonly List<IFootprint> aroundSamples = [];
    private TouchedCells? touched;

    /// <summary>Opens the files of --like and --mask.</summary>
    public GridTargets(ToolRun run)
    {
        if (run.Has(Like) && run.Has(CellSize))
            throw new InputException("--like already sets the cell size. Leave out --cell-size or --like.");

        this.run = run;
        Template = run.Get(Like) is { } path ? run.Inputs.Raster(path).Grid : null;
        maskLayer = run.Inputs.LayerIfGiven(Mask);
    }

    /// <summary>The grid of --like.</summary>
    public Grid? Template { get; }

    /// <summary>How many maps lie one above another. Set it before the grid is laid out.</summary>
    public int LevelCount { get; set; } = 1;

    /// <summary>The footprint for cells, if anything limits it. Ask once the grid is laid out.</summary>
    public Polygons? MaskPolygons => FootprintWith(touched);

    /// <summary>The footprint for places that are no cells, and so must lie in the mask itself.</summary>
    public Polygons? MaskForPoints => FootprintWith(rim: null);

    /// <summary>The extent, or else the box of the mask.</summary>
    public Box? GivenBox => GivenExtent ?? GivenMask?.Bounds;

    private Polygons? GivenMask => field ??= maskLayer is null ? null : run.Inputs.Polygons(maskLayer, Mask);

    private Box? GivenExtent => run.Get(Extent) is { } given ? Checked(given) : null;

    private bool HasCellSize => GivenCellSize(run) is not null;

    private bool HasManyLevels => LevelCount > MostFineLevels;

    /// <summary>
    /// The footprint within <paramref name="box"/> as one valid shape. On a globe, it has that box's longitudes.
    /// </summary>
    public Geometry? MaskShape(Box box)
    {
        List<Geometry> limits = [.. aroundSamples.Select(limit => limit.Shape(box, run.Job))];
        if (GivenMask is not null)
            limits.Add(Overlay.Union(MaskPartsWithin(box)));
        return limits.Count == 0 ? null : limits.Aggregate(Overlay.Intersection);
    }

    /// <summary>
    /// Sets up the blanking around the samples, and gives the box to cover: theirs with its margin, or that of all
    /// the subjects of the run. In a volume, all of this is as seen from above.
    /// </summary>
    public Box Surround(Places samples)
    {
        samples = PlanView.Of(samples);
        if (run.Get(BlankBeyond) is double distance)
            aroundSamples.Add(new SampleReach(samples, distance));

        var all = run.Shared?.AllPlaces is { } shared
            ? run.Inputs.Once((shared, "plan"), () => PlanView.Of(shared))
            : samples;
        var globe = all.Space.Globe;
        var box = all.Space.BoxAround(all.Sites);
        double margin = MarginOf(box, globe);
        if (!run.Get(BlankOutsideHull))
        {
            ReviewMargin(margin);
            return Ground.Grown(box, margin, globe);
        }

        var hull = new SampleHull(samples, MarginOf(samples.Space.BoxAround(samples.Sites), globe));
        aroundSamples.Add(hull);
        if (globe is null)
            return Ground.Grown(box, margin, globe);

        // On a globe, the hull's edges bulge towards the pole, and so out of the samples' box.
        var aroundAll = all == samples ? hull : run.Inputs.Once(all, () => new SampleHull(all, margin));
        return Ground.Grown(aroundAll.WithBulge(box), margin, globe);
    }

    /// <summary>The grid, checked and recorded.</summary>
    /// <param name="data">The box to cover if nothing else says.</param>
    /// <param name="sampleCount">How much detail there is to show.</param>
    /// <param name="usual">Cells to take where no cell size is given, as those of a covariate.</param>
    public Grid Layout(Box data, int sampleCount, Grid? usual = null)
    {
        // A covariate's cells are too many to repeat on every level unasked.
        var grid = Choose(data, sampleCount, HasManyLevels ? null : usual);
        grid.RequireWithinLimits();
        AnnounceIfHuge(grid);
        if (run.Get(AllTouched) && GivenMask is not null)
            touched = new TouchedCells(grid, MaskPartsWithin(grid.Extent), run.Inputs.AreOnGlobe);
        if (
            GivenCellSize(run) is (_, false)
            && grid is { Columns: <= SuspiciouslyFewCells, Rows: <= SuspiciouslyFewCells }
        )
            run.Job.Notice(
                $"The grid has only {grid.Columns} by {grid.Rows} cells. "
                    + "--cell-size is in the units of the coordinates."
            );
        run.Facts["grid"] = FactsOf(grid);
        return grid;
    }

    /// <summary>The cells that this run is to compute.</summary>
    public Window Share(Grid grid)
    {
        var (share, shares) = run.Get(Tile) ?? (1, 1);
        if (shares > grid.Rows)
            throw new InputException(
                $"The grid has {Wording.Count(grid.Rows, "row")}, too few for {shares} shares. Give --tile a smaller N."
            );

        int top = (int)((share - 1L) * grid.Rows / shares);
        int bottom = (int)((long)share * grid.Rows / shares);
        return new Window(0, top, grid.Columns, bottom - top);
    }

    private static OrderedDictionary<string, double> FactsOf(Grid grid) =>
        new()
        {
            ["left"] = grid.Left,
            ["top"] = grid.Top,
            ["cell_width"] = grid.CellWidth,
            ["cell_height"] = grid.CellHeight,
            ["columns"] = grid.Columns,
            ["rows"] = grid.Rows,
        };

    private IEnumerable<Geometry> MaskPartsWithin(Box box) =>
        Ground.Meeting([.. maskLayer!.Shapes!.Geometries().OfType<Geometry>()], box, run.Inputs.AreOnGlobe);

    private Polygons? FootprintWith(TouchedCells? rim)
    {
        var mask = GivenMask;
        if (rim is null && aroundSamples.Count == 0)
            return mask;

        bool[] Holds(Sites sites)
        {
            var holds = mask?.Holds(sites) ?? [.. Enumerable.Repeat(true, sites.Count)];
            for (int i = 0; rim is not null && i < holds.Length; i++)
                holds[i] = holds[i] || rim.Holds(sites.X[i], sites.Y[i]);
            foreach (var limit in aroundSamples)
                holds = [.. holds.Zip(limit.Holds(sites), (soFar, here) => soFar && here)];
            return holds;
        }

        return new Polygons(Holds);
    }

    private double MarginOf(Box box, Globe? globe)
    {
        var (size, isPercentage) = run.Get(Margin) ?? (0, false);
        return isPercentage ? size / 100 * Ground.LongerSide(box, globe) : size;
    }

    private void ReviewMargin(double margin)
    {
        Parameter[] areas = [Extent, Like, Mask];
        if (margin > 0 && areas.FirstOrDefault(run.Has) is { } given)
            run.Job.Notice($"--margin has no effect, since {given.Option} says what the grid covers.");
    }

    private Grid Choose(Box data, int sampleCount, Grid? usual)
    {
        if (HasCellSize || (Template ?? usual) is not { } lattice)
            return NewGrid(data, sampleCount, usual);
        if (GivenExtent is { } extent)
            return lattice.Covering(extent);

        bool isResampled = lattice.Extent == data;
        return Template is not null || isResampled ? lattice : CellsOver(GivenMask?.Bounds ?? data, lattice);
    }

    /// <summary>Those of a raster's own cells that cover a box; all of them if it lies elsewhere.</summary>
    private Grid CellsOver(Box box, Grid raster)
    {
        var whole = raster.Extent;
        double[] turns = run.Inputs.AreOnGlobe ? [0, 360, -360] : [0];
        var spellings = turns.Select(turn => box with { MinX = box.MinX + turn, MaxX = box.MaxX + turn });
        Box[] overlapping = [.. spellings.Where(whole.Intersects)];

        // A box across the seam of a worldwide raster meets it at both ends, and its cells go on round the globe.
        if (overlapping.Length > 1)
            return raster.Covering(box);
        return overlapping is [var only] ? raster.Covering(only.Within(whole)) : raster;
    }

    private void AnnounceIfHuge(Grid grid)
    {
        double cells = (double)grid.Columns * grid.Rows * LevelCount;
        if (cells < HugeCells)
            return;

        int bytesPerCell = run.Get(RasterOutputs.Precision) == CellPrecision.Double ? sizeof(double) : sizeof(float);
        double megabytes = Wording.Rounded(cells * bytesPerCell / 1e6, significantDigits: 2);
        string size = megabytes < 1000 ? $"{Wording.Exact(megabytes)} MB" : $"{Wording.Exact(megabytes / 1000)} GB";
        string whole = LevelCount > 1 ? $"for its {Wording.Count(LevelCount, "level")}" : "for each band";
        string coarser = Template is null ? "a larger --cell-size" : "--cell-size in place of --like";

        // The notices of one map among many wait until all are done, and this one cannot.
        run.Whole.Job.Notice(
            $"The grid is huge: {Wording.Count(grid.Columns, "column")} by {Wording.Count(grid.Rows, "row")} of size "
                + $"{Wording.Brief(grid.CellWidth)}, or about {size} {whole} before compression. "
                + $"If that is not meant, cancel and give {coarser}, or a smaller --extent."
        );
    }

    private Grid NewGrid(Box data, int sampleCount, Grid? usual)
    {
        var box = GivenBox ?? data;

        // An extent, or a raster that is resampled whole, keeps its corner. Other grids snap to round coordinates.
        bool coversRaster = usual?.Extent == data && maskLayer is null;
        bool keepsCorner = GivenExtent is not null || coversRaster;
        if (GivenCellSize(run) is (double metres, true))
        {
            var (width, height) = CellOf(metres, box);
            return keepsCorner ? Grid.Anchored(box, width, height) : Grid.Snapped(box, width, height);
        }

        double cellSize = GivenCellSize(run)?.Size
            ?? (HasManyLevels ? Grid.SensibleVoxelSize(box, sampleCount) : Grid.SensibleCellSize(box, sampleCount));
        if (run.Inputs.AreOnGlobe && HasCellSize)
            RequireDegrees(cellSize, box);
        return keepsCorner ? Grid.Anchored(box, cellSize) : Grid.Snapped(box, cellSize);
    }

    /// <summary>The sides, in the units of the coordinates, of a cell that is so many metres square.</summary>
    private (double Width, double Height) CellOf(double metres, Box box)
    {
        if (run.Inputs.Crs?.Globe is { } globe)
        {
            var (east, north) = Ground.UnitLengths((box.MinY + box.MaxY) / 2, globe);
            return (metres / east, metres / north);
        }

        double unit = run.Inputs.Crs?.Definition?.Unit.Size
            ?? throw new InputException(
                "A cell size in metres needs the unit of the coordinates, which is not known. "
                    + "Give --crs, or a --cell-size in that unit."
            );
        return (metres / unit, metres / unit);
    }

    private static void RequireDegrees(double cellSize, Box box)
    {
        double longerSide = Math.Max(box.Width, box.Height);
        if (longerSide > 0 && cellSize > Math.Max(WidestPlausibleDegrees, longerSide))
            throw new InputException(
                $"A cell size of {Wording.Exact(cellSize)} degrees is larger than the whole area. "
                    + "With longitude and latitude, --cell-size is in degrees: 0.001 is about 100 m. "
                    + "Or give --cell-size-metres."
            );
    }

    private Box Checked(Box extent)
    {
        // 170 to -170 crosses the antimeridian.
        if (run.Inputs.AreOnGlobe && extent.Width < 0)
            extent = extent with { MaxX = extent.MaxX + 360 };

        if (extent is not { Width: > 0, Height: > 0 })
            throw new InputException("--extent has no area. Its order is XMIN,YMIN,XMAX,YMAX.");
        if (run.Inputs.AreOnGlobe && !FitsGlobe(extent))
            throw new InputException(
                "--extent is not in degrees, as the samples are. Give it as WEST,SOUTH,EAST,NORTH."
            );
        return extent;
    }

    private static bool FitsGlobe(Box extent) =>
        extent.MinY >= -90 - OverhangDegrees
        && extent.MaxY <= 90 + OverhangDegrees
        && extent.Width <= 360 + 2 * OverhangDegrees;
}
