namespace Variogrid.Algorithms.Drifts;

/// <summary>The terms of a regression around one target, measured from it: all but the constant are 0 there.</summary>
internal sealed class LocalTerms
{
    /// <summary>
    /// A term is left out where it would amplify the variance of the samples' noise by this much, and so the noise
    /// itself about thirtyfold.
    /// </summary>
    public const double MostAmplification = 1e3;

    private readonly Places places;
    private readonly (int X, int Y, int Z)[] powers;

    public LocalTerms(Places places, int degree)
    {
        this.places = places;
        powers = PolynomialTerms.Powers(degree, withZ: places.Space.IsVolume);
        Covariates = CovariateTerms.Of(places);
        AtSamples = Covariates.Columns(places.Sites);
    }

    public CovariateTerms Covariates { get; }

    /// <summary>The covariates' columns.</summary>
    public double[][] AtSamples { get; }

    public int Count => powers.Length + AtSamples.Length;

    /// <summary>The terms of one sample.</summary>
    /// <param name="sample">Its index.</param>
    /// <param name="target">Where the regression is centred.</param>
    /// <param name="unit">The distance that counts as 1, which keeps the powers of like size.</param>
    /// <param name="atTargets">The covariates' columns at all the targets.</param>
    /// <param name="index">The target's row in them.</param>
    /// <param name="terms">Receives the powers, and then the covariates.</param>
    public void Evaluate(int sample, Point target, double unit, double[][] atTargets, int index, Span<double> terms)
    {
        var (east, north) = places.Space.Compass(target);
        var offset = 1 / unit * (places.Points[sample] - target);
        double x = offset.Dot(east);
        double y = offset.Dot(north);

        for (int j = 0; j < powers.Length; j++)
            terms[j] =
                PolynomialTerms.Power(x, powers[j].X)
                * PolynomialTerms.Power(y, powers[j].Y)
                * PolynomialTerms.Power(offset.Z, powers[j].Z);
        for (int j = 0; j < AtSamples.Length; j++)
            terms[powers.Length + j] = AtSamples[j][sample] - atTargets[j][index];
    }
}
