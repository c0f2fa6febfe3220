namespace Variogrid.Algorithms.Linear;

/// <summary>What sums up a neighbourhood.</summary>
public enum Statistic
{
    /// <summary>The mean.</summary>
    Mean,

    /// <summary>The median. It is no weighted sum, so it has no variance.</summary>
    Median,
}

/// <summary>
/// The mean or median of the neighbours. With one neighbour, this is nearest-neighbour interpolation.
/// </summary>
public sealed record MovingAverageMethod : LinearMethod
{
    /// <summary>Mean or median.</summary>
    public Statistic Statistic { get; init; }

    /// <summary>By default the nearest 12, or with a radius all that are within it.</summary>
    public Neighbourhood Neighbourhood { get; init; } = new();

    /// <summary>In a volume, the level distance that one unit of height counts as; null fits it.</summary>
    public double? VerticalStretch { get; init; } = 1;

    /// <inheritdoc/>
    public override Surface Fit(Samples samples, Job job) => ChooseAndPrepare(samples, job);

    /// <inheritdoc/>
    public override FittedModel Choose(Samples samples, Job job)
    {
        if (Statistic == Statistic.Median && Uncertainty is not null)
        {
            throw new InputException(
                "A median is not a weighted sum, so a variogram does not give its variance. "
                    + "Use --statistic mean, or judge the error by --validate."
            );
        }

        bool byRadius = double.IsFinite(Neighbourhood.Radius) && Neighbourhood.Sectors == 1;
        var neighbourhood = Neighbourhood.Resolve(byRadius ? Neighbourhood.All : Neighbourhood.UsualCount);
        neighbourhood = neighbourhood.AcrossHoles(Neighbourhood, samples.Places);
        if (neighbourhood.IsGlobal(samples.Count))
            RequireFewEnoughForVariance(samples.Count);

        double? stretch = StretchedWeighting.Choose(VerticalStretch, samples, job);
        return new MovingAverageModel(Statistic, neighbourhood, ChooseErrors(samples, job), stretch);
    }
}
