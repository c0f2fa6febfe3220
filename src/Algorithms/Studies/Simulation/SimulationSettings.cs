using System.Collections.ObjectModel;
using Variogrid.Algorithms.Transforms;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Simulation;

/// <summary>
/// What to simulate, and how. Whatever is left open is chosen from the samples. Without samples, a Gaussian field of
/// a whole <see cref="Model"/> can still be drawn.
/// </summary>
public sealed record SimulationSettings
{
    /// <summary>How realisations are drawn. Categories are always drawn as indicators.</summary>
    public SimulationKind Kind { get; init; }

    /// <summary>
    /// Whether realisations honour the samples, as they do by default. If not, the samples supply only the histogram,
    /// the trend and the variogram.
    /// </summary>
    public bool IsConditional { get; init; } = true;

    /// <summary>How many samples and earlier nodes each node is drawn from: 1 to 1,000, and by default 24.</summary>
    public int Neighbours { get; init; } = 24;

    /// <summary>The same seed gives the same realisations, on any number of threads. By default 1.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>
    /// The variogram of the transformed values, or of an indicator. It needs a sill. Whatever is open is fitted.
    /// </summary>
    public Variogram? Model { get; init; }

    /// <summary>
    /// The mean of the transformed values, where it is known. Otherwise each realisation draws its own from what the
    /// samples say of it. Without samples the default is 0. For normal scores, a known mean makes their
    /// histogram known too.
    /// </summary>
    public double? Mean { get; init; }

    /// <summary>The degree of the polynomial that an unknown mean follows, besides the samples' covariates.</summary>
    public int TrendDegree { get; init; }

    /// <summary>
    /// What makes the samples' values normal; by default nothing. Realisations are in the original units.
    /// </summary>
    public TransformOptions? Transform { get; init; }

    /// <summary>For indicators of numbers: limits that part classes of value, besides the deciles.</summary>
    public IReadOnlyList<double> Thresholds { get; init; } = [];

    /// <summary>Whether the samples' values are codes of categories. Realisations then hold those codes.</summary>
    public bool HasCategories { get; init; }

    /// <summary>
    /// For indicators: whether each category or threshold gets its own fit of <see cref="Model"/>. By default one fit
    /// serves all, which takes the least time and memory.
    /// </summary>
    public bool FitsEachClass { get; init; }

    /// <summary>
    /// For indicators: the variograms of some categories, by their codes, or of exceeding some thresholds, which then
    /// part classes too. Whatever is open is fitted.
    /// </summary>
    public IReadOnlyDictionary<double, Variogram> ClassModels { get; init; } =
        ReadOnlyDictionary<double, Variogram>.Empty;

    /// <summary>Set this where there are no samples to say that x and y are longitude and latitude.</summary>
    public Globe? Globe { get; init; }

    internal bool UsesIndicators => Kind == SimulationKind.SequentialIndicator || HasCategories;

    /// <summary>Fits whatever is open, and solves the weights that all realisations at these nodes share.</summary>
    /// <param name="samples">What was measured, if anything.</param>
    /// <param name="nodes">
    /// Where to simulate. Each needs a position, and any height and covariates that the samples have.
    /// </param>
    /// <param name="job">Supplies threads, and hears what was fitted and of any repair.</param>
    /// <exception cref="ArgumentException">A setting is out of its range, or the nodes are malformed.</exception>
    /// <exception cref="InputException">The settings do not suit the samples, or the nodes are too many.</exception>
    public Simulator Prepare(Samples? samples, Sites nodes, Job job)
    {
        ArgumentNullException.ThrowIfNull(nodes);
        ArgumentNullException.ThrowIfNull(job);
        SimulationChecks.RequireSettings(this, samples);
        SimulationChecks.RequireSize(nodes.Count, Neighbours);
        SimulationChecks.RequireNodes(nodes, samples, job);
        SimulationChecks.RequireHeights(this, nodes, samples);
        if (samples is not null)
            SampleChecks.RequireReadings(samples);

        return Choose(samples, job).Prepare(this, samples, nodes, job);
    }

    /// <summary>
    /// The same at the centres of a grid's cells, row by row from the top. A grid has no covariates, so samples that
    /// have some need <see cref="Sites"/> instead.
    /// </summary>
    /// <exception cref="ArgumentException">A setting is out of its range, or the grid is malformed.</exception>
    /// <exception cref="InputException">The settings do not suit the samples, or the cells are too many.</exception>
    public Simulator Prepare(Samples? samples, Grid grid, Job job)
    {
        ArgumentNullException.ThrowIfNull(grid);
        ArgumentOutOfRangeException.ThrowIfNegative(grid.Columns);
        ArgumentOutOfRangeException.ThrowIfNegative(grid.Rows);

        // Before the centres are listed, since too many would not fit in memory.
        SimulationChecks.RequireSettings(this, samples);
        SimulationChecks.RequireSize((long)grid.Columns * grid.Rows, Neighbours);
        return Prepare(samples, grid.Centres(), job);
    }

    internal SimulationModel Choose(Samples? samples, Job job)
    {
        if (samples is null)
            return GaussianFieldModel.AsGiven(this);

        return UsesIndicators
            ? IndicatorFieldModel.Choose(this, samples, job)
            : GaussianFieldModel.Choose(this, samples, job);
    }
}
