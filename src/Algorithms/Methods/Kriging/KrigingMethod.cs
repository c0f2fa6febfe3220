using Variogrid.Algorithms.Barriers;
using Variogrid.Algorithms.Drifts;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Kriging;

/// <summary>
/// Kriging: simple with a <see cref="Mean"/>, universal with a <see cref="TrendDegree"/>, with an external drift where
/// the samples have covariates, and otherwise ordinary.
/// </summary>
public sealed record KrigingMethod : VariogramMethod
{
    /// <summary>The mean, where it is known.</summary>
    public double? Mean { get; init; }

    /// <summary>The degree of the polynomial that the unknown mean follows.</summary>
    public int TrendDegree { get; init; }

    /// <summary>
    /// By default all samples up to 1,000 of them, and beyond that overlapping patches, which leave no seams. Setting
    /// any part of it gives a moving neighbourhood.
    /// </summary>
    public Neighbourhood Neighbourhood { get; init; } = new();

    internal override bool AlwaysNeedsVariogram => true;

    internal override Drift DriftOfVariogram(Samples samples, Job job) =>
        Drift.WithCovariates(samples.Places, TrendDegree);

    /// <inheritdoc/>
    public override Surface Fit(Samples samples, Job job) => ChooseAndPrepare(samples, job);

    /// <inheritdoc/>
    public override FittedModel Choose(Samples samples, Job job)
    {
        var mean = new KrigingMean(Mean, TrendDegree);
        var neighbourhood = KrigingNeighbourhood
            .ResolveSeamless(Neighbourhood, samples.Count)
            .AcrossHoles(Neighbourhood, samples.Places);
        if (samples.Space.Walls is not null)
            neighbourhood = KrigingNeighbourhood.AmongWalls(Neighbourhood);
        var drift = DriftOfVariogram(samples, job);
        bool hasCovariates = drift.Count > drift.Polynomial.Names.Count;
        if (Mean is not null && (TrendDegree > 0 || hasCovariates))
            throw KrigingMean.NothingLeftToExplain();
        if (Mean is not null && Uncertainty?.Model is { IsBounded: false })
            throw new InputException(
                "A known mean needs a variogram with a sill. Leave out --mean, or use a bounded --model."
            );
        if (hasCovariates)
            drift.ReportDropped(drift.Basis, job);

        var errors = FittedErrors.Choose(Uncertainty ?? new Uncertainty(), samples, drift, job);
        return new KrigingModel(Conditioning.Repair(errors, samples, mean, job), mean, neighbourhood)
        {
            Bend = BendAmongWalls(errors, mean, samples, job),
        };
    }

    // Under a whole model nothing is fitted, so that the variance does not depend on the values.
    private double BendAmongWalls(FittedErrors errors, KrigingMean mean, Samples samples, Job job)
    {
        if (samples.Space.Walls is null)
            return 0;
        return Uncertainty?.Model is { IsComplete: true }
            ? BendFit.Usual
            : WalledKriging.ChooseBend(errors.At(samples.Places), mean, samples.Values, job);
    }
}
