using Variogrid.Algorithms.Validation;
using Variogrid.Interop.Tables;
using Variogrid.Tools.CommandLine;

namespace Variogrid.Tools.Running;

/// <summary>A validation, as the messages, the summary and the report tell of it.</summary>
/// <param name="Scheme">As the summary spells it.</param>
/// <param name="Description">The same for people.</param>
/// <param name="Result">The observations and their estimates.</param>
internal sealed record HeldOutPredictions(string Scheme, string Description, ValidationResult Result)
{
    /// <summary>The scheme of independent samples.</summary>
    public const string Holdout = "holdout";

    /// <summary>The scheme that holds out whole survey lines.</summary>
    public const string Lines = "lines";

    /// <summary>The scheme that holds out whole boreholes, profiles or casts.</summary>
    public const string Holes = "holes";

    /// <summary>The scheme that holds out whole stations, with all their dates.</summary>
    public const string Stations = "stations";

    /// <summary>The scheme that holds out runs of each station's dates.</summary>
    public const string Dates = "dates";

    public const string RuleForNonDetects =
        "A non-detect has an error only as far as the prediction exceeds its limit, "
        + "and is within any interval that reaches below that limit.";

    /// <summary>Those of the observations.</summary>
    public Lazy<SampleIds>? Ids { get; init; }

    /// <summary>How many observations got a prediction.</summary>
    public int ScoredCount { get; init; }

    /// <summary>Null for categories, and where nothing got a prediction.</summary>
    public Scores? Scores { get; init; }

    /// <summary>For categories that got a prediction: the share that is right.</summary>
    public double? Accuracy { get; init; }

    /// <summary>For independent samples of numbers: Li and Heap's RND.</summary>
    public double? NuggetDifference { get; init; }

    /// <summary>Where the samples have walls, and the method was also validated without them.</summary>
    public WallGain? WallGain { get; init; }

    /// <summary>Set where the observations have dates.</summary>
    public Timescale? Timescale { get; init; }

    /// <summary>The same observations, where they were also held out in runs of dates.</summary>
    public HeldOutPredictions? OfGaps { get; init; }

    public bool HasNonDetects => Result.Observed.BelowLimit is not null;

    public bool JudgesErrorBars => Scores?.Coverage95 is not null;
}
