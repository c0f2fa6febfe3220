using MathNet.Numerics.Statistics;
using Variogrid.Algorithms.Numerics;
using Variogrid.Algorithms.Validation;
using Row = System.Collections.Generic.OrderedDictionary<string, object>;

namespace Variogrid.Tools.Reporting;

/// <summary>A report's account of all the subjects of a run: their samples, their scores, and their suspects.</summary>
internal sealed class ScoresSection(ToolRun run, ReadersWords words, Units units)
{
    // A longer table waits behind a heading, so that the rest of the page can be found.
    private const int MostOpenRows = 60;

    // About as many as anyone checks by hand.
    private const int MostSuspects = 15;

    private const int MostNamed = 5;

    private const double StatedCoverage = 0.95;

    // The maps of one place err together, so their samples count for fewer than they are.
    private const double MissThatMatters = 0.04;

    private readonly RunPart[] mapped = Array.FindAll(run.Subjects, subject => subject.Failure is null);

    private readonly (MapName Name, Scores Scores)[] scored =
    [
        .. run
            .Subjects.Where(subject => subject is { Failure: null, Validation.Scores: not null })
            .Select(subject => (subject.Name, subject.Validation!.Value.Scores!)),
    ];

    /// <summary>Only what can be said of all together: errors in different units cannot.</summary>
    public IEnumerable<string> InBrief()
    {
        double[] explained = [.. scored.Select(each => each.Scores.Efficiency).Where(double.IsFinite)];
        if (explained.Length > 0 && explained.Median() is > 0 and var typical)
            yield return $"Typically, {Rounding.Share(typical)} of the variation of held-out samples is explained.";

        string[] poor = [.. scored.Where(each => each.Scores.Efficiency <= 0).Select(each => each.Name.Caption)];
        if (poor.Length > 0)
        {
            string whom = poor.Length <= MostNamed ? Wording.List(poor) : $"{poor.Length} of {scored.Length}";
            yield return $"For {whom}, the method does no better than the mean of the samples.";
        }

        Scores[] withIntervals = [.. scored.Select(each => each.Scores).Where(each => each.Coverage95 is not null)];
        if (withIntervals.Length > 0)
        {
            int count = withIntervals.Sum(each => each.Count);
            double covered = withIntervals.Sum(each => each.Count * each.Coverage95!.Value) / count;
            double chance = 2 * Math.Sqrt(StatedCoverage * (1 - StatedCoverage) / count);
            bool areNarrow = covered < StatedCoverage - Math.Max(chance, MissThatMatters);
            yield return $"In all, {Rounding.Share(covered)} of the held-out samples fall within their 95% intervals"
                + (areNarrow ? ", so the error bars are too narrow." : ".");
        }
    }

    public void Add(HtmlPage page)
    {
        string[] schemes = [.. mapped.Select(subject => subject.Validation?.Description).OfType<string>().Distinct()];
        page.Heading(schemes.Length > 0 ? "Samples and scores" : "The samples");
        if (units.OfValues is not null)
            page.Paragraph($"The values are in {units.OfValues}.");
        if (schemes.Length > 0)
            page.Paragraph($"The scores are from: {string.Join("; ", schemes)}. {Meanings()}");
        if (schemes.Length > 0 && mapped.Any(subject => subject.Validation is null))
            page.Paragraph("A map without scores had too few samples to judge it by.");

        // Only those columns that some subject has something for.
        Row[] rows = Array.ConvertAll(run.Subjects, RowOf);
        string[] columns = [.. rows[0].Keys.Where(key => rows.Any(row => !IsEmpty(row[key])))];
        AddTable(page, [.. rows.Select(row => new Row(row.Where(cell => columns.Contains(cell.Key))))]);
        AddFailures(page);
        AddSuspects(page);
    }

    public void AddModels(HtmlPage page)
    {
        Row[] rows =
        [
            .. mapped
                .Where(subject => subject.Facts.GetValueOrDefault("model") is string)
                .Select(subject => new Row { ["map"] = subject.Name.Caption, ["variogram"] = subject.Facts["model"] }),
        ];
        if (rows.Length > 0)
            page.Subheading("Variograms").Table(rows);
    }

    private static bool IsEmpty(object cell) => cell is "" or Numeral { Text: "" };

    private static void AddTable(HtmlPage page, Row[] rows)
    {
        if (rows.Length <= MostOpenRows)
            page.Table(rows);
        else
            page.Folded($"The table of all {Wording.Count(rows.Length, "map")}", () => page.Table(rows));
    }

