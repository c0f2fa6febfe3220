using Variogrid.Algorithms.Data;

namespace Variogrid.Algorithms.Validation;

/// <summary>How well predictions match observations. An error is predicted less observed.</summary>
internal static class Scores
{
    private const double Normal975 = 1.959963984540054;

    /// <summary>The measures by name, over the samples that got a prediction.</summary>
    public static OrderedDictionary<string, double> Of(double[] observed, Estimates estimates)
    {
        var scored = Arrays.IndicesWhere(observed.Length, i => !double.IsNaN(observed[i] + estimates.Prediction[i]));
        var scores = new OrderedDictionary<string, double> { ["count"] = scored.Length };
        if (scored.Length == 0) return scores;

        double Error(int i) => estimates.Prediction[i] - observed[i];
        double mean = scored.Average(i => observed[i]), squaredError = scored.Average(i => Error(i) * Error(i));
        scores["me"] = scored.Average(Error);
        scores["mae"] = scored.Average(i => Math.Abs(Error(i)));
        scores["rmse"] = Math.Sqrt(squaredError);
        scores["ef"] = 1 - squaredError / scored.Average(i => Math.Pow(observed[i] - mean, 2));
        if (estimates.Variance is not { } variance) return scores;

        scores["ase"] = Math.Sqrt(scored.Average(i => variance[i]));
        scores["rmsse"] = Math.Sqrt(scored.Average(i => Error(i) * Error(i) / variance[i]));
        scores["coverage95"] = scored.Average(i => Math.Abs(Error(i)) <= Normal975 * Math.Sqrt(variance[i]) ? 1.0 : 0);
        return scores;
    }

    /// <summary>For categories: the share that is predicted rightly.</summary>
    public static OrderedDictionary<string, double> OfClasses(double[] observed, double[] predicted)
    {
        var scored = Arrays.IndicesWhere(observed.Length, i => !double.IsNaN(observed[i] + predicted[i]));
        var scores = new OrderedDictionary<string, double> { ["count"] = scored.Length };
        if (scored.Length > 0) scores["accuracy"] = scored.Average(i => observed[i] == predicted[i] ? 1.0 : 0);
        return scores;
    }
}
