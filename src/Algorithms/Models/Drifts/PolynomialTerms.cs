namespace Variogrid.Algorithms.Drifts;

/// <summary>Powers of the coordinates, centred on the samples and scaled to about 1.</summary>
internal sealed class PolynomialTerms : ITerms
{
    // Samples that stray from a line by less than this share of their extent say nothing of a trend across it.
    private const double LineTolerance = 1e-6;

    private readonly (int X, int Y, int Z)[] powers;
    private readonly Frame frame;
    private readonly double scaleOfZ;

    public PolynomialTerms(Places places, int degree)
    {
        if (degree > Limits.TrendDegree)
        {
            throw new InputException(
                $"A trend of degree {degree} would swing wildly. Give --trend {Limits.TrendDegree} or less."
            );
        }

        frame = degree >= 1 ? FrameOf(places) : Frame.Eastward(centre: default, scale: 0);

        // Heights may be in another unit, and span far less than the map does.
        scaleOfZ = places.Space.IsVolume ? 1 / places.Points.Z!.Spread() : frame.Scale;

        // Along a single line, only the trend in that direction is known; it must not leak sideways.
        var allPowers = Powers(degree, withZ: places.Space.IsWide || places.Space.IsVolume);
        powers = frame.FollowsLine ? Array.FindAll(allPowers, power => power.Y == 0) : allPowers;
        DroppedAcrossLine = allPowers.Length - powers.Length;
        Names = Array.ConvertAll(powers, TermName);
    }

    public IReadOnlyList<string> Names { get; }

    public Point Centre => frame.Centre;

    /// <summary>How many terms were left out because the samples lie on one line.</summary>
    public int DroppedAcrossLine { get; }

    /// <summary>The exponents of each term, lowest degree first.</summary>
    public static (int X, int Y, int Z)[] Powers(int degree, bool withZ)
    {
        var powers = new List<(int X, int Y, int Z)>();
        for (int total = 0; total <= degree; total++)
        {
            int highestZ = withZ ? total : 0;
            for (int z = 0; z <= highestZ; z++)
            {
                for (int y = 0; y <= total - z; y++)
                    powers.Add((total - y - z, y, z));
            }
        }
        return [.. powers];
    }

    public static double Power(double value, int exponent)
    {
        double product = 1;
        for (int i = 0; i < exponent; i++)
            product *= value;
        return product;
    }

    /// <summary>What turns a term's coefficient into one per unit of distance.</summary>
    public double PerUnit(int term)
    {
        if (term >= powers.Length)
            return 1;

        var (x, y, z) = powers[term];
        return Power(frame.Scale, x + y) * Power(scaleOfZ, z);
    }

    public void Evaluate(Point point, Sites sites, int index, Span<double> terms)
    {
        var offset = frame.Scale * (point - frame.Centre);
        var axis = frame.Axis;
        double x = offset.X * axis.X + offset.Y * axis.Y;
        double y = offset.Y * axis.X - offset.X * axis.Y;
        double z = scaleOfZ * (point.Z - frame.Centre.Z);

        for (int j = 0; j < powers.Length; j++)
            terms[j] = Power(x, powers[j].X) * Power(y, powers[j].Y) * Power(z, powers[j].Z);
    }

    private static Frame FrameOf(Places places)
    {
        var points = places.Points;
        var centre = new Point(points.X.Average(), points.Y.Average(), points.Z?.Average() ?? 0);
        var offsets = Enumerable.Range(0, points.Count).Select(i => points[i] - centre);
        if (places.Space.IsVolume)
            offsets = offsets.Select(offset => offset with { Z = 0 });
        var farthest = offsets.MaxBy(offset => offset.SquaredLength);
        double scale = farthest.Length > 0 ? 1 / farthest.Length : 0;

        var direction = scale * (farthest with { Z = 0 });
        bool IsOnLine(Point offset) => Math.Abs(offset.Cross(direction).Z * scale) < LineTolerance;
        if (places.Space.IsWide || !offsets.All(IsOnLine))
            return Frame.Eastward(centre, scale);

        var axis = direction.X < 0 ? -1 * direction : direction;
        return new Frame(centre, scale, axis, FollowsLine: true);
    }

    private string TermName((int X, int Y, int Z) power)
    {
        var factors = new List<string>();
        if (power.X > 0)
            factors.Add(FactorName(frame.FollowsLine ? "along" : "dx", power.X));
        if (power.Y > 0)
            factors.Add(FactorName("dy", power.Y));
        if (power.Z > 0)
            factors.Add(FactorName("dz", power.Z));
        return factors.Count == 0 ? "intercept" : string.Join(" * ", factors);
    }

    private static string FactorName(string coordinate, int exponent) =>
        exponent == 1 ? coordinate : $"{coordinate}^{exponent}";

    /// <summary>The origin, scale and first axis of the polynomial's coordinates.</summary>
    private readonly record struct Frame(Point Centre, double Scale, Point Axis, bool FollowsLine)
    {
        public static Frame Eastward(Point centre, double scale) =>
            new(centre, scale, new Point(1, 0, 0), FollowsLine: false);
    }
}
