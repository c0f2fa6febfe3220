using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Numerics;
using Variogrid.Algorithms.Resampling;
using Variogrid.Algorithms.Volumes;
using Variogrid.Interop.Fits;
using Variogrid.Interop.Tables;
using Variogrid.Interop.Vectors;
using Variogrid.Tools.Options;

namespace Variogrid.Tools.Reading;

/// <summary>How high the rows of a run's layers lie. A run's own is <see cref="CovariateInput.Heights"/>.</summary>
/// <remarks>
/// Heights go upward. A depth d is the height -d, or with a ground that much below it.
/// </remarks>
internal sealed class HeightInput
{
    private readonly ToolRun run;
    private readonly Lazy<Surface>? ground;
    private HeightColumns columns;
    private (double Middle, double HalfLength)[] intervals = [];

    private HeightInput(ToolRun run, HeightColumns columns)
    {
        this.run = run;
        this.columns = columns;
        if (run.Get(HeightParameters.Ground) is not { } path)
            return;

        // Built on first use, because an input that is opened later may tell the coordinate system.
        var raster = run.Inputs.Raster(path);
        GroundGrid = raster.Grid;
        ground = new(() => new BilinearSurface(new BilinearRaster(raster, run.Inputs.Crs?.Globe)));
    }

    /// <summary>
    /// Whether a height is minus a depth, which people read and type as the depth. Else it is an elevation.
    /// </summary>
    public bool AreDepths => columns.AreDepths;

    public bool HasGround => ground is not null;

    /// <summary>Null without a ground.</summary>
    public Grid? GroundGrid { get; }

    /// <summary>That of the heights, such as <c>cm</c>, if the samples state one. Known once they are read.</summary>
    public string? Unit => columns.HoldsDepths && !AreDepths ? null : columns.Unit;

    /// <summary>
    /// The ground's units in one unit of the samples' depths. Known once they are read. No ground is measured in less
    /// than metres or feet.
    /// </summary>
    public double DepthScale =>
        (columns.HoldsDepths && !AreDepths ? columns.Unit : null) switch
        {
            "mm" => 0.001,
            "cm" => 0.01,
            "dm" => 0.1,
            "in" => 1.0 / 12,
            _ => 1,
        };

    /// <summary>What a saved fit keeps, to read its targets likewise.</summary>
    public HeightColumns Columns => columns;

    /// <summary>Null without heights. It refuses options that do not suit.</summary>
    public static HeightInput? Open(ToolRun run)
    {
        HeightParameters.Check(run);
        if (HeightParameters.Source(run) is null)
            return null;

        var named = Named(run);
        return new HeightInput(run, named with { AreDepths = named.HoldsDepths && !run.Has(HeightParameters.Ground) });
    }

    /// <summary>For the targets of a saved fit; null if it is of a map.</summary>
    public static HeightInput? Open(ToolRun run, SavedFit fit)
    {
        if (!fit.Samples.Space.IsVolume)
        {
            HeightParameters.RefuseWithoutHeights(run, "a fit that was made with --z or --depth");
            return null;
        }

        HeightParameters.RequireOneSource(run);
        var saved = fit.Heights ?? new HeightColumns(SampleInput.Height, Bottom: null, HoldsDepths: false);
        var columns = saved with { Bottom = run.Get(HeightParameters.Bottom) ?? saved.Bottom };
        if (HeightParameters.Source(run) is not null)
        {
            var named = Named(run);
            columns =
                named.HoldsDepths == saved.HoldsDepths
                    ? saved with
                    {
                        Top = named.Top,
                        Bottom = named.Bottom,
                    }
                    : named with
                    {
                        AreDepths = saved.AreDepths,
                    };
        }

        if (saved.AreDepths && (!columns.HoldsDepths || run.Has(HeightParameters.Ground)))
            throw new InputException(
                "This fit is of depths without a ground, so it knows no elevations. "
                    + "Give the targets' --depth alone, or fit again with --ground."
            );
        return new HeightInput(run, columns);
    }

    /// <summary>The ground's elevation; NaN where its raster has none. Only with <see cref="HasGround"/>.</summary>
    public double[] GroundAt(Sites places) =>
        ground!.Value.Predict(new Sites(places.X, places.Y), withVariance: false).Prediction;

