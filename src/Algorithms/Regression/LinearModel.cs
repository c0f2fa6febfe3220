using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Kriging;
using Variogrid.Algorithms.Linear;
using Variogrid.Algorithms.Numerics;

namespace Variogrid.Algorithms.Regression;

/// <summary>
/// A least-squares fit and its classical variance, which takes the residuals to be independent. Stated errors
/// make it weighted least squares.
/// </summary>
internal sealed class LinearModel : Surface, IWeighting
{
    private readonly Samples samples;
    private readonly Drift drift;
    private readonly OrthonormalBasis basis;
    private readonly double[] roots, shares, residuals;
    private readonly double unitVariance, scatter, meanError, offset;
    private readonly Predictand predict;

    public LinearModel(Samples samples, Drift drift, Predictand predict)
    {
        (this.samples, this.drift, this.predict, basis) = (samples, drift, predict, drift.Basis);
        (roots, offset) = (Arrays.Filled(samples.Count, 1), samples.Values[0]);
        residuals = Array.ConvertAll(samples.Values, value => value - offset);
        shares = basis.Project(residuals);
        unitVariance = scatter = Freedom > 0 ? TensorPrimitives.SumOfSquares<double>(residuals) / Freedom : double.NaN;
        if (samples.ErrorVariances is not { } errors || (meanError = errors.Average()) == 0) return;

        // The errors explain their share of the scatter; for the trend they are taken to be all of it.
        scatter = predict == Predictand.Trend || Freedom == 0 ? 0 : Math.Max(0, scatter - meanError);
        roots = Array.ConvertAll(errors, error => 1 / Math.Sqrt(Math.Max(scatter + error, 1e-9 * meanError)));
        basis = new OrthonormalBasis(drift.Columns().Select(column => column.Zip(roots, (value, root) => value * root).ToArray()));
        residuals = [.. samples.Values.Zip(roots, (value, root) => (value - offset) * root)];
        (shares, unitVariance) = (basis.Project(residuals), 1);
    }

    public override bool HasVariance => !double.IsNaN(unitVariance);

    private int Freedom => samples.Count - basis.Rank;

    public override Estimates Predict(Sites targets, bool withVariance)
    {
        var estimates = new Estimates(targets.Count, withVariance && HasVariance);
        var points = samples.Space.Embed(targets);
        Span<double> coordinates = stackalloc double[basis.Rank];
        for (int i = 0; i < targets.Count; i++)
        {
            Coordinates(points, targets, i, coordinates);
            estimates.Prediction[i] = offset + TensorPrimitives.Dot<double>(coordinates, shares);
            estimates.Variance?[i] = unitVariance * TensorPrimitives.SumOfSquares<double>(coordinates) +
                predict switch { Predictand.Trend => 0, Predictand.Signal => scatter, _ => scatter + meanError };
        }
        return estimates;
    }

    public Weigh For(Sites targets, Points points)
    {
        var coordinates = new double[basis.Rank];
        return (target, weights) =>
        {
            int leftOut = targets.LeftOutAt(target);
            if (leftOut >= 0 && basis.Leverage(leftOut) > 1 - 1e-9) return;
            Coordinates(points, targets, target, coordinates);
            var values = weights.ResetToAll(samples.Count);
            values.Clear();
            for (int j = 0; j < coordinates.Length; j++) TensorPrimitives.MultiplyAdd(basis[j], coordinates[j], values, values);
            TensorPrimitives.Multiply(values, roots, values);
            if (leftOut < 0) return;
            values[leftOut] = 0;
            weights.Normalise();
        };
    }

    /// <summary>Records the coefficients and the usual statistics of the fit.</summary>
    public void Record(Job job)
    {
        drift.ReportDropped(basis, job);
        double unexplained = TensorPrimitives.SumOfSquares<double>(residuals), explained = TensorPrimitives.SumOfSquares<double>(shares.AsSpan(1));
        double count = samples.Count, terms = basis.Rank, deviance = count * (Math.Log(Math.Tau * unexplained / count) + 1) - 2 * roots.Sum(Math.Log);
        double rSquared = explained / (explained + unexplained), fisher = explained / (terms - 1) / (unexplained / Freedom);
        job.Record("r_squared", rSquared);
        job.Record("fit", new OrderedDictionary<string, double>
        {
            ["adjusted_r_squared"] = 1 - (1 - rSquared) * (count - 1) / Freedom,
            ["residual_standard_error"] = Math.Sqrt(residuals.Zip(roots, (residual, root) => Math.Pow(residual / root, 2)).Sum() / Freedom),
            ["degrees_of_freedom"] = Freedom,
            ["f"] = fisher,
            ["f_p"] = double.IsFinite(fisher) ? FisherSnedecor.CDF(Freedom, terms - 1, 1 / fisher) : double.NaN,
            ["aic"] = deviance + 2 * (terms + 1),
            ["bic"] = deviance + Math.Log(count) * (terms + 1),
        });
        job.Record("coefficients", Coefficients().ToArray());
        if (drift.Polynomial.Names.Count > 1) job.Record("trend_origin", samples.Space.ToMap(drift.Polynomial.Centre) is var (x, y) ? new[] { x, y } : []);
        job.Inform($"Least squares on {Wording.Count(terms, "term")}: R² {Wording.Brief(rSquared)}.");
    }

    internal override Estimates LeaveOneOut(Samples fitted, Job job)
    {
        var estimates = new Estimates(samples.Count, HasVariance);
        for (int i = 0; i < samples.Count; i++)
        {
            double rest = 1 - basis.Leverage(i);
            if (rest < 1e-9) continue;
            estimates.Prediction[i] = samples.Values[i] - residuals[i] / roots[i] / rest;
            estimates.Variance?[i] = unitVariance / (roots[i] * roots[i] * rest);
        }
        return estimates;
    }

    private IEnumerable<OrderedDictionary<string, object>> Coefficients()
    {
        var estimates = basis.Coefficients(shares);
        estimates[0] += offset;
        foreach (int term in basis.Kept)
        {
            double[] unit = new double[drift.Count], coordinates = new double[basis.Rank];
            unit[term] = 1;
            basis.Coordinates(unit, coordinates);
            double error = Math.Sqrt(unitVariance) * TensorPrimitives.Norm<double>(coordinates), student = estimates[term] / error;
            yield return new OrderedDictionary<string, object>
            {
                ["term"] = drift.Names[term],
                ["estimate"] = estimates[term] * drift.Polynomial.PerUnit(term),
                ["standard_error"] = error * drift.Polynomial.PerUnit(term),
                ["t"] = student,
                ["p"] = double.IsFinite(student) && Freedom > 0 ? 2 * StudentT.CDF(0, 1, Freedom, -Math.Abs(student)) : double.NaN,
            };
        }
    }

    private void Coordinates(Points points, Sites targets, int target, Span<double> coordinates)
    {
        Span<double> terms = stackalloc double[drift.Count];
        drift.Evaluate(points[target], targets, target, terms);
        basis.Coordinates(terms, coordinates);
    }
}
