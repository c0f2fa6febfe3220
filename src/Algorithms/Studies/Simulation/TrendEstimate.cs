using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using Variogrid.Algorithms.Drifts;
using Variogrid.Algorithms.Systems;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Simulation;

/// <summary>The generalised least-squares estimate of a trend, with its doubt and that of the sill about it.</summary>
/// <param name="Basis">The trend's terms at the samples, whitened and then made orthonormal.</param>
/// <param name="Shares">The coefficients in that basis, whose errors are independent, of unit variance.</param>
/// <param name="Squares">The sum of the squared whitened residuals.</param>
/// <param name="Freedom">Their degrees of freedom.</param>
internal sealed record TrendEstimate(OrthonormalBasis Basis, double[] Shares, double Squares, int Freedom)
{
    // The variogram's own sill counts as so many samples, which keeps a handful from drawing absurd ones.
    private const int PriorFreedom = 4;

    public static TrendEstimate Of(Samples scores, Drift drift, Variogram variogram, Job job)
    {
        double[][] termsAndValues = [.. drift.Columns(), scores.Values];
        var whitened = WhitenerFor(scores.Places, variogram, job)
            .WhitenRepairing(new Covariance(variogram), termsAndValues, job);

        var basis = new OrthonormalBasis(whitened[..^1]);
        drift.ReportDropped(basis, job);
        return Of(basis, whitened[^1]);
    }

    public static TrendEstimate Of(OrthonormalBasis basis, double[] whitened)
    {
        double[] residuals = [.. whitened];
        var shares = basis.Project(residuals);
        double squares = TensorPrimitives.SumOfSquares<double>(residuals);
        return new TrendEstimate(basis, shares, squares, residuals.Length - basis.Rank);
    }

    /// <summary>
    /// In a volume, only the variogram says which samples are near, since heights may be in any unit.
    /// </summary>
    public static Whitener WhitenerFor(Places places, Variogram variogram, Job job) =>
        Whitener.For(places, job, metric: places.Space.IsVolume ? variogram.Metric : null);

    /// <summary>A factor on the field's deviation, from what the residuals say of it.</summary>
    public double DrawSpread(Random random) =>
        Math.Sqrt((Squares + PriorFreedom) / Gamma.Sample(random, shape: (Freedom + PriorFreedom) / 2.0, rate: 0.5));

    /// <summary>Coefficients in the basis, from the estimate's distribution.</summary>
    public double[] DrawShares(double spread, Random random) =>
        Array.ConvertAll(Shares, share => share + Normal.Sample(random, 0, spread));
}