    /// <summary>The same places, of which those in the air have lost their heights, and so get no value.</summary>
    public Sites WithoutAir(Sites places)
    {
        if (ground is null)
            return places;

        return places with
        {
            Z = [.. places.Z!.Zip(GroundAt(places), (height, top) => IsAbove(height, top) ? double.NaN : height)],
        };
    }

    /// <summary>
    /// The heights of the samples' rows. They settle the unit and the sign of depths for other layers.
    /// </summary>
    public double[] OfSamples(Layer layer)
    {
        var read = Read(layer, areSamples: true);
        columns = columns with { Unit = read.Unit };
        if (columns.HoldsDepths)
            SettleSign(layer, read.Middles);
        if (DepthScale != 1)
            run.Job.Notice(
                $"{columns.Top} is in {read.Unit}, so --ground is taken to be in "
                    + $"{(read.Unit == "in" ? "feet" : "metres")}."
            );

        double[] heights = ToHeights(layer, read.Middles);
        if (ground is not null)
            ReviewGround(layer, read.Middles, heights);
        if (read.HalfLengths is { } halves)
            intervals = [.. heights.Zip(halves, (height, half) => (height, DepthScale * half))];
        return heights;
    }

    /// <summary>A span of the samples' heights, widened to the ends of the intervals whose middles lie in it.</summary>
    public (double Low, double High) ToEndsOfIntervals((double Low, double High) span)
    {
        var within = intervals.Where(each => each.Middle >= span.Low && each.Middle <= span.High);
        double[] ends =
        [
            .. within.SelectMany(each => (double[])[each.Middle - each.HalfLength, each.Middle + each.HalfLength]),
        ];
        return ((double[])[span.Low, span.High, .. ends]).Range();
    }

    /// <summary>The heights of targets or of independent samples, in the air or not; NaN where missing.</summary>
    public double[] Of(Layer layer)
    {
        var read = Read(layer, areSamples: false);
        if (read.Unit is { } unit && columns.Unit is { } usual && unit != usual)
            throw new InputException(
                $"{columns.Top} is in {unit} in {layer.Source}, but in {usual} in the samples. Give both in one unit."
            );
        return ToHeights(layer, read.Middles);
    }

    /// <summary>
    /// A number for each row's hole; null unless --hole names them. A row without a name is on its own.
    /// </summary>
    public int[]? HolesOf(Layer layer)
    {
        if (run.Get(HeightParameters.Hole) is not { } name)
            return null;

        string?[] names = Classes.LabelsOf(layer.Column(name, HeightParameters.Hole.Option), layer.RowCount);
        var ordered = names.OfType<string>().Distinct().Order(StringComparer.Ordinal);
        var numbers = ordered.Index().ToDictionary(hole => hole.Item, hole => hole.Index);
        return [.. names.Select((hole, row) => hole is null ? numbers.Count + row : numbers[hole])];
    }

    public void Describe(Facts facts) => facts["heights"] = AreDepths ? "depth" : "elevation";

    private static HeightColumns Named(ToolRun run) =>
        new(
            run.Get(HeightParameters.Depth) ?? run.Get(HeightParameters.Z),
            run.Get(HeightParameters.Bottom),
            HoldsDepths: run.Has(HeightParameters.Depth)
        );

    private static bool IsAbove(double height, double top) => height > Levels.HighestOn(top);

    private IntervalColumn Read(Layer layer, bool areSamples)
    {
        var reader = new IntervalReader(layer, run.Inputs.ReadOptions, run.Job);
        var tops = reader.Read(TopColumn(layer, areSamples));
        if (areSamples && Array.TrueForAll(tops.Middles, double.IsNaN))
            throw new InputException(
                $"{columns.Top ?? "Z"} is empty in every row of {layer.Source}. Name another column."
            );

        // Targets may be points though the samples are intervals.
        if (columns.Bottom is not { } name || (!areSamples && ColumnNames.Find(layer.Columns, name) is null))
            return tops;

        var bottoms = reader.Read(layer.Column(name, HeightParameters.Bottom.Option));
        if (tops.Unit is { } unit && bottoms.Unit is { } other && unit != other)
            throw new InputException($"{columns.Top} is in {unit} and {name} in {other}. Give both in one unit.");

        int open = tops
            .Middles.Zip(bottoms.Middles)
            .Count(ends => double.IsNaN(ends.First) != double.IsNaN(ends.Second));
        if (open > 0)
            run.Job.Notice(
                $"In {layer.Source}, only one end is given for {Wording.Count(open, "interval")}; it is used."
            );
        double[] middles = [.. tops.Middles.Zip(bottoms.Middles, Middle)];
        return new IntervalColumn(middles, tops.Unit ?? bottoms.Unit)
        {
            HalfLengths = [.. middles.Zip(tops.Middles, (middle, top) => Math.Abs(middle - top))],
        };

        static double Middle(double top, double bottom) =>
            (double.MinNumber(top, bottom) + double.MaxNumber(top, bottom)) / 2;
    }

