using Variogrid.Algorithms.Dates;
using Variogrid.Algorithms.Numerics;
using Variogrid.Algorithms.Validation;
using Row = System.Collections.Generic.OrderedDictionary<string, object>;

namespace Variogrid.Tools.Reporting;

/// <summary>Validations and comparisons as members of the summary. Users rely on the names and their order.</summary>
internal static class ValidationFacts
{
    // About as many as anyone checks by hand.
    private const int MostSuspects = 10;

    /// <param name="held">What was found.</param>
    /// <param name="facts">Take the members.</param>
    /// <param name="withDetails">Whether the calibration and the suspects are worth their time.</param>
    public static void Record(HeldOutPredictions held, Facts facts, bool withDetails)
    {
        var validation = new Row
        {
            ["scheme"] = held.Scheme,
            ["refitted"] = held.Result.Refitted,
            ["scores"] = Measures(held),
        };
        if (withDetails && held.JudgesErrorBars)
        {
            validation["calibration"] = held.Result.Calibration.Select(CalibrationRow).ToArray();
            validation["suspects"] = SuspectRows(held);
        }

        if (held.WallGain is { } gain)
            validation["barriers"] = new Row
            {
                ["count"] = gain.With.Count,
                ["rmse_with"] = gain.With.Rmse,
                ["rmse_without"] = gain.Without.Rmse,
                ["beyond_chance"] = gain.IsClear,
            };

        if (held.OfGaps is { } gaps)
            validation[gaps.Scheme] = new Row { ["scores"] = Measures(gaps) };

        facts["validation"] = validation;
        if (held.Scores is { } scores)
            facts["rmse"] = scores.Rmse;
    }

    public static void Record(Comparison comparison, Facts facts)
    {
        var advice = comparison.Advice;
        facts["ranking"] = Rows(comparison.Ranking);
        facts["best"] = comparison.Ranking.Best.Rival.Name;
        facts["advice"] = new Row { ["method"] = advice.Method, ["reasons"] = advice.Reasons };
        facts["validation_scheme"] = comparison.Description;
    }

    public static Row[] Rows(Ranking ranking) => [.. ranking.Methods.Select(RankingRow)];

    /// <summary>The worst of the suspect samples.</summary>
    public static int[] Suspects(HeldOutPredictions held) => [.. held.Result.Suspects.Take(MostSuspects)];

    public static Row[] SuspectRows(HeldOutPredictions held)
    {
        int[] suspects = Suspects(held);
        var rows = Array.ConvertAll(suspects, index => SuspectRow(held.Result, index));
        if (rows.Length > 0 && held.Ids is { } ids)
        {
            foreach (var (row, id) in rows.Zip(ids.Value.Of(suspects)))
                row["id"] = id;
        }
        if (held.Timescale is { } scale && Days.At(held.Result.Observed.Sites) is { } days)
        {
            foreach (var (row, suspect) in rows.Zip(suspects))
                row["date"] = scale.Name(days[suspect]);
        }
        return rows;
    }

    private static Row Measures(HeldOutPredictions held)
    {
        var measures = new Row { ["count"] = held.ScoredCount };
        foreach (var (name, value) in NamedMeasures(held))
        {
            if (value is double known)
                measures[name] = known;
        }
        return measures;
    }

    /// <summary>Null where a measure does not apply.</summary>
    private static (string Name, double? Value)[] NamedMeasures(HeldOutPredictions held)
    {
        var scores = held.Scores;
        return
        [
            ("me", scores?.MeanError),
            ("mae", scores?.Mae),
            ("mse", scores?.Mse),
            ("rmse", scores?.Rmse),
            ("rmae", scores?.RelativeMae),
            ("rrmse", scores?.RelativeRmse),
            ("ef", scores?.Efficiency),
            ("willmott_d", scores?.Agreement),
            ("rvar", scores?.VarianceRatio),
            ("r", scores?.Correlation),
            ("ase", scores?.AverageStandardError),
            ("mse2", scores?.MeanStandardisedError),
            ("msre", scores?.MeanSquaredStandardisedError),
            ("rmsse", scores?.Rmsse),
            ("coverage50", scores?.Coverage50),
            ("coverage80", scores?.Coverage80),
            ("coverage95", scores?.Coverage95),
            ("crps", scores?.Crps),
            ("accuracy", held.Accuracy),
            ("rnd", held.NuggetDifference),
        ];
    }

    private static Row CalibrationRow(CalibrationPoint point) =>
        new() { ["stated"] = point.Stated, ["covered"] = point.Covered };

    private static Row SuspectRow(ValidationResult result, int index) =>
        new()
        {
            ["x"] = result.Observed.Sites.X[index],
            ["y"] = result.Observed.Sites.Y[index],
            ["observed"] = result.Observed.Values[index],
            ["prediction"] = result.Estimates.Prediction[index],
            ["standard_error"] = Math.Sqrt(result.Estimates.Variance![index]),
        };

    private static Row RankingRow(RankedMethod method) =>
        new()
        {
            ["rank"] = method.Rank,
            ["method"] = method.Rival.Name,
            ["command"] = method.Rival.Command,
            ["count"] = method.Scores.Count,
            ["rmse"] = method.Scores.Rmse,
            ["mae"] = method.Scores.Mae,
            ["me"] = method.Scores.MeanError,
            ["ef"] = method.Scores.Efficiency,
            ["coverage95"] = method.Scores.Coverage95 ?? double.NaN,
            ["crps"] = method.Scores.Crps ?? double.NaN,
            ["standard_errors_behind"] = method.StandardErrorsBehind,
        };
}
