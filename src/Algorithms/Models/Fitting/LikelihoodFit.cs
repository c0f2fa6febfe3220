using Variogrid.Algorithms.Drifts;
using Variogrid.Algorithms.Systems;

namespace Variogrid.Algorithms.Variography;

/// <summary>A variogram fitted by REML.</summary>
/// <param name="Model">The variogram.</param>
/// <param name="Deviance">Minus twice the restricted log-likelihood, up to a constant.</param>
/// <param name="Parameters">How many numbers were fitted.</param>
/// <param name="Coefficients">The drift's, by generalised least squares.</param>
internal sealed record LikelihoodResult(Variogram Model, double Deviance, int Parameters, double[] Coefficients)
{
    /// <summary>That of the error which the samples of one survey line share.</summary>
    public double LineVariance { get; init; }

    public double Aic => Deviance + 2 * Parameters;
}

/// <summary>
/// Restricted maximum likelihood: the variogram and the drift are fitted together, to the samples themselves instead of
/// to lags, and the variogram is not biased by what the drift takes up.
/// </summary>
/// <param name="samples">What is fitted to.</param>
/// <param name="drift">What their mean follows.</param>
/// <param name="whitener">For their places.</param>
/// <param name="stretch">In a volume, about the level range over the vertical one. It guides only the search.</param>
internal sealed class LikelihoodFit(Samples samples, Drift drift, Whitener whitener, double stretch = 1)
{
    // Over the samples' span, longer ranges all look alike: like a variogram without a sill.
    private const double LongestRangeInDiameters = 5;

    // Enough gaps between samples to find their lowest tenth, at a cost that does not grow with the survey.
    private const int MostGaps = 2000;

    // Far less than the 2 that Akaike's criterion charges for a parameter.
    private const double DevianceTolerance = 0.01;

    // Every evaluation factors covariance matrices, so this trades the last of the deviance for time.
    private const int EvaluationsPerParameter = 45;

    // A sill is sought within 3,000 times the variance either way, which even a nearly plane field keeps to.
    private const double MostLogFactor = 8;

    // The logarithm of a line error's deviation over the field's. A thousandth is as good as none.
    private const double LeastLogLineError = -7;

    // From a large start, the lines' errors may keep what belongs to the ground between them. This is a thirtieth.
    private const double StartOfLogLineError = -3.5;

    private readonly double diameter = VerticalStretch.Applied(samples, stretch).Points.Diameter();
    private readonly double shortestRange = CloseSpacing(VerticalStretch.Applied(samples, stretch).Points);

    /// <summary>Correlated measurement error, which is held.</summary>
    public Variogram? ErrorModel { get; init; }

    /// <summary>
    /// Whether strong anisotropy, extreme smoothness and ranges beyond the samples' span must earn their place, as
    /// under a weak prior.
    /// </summary>
    public bool IsPenalised { get; init; }

    /// <summary>Whether the first structure, a nugget, is none or all of the sill only if the samples insist.</summary>
    public bool HasNuggetPrior { get; init; }

    /// <summary>Whether to fit, besides the variogram, an error that the samples of each survey line share.</summary>
    public bool HasLineErrors { get; init; }

    /// <summary>Where the values are one draw of scores that are hidden: more draws, which count alike.</summary>
    public double[][] FurtherDraws { get; init; } = [];

    /// <summary>
    /// Independent sets that share the variogram. Where its sills are wholly free, each set has its own factor on them.
    /// </summary>
    public RestrictedLikelihood[] Others { get; init; } = [];

    /// <inheritdoc cref="FreeParameters.StartsContrasted"/>
    public bool StartsContrasted { get; init; }

    private double Spacing => diameter / Math.Sqrt(2 * samples.Count);

    /// <summary>
    /// The best of the template's shapes by Akaike's criterion; null if none gives a solvable system.
    /// </summary>
    public LikelihoodResult? Best(Variogram template, Job job)
    {
        var likelihood = RestrictedLikelihood.Of(samples, drift, whitener, FurtherDraws);
        var choices = ShapeChoices.Of(template.Structures, isMaternOnly: samples.Space.Walls is not null);
        var fits = new LikelihoodResult?[choices.Length];
        job.For(choices.Length, i => fits[i] = Maximise(likelihood, choices[i]), "Fitting the variogram");
        return fits.OfType<LikelihoodResult>().MinBy(fit => fit.Aic);
    }

    /// <summary>Fits structures whose shapes are settled; null if no trial gives a solvable system.</summary>
    public LikelihoodResult? Fit(IReadOnlyList<Structure> template) =>
        Maximise(RestrictedLikelihood.Of(samples, drift, whitener, FurtherDraws), template);