    // A column called z and the geometry's Z stand in for each other, as a table has no geometry.
    private Column TopColumn(Layer layer, bool areSamples)
    {
        string name = columns.Top ?? SampleInput.Height;
        var named = ColumnNames.Find(layer.Columns, name);
        bool mayBeGeometry =
            !columns.HoldsDepths && name.Equals(SampleInput.Height, StringComparison.OrdinalIgnoreCase);
        if (mayBeGeometry && (columns.Top is null || named is null) && layer.Shapes!.Z is { } heights)
            return new NumberColumn(SampleInput.Height, heights);

        if (named is null && columns.Top is null)
            throw new InputException(
                $"The points of {layer.Source} have no Z. Name a column with --z or --depth: {layer.ListOfColumns}."
            );
        if (named is null && !areSamples)
            throw new InputException(
                $"The samples have {(columns.HoldsDepths ? "depths" : "heights")}, so {layer.Source} needs the column "
                    + $"{Wording.Quoted(name)} too. It has: {layer.ListOfColumns}."
            );
        return layer.Column(name, (columns.HoldsDepths ? HeightParameters.Depth : HeightParameters.Z).Option);
    }

    // Litter above a soil's surface has a depth of the other sign, so the majority decides.
    private void SettleSign(Layer layer, double[] depths)
    {
        int positive = depths.Count(depth => depth > 0);
        int negative = depths.Count(depth => depth < 0);
        bool areMixed = positive > 0 && negative > 0;
        columns = columns with { DownwardSign = areMixed ? (negative > positive ? -1 : 1) : null };
        if (areMixed)
            run.Job.Notice(
                $"{columns.Top} has both signs in {layer.Source}, so the "
                    + $"{(negative > positive ? "positive" : "negative")} ones, "
                    + $"in {Wording.Count(Math.Min(positive, negative), "row")}, are taken as above the ground. "
                    + "If these are elevations, give them as --z."
            );
    }

    private double[] ToHeights(Layer layer, double[] read)
    {
        if (!columns.HoldsDepths)
            return read;

        int sign = columns.DownwardSign ?? (read.Count(depth => depth < 0) > read.Count(depth => depth > 0) ? -1 : 1);
        if (AreDepths)
            return Array.ConvertAll(read, depth => 0 - sign * depth);
        if (ground is null)
            throw new InputException("This fit is of elevations, so targets that have depths need --ground too.");

        double scale = sign * DepthScale;
        return [.. GroundAt(layer.Shapes!.PerRow()).Zip(read, (top, depth) => top - scale * depth)];
    }

    private void ReviewGround(Layer layer, double[] read, double[] heights)
    {
        var places = layer.Shapes!.PerRow();
        double[] tops = GroundAt(places);
        int[] placed = Arrays.IndicesWhere(read.Length, row =>
            !double.IsNaN(read[row] + places.X[row] + places.Y[row])
        );
        int offRaster = placed.Count(row => double.IsNaN(tops[row]));
        if (offRaster == placed.Length)
            throw new InputException(
                "--ground has no value at any sample. Check its extent and its coordinate system."
            );
        if (offRaster > 0 && columns.HoldsDepths)
            run.Job.Notice(
                $"--ground has no value at {Wording.Count(offRaster, "sample")}, whose elevation is unknown."
            );

        int inAir = placed.Count(row => IsAbove(heights[row], tops[row]));
        if (inAir > 0 && !columns.HoldsDepths)
            run.Job.Notice(
                $"--ground lies below {Wording.Count(inAir, "sample")} of {placed.Length}. They are used; "
                    + "check that both have the same unit and datum, and that the heights are not depths."
            );
    }
}
