namespace Variogrid.Tools.Declaration;

/// <summary>
/// Each occasion, since release 0.1.0, on which tools gained options. Every occasion takes a new member at the end,
/// even one that only gives an existing option to another tool.
/// </summary>
internal enum Addition
{
    SavedFits,
    DetectionLimit,
    TrustAll,
    Directions,
    ClassModels,
    ClientReports,
    Contours,
    Footprint,
    Barriers,
    Series,
    Time,
    Heights,
    Volumes,
    VolumeRisk,
}

/// <summary>An option that a tool gained after release 0.1.0.</summary>
/// <param name="When">Settles its position: after all the options that the tool had before.</param>
/// <param name="Parameter">The option.</param>
internal sealed record AddedOption(Addition When, Parameter Parameter);
