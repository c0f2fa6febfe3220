namespace Variogrid.Algorithms.Variography;

/// <summary>The pairs in one class of distance and direction.</summary>
/// <param name="Distance">Their mean distance.</param>
/// <param name="Semivariance">Their semivariance.</param>
/// <param name="Pairs">How many they are.</param>
/// <param name="Azimuth">Their direction, or null for all directions.</param>
public sealed record Lag(double Distance, double Semivariance, long Pairs, double? Azimuth)
{
    /// <summary>The <see cref="Dip"/> of a vertical lag.</summary>
    internal const double Upright = 90;

    /// <summary>The degrees by which they point downward; null on a map, and where all dips count as one.</summary>
    internal double? Dip { get; init; }

    /// <summary>The factor on heights under which they were classed.</summary>
    internal double Stretch { get; init; } = 1;

    internal bool IsVertical => Dip == Upright;

    /// <summary>The distance with the heights stretched, by which a level and a vertical lag compare.</summary>
    internal double StretchedDistance
    {
        get
        {
            var (sin, cos) = double.SinCosPi((Dip ?? 0) / 180);
            return Distance * double.Hypot(cos, Stretch * sin);
        }
    }

    /// <summary>What a model has in its place.</summary>
    internal double SemivarianceOf(Variogram model) =>
        new Covariance(model).Semivariances([Distance], [Azimuth ?? 0], [Dip ?? 0])[0];
}
