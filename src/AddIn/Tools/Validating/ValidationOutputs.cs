using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Numerics;
using Variogrid.Algorithms.Predicting;
using Variogrid.Algorithms.Validation;
using Variogrid.Interop.Files;
using Variogrid.Interop.Tables;
using Variogrid.Tools.Reading;
using Variogrid.Tools.Reporting;

namespace Variogrid.Tools.Validating;

/// <summary>The scores, messages and residuals of a validation.</summary>
internal static class ValidationOutputs
{
    public static readonly Parameter<LayerPath?> Residuals = Declare.LayerOutput(
        "residuals",
        "Validation residuals",
        "The samples' rows with observed, prediction, variance and residual (observed less predicted). "
            + "It implies validation."
    ) with
    {
        Style = "residual",
        Carries = "input",
    };

    /// <param name="run">Takes the findings.</param>
    /// <param name="validation">What was found.</param>
    /// <param name="fittedTo">The samples behind the fit, where the observations are independent of them.</param>
    public static void Write(ToolRun run, Validation validation, Samples? fittedTo)
    {
        var input = validation.Input;
        var observed = validation.Result.Observed;
        var doubts = DistrustedReading.At(observed.Sites, fittedTo is null ? run.Findings.Distrusted : []);
        int[] distrusted = Arrays.IndicesWhere(observed.Count, sample => doubts[sample] is not null);

        // No map can predict a false reading, and a few would outweigh all the other errors.
        var scored = validation with { Result = validation.Result.Ignoring(distrusted) };
        var held = input.Classes is null ? ScoreNumbers(scored, fittedTo, run.Job) : ScoreCategories(scored);
        var ids = fittedTo is null ? run.Findings.Ids : SampleNaming.Of(input, observed, ValidationPlan.Holdout, run);
        held = held with { Ids = ids, Timescale = input.Covariates?.Time?.Scale };
        if (validation.OfGaps is { } gaps)
            held = held with
            {
                OfGaps = ScoreNumbers(gaps with { Result = gaps.Result.Ignoring(distrusted) }, null, run.Job),
            };
        run.Findings.Validation = held;
        ValidationFacts.Record(held, run.Facts, withDetails: run.IsDocumented);
        Announce(held, distrusted.Length, run.Job);

        run.WriteLayer(
            Residuals,
            $"{input.Field} residuals ({run.Tool.Name})",
            () => input.Layer.WithResults(ResidualColumns(validation, doubts), run.Job),
            colourBy: "residual"
        );
    }

    private static HeldOutPredictions ScoreNumbers(Validation validation, Samples? fittedTo, Job job)
    {
        var result = validation.Result;
        bool hasDates = validation.Input.Covariates?.Time is not null;
        bool hasNugget = fittedTo is not null && result.Estimates.Circle is null && !hasDates;
        return new HeldOutPredictions(validation.Scheme, validation.Description, result)
        {
            ScoredCount = result.Scores.Count,
            Scores = result.Scores.Count > 0 ? result.Scores : null,
            NuggetDifference = hasNugget ? NuggetDifference.Of(fittedTo!, result.Observed, job) : null,
            WallGain = validation.WithoutWalls is { } open ? WallGain.Of(result, open) : null,
        };
    }

    private static HeldOutPredictions ScoreCategories(Validation validation)
    {
        var scores = CategoryScores.Of(validation.Result);
        return new HeldOutPredictions(validation.Scheme, validation.Description, validation.Result)
        {
            ScoredCount = scores.Count,
            Accuracy = scores.Count > 0 ? scores.Accuracy : null,
        };
    }

    private static void Announce(HeldOutPredictions held, int distrusted, Job job)
    {
        if (held.ScoredCount == 0)
        {
            job.Notice(
                "No sample could be predicted from the others, so there is nothing to score. "
                    + "There are too few, or --radius is too small."
            );
            return;
        }

        int missed = held.Result.Observed.Count - held.ScoredCount - distrusted;
        if (missed > 0)
            job.Notice(
                $"{Wording.Count(missed, "held-out sample")} could not be predicted, "
                    + "being out of the others' reach or alone in a class. The scores are of the rest."
            );
        job.Inform(Outcome(held));
        if (held.OfGaps is { Scores: not null } gaps)
            job.Inform(Outcome(gaps));
        if (held.WallGain is { } gain)
            job.Inform(
                $"The RMSE is {Wording.Brief(gain.With.Rmse)} with the barriers, "
                    + $"and {Wording.Brief(gain.Without.Rmse)} without them."
            );
        if (held.HasNonDetects)
            job.Inform(HeldOutPredictions.RuleForNonDetects);
    }

