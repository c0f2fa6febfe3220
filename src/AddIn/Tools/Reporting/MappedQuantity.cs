using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Dates;
using Variogrid.Tools.Options;

namespace Variogrid.Tools.Reporting;

/// <summary>What the colours of a map depend on, besides its own values.</summary>
/// <param name="Classes">Set where the samples are categories.</param>
/// <param name="Circle">Set where they are directions.</param>
/// <param name="Measured">Their values.</param>
/// <param name="Combination">Set where a map is of several dates.</param>
internal sealed record MappedQuantity(Classes? Classes, Circle? Circle, double[]? Measured, Combination? Combination)
{
    public static MappedQuantity Of(ToolRun run) =>
        new(run.Findings.Classes, run.Findings.Circle, run.Findings.Samples?.Values, run.Get(TimeParameters.Combine));

    /// <summary>Of some subjects that share a colour scale.</summary>
    public static MappedQuantity Of(ToolRun run, RunPart[] subjects) =>
        new(
            Classes.Joined(subjects.Select(subject => subject.Findings.Classes)),
            subjects[0].Findings.Circle,
            [.. subjects.SelectMany(subject => subject.Values)],
            run.Get(TimeParameters.Combine)
        );

    /// <summary>As in "rain total".</summary>
    public string Named(string field) => Combination is { } each ? $"{field} {Declare.Spelling(each)}" : field;
}
