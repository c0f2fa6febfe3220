namespace Variogrid.Tools.Declaration;

/// <summary>
/// How often people need each option, for a host whose scripts name their parameters and whose dialogs may therefore
/// show them in any order.
/// </summary>
internal static class OrderOfNeed
{
    /// <summary>
    /// The place of the options that a list does not name, in the order of their declaration. They are mostly those of
    /// a single method, which are why its tool was chosen, so they come early.
    /// </summary>
    private const string Others = "*";

    private static readonly string[] Basic =
    [
        "saved",
        "input",
        "field",
        "fields",
        "group-by",
        "time",
        Others,
        "transform",
        "covariate",
        "model",
        "threshold",
        "cell-size",
        "mask",
        "barriers",
        "like",
        "at",
    ];

    private static readonly string[] Advanced =
    [
        .. (string[])["dates", "combine", "combine-by"],
        .. (string[])["depth", "z", "geometry-z", "bottom", "ground", "hole", "vertical-stretch"],
        .. (string[])["levels", "depths", "cell-height", "z-range", "section", "section-width"],
        .. (string[])["below-limit", "detection-limit", "contour-interval", "contour-levels"],
        Others,
        .. (string[])["validate", "quantiles", "minimum", "maximum", "units", "id-field"],
        "barriers",
        // Where to predict.
        .. (string[])
            ["margin", "blank-beyond", "blank-outside-hull", "cell-size-metres", "extent", "like", "mask", "at"],
        // What the values follow.
        .. (string[])["trend", "covariate", "covariate-fields", "class", "class-fields", "zones"],
        .. (string[])["secondary-fields", "secondary-layer", "secondary"],
        // The search, and the model of the errors.
        .. (string[])["neighbours", "radius", "min-neighbours", "sectors", "model", "error-variance", "error-raster"],
        // Untidy samples.
        .. (string[])["duplicates", "duplicate-distance", "no-data", "trust-all"],
        // Details of the choices above.
        .. (string[])["all-touched", "holdout", "folds", "fold-width", "lambda", "decluster", "fit"],
        // Special cases.
        .. (string[])["block", "block-points", "strata", "strata-field", "strata-variogram"],
        .. (string[])["mean", "local-mean", "lapse-rate", "harmonics", "period", "error-model", "predict"],
        // Housekeeping.
        .. (string[])["seed", "decimal", "date-order", "precision", "threads"],
    ];

    private static readonly string[] Outputs =
    [
        .. (string[])["output", "mean-output", "standard-error", "variance", "contours", "contour-bands", "exceedance"],
        Others,
        .. (string[])["report", "at-output", "section-output", "section-error", "quantile-output", "residuals"],
        .. (string[])["extrapolation", "save", "summary"],
    ];

    /// <summary>The basic inputs, the advanced ones and the outputs, each with the most needed first.</summary>
    public static Parameter[] Sort(IEnumerable<Parameter> parameters) => [.. parameters.OrderBy(Place)];

    private static (int Section, int Position) Place(Parameter parameter)
    {
        var (section, names) = parameter switch
        {
            { IsOutput: true } => (2, Outputs),
            { Visibility: Visibility.Basic } => (0, Basic),
            _ => (1, Advanced),
        };
        string entry = names.Contains(parameter.Name) ? parameter.Name : Others;
        return (section, Array.IndexOf(names, entry));
    }
}
