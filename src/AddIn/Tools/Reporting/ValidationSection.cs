using Variogrid.Algorithms.Validation;
using Row = System.Collections.Generic.OrderedDictionary<string, object>;

namespace Variogrid.Tools.Reporting;

/// <summary>A report's account of how well held-out samples were predicted.</summary>
internal static class ValidationSection
{
    public static void Add(HtmlPage page, HeldOutPredictions held, Units units, bool isModelGiven)
    {
        bool refittedToFolds = held.Result.Refitted && held.Scheme != HeldOutPredictions.Holdout;
        string assurance = isModelGiven
            ? " The variogram was given; if it came from these samples, the scores flatter a little."
            : " No held-out sample had a say in any choice.";
        if (!refittedToFolds)
            assurance = "";

        page.Heading("How well it predicts");
        page.Paragraph(Test(held) + assurance);
        if (held.HasNonDetects)
            page.Paragraph(HeldOutPredictions.RuleForNonDetects);
        page.Table(MeasureRows(held, units));

        if (held.JudgesErrorBars)
        {
            page.Figures(AgreementFigure(held.Result, units), CalibrationFigure(held.Result));
            AddSuspects(page, held, units);
        }
        else if (held.Scores is not null)
        {
            page.Figures(AgreementFigure(held.Result, units));
        }

        if (held.OfGaps is { Scores: not null } gaps)
            AddGaps(page, gaps, units);
    }

    private static void AddGaps(HtmlPage page, HeldOutPredictions gaps, Units units)
    {
        page.Heading("How well it fills gaps in a record");
        page.Paragraph(Test(gaps));
        page.Table(MeasureRows(gaps, units));
        if (gaps.JudgesErrorBars)
            page.Figures(AgreementFigure(gaps.Result, units), CalibrationFigure(gaps.Result));
    }

    private static string Test(HeldOutPredictions held)
    {
        string test = held.Scheme switch
        {
            HeldOutPredictions.Holdout => "The map was compared with measurements that it was not made from.",
            HeldOutPredictions.Holes =>
                "Holes were hidden in turn, with all their samples, and predicted from the other holes.",
            HeldOutPredictions.Stations =>
                "Stations were hidden in turn, with all their dates, and predicted from the others.",
            HeldOutPredictions.Dates =>
                "Stretches of each station's record were hidden in turn, and predicted from its other dates and "
                    + "from the other stations.",
            _ => "Samples were hidden in turn, and predicted from the others.",
        };
        return $"{test} {held.Description}, on {Wording.Count(held.ScoredCount, "sample")}.";
    }

    private static IEnumerable<Row> MeasureRows(HeldOutPredictions held, Units units)
    {
        var scores = held.Scores;
        string Error(double error) => units.Value(Rounding.Error(error));
        string Bias(double bias) => units.Value(Rounding.Within(bias, scores!.Rmse));
        string Ratio(double ratio) => Rounding.Fixed(ratio, decimals: ratio is > 0.99 and < 1 ? 3 : 2);

        (string Name, double? Value, Func<double, string> Text, string Meaning)[] measures =
        [
            ("RMSE", scores?.Rmse, Error, "The typical error"),
            ("MAE", scores?.Mae, Error, "The mean size of an error"),
            ("ME", scores?.MeanError, Bias, "Bias: the mean of predicted less observed; best at 0"),
            ("EF", scores?.Efficiency, Rounding.Share, "The share of the variation that is explained; best at 100%"),
            ("R", scores?.Correlation, Ratio, "The correlation of predicted with observed"),
            ("RVAR", scores?.VarianceRatio, Ratio, "The variance of the predictions over that of the observations"),
            ("ASE", scores?.AverageStandardError, Error, "The typical error that the map claims; best equal to RMSE"),
            ("RMSSE", scores?.Rmsse, Ratio, "Errors over their claimed size; best at 1"),
            ("Coverage", scores?.Coverage95, Rounding.Share, "The share within their 95% intervals; best at 95%"),
            ("CRPS", scores?.Crps, Error, "The error of the whole predicted distribution; lower is better"),
            ("Accuracy", held.Accuracy, Rounding.Share, "The share that gets its own category"),
        ];
        foreach (var (name, value, text, meaning) in measures)
        {
            if (value is double known && double.IsFinite(known))
                yield return new Row
                {
                    ["measure"] = name,
                    ["value"] = new Numeral(text(known)),
                    ["meaning"] = meaning,
                };
        }
    }

    private static (string Svg, string Caption) AgreementFigure(ValidationResult result, Units units)
    {
        var predicted = result.Estimates.Prediction;
        string caption = "Each dot is a held-out sample. On the diagonal it was predicted exactly.";
        if (result.Estimates.Circle is { } circle)
        {
            predicted = [.. predicted.Zip(result.Observed.Values, circle.Near)];
            caption += " Each prediction is drawn within half a period of its sample.";
        }

        string svg = ReportCharts.Agreement(result.Observed, predicted, units);
        if (result.Observed.BelowLimit is not null)
            caption += " Non-detects stand at their limits in a second colour, and are right anywhere below the line.";
        return (svg, caption);
    }

    private static (string Svg, string Caption) CalibrationFigure(ValidationResult result)
    {
        var percentages = result.Calibration.Select(point => (100 * point.Stated, 100 * point.Covered));
        string svg = ReportCharts.Curve(
            "Stated probability (%)",
            "Samples within (%)",
            [.. percentages],
            diagonalTo: 100
        );
        string caption = result.Observed.BelowLimit is null
            ? "Honest error bars follow the diagonal. Below it they are too narrow, and above it too wide."
            : "Below the diagonal the error bars are too narrow. Non-detects lift even honest ones above it.";
        return (svg, caption);
    }

    private static void AddSuspects(HtmlPage page, HeldOutPredictions held, Units units)
    {
        page.Heading("Suspect samples");
        int count = held.Result.Suspects.Count;
        if (count == 0)
        {
            page.Paragraph("None: every sample lies within the 99.9% interval that was predicted for it.");
            return;
        }

        var rows = ValidationFacts.SuspectRows(held);
        string?[] sentences =
        [
            "These lie outside the 99.9% intervals that were predicted for them.",
            "Check them for slips of typing, place or unit; they may also be real hot spots.",
            count > rows.Length ? $"They are the worst {rows.Length} of {count}." : null,
            held.Ids?.Value.Column is { } column ? $"Their ids are from the column {column}." : null,
            units.OfValues is null ? null : $"Values are in {units.OfValues}.",
        ];
        page.Paragraph(string.Join(' ', sentences.OfType<string>()));

        var areLimits = ValidationFacts
            .Suspects(held)
            .Select(suspect => held.Result.Observed.BelowLimit?[suspect] == true);
        page.Table(rows.Zip(areLimits, Rounded));
    }

    public static Row Rounded(Row suspect, bool isLimit)
    {
        double error = (double)suspect["standard_error"];
        var row = new Row
        {
            ["id"] = suspect.GetValueOrDefault("id", ""),
            ["x"] = suspect["x"],
            ["y"] = suspect["y"],
            ["observed"] = new Numeral((isLimit ? "<" : "") + Rounding.Measured((double)suspect["observed"])),
            ["predicted"] = new Numeral(Rounding.Within((double)suspect["prediction"], error)),
            ["standard_error"] = new Numeral(Rounding.Error(error)),
        };
        if (suspect.TryGetValue("date", out object? date))
            row.Insert(1, "date", date);
        return row;
    }
}