    /// <summary>Fits only a common factor on the sills of complete structures; null if they cannot be solved.</summary>
    public LikelihoodResult? FitScale(Structure[] structures)
    {
        var likelihood = RestrictedLikelihood.Of(samples, drift, whitener, FurtherDraws);
        Structure[] Times(double factor) =>
            Array.ConvertAll(structures, part =>
                part with
                {
                    Sill = Wording.Rounded(factor * part.Sill, FreeParameters.FittedDigits),
                }
            );

        // Stated errors do not scale with the sills, so then the factor has no closed form.
        bool isProfiled = samples.ErrorVariances is null && ErrorModel is null;
        LikelihoodValue? At(double logFactor) =>
            likelihood.Evaluate(CovarianceOf(Times(likelihood.Variance * Math.Exp(logFactor))), isProfiled);
        double DevianceAt(double logFactor) => At(logFactor)?.Deviance ?? double.PositiveInfinity;

        double found = isProfiled ? 0 : Optimiser.MinimiseOver(DevianceAt, -MostLogFactor, MostLogFactor);
        if (At(found) is not { } best)
            return null;

        var model = new Variogram(Times(best.Scale * likelihood.Variance * Math.Exp(found)));
        return new LikelihoodResult(model, best.Deviance, Parameters: 1, best.Coefficients);
    }

    private LikelihoodResult? Maximise(RestrictedLikelihood likelihood, IReadOnlyList<Structure> template)
    {
        // The line error is searched like a nugget, and leads the structures while it is.
        if (HasLineErrors)
            template = [new Structure(Shape.Nugget, double.NaN), .. template];

        var free = new FreeParameters(template, shortestRange, LongestRangeInDiameters * diameter)
        {
            Stretch = stretch,
            StartsContrasted = StartsContrasted,
        };
        if (samples.Space.Walls is not null)
            free.Smoothest = FreeParameters.SmoothestAmongWalls;
        bool hasStatedErrors = samples.ErrorVariances is not null || ErrorModel is not null;
        var parameters = new LikelihoodParameters(template, free, likelihood.Variance, hasStatedErrors);
        if (Search(likelihood, parameters, template) is not { } found)
            return null;

        var best = likelihood.Evaluate(CovarianceOf(found), parameters.IsProfiled)!;
        var scaled = found.Select(structure => structure with { Sill = best.Scale * structure.Sill });
        var (model, lineVariance) = SplitLineErrors([.. free.Rounded(scaled).Structures]);
        double deviance = best.Deviance + DevianceOfOthers(found, parameters);
        return new LikelihoodResult(new Variogram(model), deviance, parameters.FittedCount, best.Coefficients)
        {
            LineVariance = lineVariance,
        };
    }

    private Structure[]? Search(
        RestrictedLikelihood likelihood,
        LikelihoodParameters parameters,
        IReadOnlyList<Structure> template
    )
    {
        var starts = parameters.Starts();
        if (HasLineErrors)
            starts = starts.Select(each => parameters.WithFirstSill(each, StartOfLogLineError));

        double[] start = starts.MinBy(PenalisedDeviance)!;
        int evaluations = EvaluationsPerParameter * start.Length;
        var (best, deviance) = Optimiser.Minimise(PenalisedDeviance, start, DevianceTolerance, evaluations);
        if (!double.IsFinite(deviance))
            return null;
        if (HasLineErrors)
            best = WithLineErrorSettled(best, parameters, PenalisedDeviance);
        return parameters.Apply(best);

        double PenalisedDeviance(double[] vector)
        {
            var structures = parameters.Apply(vector);
            if (likelihood.Evaluate(CovarianceOf(structures), parameters.IsProfiled) is not { } value)
                return double.PositiveInfinity;

            double penalty = IsPenalised ? VariogramPrior.Penalty(structures, template, diameter, stretch) : 0;
            if (HasNuggetPrior)
                penalty += VariogramPrior.NuggetPenalty(SplitLineErrors(structures).Model, value.Scale, Spacing);
            return value.Deviance + DevianceOfOthers(structures, parameters) + penalty;
        }
    }

    private double DevianceOfOthers(Structure[] structures, LikelihoodParameters parameters) =>
        Others.Sum(other =>
            other.Evaluate(CovarianceOf(structures), parameters.IsProfiled)?.Deviance ?? double.PositiveInfinity
        );

    // A few lines bear on their error, and thousands of samples on the rest, so a joint search ends before it is found.
    private static double[] WithLineErrorSettled(
        double[] vector,
        LikelihoodParameters parameters,
        Func<double[], double> deviance
    )
    {
        double[] With(double logDeviation) => parameters.WithFirstSill(vector, logDeviation);
        double found = Optimiser.MinimiseOver(
            each => deviance(With(each)),
            LeastLogLineError,
            0,
            scanSteps: 7,
            refinements: 4
        );
        return new[] { vector, With(found) }.MinBy(deviance)!;
    }

    private (Structure[] Model, double LineVariance) SplitLineErrors(Structure[] searched) =>
        HasLineErrors ? (searched[1..], searched[0].Sill) : (searched, 0);

    private Covariance CovarianceOf(Structure[] searched)
    {
        var (model, lineVariance) = SplitLineErrors(searched);
        var measured = new Covariance([.. model, .. ErrorModel?.Structures ?? []], squaredResolution: 0);
        return measured.WithLineErrors(lineVariance);
    }

    /// <summary>
    /// The first decile of the gaps between consecutive samples, which their order makes neighbours. A range far below
    /// the spacing of the samples is a nugget by another name.
    /// </summary>
    private static double CloseSpacing(Points points)
    {
        int[] probes = Arrays.Spread(points.Count - 1, MostGaps);
        double[] gaps = Array.ConvertAll(probes, i => (points[i + 1] - points[i]).Length);
        Array.Sort(gaps);
        return gaps[gaps.Length / 10];
    }
}
