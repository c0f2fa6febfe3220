namespace Variogrid.Tools.Validating;

/// <summary>The choices of <c>--validate</c>.</summary>
internal enum ValidationScheme
{
    LeaveOneOut,
    KFold,
    SpatialBlocks,
    Lines,

    /// <summary>This and the next are for samples with dates.</summary>
    Stations,
    Dates,

    /// <summary>For samples with heights.</summary>
    Holes,
}
