using Variogrid.Algorithms.Validation;

namespace Variogrid.Tools.Running;

/// <summary>One subject of a run, or one date of a subject, and what became of it.</summary>
internal sealed class RunPart(MapName name)
{
    /// <summary>More would make the report long and heavy, and nobody compares more by eye.</summary>
    public const int MostPictures = 36;

    public MapName Name => name;

    /// <summary>Whether it has no siblings, so that its messages need not say whose they are.</summary>
    public bool IsAlone { get; init; }

    /// <summary>How many of its maps the report has room for.</summary>
    public int Pictures { get; init; }

    /// <summary>Whether the report shows its map among others.</summary>
    public bool IsShownSmall { get; init; }

    public Facts Facts { get; } = [];

    public Findings Findings { get; } = new();

    public List<string> Notices { get; } = [];

    public List<string> Information { get; } = [];

    public List<HeldOutput> Outputs { get; } = [];

    /// <summary>Why it could not be mapped; null if it was.</summary>
    public string? Failure { get; set; }

    /// <summary>The maps of its dates, or of its levels.</summary>
    public RunPart[] Dates { get; set; } = [];

    /// <summary>Those of its samples.</summary>
    public double[] Values { get; private set; } = [];

    public (string Description, Scores? Scores, double? Accuracy, Scores? OfGaps)? Validation { get; private set; }

    /// <summary>Which of its suspect samples are non-detects; empty if it has none of those.</summary>
    public bool[] SuspectsAreLimits { get; private set; } = [];

    /// <summary>Its dates, or else itself.</summary>
    public RunPart[] Maps => Dates.Length > 0 ? Dates : [this];

    /// <summary>Keeps what the legends and the report will need, so that a run's memory does not pile up.</summary>
    public void Conclude()
    {
        Values = Findings.Samples?.Values ?? [];
        if (Findings.Validation is { } held)
            Validation = (held.Description, held.Scores, held.Accuracy, held.OfGaps?.Scores);
        if (Findings.Validation is { JudgesErrorBars: true, Result: { Observed.BelowLimit: { } areLimits } result })
            SuspectsAreLimits = [.. result.Suspects.Select(sample => areLimits[sample])];
        if (IsAlone)
            return;

        Findings.Ids = null;
        Findings.Validation = null;
        if (Pictures == 0)
            Findings.Samples = null;
    }
}
