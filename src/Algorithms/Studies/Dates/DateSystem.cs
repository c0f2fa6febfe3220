using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Variogrid.Algorithms.Automatic;

namespace Variogrid.Algorithms.Dates;

/// <summary>What some samples of one date say.</summary>
/// <param name="Gradient">Of their log likelihood, along the coefficients of the terms.</param>
/// <param name="Information">Its curvature there.</param>
/// <param name="Spread">What they say of the date's spread.</param>
internal sealed record DateFindings(double[] Gradient, Strided Information, SpreadEvidence Spread);

/// <summary>Samples of one date under their joint distribution, with no other date in it.</summary>
internal sealed class DateSystem
{
    // Of expectation propagation, in each look. They leave 6% of the way, and the next look goes on from there.
    private const int StandInSteps = 3;

    private readonly DatedRecord record;
    private readonly int[] samples;
    private readonly double spread;
    private readonly Strided terms;
    private readonly Strided departures;
    private readonly Strided withoutErrors;

    /// <param name="record">Its stand-ins among these samples are improved.</param>
    /// <param name="samples">Ascending.</param>
    /// <param name="covariance">The model.</param>
    /// <param name="spread">The date's, so far.</param>
    /// <param name="unknownShares">How much of the lasting pattern's variance each one's other dates leave.</param>
    public DateSystem(
        DatedRecord record,
        int[] samples,
        SpaceTimeCovariance covariance,
        double spread,
        double[] unknownShares
    )
    {
        this.record = record;
        this.samples = samples;
        this.spread = spread;
        terms = Strided.Zeros(samples.Length, record.Terms.Count);
        for (int row = 0; row < samples.Length; row++)
            record.Terms.AtSamples.Row(samples[row]).CopyTo(terms.Row(row));

        var stations = record.Network.Stations.Take(record.Network.StationOf.Take(samples));
        departures = StationTables.Of(covariance.Departures, stations);
        TensorPrimitives.Multiply(departures.Data, spread * spread, departures.Data);

        withoutErrors = StationTables.Of(covariance.Lasting, stations);
        ScaleBothWays(withoutErrors, Array.ConvertAll(unknownShares, Math.Sqrt));
        DenseProduct.AddMultiple(withoutErrors.Data, 1, departures.Data);
        AddTrend(covariance.ChangingVariances);
    }

    /// <param name="expected">Each sample's score, as the mean and its station's other dates suggest it.</param>
    public DateFindings Findings(double[] expected)
    {
        var (factor, duals) = Solve(expected);
        bool hasStandIns = samples.Any(sample => record.Sides[sample] != 0);
        for (int step = 0; hasStandIns && step < StandInSteps; step++)
        {
            ImproveStandIns(SmallMatrices.InverseDiagonal(factor), duals);
            (factor, duals) = Solve(expected);
        }

        var inverse = SmallMatrices.Inverse(factor);
        var whitened = Strided.Zeros(terms.Rows, terms.Columns);
        var information = Strided.Zeros(terms.Columns, terms.Columns);
        var gradient = new double[terms.Columns];
        DenseProduct.Add(whitened, 1, inverse, terms);
        DenseProduct.Add(information, 1, terms.Transposed, whitened);
        for (int row = 0; row < samples.Length; row++)
            DenseProduct.AddMultiple(gradient, duals[row], terms.Row(row));

        // The squared length of the departures' estimate, and how many of the samples went into it (MacKay 1992).
        double squares = spread * spread * TensorPrimitives.Dot<double>(duals, departures.Times(duals));
        return new DateFindings(gradient, information, new SpreadEvidence(squares, Freedom: inverse.Dot(departures)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ScaleBothWays(Strided matrix, double[] factors)
    {
        for (int row = 0; row < factors.Length; row++)
        {
            var entries = matrix.Row(row);
            for (int column = 0; column < factors.Length; column++)
                entries[column] *= factors[row] * factors[column];
        }
    }

    private void AddTrend(double[] variances)
    {
        var scaled = Strided.Zeros(terms.Rows, terms.Columns);
        for (int row = 0; row < terms.Rows; row++)
            TensorPrimitives.Multiply(terms.Row(row), variances, scaled.Row(row));
        DenseProduct.Add(withoutErrors, 1, scaled, terms.Transposed, isLowerOnly: true);
    }

    private (Cholesky Factor, double[] Duals) Solve(double[] expected)
    {
        var factor = SmallMatrices.Factor(withoutErrors, record.Errors.Take(samples));
        var residuals = record.Scores.Take(samples);
        TensorPrimitives.Subtract(residuals, expected, residuals);
        return (factor, SmallMatrices.Solve(factor, residuals));
    }

    private void ImproveStandIns(double[] precisions, double[] duals)
    {
        foreach (var (row, sample) in samples.Index())
        {
            if (record.Sides[sample] == 0)
                continue;

            var old = new StandIn(record.Scores[sample], record.Errors[sample]);
            double fromOthers = old.Score - duals[row] / precisions[row];
            double variance = 1 / precisions[row] - old.Variance;
            var limit = (record.Limits[sample], record.Sides[sample]);
            (record.Scores[sample], record.Errors[sample]) = old.Improved(fromOthers, variance, limit, record.Variance);
        }
    }
}
