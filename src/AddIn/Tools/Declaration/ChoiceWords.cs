namespace Variogrid.Tools.Declaration;

/// <summary>
/// Choices as a dialog shows them. Each keeps its name among its words, because help and messages go by the name.
/// </summary>
internal static class ChoiceWords
{
    private static readonly Dictionary<(string Option, string Choice), string> Explained = new()
    {
        [("below-limit", "refuse")] = "Refuse them, and say so",
        [("below-limit", "half")] = "Use half the limit",
        [("below-limit", "limit")] = "Use the limit",
        [("below-limit", "zero")] = "Use zero",
        [("below-limit", "skip")] = "Skip those samples",
        [("below-limit", "censored")] = "Censored: known only to lie below the limit",
        [("transform", "log")] = "Logarithm",
        [("transform", "box-cox")] = "Box-Cox",
        [("transform", "normal-score")] = "Normal score",
        [("validate", "spatial-blocks")] = "Spatial blocks",
        [("validate", "lines")] = "Whole lines",
        [("validate", "stations")] = "Whole stations, with a date field",
        [("validate", "dates")] = "Runs of dates, with a date field",
        [("validate", "holes")] = "Whole holes, with heights or depths",
        [("duplicates", "mean")] = "Take their mean",
        [("duplicates", "median")] = "Take their median",
        [("duplicates", "minimum")] = "Keep the minimum",
        [("duplicates", "maximum")] = "Keep the maximum",
        [("duplicates", "first")] = "Keep the first",
        [("duplicates", "last")] = "Keep the last",
        [("duplicates", "refuse")] = "Refuse them, and say so",
        [("date-order", "day-first")] = "Day first: 04/03/2020 is in March",
        [("date-order", "month-first")] = "Month first: 04/03/2020 is in April",
        [("combine", "none")] = "None: a map for each date",
        [("combine", "change")] = "Change from the first date to the last",
        [("combine-by", "all")] = "All the dates together",
        [("precision", "single")] = "Single (32 bits)",
        [("precision", "double")] = "Double (64 bits)",
        [("fit", "reml")] = "Restricted maximum likelihood (REML)",
        [("fit", "least-squares")] = "Least squares",
        [("estimator", "matheron")] = "Classical (Matheron)",
        [("estimator", "cressie-hawkins")] = "Robust (Cressie-Hawkins)",
        [("predict", "attribute")] = "Attribute: what a new measurement would read",
        [("predict", "signal")] = "Signal: without measurement error",
        [("predict", "trend")] = "Trend: the expected surface",
        [("strata-variogram", "own")] = "Its own",
        [("strata-variogram", "pooled")] = "Pooled over all strata",
        [("form", "additive")] = "Additive: smooth curves",
        [("form", "tree")] = "Regression tree",
        [("select", "aic")] = "By Akaike's criterion (AIC)",
        [("select", "bic")] = "By the Bayesian criterion (BIC)",
        [("family", "gaussian")] = "Measurements (Gaussian)",
        [("family", "poisson")] = "Counts (Poisson)",
        [("family", "binomial")] = "Successes out of trials (binomial)",
        [("type", "a")] = "A: kriging of the samples and the regression's values",
        [("type", "b")] = "B: kriged regression values plus kriged residuals",
        [("type", "c")] = "C: least-squares trend plus kriged residuals",
        [("type", "d")] = "D: generalised least-squares trend plus kriged residuals",
        [("type", "e")] = "E: kriging of the samples and type C's predictions",
        [("type", "f")] = "F: additive model plus kriged residuals",
        [("type", "principal-component")] = "Principal components",
        [("type", "sequential-gaussian")] = "Sequential Gaussian",
        [("type", "sequential-indicator")] = "Sequential indicator",
        [("type", "turning-bands")] = "Turning bands",
    };

    public static string[] Of(Parameter parameter) =>
        [.. parameter.Choices.Select(choice => Explained.GetValueOrDefault((parameter.Name, choice)) ?? Plain(choice))];

    private static string Plain(string choice) =>
        choice == "auto" ? "Automatic" : char.ToUpperInvariant(choice[0]) + choice[1..];
}
