using Variogrid.Algorithms.Data;
using Variogrid.Tools.Validating;

namespace Variogrid.Tools.Reporting;

/// <summary>A small picture of a result.</summary>
/// <param name="Caption">What it shows.</param>
/// <param name="Grid">Its cells.</param>
/// <param name="Values">Row by row from the top.</param>
/// <param name="IsError">Whether it takes the colours of errors.</param>
internal sealed record MapPreview(string Caption, Grid Grid, double[] Values, bool IsError = false)
{
    private const int LongestSide = 240;

    /// <summary>A grid over the same area that is quick to predict and to store.</summary>
    public static Grid GridOver(Box box) => Grid.Anchored(box, Math.Max(box.Width, box.Height) / LongestSide);
}

/// <summary>What a run keeps for its report besides its facts.</summary>
internal sealed class Findings
{
    public Samples? Samples { get; set; }

    public Validation? Validation { get; set; }

    public List<MapPreview> Maps { get; } = [];
}
