using Variogrid.Algorithms.Validation;
using Variogrid.Tools.CommandLine;
using Variogrid.Tools.Reading;

namespace Variogrid.Tools.Validating;

/// <summary>What a <see cref="ValidationPlan"/> found of one method.</summary>
/// <param name="Scheme">As the summary spells it.</param>
/// <param name="Description">The same for people.</param>
/// <param name="Input">The rows behind the observations.</param>
/// <param name="Result">The observations and their estimates.</param>
internal sealed record Validation(string Scheme, string Description, SampleInput Input, ValidationResult Result)
{
    /// <summary>The same observations as predicted without the walls, where that was tried.</summary>
    public ValidationResult? WithoutWalls { get; init; }

    /// <summary>For samples with dates: the same observations, held out in runs of dates instead.</summary>
    public Validation? OfGaps { get; init; }
}
