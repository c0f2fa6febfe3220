namespace Variogrid.Algorithms.Variography;

/// <summary>
/// Weak lognormal priors, which hold back the extremes that few samples favour by chance. Their numbers are a
/// judgement: each spread is a factor of 2 to 2.5, which clear evidence easily overcomes.
/// </summary>
internal static class VariogramPrior
{
    // Between the exponential model (0.5) and a differentiable field (above 1).
    private const double UsualSmoothness = 0.8;

    // Standard deviations of logarithms: of the smoothness, the anisotropy ratio, and a range's excess over the span.
    private const double SmoothnessSpread = 0.8;
    private const double RatioSpread = 0.9;
    private const double RangeSpread = 0.7;

    // That of a vertical range over a level one, where the heights have been stretched roughly right.
    private const double VerticalSpread = 1.5;

    // A nugget of half the sill costs 3.5 in deviance, and one of nine tenths 11.5.
    private const double PatternWeight = 5;

    // In spacings. People space their samples to see a pattern, and a range below this is a nugget by another name.
    private const double UsualLeastRange = 2.5;

    /// <summary>What the priors add to the deviance: minus twice their log density, up to a constant.</summary>
    public static double Penalty(
        Structure[] structures,
        IReadOnlyList<Structure> template,
        double diameter,
        double stretch = 1
    )
    {
        double total = 0;
        for (int k = 0; k < structures.Length; k++)
            total += Penalty(structures[k], template[k], diameter, stretch);
        return total;
    }

    /// <summary>Few samples let the likelihood slide to no nugget, or to nothing else. This holds it between.</summary>
    /// <param name="structures">A nugget, and then the rest.</param>
    /// <param name="scale">The factor on all their sills.</param>
    /// <param name="spacing">That of as many samples on a square lattice.</param>
    public static double NuggetPenalty(Structure[] structures, double scale, double spacing)
    {
        // About a standard error above none: the gamma prior of Chung et al. (2013).
        double nugget = structures[0].Sill;
        double ofNone = -Math.Log(scale * nugget);

        // One hot well among clean ones is likeliest as noise, and the map would be flat at their mean.
        var pattern = structures[1..];
        double ofAll = PatternWeight * Math.Log(1 + nugget / pattern.Sum(structure => structure.Sill));
        double shortness = Math.Log(UsualLeastRange * spacing / pattern.MaxBy(structure => structure.Sill)!.Range);
        return ofNone + ofAll + SquaredScore(Math.Max(0, shortness), RangeSpread);
    }

    private static double Penalty(Structure structure, Structure given, double diameter, double stretch)
    {
        double penalty = 0;
        if (double.IsNaN(given.Smoothness))
            penalty += SquaredScore(Math.Log(structure.Smoothness / UsualSmoothness), SmoothnessSpread);
        if (structure.Anisotropy is not null)
            penalty += SquaredScore(Math.Log(structure.Anisotropy.Ratio), RatioSpread);
        if (given.Anisotropy is { Vertical: double.NaN })
            penalty += SquaredScore(Math.Log(stretch * structure.Anisotropy!.Vertical), VerticalSpread);
        if (double.IsNaN(given.Range))
            penalty += SquaredScore(Math.Max(0, Math.Log(structure.Range / diameter)), RangeSpread);
        return penalty;
    }

    private static double SquaredScore(double deviation, double spread) => Math.Pow(deviation / spread, 2);
}
