namespace Variogrid.Algorithms.Volumes;

/// <summary>What the number of a level means.</summary>
internal enum LevelKind
{
    /// <summary>The height itself.</summary>
    Elevation,

    /// <summary>Downward from a flat top: the height is its negative.</summary>
    Depth,

    /// <summary>Downward from the ground, wherever that is.</summary>
    BelowGround,
}

/// <summary>The vertical layout of a grid: some slices, or the layers of its voxels.</summary>
/// <param name="Kind">What the values mean.</param>
/// <param name="Values">As people read them. For voxels they are the middles of the layers, and rise.</param>
internal sealed record Levels(LevelKind Kind, double[] Values)
{
    // In layers. Keeps rounding, as in 0.3 / 0.1, from adding one.
    private const double Slack = 1e-9;

    // Of a step: far finer than anybody means, and far coarser than the rounding of a sum of steps.
    private const int DecimalsOfStep = 6;

    // A raster of single precision rounds the ground by up to this share, and a place on it is not in the air.
    private const double GroundRounding = 2e-7;

    public int Count => Values.Length;

    /// <summary>That of a voxel; null for slices.</summary>
    public double? Thickness { get; init; }

    /// <summary>The height of the ground at any places, NaN where it is not known. Null if there is no air.</summary>
    public Func<Sites, double[]>? Ground { get; init; }

    /// <summary>Below the ground: its units in one unit of depth, such as 0.01 for centimetres under metres.</summary>
    public double DepthScale { get; init; } = 1;

    /// <summary>That of the values, if it is known.</summary>
    public string? Unit { get; init; }

    /// <summary>What the values are called, as a column or an axis.</summary>
    public string Noun => Kind == LevelKind.Elevation ? "z" : "depth";

    /// <summary>How many layers it takes to cover a span. Ask before making them, as it may be absurdly many.</summary>
    public static double LayersIn((double Low, double High) span, double thickness) =>
        Math.Max(1, Math.Ceiling((span.High - span.Low) / thickness - Slack));

    /// <summary>The span, widened to multiples of the thickness.</summary>
    public static (double Low, double High) Snapped((double Low, double High) span, double thickness) =>
        (Math.Floor(span.Low / thickness + Slack) * thickness, Math.Ceiling(span.High / thickness - Slack) * thickness);

    /// <summary>Layers from the low end of a span until they cover it.</summary>
    public static Levels Filling(LevelKind kind, (double Low, double High) span, double thickness)
    {
        double[] middles = Steps(span.Low + thickness / 2, thickness, (int)LayersIn(span, thickness));
        return new Levels(kind, middles) { Thickness = thickness };
    }

    /// <summary>Evenly spaced values, without the stray digits of their arithmetic.</summary>
    public static double[] Steps(double first, double step, int count) =>
        Array.ConvertAll(Arrays.Indices(count), index => Tidied(first + index * step, step));

    /// <summary>As in "z -120" and "depth 0.3".</summary>
    public string Name(int level) => $"{Noun} {Wording.Exact(Values[level])}";

    /// <summary>The least and the greatest value within a layer; null for a slice.</summary>
    public (double Low, double High)? Bounds(int level) =>
        Thickness is double step
            ? (Tidied(Values[level] - step / 2, step), Tidied(Values[level] + step / 2, step))
            : null;

    /// <summary>A level's height at each place. It is NaN in the air, and where the ground is not known.</summary>
    public double[] HeightsAt(int level, Sites places)
    {
        double value = Values[level];
        if (Kind == LevelKind.BelowGround)
            return Array.ConvertAll(Ground!(places), ground => ground - DepthScale * value);

        double height = Kind == LevelKind.Depth ? -value : value;
        return Underground(Arrays.Filled(places.Count, height), Ground?.Invoke(places));
    }

    /// <summary>The values that places with heights have in these terms.</summary>
    public double[] ValuesOf(Sites places) =>
        Kind switch
        {
            LevelKind.Elevation => places.Z!,
            LevelKind.Depth => Array.ConvertAll(places.Z!, height => 0 - height),
            _ => [.. Ground!(places).Zip(places.Z!, (ground, height) => (ground - height) / DepthScale)],
        };

    /// <summary>The heights, with NaN for those that are not known to be in the ground.</summary>
    public static double[] Underground(double[] heights, double[]? ground)
    {
        static double Kept(double height, double top) => height <= HighestOn(top) ? height : double.NaN;
        return ground is null ? heights : [.. heights.Zip(ground, Kept)];
    }

    /// <summary>The greatest height that is not yet in the air above some ground.</summary>
    public static double HighestOn(double ground) => ground + GroundRounding * Math.Abs(ground);

    /// <summary>A multiple of a step, without the stray digits of its arithmetic.</summary>
    public static double Tidied(double value, double step)
    {
        const int MostDecimals = 15;
        int decimals = DecimalsOfStep - (int)Math.Floor(Math.Log10(Math.Abs(step)));

        // Adding zero turns a negative zero into a plain one.
        return decimals > MostDecimals ? value : Math.Round(value, Math.Max(0, decimals)) + 0.0;
    }
}
