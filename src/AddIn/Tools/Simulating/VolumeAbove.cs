using Variogrid.Algorithms.Simulation;
using Variogrid.Tools.Reporting;

namespace Variogrid.Tools.Simulating;

/// <summary>Tells the volume above each threshold: to the user, the summary, the report and a host's model.</summary>
internal static class VolumeAbove
{
    // A 90% interval, as for polygons.
    private const double Low = 0.05;
    private const double High = 0.95;

    // A hundred realisations fix no more.
    private const int Digits = 3;

    public static Result Mean { get; } = new("volume-above", "Volume above the first threshold", ParameterKind.Number);

    public static Result Least { get; } = new("volume-above-low", "Its 5% quantile", ParameterKind.Number);

    public static Result Most { get; } = new("volume-above-high", "Its 95% quantile", ParameterKind.Number);

    public static Result Unit { get; } = new("volume-unit", "Unit of volumes", ParameterKind.Text);

    public static Result[] Results => [Mean, Least, Most, Unit];

    /// <summary>
    /// An area times a height. Nothing is converted, since a column of heights seldom states its unit.
    /// </summary>
    public static string UnitOf(ToolRun run, string? ofHeights) =>
        (Units.Of(run).OfDistances, ofHeights) switch
        {
            ({ } level, { } upright) when level == upright => $"{level}³",
            var (level, upright) => $"{level ?? "map units"}² × {upright ?? "height units"}",
        };

    /// <param name="risk">Of one region.</param>
    /// <param name="field">What the values are called.</param>
    /// <param name="run">Its facts hold the unit already.</param>
    public static void Tell(VolumeRisk risk, string field, ToolRun run)
    {
        List<Facts> rows = [];
        foreach (var (threshold, volumes) in risk.Thresholds.Zip(risk.VolumesAbove))
        {
            var (mean, least, most) = (volumes.Mean()[0], volumes.Quantile(Low)[0], volumes.Quantile(High)[0]);
            var row = new Facts
            {
                ["threshold"] = threshold,
                [Mean.Fact] = mean,
                [Least.Fact] = least,
                [Most.Fact] = most,
            };
            foreach (double probability in run.Get(Options.OutputParameters.Quantiles) ?? [])
                row[Writing.Quantity.Quantile(probability).Name] = volumes.Quantile(probability)[0];
            rows.Add(row);

            string sentence =
                $"The volume where {field} exceeds {Units.Of(run).Value(Wording.Exact(threshold))} is about "
                + $"{Rounded(mean)} {run.Facts[Unit.Fact]}, of {Rounded(risk.Volumes[0])} in all. "
                + $"With 90% probability it is between {Rounded(least)} and {Rounded(most)}.";
            run.Job.Inform(sentence);
            run.Findings.Conclusions.Add(sentence);
        }

        run.Facts["volume"] = risk.Volumes[0];
        foreach (var result in (Result[])[Mean, Least, Most])
            run.Facts[result.Fact] = rows[0][result.Fact];
        run.Facts["volumes"] = rows.ToArray();
    }

    private static string Rounded(double volume) => Rounding.Significant(volume, Digits);
}
