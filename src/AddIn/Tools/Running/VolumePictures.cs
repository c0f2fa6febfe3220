using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Volumes;

namespace Variogrid.Tools.Running;

/// <summary>What a report shows of a volume.</summary>
/// <param name="Slices">From the top down.</param>
/// <param name="Section">Null where there is no line, or no room.</param>
internal sealed record VolumePictures(SlicePicture[] Slices, SectionPicture? Section);

/// <param name="Title">Its level.</param>
/// <param name="Maps">One of each kind that is known.</param>
/// <param name="Samples">Those near that level.</param>
internal sealed record SlicePicture(string Title, MapPreview[] Maps, Sites Samples);

/// <param name="Line">Where it is cut.</param>
/// <param name="Maps">One of each kind that is known. Their x is the distance, and their y the height.</param>
/// <param name="Corridor">The samples to draw on it.</param>
internal sealed record SectionPicture(SectionLine Line, MapPreview[] Maps, SectionCorridor Corridor)
{
    /// <summary>Whether people read the negatives of its heights.</summary>
    public bool AreDepths { get; init; }

    /// <summary>That of the heights, if it is known.</summary>
    public string? Unit { get; init; }

    /// <summary>The height of the ground in each column; null if there is none.</summary>
    public double[]? Ground { get; init; }

    /// <summary>One for each hole of the corridor; null if they have none.</summary>
    public string[]? HoleNames { get; init; }
}
