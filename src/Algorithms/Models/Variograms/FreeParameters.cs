namespace Variogrid.Algorithms.Variography;

/// <summary>
/// The open ranges, shapes and anisotropies of a variogram, as a vector without bounds for an optimiser.
/// Open sills are not among them: they enter linearly, and each fit has a better way to find them.
/// </summary>
/// <remarks>
/// Structure by structure, the vector holds what is open of range, smoothness, exponent, azimuth, ratio, dip and
/// vertical.
/// </remarks>
internal sealed class FreeParameters(IReadOnlyList<Structure> template, double shortestRange, double longestRange)
{
    /// <summary>More digits than a fit can tell apart, and few enough to read.</summary>
    public const int FittedDigits = 5;

    /// <summary>The smoothest Matérn model that can be followed among walls.</summary>
    public const double SmoothestAmongWalls = 2;

    // A rougher Matérn model is hard to tell from a nugget, and a smoother one from the Gaussian model.
    private const double LeastSmoothness = 0.2;
    private const double MostSmoothness = 5;

    // Whole steps let a fit reuse the table of each smoothness. Smooth models differ less, so their steps are longer.
    private const double FineStepsPerUnit = 20;
    private const double CoarseStepsPerUnit = 4;
    private const double CoarseAboveSmoothness = 2;

    // A power model is valid only strictly between 0 and 2, so its exponent is kept from 0.02 to 1.95.
    private const double LeastExponent = 0.02;
    private const double ExponentSpan = 1.93;

    // Twenty to one allows strong banding, yet keeps the range across the bands from collapsing.
    private const double LeastRatio = 0.05;

    // A ratio of about a half: at 1, the azimuth would have no effect for a search to follow.
    private const double StartOfRatio = 1.2;

    // A vertical range is sought within this factor either way of what the stretch of the heights implies.
    private const double MostVertical = 300;

    // Ten times what the stretch implies, or a tenth.
    private const double StartOfContrast = 2.3;

    // About a radian, so that a step in azimuth is comparable to a step in the other parameters.
    private const double DegreesPerUnit = 60;

    /// <summary>The most that a smoothness may be.</summary>
    public double Smoothest { get; set; } = MostSmoothness;

    /// <summary>A factor on heights after which an open vertical range is about the level one.</summary>
    public double Stretch { get; init; } = 1;

    /// <summary>Whether, of two nested structures, the shorter starts upright and the longer flat.</summary>
    public bool StartsContrasted { get; init; }

    public int Count => Start(share: 0.5, azimuth: 0).Length;

    /// <summary>
    /// Where to start from. An open azimuth has false minima, so it starts all round the half circle.
    /// </summary>
    public double[] StartingAzimuths
    {
        get
        {
            // A stated dip tells one end of the axis from the other.
            if (template.Any(structure => structure.Anisotropy is { Azimuth: double.NaN, Dip: > 0 or < 0 }))
                return [0, 45, 90, 135, 180, 225, 270, 315];
            return template.Any(structure => structure.Anisotropy is { Azimuth: double.NaN }) ? [0, 45, 90, 135] : [0];
        }
    }

    /// <summary>
    /// A starting vector. Nested ranges start apart, the last at <paramref name="share"/> of the way up the log scale.
    /// A smoothness or an exponent starts in the middle of its span.
    /// </summary>
    public double[] Start(double share, double azimuth)
    {
        var start = new List<double>();
        int openRanges = template.Count(structure => double.IsNaN(structure.Range));
        int rank = 0;
        foreach (var structure in template)
        {
            if (double.IsNaN(structure.Range))
            {
                rank++;
                start.Add(Logit(share * rank / openRanges));
            }
            if (double.IsNaN(structure.Smoothness))
                start.Add(0);
            if (double.IsNaN(structure.Exponent))
                start.Add(0);
            if (structure.Anisotropy is { Azimuth: double.NaN })
                start.Add(azimuth / DegreesPerUnit);
            if (structure.Anisotropy is { Ratio: double.NaN })
                start.Add(StartOfRatio);
            if (structure.Anisotropy is { Dip: double.NaN })
                start.Add(0);
            if (structure.Anisotropy is { Vertical: double.NaN })
                start.Add(StartsContrasted ? (rank < openRanges ? StartOfContrast : -StartOfContrast) : 0);
        }
        return [.. start];
    }

