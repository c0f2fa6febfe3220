namespace Variogrid.Algorithms.Variography;

/// <summary>
/// Geometric anisotropy: a change of coordinates after which a structure is the same in all directions.
/// </summary>
/// <param name="Azimuth">The direction of the longest range, in degrees clockwise from north.</param>
/// <param name="Ratio">The level range across it, over the longest.</param>
public sealed record Anisotropy(double Azimuth, double Ratio)
{
    /// <summary>In three dimensions: the degrees by which the longest range points downward.</summary>
    public double Dip { get; init; }

    /// <summary>In three dimensions: the third range, which without a dip is upright, over the longest.</summary>
    public double Vertical { get; init; } = 1;

    /// <summary>The same in every direction.</summary>
    internal static Anisotropy None { get; } = new(Azimuth: 0, Ratio: 1);

    /// <summary>Whether it does anything to heights.</summary>
    internal bool IsSolid => Dip != 0 || Vertical != 1;

    /// <summary>Rows that take (x, y) to the stretched minor axis and to the major axis.</summary>
    internal (double MinorX, double MinorY, double MajorX, double MajorY) Matrix()
    {
        var (sin, cos) = double.SinCosPi(Azimuth / 180);
        return (cos / Ratio, -sin / Ratio, sin, cos);
    }

    /// <summary>
    /// What takes the level major coordinate and z to the dipping major axis and the stretched third.
    /// </summary>
    internal (double MajorLevel, double MajorZ, double ThirdLevel, double ThirdZ) Tilt()
    {
        var (sin, cos) = double.SinCosPi(Dip / 180);
        return (cos, -sin, sin / Vertical, cos / Vertical);
    }

    /// <summary>
    /// The points with x along the stretched minor axis, y along the major axis and z along the third.
    /// </summary>
    internal Points Apply(Points points)
    {
        var (minorX, minorY, majorX, majorY) = Matrix();
        var minor = new double[points.Count];
        var major = new double[points.Count];
        for (int i = 0; i < points.Count; i++)
        {
            double x = points.X[i];
            double y = points.Y[i];
            minor[i] = minorX * x + minorY * y;
            major[i] = majorX * x + majorY * y;
        }
        if (!IsSolid || points.Z is not { } z)
            return points with { X = minor, Y = major };

        var (majorLevel, majorZ, thirdLevel, thirdZ) = Tilt();
        var third = new double[points.Count];
        for (int i = 0; i < points.Count; i++)
            (major[i], third[i]) = (majorLevel * major[i] + majorZ * z[i], thirdLevel * major[i] + thirdZ * z[i]);
        return new Points(minor, major, third);
    }

    /// <summary>The point that <see cref="Apply"/> takes to this one.</summary>
    internal Point Undo(Point point)
    {
        var (sinDip, cosDip) = double.SinCosPi(Dip / 180);
        double third = Vertical * point.Z;
        double major = cosDip * point.Y + sinDip * third;

        var (sin, cos) = double.SinCosPi(Azimuth / 180);
        double minor = Ratio * point.X;
        return new Point(cos * minor + sin * major, cos * major - sin * minor, cosDip * third - sinDip * point.Y);
    }
}