    private static IEnumerable<(Row Row, bool IsLimit)> SuspectsOf(RunPart subject)
    {
        var validation = subject.Facts.GetValueOrDefault("validation") as Row;
        var rows = validation?.GetValueOrDefault("suspects") as Row[] ?? [];
        return rows.Select((row, rank) => (row, subject.SuspectsAreLimits.ElementAtOrDefault(rank)));
    }

    private static double Departure(Row suspect) =>
        Math.Abs((double)suspect["observed"] - (double)suspect["prediction"]) / (double)suspect["standard_error"];

    private string Meanings()
    {
        if (scored.Length == 0)
            return "Accuracy is the share of held-out samples that get their own category.";

        string coverage = scored.Any(each => each.Scores.Coverage95 is not null)
            ? " Coverage is the share within their 95% intervals, and is best at 95%."
            : "";
        string gaps = mapped.Any(subject => subject.Validation?.OfGaps is not null)
            ? " RMSE in gaps is that of stretches of a station's record, which were hidden in turn."
            : "";
        return "RMSE is the typical error of a held-out sample, and ME the mean of predicted less observed. "
            + $"EF is the share of the variation that is explained.{coverage}{gaps}";
    }

    private Row RowOf(RunPart subject)
    {
        bool isMapped = subject.Failure is null;
        var scores = isMapped ? subject.Validation?.Scores : null;
        bool hasRange = isMapped && subject.Findings is { Classes: null, Circle: null };
        var (least, most) = hasRange ? subject.Values.Range() : (double.NaN, double.NaN);

        static Numeral Cell(double? value, Func<double, string> text) =>
            new(value is double known && double.IsFinite(known) ? text(known) : "");

        return new Row
        {
            ["name"] = subject.Name.Caption,
            ["samples"] = Cell(subject.Values.Length > 0 ? subject.Values.Length : null, Wording.Exact),
            ["least"] = Cell(least, Rounding.Measured),
            ["greatest"] = Cell(most, Rounding.Measured),
            ["mean_by_area"] = Cell(FitFacts.AreaMeanIn(subject.Facts, run.Tool), Wording.Brief),
            ["RMSE"] = Cell(scores?.Rmse, Rounding.Error),
            ["ME"] = Cell(scores?.MeanError, bias => Rounding.Within(bias, scores!.Rmse)),
            ["EF"] = Cell(scores?.Efficiency, Rounding.Share),
            ["coverage"] = Cell(scores?.Coverage95, Rounding.Share),
            ["RMSE_in_gaps"] = Cell(isMapped ? subject.Validation?.OfGaps?.Rmse : null, Rounding.Error),
            ["accuracy"] = Cell(isMapped ? subject.Validation?.Accuracy : null, Rounding.Share),
            ["remark"] = isMapped ? "" : "Not mapped",
        };
    }

    // Beside the scores, a reason would be squeezed into a column two words wide.
    private void AddFailures(HtmlPage page)
    {
        Row[] rows =
        [
            .. run
                .Subjects.Except(mapped)
                .Select(subject => new Row
                {
                    ["name"] = subject.Name.Caption,
                    ["reason"] = words.Of(subject.Failure!),
                }),
        ];
        if (rows.Length > 0)
            AddTable(page.Subheading("Not mapped"), rows);
    }

    private void AddSuspects(HtmlPage page)
    {
        var all = mapped
            .SelectMany(SuspectsOf, (subject, suspect) => (subject.Name, suspect.Row, suspect.IsLimit))
            .ToArray();
        if (all.Length == 0)
            return;

        Row Shown(MapName name, Row suspect, bool isLimit)
        {
            var row = ValidationSection.Rounded(suspect, isLimit);
            row.Insert(0, "map", name.Caption);
            return row;
        }

        var worst = all.OrderByDescending(each => Departure(each.Row)).Take(MostSuspects);
        page.Heading("Suspect samples");
        page.Paragraph(
            "These lie outside the 99.9% intervals that were predicted for them. "
                + "Check them for slips of typing, place or unit; they may also be real hot spots."
                + (all.Length > MostSuspects ? $" They are the worst {MostSuspects}; the summary has more." : "")
        );
        page.Table(worst.Select(each => Shown(each.Name, each.Row, each.IsLimit)));
    }
}