    /// <summary>The template, with its open parameters taken from the first <see cref="Count"/> of a vector.</summary>
    public Structure[] Apply(IReadOnlyList<double> vector)
    {
        var unread = new Queue<double>(vector);
        var structures = new Structure[template.Count];
        for (int i = 0; i < structures.Length; i++)
            structures[i] = Settle(template[i], unread);
        return structures;
    }

    /// <summary>
    /// Cuts fitted numbers to a length that people can read. The text is then exactly the model in use.
    /// </summary>
    public Variogram Rounded(IEnumerable<Structure> fitted) => new(fitted.Zip(template, RoundOpenParameters));

    private Structure Settle(Structure structure, Queue<double> unread)
    {
        if (double.IsNaN(structure.Range))
            structure = structure with { Range = OnLogScale(shortestRange, longestRange, unread.Dequeue()) };
        if (double.IsNaN(structure.Smoothness))
            structure = structure with { Smoothness = SmoothnessAt(unread.Dequeue()) };
        if (double.IsNaN(structure.Exponent))
            structure = structure with { Exponent = LeastExponent + ExponentSpan * Logistic(unread.Dequeue()) };
        if (structure.Anisotropy is not { } anisotropy)
            return structure;

        if (double.IsNaN(anisotropy.Azimuth))
            anisotropy = anisotropy with { Azimuth = AzimuthAt(unread.Dequeue(), isDipping: anisotropy.Dip != 0) };
        if (double.IsNaN(anisotropy.Ratio))
            anisotropy = anisotropy with { Ratio = OnLogScale(LeastRatio, 1, unread.Dequeue()) };
        if (double.IsNaN(anisotropy.Dip))
            anisotropy = anisotropy with { Dip = DipAt(unread.Dequeue()) };
        if (double.IsNaN(anisotropy.Vertical))
            anisotropy = anisotropy with { Vertical = VerticalAt(unread.Dequeue()) / Stretch };
        return structure with { Anisotropy = anisotropy };
    }

    private double SmoothnessAt(double coordinate)
    {
        double smoothness = OnLogScale(LeastSmoothness, MostSmoothness, coordinate);
        double steps = smoothness > CoarseAboveSmoothness ? CoarseStepsPerUnit : FineStepsPerUnit;
        return Math.Min(Smoothest, Math.Round(steps * smoothness) / steps);
    }

    // In thin layers a degree is a great dip, so the search steps through the angles among stretched heights.
    private double DipAt(double coordinate)
    {
        var (sin, cos) = double.SinCosPi(Logistic(coordinate) - 0.5);
        return 180 * double.Atan2Pi(sin / Stretch, cos);
    }

    // Near 1, a step of the coordinate is a step of the logarithm.
    private static double VerticalAt(double coordinate) =>
        Math.Pow(MostVertical, Math.Tanh(coordinate / Math.Log(MostVertical)));

    // A level axis repeats every half turn, and one that dips only every whole turn.
    private static double AzimuthAt(double coordinate, bool isDipping)
    {
        double period = isDipping ? 360 : 180;
        double periods = Math.Floor(coordinate / (period / DegreesPerUnit));
        return DegreesPerUnit * coordinate - period * periods;
    }

    private static Structure RoundOpenParameters(Structure fitted, Structure given)
    {
        var rounded = fitted with
        {
            Sill = RoundIfOpen(fitted.Sill, given.Sill),
            Range = RoundIfOpen(fitted.Range, given.Range),
            Exponent = RoundIfOpen(fitted.Exponent, given.Exponent),
        };
        if (fitted.Anisotropy is null)
            return rounded;

        double azimuth = RoundIfOpen(fitted.Anisotropy.Azimuth, given.Anisotropy!.Azimuth);
        double ratio = RoundIfOpen(fitted.Anisotropy.Ratio, given.Anisotropy.Ratio);
        double dip = RoundIfOpen(fitted.Anisotropy.Dip, given.Anisotropy.Dip);
        double vertical = RoundIfOpen(fitted.Anisotropy.Vertical, given.Anisotropy.Vertical);
        return rounded with
        {
            Anisotropy = new Anisotropy(azimuth, ratio) { Dip = dip, Vertical = vertical },
        };
    }

    private static double RoundIfOpen(double fitted, double given) =>
        double.IsNaN(given) ? Wording.Rounded(fitted, FittedDigits) : given;

    private static double OnLogScale(double low, double high, double coordinate) =>
        low * Math.Pow(high / low, Logistic(coordinate));

    private static double Logistic(double coordinate) => 1 / (1 + Math.Exp(-coordinate));

    private static double Logit(double share) => Math.Log(share / (1 - share));
}
