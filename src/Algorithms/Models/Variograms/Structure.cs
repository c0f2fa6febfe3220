namespace Variogrid.Algorithms.Variography;

/// <summary>One term of a variogram. A parameter that is NaN is left to a fit.</summary>
/// <param name="Shape">Its form.</param>
/// <param name="Sill">The partial sill; for an unbounded shape, the slope.</param>
/// <param name="Range">The practical range, for the shapes that have one.</param>
public sealed record Structure(Shape Shape, double Sill, double Range = 1)
{
    // Beyond these, a Matérn model is all but a nugget, or all but Gaussian.
    private const double LeastSmoothness = 0.05;
    private const double MostSmoothness = 20;

    // Distances across the main axis are divided by the ratio, which must therefore stay clear of 0.
    private const double LeastRatio = 1e-6;
    private const double LeastVertical = 1e-12;

    /// <summary>The Matérn smoothness.</summary>
    public double Smoothness { get; init; } = MaternCorrelation.ExponentialSmoothness;

    /// <summary>The exponent of a power structure.</summary>
    public double Exponent { get; init; } = 1;

    /// <summary>Null where all directions are alike.</summary>
    public Anisotropy? Anisotropy { get; init; }

    internal bool IsBounded => Shape is not (Shape.Power or Shape.Linear);

    internal bool HasRange => IsBounded && Shape != Shape.Nugget;

    internal bool IsComplete => Shape != Shape.Auto && !HasOpenNumber;

    /// <summary>Whether it rises slower than a line from the origin, so that close samples imply a slope.</summary>
    internal bool IsSmooth =>
        Shape switch
        {
            Shape.Gaussian => true,
            Shape.Matern => Smoothness > MaternCorrelation.ExponentialSmoothness,
            Shape.Power => Exponent > 1,
            _ => false,
        };

    private bool HasOpenNumber
    {
        get
        {
            // One NaN makes the whole sum NaN.
            double anisotropy = Anisotropy is { } own ? own.Azimuth + own.Ratio + own.Dip + own.Vertical : 0;
            return double.IsNaN(Sill + Range + Smoothness + Exponent + anisotropy);
        }
    }

    /// <summary>Refuses a parameter that is out of its range. An open one passes, as NaN compares false.</summary>
    internal void Validate()
    {
        if (Sill < 0 || double.IsPositiveInfinity(Sill))
            throw OutOfRange(IsBounded ? "sill" : "slope", Sill, "0 or more");
        if (Range <= 1 / Limits.Magnitude || Range >= Limits.Magnitude)
            throw OutOfRange("range", Range, "above 0");
        if (Smoothness < LeastSmoothness || Smoothness > MostSmoothness)
            throw OutOfRange("smoothness", Smoothness, "from 0.05 to 20");
        if (Exponent <= 0 || Exponent >= 2)
            throw OutOfRange("exponent", Exponent, "above 0 and below 2");
        if (Anisotropy is null)
            return;

        if (Math.Abs(Anisotropy.Azimuth) > 360)
            throw OutOfRange("azimuth", Anisotropy.Azimuth, "in degrees, from -360 to 360");
        if (Anisotropy.Ratio < LeastRatio || Anisotropy.Ratio > 1)
            throw OutOfRange("ratio", Anisotropy.Ratio, "the shortest range over the longest: above 0, and at most 1");
        if (Math.Abs(Anisotropy.Dip) > 90)
            throw OutOfRange("dip", Anisotropy.Dip, "in degrees downward, from -90 to 90");

        // Heights may be in another unit than the map, so the third range may be the longest.
        if (Anisotropy.Vertical < LeastVertical || Anisotropy.Vertical > 1 / LeastVertical)
            throw OutOfRange("vertical", Anisotropy.Vertical, "the third range over the first, and above 0");
    }

    private InputException OutOfRange(string name, double value, string rule) =>
        new($"The {name} of the {VariogramText.Name(Shape)} structure is {Wording.Exact(value)}; it must be {rule}.");
}
