using System.Numerics.Tensors;
using Variogrid.Algorithms.Composition;
using Variogrid.Algorithms.Predicting;

namespace Variogrid.Algorithms.Dates;

/// <summary>
/// A weighted sum of the maps of some dates. Each date keeps the error that it has alone, and the errors correlate as
/// their scores' do. That is exact on a plain scale, and a little too much on a curved one.
/// </summary>
/// <param name="dated">Predicts a target on its own date.</param>
/// <param name="period">The dates and their weights.</param>
/// <param name="coherence">How the errors correlate.</param>
/// <param name="covariates">Completes the targets for that.</param>
/// <param name="isOfAmounts">Whether the sum is of values that are never negative, and so may be skewed.</param>
internal sealed class PeriodPredictor(
    Predictor dated,
    TimeProfile period,
    ICoherence coherence,
    TargetCovariates covariates,
    bool isOfAmounts
) : Predictor
{
    // Where the dates' means lie above their medians by this share of their errors, the sum counts as skewed.
    private const double LeastSkew = 0.01;

    public override bool HasVariance => true;

    public override Estimates Predict(Sites targets, Request request, Job job)
    {
        var sum = new Estimates(new double[targets.Count], request.WithVariance ? new double[targets.Count] : null);
        var errors = new SummedErrors(targets.Count);
        var medians = new double[targets.Count];
        for (int date = 0; date < period.Days.Length; date++)
        {
            // A target that gets no value is counted for one date only.
            var own = date == 0 ? job : job.Quiet();
            var ofDate = dated.Predict(Days.On(targets, period.Days[date]), request, own);
            DenseProduct.AddMultiple(sum.Prediction, period.Weights[date], ofDate.Prediction);
            if (!request.WithVariance)
                continue;

            errors.Add(period.Weights[date], ofDate.Variance!);
            DenseProduct.AddMultiple(medians, period.Weights[date], ofDate.Quantile(0.5));
            if (date == 0 && ofDate.FindExtra(ExtraColumns.Extrapolation) is { } flags)
                flags.CopyTo(sum.Extra(ExtraColumns.Extrapolation), 0);
        }
        if (sum.Variance is null)
            return sum;

        errors.Total(coherence.At(WithCovariates(targets), job)).CopyTo(sum.Variance, 0);
        if (isOfAmounts)
            sum.SetDistribution(new SumOfAmounts([.. sum.Prediction], [.. sum.Variance], IsSkewed()));
        return sum;

        bool[] IsSkewed() =>
            [
                .. medians.Select(
                    (median, target) => sum.Prediction[target] - median > LeastSkew * errors.Linear[target]
                ),
            ];
    }

    public override Estimates LeaveOneOut(Request request, Job job) =>
        throw new NotSupportedException("No sample is of a period.");

    public override double[] VariancesOf(Sums sums, Job job)
    {
        var errors = new SummedErrors(sums.Count);
        foreach (var (day, weight) in period.Days.Zip(period.Weights))
            errors.Add(weight, dated.VariancesOf(sums with { Points = Days.On(sums.Points, day) }, job));
        return errors.Total(coherence.Of(sums with { Points = WithCovariates(sums.Points) }, job));
    }

    // Covariates that vary by date are taken as they are in the middle of the period.
    private Sites WithCovariates(Sites targets) =>
        covariates.Completed(Days.On(targets, period.Days[period.Days.Length / 2]));

    private sealed class SummedErrors(int count)
    {
        private readonly double[] squared = new double[count];

        /// <summary>The error of each sum, were the dates perfectly correlated.</summary>
        public double[] Linear { get; } = new double[count];

        public void Add(double weight, double[] variances)
        {
            DenseProduct.AddMultiple(squared, weight * weight, variances);
            var deviations = new double[count];
            TensorPrimitives.Sqrt<double>(variances, deviations);
            DenseProduct.AddMultiple(Linear, weight, deviations);
        }

        public double[] Total(double[] correlations) =>
            [.. squared.Select((own, i) => Math.Max(0, own + correlations[i] * (Linear[i] * Linear[i] - own)))];
    }

    /// <summary>Where skewed, the lognormal distribution with the same mean and variance (Fenton 1960).</summary>
    private sealed class SumOfAmounts(double[] means, double[] variances, bool[] isSkewed) : IQuantiles
    {
        public double Quantile(int target, double score)
        {
            double mean = means[target];
            if (!isSkewed[target] || mean <= 0)
                return mean + score * Math.Sqrt(variances[target]);

            double ofLogarithm = double.LogP1(variances[target] / (mean * mean));
            return mean * Math.Exp(score * Math.Sqrt(ofLogarithm) - ofLogarithm / 2);
        }
    }
}
