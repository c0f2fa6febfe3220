using System.Numerics.Tensors;

namespace Variogrid.Algorithms.Dates;

/// <summary>
/// Kriging from some readings to targets of one profile in time. The level and the slopes are random parts of the
/// covariance, so it is simple kriging, and a date with few samples or none needs no special case.
/// </summary>
internal sealed class ReadingSystem
{
    private readonly TargetCovariances withTargets;

    public ReadingSystem(DatedDomain domain, Reading[] readings, TimeProfile target)
    {
        Readings = readings;
        var covariances = new ReadingCovariances(domain, readings, target);
        withTargets = new TargetCovariances(covariances, domain.Covariance.Trends);
        Factor = SmallMatrices.Factor(readings.Length, covariances.Fill, domain.Covariance.LastingVariances[0]);
    }

    public Reading[] Readings { get; }

    public Cholesky Factor { get; }

    /// <summary>The triangular factor is nearly all of it, and the means' samples and weights the rest.</summary>
    public long Bytes =>
        (long)Factor.Size * Factor.Size / 2 * sizeof(double)
        + Readings.Sum(reading => reading.Samples.Length) * (sizeof(int) + sizeof(double));

    /// <summary>The predictions of the residuals, and their variances.</summary>
    /// <param name="targets">Embedded.</param>
    /// <param name="terms">A row for each.</param>
    /// <param name="duals">The readings' residuals times the inverse matrix; null where only variances count.</param>
    /// <param name="withVariance">They cost several times as much as the predictions.</param>
    public Estimates Predict(Points targets, Strided terms, double[]? duals, bool withVariance)
    {
        var estimates = new Estimates(new double[targets.Count], withVariance ? new double[targets.Count] : null);
        using var panel = new Panel(Factor.Size);
        using var scratch = new Panel(Factor.Size);
        var products = new Lanes[Panel.Groups];
        for (int first = 0; first < targets.Count; first += Panel.Width)
        {
            int count = Math.Min(Panel.Width, targets.Count - first);
            withTargets.Fill(targets, terms, first, panel, scratch);
            panel.Dot(duals, products);
            products.Scalars()[..count].CopyTo(estimates.Prediction.AsSpan(first));
            if (estimates.Variance is not { } variances)
                continue;

            Factor.Solve(panel);
            panel.Dot(panel, products);
            for (int i = 0; i < count; i++)
            {
                double unconditional = withTargets.FieldVariance + withTargets.TrendVariance(terms.Row(first + i));
                variances[first + i] = Math.Max(0, unconditional - products.Scalars()[i]);
            }
        }
        return estimates;
    }

    /// <summary>The error variance of one weighted sum of predictions, without the nuggets.</summary>
    public double VarianceOf(EmbeddedSums sums, int sum)
    {
        var terms = sums.TermsOf(sum);
        var predicted = withTargets.WithSum(sums.Points, sums.Sums, sum, terms);
        Factor.Solve(predicted);

        // The weights are those of the points. What they are to match may include a part without predictions.
        var matched = predicted;
        if (sums.Sums.Gaps?[sum] is not null)
        {
            matched = withTargets.WithSum(sums.TruePoints, sums.Truths, sum, terms);
            Factor.Solve(matched);
        }

        double ofTruth = withTargets.VarianceOfSum(sums.TruePoints, sums.Truths, sum, terms);
        double explained =
            2 * TensorPrimitives.Dot<double>(predicted, matched) - TensorPrimitives.SumOfSquares<double>(predicted);
        return Math.Max(0, ofTruth - explained);
    }
}
