using System.Runtime.CompilerServices;

namespace Variogrid.Algorithms.Variography;

/// <summary>
/// A variogram in the form that solvers use: the sill less the semivariance, over many lags at once. With an
/// unbounded structure this is a generalised covariance, meaningful only for weights that sum to one.
/// </summary>
internal sealed class Covariance
{
    private readonly Term[] terms;

    public Covariance(Variogram model, double squaredResolution = 0)
        : this(model.Structures, squaredResolution) { }

    /// <summary>The sills may be negative, as those between two variables can be.</summary>
    public Covariance(IEnumerable<Structure> structures, double squaredResolution)
        : this(TermsFor(structures, squaredResolution), BoundedSill(structures)) { }

    private Covariance(Term[] terms, double atZero)
    {
        this.terms = terms;
        AtZero = atZero;
    }

    public static Covariance Zero { get; } = new(terms: [], atZero: 0);

    /// <summary>The covariance of a place with itself: the sum of the bounded sills.</summary>
    public double AtZero { get; }

    /// <summary>The variance of an error that the samples of one survey line share. Only a domain can add it.</summary>
    public double LineVariance { get; private init; }

    /// <summary>The same between any two different places, and quicker.</summary>
    public Covariance WithoutNugget =>
        field ??= new([.. terms.Where(term => term is not Term<NuggetCorrelation>)], AtZero);

    public bool IsZero => terms.Length == 0;

    /// <summary>
    /// A kernel that no variogram describes, such as a spline's: scale² × kernel(h / scale). It must be 0 at distance
    /// 0.
    /// </summary>
    public static Covariance Of<T>(T kernel, double scale)
        where T : struct, ICorrelation
    {
        var term = new Term<T>(kernel, sill: scale * scale, range: scale, anisotropy: null);
        return new Covariance([term], atZero: 0);
    }

    public static Covariance operator +(Covariance a, Covariance b) =>
        new([.. a.terms, .. b.terms], a.AtZero + b.AtZero);

    public Covariance WithLineErrors(double variance) => new(terms, AtZero) { LineVariance = variance };

    /// <summary>
    /// The covariance of each of <paramref name="points"/> with <paramref name="origin"/>, lane by lane.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(Lags points, in LanePoint origin, Span<Lanes> result)
    {
        result = result[..points.X.Length];
        if (terms.Length == 0)
            result.Clear();
        for (int i = 0; i < terms.Length; i++)
            terms[i].Evaluate(points, origin, result, add: i > 0);
    }

    /// <summary>The semivariance at each lag, whose direction is in degrees clockwise from north.</summary>
    /// <param name="distances">Their lengths.</param>
    /// <param name="azimuths">Their directions on the map.</param>
    /// <param name="dips">The degrees by which each points downward; null if all are level.</param>
    public double[] Semivariances(double[] distances, double[] azimuths, double[]? dips = null)
    {
        int groups = LagBuffer.Groups(distances.Length);
        var lags = new LagBuffer(hasZ: true);
        lags.Reserve(groups);
        for (int i = 0; i < distances.Length; i++)
        {
            var (sin, cos) = double.SinCosPi(azimuths[i] / 180);
            var (down, level) = double.SinCosPi((dips?[i] ?? 0) / 180);
            lags.Set(i, distances[i] * new Point(level * sin, level * cos, -down));
        }

        var covariances = new Lanes[groups];
        Evaluate(lags.First(groups), origin: default, covariances);

        var semivariances = new double[distances.Length];
        for (int i = 0; i < semivariances.Length; i++)
            semivariances[i] = AtZero - covariances.Scalars()[i];
        return semivariances;
    }

    private static double BoundedSill(IEnumerable<Structure> structures) =>
        structures.Where(structure => structure.IsBounded).Sum(structure => structure.Sill);

    private static Term[] TermsFor(IEnumerable<Structure> structures, double squaredResolution)
    {
        var contributing = structures.Where(structure => structure.Sill != 0);
        return [.. contributing.Select(structure => TermFor(structure, squaredResolution))];
    }

    private static Term TermFor(Structure structure, double squaredResolution)
    {
        if (!structure.IsComplete)
            throw new InvalidOperationException("The variogram has yet to be fitted.");

        double range = structure.HasRange ? structure.Range : 1;
        bool isExponential = structure.Smoothness == MaternCorrelation.ExponentialSmoothness;
        return structure.Shape switch
        {
            Shape.Nugget => Make(new NuggetCorrelation(squaredResolution)),
            Shape.Spherical => Make(new SphericalCorrelation()),
            Shape.Exponential => Make(new ExponentialCorrelation()),
            Shape.Gaussian => Make(new GaussianCorrelation()),
            Shape.Matern when isExponential => Make(new ExponentialCorrelation()),
            Shape.Matern => Make(new MaternCorrelation(structure.Smoothness)),
            Shape.Power => Make(new PowerCorrelation(structure.Exponent)),
            _ => Make(new LinearCorrelation()),
        };

        Term Make<T>(T correlation)
            where T : struct, ICorrelation => new Term<T>(correlation, structure.Sill, range, structure.Anisotropy);
    }

    /// <summary>One structure. It is called once for many lags, so the virtual call costs little.</summary>
    private abstract class Term
    {
        /// <summary>Adds its covariances to the result, or else overwrites that.</summary>
        public abstract void Evaluate(Lags points, in LanePoint origin, Span<Lanes> result, bool add);
    }

    private sealed class Term<T>(T correlation, double sill, double range, Anisotropy? anisotropy) : Term
        where T : struct, ICorrelation
    {
        private readonly (double MinorX, double MinorY, double MajorX, double MajorY) matrix = anisotropy?.Matrix()
            ?? default;
        private readonly (double MajorLevel, double MajorZ, double ThirdLevel, double ThirdZ) tilt = anisotropy?.Tilt()
            ?? default;
        private readonly bool isSolid = anisotropy is { IsSolid: true };
        private readonly double inverseSquaredRange = 1 / (range * range);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Evaluate(Lags points, in LanePoint origin, Span<Lanes> result, bool add)
        {
            var x = points.X[..result.Length];
            var y = points.Y[..result.Length];
            var z = points.Z;

            // Local copies can stay in registers while the result is written.
            var originX = origin.X;
            var originY = origin.Y;
            var originZ = origin.Z;
            var perSquaredRange = new Lanes(inverseSquaredRange);
            var sills = new Lanes(sill);
            var shape = correlation;
            bool isAnisotropic = anisotropy is not null;

            for (int i = 0; i < result.Length; i++)
            {
                var dx = x[i] - originX;
                var dy = y[i] - originY;
                if (isAnisotropic)
                {
                    var minor = matrix.MinorX * dx + matrix.MinorY * dy;
                    var major = matrix.MajorX * dx + matrix.MajorY * dy;
                    dx = minor;
                    dy = major;
                }

                var squaredDistance = LaneMath.MultiplyAdd(dx, dx, dy * dy);
                if (!z.IsEmpty)
                {
                    var dz = z[i] - originZ;
                    if (isSolid)
                    {
                        var major = tilt.MajorLevel * dy + tilt.MajorZ * dz;
                        dz = tilt.ThirdLevel * dy + tilt.ThirdZ * dz;
                        squaredDistance = LaneMath.MultiplyAdd(dx, dx, major * major);
                    }
                    squaredDistance = LaneMath.MultiplyAdd(dz, dz, squaredDistance);
                }

                var covariance = sills * shape.At(squaredDistance * perSquaredRange);
                result[i] = add ? result[i] + covariance : covariance;
            }
        }
    }
}
