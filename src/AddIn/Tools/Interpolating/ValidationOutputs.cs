using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Validation;
using Variogrid.Interop.Files;
using Variogrid.Interop.Tables;

namespace Variogrid.Tools.Interpolating;

internal enum ValidationScheme
{
    LeaveOneOut,
}

/// <summary>Validates a surface where that was asked for, and reports the scores and residuals.</summary>
internal static class ValidationOutputs
{
    public static readonly Parameter<ValidationScheme?> Validate = Declare.OptionalChoice<ValidationScheme>("validate", "Cross-validation",
        "Predicts each sample from the others and scores the errors. It needs no other output.", "none");

    public static readonly Parameter<LayerPath?> Residuals = Declare.LayerOutput("residuals", "Validation residuals",
        "The samples' rows with observed, prediction, variance and residual (observed less predicted). It implies leave-one-out.") with
    { Style = "residual", Carries = "input" };

    public static Parameter[] Options => [Validate];

    public static Parameter[] Outputs => [Residuals];

    public static bool IsWanted(ToolRun run) => run.Has(Validate) || run.Has(Residuals);

    public static void Write(ToolRun run, Fitted fitted)
    {
        var (_, _, surface, samples, input, _) = fitted;
        var estimates = surface.LeaveOneOut(samples, run.Job);
        var scores = input.Classes is null ? Scores.Of(samples.Values, estimates) : Scores.OfClasses(samples.Values, estimates.Prediction);
        run.Job.Record("validation", new OrderedDictionary<string, object> { ["scheme"] = Declare.Spelling(ValidationScheme.LeaveOneOut), ["refitted"] = false, ["scores"] = scores });
        if (scores.TryGetValue("rmse", out double rmse))
        {
            run.Job.Record("rmse", rmse);
            run.Job.Inform($"Leave-one-out, without refitting, on {Wording.Count(scores["count"], "sample")}: RMSE {Wording.Brief(rmse)}, mean error {Wording.Brief(scores["me"])}" +
                (scores.TryGetValue("coverage95", out double coverage) ? $"; {100 * coverage:0.#}% fall within their 95% intervals." : "."));
        }
        else if (scores.TryGetValue("accuracy", out double accuracy))
        {
            run.Job.Inform($"Leave-one-out on {Wording.Count(scores["count"], "sample")}: {100 * accuracy:0.#}% get their own category.");
        }
        else
        {
            run.Job.Notice("No sample could be predicted from the others, so there is nothing to score. There are too few, or --radius is too small.");
        }

        run.WriteLayer(Residuals, $"{input.Field} residuals ({run.Tool.Name})", () =>
        {
            double[] PerRow(double[] perSample) => [.. samples.SampleOfRow.Take(input.Layer.RowCount).Select(sample => sample < 0 ? double.NaN : perSample[sample])];
            var predictions = PerRow(estimates.Prediction);
            List<Column> columns = [new NumberColumn("observed", input.Values), new NumberColumn("prediction", predictions)];
            if (estimates.Variance is not null) columns.Add(new NumberColumn("variance", PerRow(estimates.Variance)));
            columns.Add(new NumberColumn("residual", [.. input.Values.Zip(predictions, (observed, predicted) =>
                input.Classes is null || double.IsNaN(observed + predicted) ? observed - predicted : observed == predicted ? 0 : 1)]));
            return input.Layer.WithResults(columns, run.Job);
        }, colourBy: "residual");
    }
}
