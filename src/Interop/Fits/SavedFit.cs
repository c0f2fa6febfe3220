using Variogrid.Algorithms.Data;
using Variogrid.Interop.Coordinates;
using Variogrid.Interop.Tables;

namespace Variogrid.Interop.Fits;

/// <summary>A fitted model with its samples: all that it takes to predict again, without fitting again.</summary>
/// <param name="Model">What a method chose. Sources of covariates are no part of it.</param>
/// <param name="Samples">Those that it chose from.</param>
public sealed record SavedFit(FittedModel Model, Samples Samples)
{
    /// <summary>What the values are called.</summary>
    public string? Field { get; init; }

    /// <summary>The coordinate system of the samples, if it is known.</summary>
    public Crs? Crs { get; init; }

    /// <summary>The tool that made the fit.</summary>
    internal string? Tool { get; init; }

    /// <summary>The legend, where the values are codes of categories.</summary>
    internal IReadOnlyList<(double Code, string Label)>? Categories { get; init; }

    /// <summary>Set where the samples have dates.</summary>
    internal SavedTime? Time { get; init; }

    /// <summary>Set where a tool read heights for the samples.</summary>
    internal HeightColumns? Heights { get; init; }
}

/// <summary>The column that the samples' dates came from, and how to read and write others like them.</summary>
internal sealed record SavedTime(string Column, Timescale Scale);

/// <summary>Where the samples' heights came from, and how to read others like them.</summary>
/// <param name="Top">The column; null for the geometry's Z.</param>
/// <param name="Bottom">That of each interval's other end, if any.</param>
/// <param name="HoldsDepths">Whether the columns hold depths.</param>
/// <param name="AreDepths">Whether no ground turned those into elevations.</param>
/// <param name="Unit">The columns' own, if they state it.</param>
/// <param name="DownwardSign">That of depths below the ground; null where each layer's own depths tell.</param>
internal sealed record HeightColumns(
    string? Top,
    string? Bottom,
    bool HoldsDepths,
    bool AreDepths = false,
    string? Unit = null,
    int? DownwardSign = null
);