    private static string Outcome(HeldOutPredictions held) =>
        $"{held.Description}, on {Wording.Count(held.ScoredCount, "sample")}: {MainScores(held)}.";

    private static string MainScores(HeldOutPredictions held)
    {
        if (held.Scores is not { } scores)
            return $"{100 * held.Accuracy:0.#}% get their own category";

        string errors = $"RMSE {Wording.Brief(scores.Rmse)}, mean error {Wording.Brief(scores.MeanError)}";
        if (scores.Coverage95 is not double coverage)
            return errors;
        return $"{errors}; {100 * coverage:0.#}% fall within their 95% intervals";
    }

    private static List<Column> ResidualColumns(Validation validation, DistrustedReading?[] doubts)
    {
        var (input, result) = (validation.Input, validation.Result);
        var predictions = PerRow(result.Estimates.Prediction, input, result.Observed);

        List<Column> columns =
        [
            new NumberColumn("observed", input.Values),
            new NumberColumn("prediction", predictions),
        ];
        if (result.Estimates.Variance is { } variances)
            columns.Add(new NumberColumn("variance", PerRow(variances, input, result.Observed)));
        columns.Add(new NumberColumn("residual", ResidualsOf(input, predictions, result.Estimates.Circle)));
        if (input.BelowLimit is { } belowLimit)
        {
            double[] flags = Array.ConvertAll(belowLimit, isLimit => isLimit ? 1.0 : 0);
            columns.Add(new NumberColumn("censored", flags, ColumnType.Integer));
        }
        if (doubts.Any(doubt => doubt is not null))
            columns.Add(new ValueColumn("distrusted", () => ReasonsPerRow(doubts, input, result.Observed)));
        if (validation.OfGaps is { } gaps)
            columns.AddRange(GapColumns(input, gaps.Result));
        return columns;
    }

    private static IEnumerable<Column> GapColumns(SampleInput input, ValidationResult result)
    {
        var predictions = PerRow(result.Estimates.Prediction, input, result.Observed);
        yield return new NumberColumn("gap_prediction", predictions);
        if (result.Estimates.Variance is { } variances)
            yield return new NumberColumn("gap_variance", PerRow(variances, input, result.Observed));
        yield return new NumberColumn("gap_residual", ResidualsOf(input, predictions, result.Estimates.Circle));
    }

    private static double[] ResidualsOf(SampleInput input, double[] predictions, Circle? circle)
    {
        if (circle is not null)
            return [.. input.Values.Zip(predictions, circle.Difference)];
        if (input.Classes is not null)
            return [.. input.Values.Zip(predictions, Mismatch)];

        double[] differences = [.. input.Values.Zip(predictions, Difference)];
        if (input.BelowLimit is not { } belowLimit)
            return differences;

        // A prediction below a non-detect's limit is not known to be wrong.
        return [.. differences.Zip(belowLimit, (residual, isLimit) => isLimit ? Math.Min(0, residual) : residual)];
    }

    // Rows from a second layer may follow the input's own, and are left out.
    private static double[] PerRow(double[] perSample, SampleInput input, Samples samples)
    {
        var sampleOfRow = samples.SampleOfRow.Take(input.Layer.RowCount);
        return [.. sampleOfRow.Select(sample => sample < 0 ? double.NaN : perSample[sample])];
    }

    private static object?[] ReasonsPerRow(DistrustedReading?[] doubts, SampleInput input, Samples samples)
    {
        var sampleOfRow = samples.SampleOfRow.Take(input.Layer.RowCount);
        return [.. sampleOfRow.Select(sample => sample < 0 ? null : doubts[sample]?.Reason)];
    }

    private static double Difference(double observed, double predicted) => observed - predicted;

    /// <summary>The residual of a category: 0 if it is right, and 1 if it is wrong.</summary>
    private static double Mismatch(double observed, double predicted)
    {
        if (double.IsNaN(observed + predicted))
            return double.NaN;
        return observed == predicted ? 0 : 1;
    }
}
