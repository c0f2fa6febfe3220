using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Numerics;

namespace Variogrid.Algorithms.Kriging;

/// <summary>The terms of a polynomial trend over all the samples, in centred and scaled coordinates.</summary>
internal sealed class Drift
{
    private readonly Samples samples;
    private readonly (int X, int Y, int Z)[] powers;
    private readonly Point centre, axis = new(1, 0, 0);
    private readonly double scale;
    private OrthonormalBasis? basis;

    /// <param name="samples">They set the frame.</param>
    /// <param name="degree">0 for an unknown constant; -1 for no terms at all.</param>
    public Drift(Samples samples, int degree)
    {
        if (degree > Limits.TrendDegree) throw new InputException($"A trend of degree {degree} would swing wildly. Give --trend {Limits.TrendDegree} or less.");
        this.samples = samples;
        powers = Powers(degree, samples.Space.IsWide);
        if (degree < 1) return;

        var points = samples.Points;
        centre = new Point(points.X.Average(), points.Y.Average(), points.Z?.Average() ?? 0);
        var farthest = points[Arrays.Indices(points.Count).MaxBy(i => (points[i] - centre).SquaredLength)] - centre;
        scale = farthest.Length > 0 ? 1 / farthest.Length : 0;

        // Along a single line, only the trend in that direction is known; it must not leak sideways.
        var direction = scale * farthest with { Z = 0 };
        if (!samples.Space.IsWide && Arrays.Indices(points.Count).All(i => Math.Abs((points[i] - centre).Cross(direction).Z * scale) < 1e-6))
        {
            axis = direction;
            DroppedAcrossLine = powers.Count(power => power.Y > 0);
            powers = [.. powers.Where(power => power.Y == 0)];
        }
    }

    public int Count => powers.Length;

    /// <summary>The terms at the samples, made orthonormal.</summary>
    public OrthonormalBasis Basis => basis ??= new OrthonormalBasis(Columns());

    /// <summary>How many terms the samples cannot tell from the others. On a sphere, some always repeat others.</summary>
    public int Unresolved => samples.Space.IsWide ? 0 : DroppedAcrossLine + Count - Basis.Rank;

    private int DroppedAcrossLine { get; }

    /// <summary>The exponents of each term, lowest degree first.</summary>
    public static (int X, int Y, int Z)[] Powers(int degree, bool withZ) =>
    [
        .. from total in Enumerable.Range(0, degree + 1)
           from z in Enumerable.Range(0, withZ ? total + 1 : 1)
           from y in Enumerable.Range(0, total - z + 1)
           select (total - y - z, y, z),
    ];

    public void Evaluate(Point point, Span<double> terms)
    {
        var offset = scale * (point - centre);
        double x = offset.X * axis.X + offset.Y * axis.Y, y = offset.Y * axis.X - offset.X * axis.Y;
        for (int j = 0; j < powers.Length; j++) terms[j] = Power(x, powers[j].X) * Power(y, powers[j].Y) * Power(offset.Z, powers[j].Z);
    }

    /// <summary>What is left of values at the samples after a least-squares fit.</summary>
    public double[] Residuals(double[] values)
    {
        var residuals = (double[])values.Clone();
        Basis.Project(residuals);
        return residuals;
    }

    private static double Power(double value, int exponent)
    {
        double product = 1;
        for (int i = 0; i < exponent; i++) product *= value;
        return product;
    }

    private double[][] Columns()
    {
        double[][] columns = [.. powers.Select(_ => new double[samples.Count])];
        var terms = new double[Count];
        for (int i = 0; i < samples.Count; i++)
        {
            Evaluate(samples.Points[i], terms);
            for (int j = 0; j < terms.Length; j++) columns[j][i] = terms[j];
        }
        return columns;
    }
}
