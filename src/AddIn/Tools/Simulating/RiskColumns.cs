using Variogrid.Algorithms.Simulation;
using Variogrid.Interop.Tables;
using Variogrid.Tools.Writing;

namespace Variogrid.Tools.Simulating;

/// <summary>The columns that tell each polygon's risk.</summary>
internal static class RiskColumns
{
    // The median and a 90% interval.
    private static readonly double[] UsualProbabilities = [0.05, 0.5, 0.95];

    /// <param name="risk">In a volume, that of the greatest value at any depth.</param>
    /// <param name="volume">Null on a map.</param>
    /// <param name="givenProbabilities">Those of --quantiles.</param>
    public static List<Column> Of(PolygonRisk risk, VolumeRisk? volume, double[] givenProbabilities)
    {
        var means = volume?.Means ?? risk.Means;
        var probabilities = givenProbabilities.Length > 0 ? givenProbabilities : UsualProbabilities;
        List<Column> columns =
        [
            new NumberColumn(Quantity.Prediction.Name, means.Mean()),
            new NumberColumn(Quantity.Variance.Name, means.Variance()),
            new NumberColumn(Quantity.StandardError.Name, means.StandardDeviation()),
            .. Quantiles("", means, probabilities),
            new NumberColumn("area", risk.Areas),
            new NumberColumn("maximum", risk.Maxima.Mean()),
            .. Quantiles("maximum_", risk.Maxima, probabilities),
        ];

        if (volume is { HasVolumes: true })
            columns.Add(new NumberColumn("volume", volume.Volumes));

        foreach (var (k, threshold) in risk.Thresholds.Index())
        {
            var areasAbove = risk.AreasAbove[k];
            string suffix = risk.Thresholds.Length == 1 ? "" : $"_{Wording.Exact(threshold)}";
            columns.Add(new NumberColumn($"exceedance{suffix}", means.Exceedance(threshold)));
            columns.Add(new NumberColumn($"exceedance_anywhere{suffix}", risk.Maxima.Exceedance(threshold)));
            columns.Add(new NumberColumn($"area_above{suffix}", areasAbove.Mean()));
            columns.AddRange(Quantiles($"area_above{suffix}_", areasAbove, probabilities));
            if (volume is not { HasVolumes: true })
                continue;

            columns.Add(new NumberColumn($"volume_above{suffix}", volume.VolumesAbove[k].Mean()));
            columns.AddRange(Quantiles($"volume_above{suffix}_", volume.VolumesAbove[k], probabilities));
        }
        return columns;
    }

    private static NumberColumn[] Quantiles(string prefix, PolygonOutcomes outcomes, double[] probabilities) =>
        Array.ConvertAll(probabilities, probability => new NumberColumn(
            prefix + Quantity.Quantile(probability).Name,
            outcomes.Quantile(probability)
        ));
}
