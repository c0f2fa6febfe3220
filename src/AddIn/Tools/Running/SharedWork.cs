using Variogrid.Algorithms.Data;

namespace Variogrid.Tools.Running;

/// <summary>What the maps of one run have in common.</summary>
/// <param name="Spool">Where their results wait.</param>
internal sealed record SharedWork(Spool Spool)
{
    /// <summary>Wherever any subject has a sample, which the grid must cover. Null if there is only one.</summary>
    public Places? AllPlaces { get; init; }

    /// <summary>Null if there is only one subject.</summary>
    public SharedPlans? Plans { get; init; }

    /// <summary>By field, the default contour levels of maps that are dates. Others choose their own.</summary>
    public Dictionary<string, SharedLevels?> Levels { get; init; } = [];
}
