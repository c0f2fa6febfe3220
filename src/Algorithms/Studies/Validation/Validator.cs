using Variogrid.Algorithms.Domains;
using Variogrid.Algorithms.Driving;
using Variogrid.Algorithms.Predicting;
using Variogrid.Algorithms.Screening;

namespace Variogrid.Algorithms.Validation;

/// <summary>
/// Holds observations out, and finds what a method makes of them without seeing them. One validator judges every
/// method on the same observations, so that their scores can be compared.
/// </summary>
/// <example>
/// <code>
/// var result = Validator.KFold(samples).Run(new KrigingMethod(), job);
/// Console.WriteLine($"RMSE {result.Scores.Rmse}, coverage {result.Scores.Coverage95}");
/// </code>
/// </example>
public sealed class Validator
{
    private readonly Samples samples;
    private readonly Folds? folds;
    private readonly Samples? independent;

    private Validator(Samples samples, Folds? folds = null, Samples? independent = null)
    {
        this.samples = samples;
        this.folds = folds;
        this.independent = independent;
    }

    /// <summary>Null where the samples are not split into folds.</summary>
    internal int? FoldCount => folds?.Count;

    /// <summary>
    /// Predicts each sample from the others. The library's methods keep what they fitted to all the samples, such as a
    /// variogram, which is quick and slightly optimistic. A method of your own is fitted again without each sample.
    /// </summary>
    /// <remarks>
    /// This flatters a method that chooses by leave-one-out itself, as the automatic one does. Use <see cref="KFold"/>
    /// for that, with as many folds as samples if you can wait.
    /// </remarks>
    public static Validator LeaveOneOut(Samples samples) => new(samples);

    /// <summary>Deals the samples into folds at random, and fits the method again without each fold.</summary>
    /// <param name="samples">What is split.</param>
    /// <param name="folds">At least 2. By default 10, or 5 for over 3,000 samples; never more than the samples.</param>
    /// <param name="seed">The same seed gives the same folds.</param>
    public static Validator KFold(Samples samples, int? folds = null, int seed = 1) =>
        new(samples, Folds.AtRandom(samples, folds, seed));

    /// <summary>Like <see cref="KFold"/>, but deals out whole squares, which tests how a method fills gaps.</summary>
    /// <param name="samples">What is split.</param>
    /// <param name="folds">At least 2. By default 10, or 5 for over 3,000 samples; never more than the squares.</param>
    /// <param name="width">In map units, or metres on the globe. By default a fold has about three squares.</param>
    /// <param name="seed">The same seed gives the same folds.</param>
    /// <exception cref="InputException">All the samples fall in one square.</exception>
    public static Validator SpatialBlocks(Samples samples, int? folds = null, double? width = null, int seed = 1) =>
        new(samples, Folds.OfBlocks(samples, folds, width, seed));

    /// <summary>
    /// Like <see cref="KFold"/>, but deals out whole tracks, rows or transects. They are found from the samples'
    /// places.
    /// </summary>
    /// <param name="samples">What is split.</param>
    /// <param name="job">Supplies threads.</param>
    /// <param name="folds">At least 2. By default 10, or 5 for over 3,000 samples; never more than the lines.</param>
    /// <param name="seed">The same seed gives the same folds.</param>
    /// <returns>Null if the samples do not lie along lines.</returns>
    public static Validator? WholeLines(Samples samples, Job job, int? folds = null, int seed = 1) =>
        SurveyLines.Find(samples.Places, job) is { } lines
            ? new(samples, Folds.OfLines(samples, lines, folds, seed))
            : null;

    /// <summary>Fits the method to all the samples, and predicts other measurements.</summary>
    /// <param name="samples">What the method is fitted to.</param>
    /// <param name="independent">What it is scored on. They need the same covariates as the samples.</param>
    /// <param name="job">Hears a notice if the two sets share places, which flatters the scores.</param>
    public static Validator Independent(Samples samples, Samples independent, Job job)
    {
        int shared = CountSharedPlaces(samples, independent);
        if (shared > 0)
            job.Notice(
                $"{shared} of the {independent.Count} places of --holdout are places of samples too. "
                    + "They are no independent test, and flatter the scores."
            );
        return new Validator(samples, independent: independent);
    }

    /// <summary>For dated samples: deals out whole stations, which tests the map between them.</summary>
    internal static Validator WholeStations(Samples samples, int? folds = null, int seed = 1) =>
        new(samples, Folds.OfStations(samples, folds, seed));

    /// <summary>
    /// For dated samples: deals out runs of each station's dates, which tests how its gaps are filled.
    /// </summary>
    internal static Validator RunsOfDates(Samples samples, int? folds = null, int seed = 1) =>
        new(samples, Folds.OfRuns(samples, folds, seed));

    /// <summary>The same samples, folds and observations, with the walls taken away.</summary>
    internal Validator WithoutWalls()
    {
        var open = samples.In(samples.Space.WithWalls(null));
        return new Validator(open, folds?.Of(open), independent);
    }

    /// <summary>The fit to all the samples.</summary>
    internal Surface Fit(Method method, Job job) => method.Choose(samples, job).Prepare(samples, job);

    /// <summary>Predicts the held-out observations.</summary>
    /// <param name="method">What is judged.</param>
    /// <param name="job">Supplies threads and takes progress. The fits to folds give it no notices.</param>
    /// <param name="uncertainty">
    /// Tells whether the method's variance is that of a measurement, by its <see cref="Uncertainty.Predict"/> and
    /// <see cref="Uncertainty.ErrorModel"/>. By default it is that of a <see cref="VariogramMethod"/>, so give it only
    /// where a method with those settings is wrapped in another.
    /// </param>
    /// <exception cref="InputException">The samples are too few, or cannot carry the method.</exception>
    public ValidationResult Run(Method method, Job job, Uncertainty? uncertainty = null)
    {
        uncertainty ??= (method as VariogramMethod)?.Uncertainty ?? new Uncertainty();
        return Run(method, () => Fit(method, job), uncertainty, job, "Validating");
    }

    /// <summary>The same for a caller that may have the fit to all the samples at hand.</summary>
    /// <param name="method">What is judged.</param>
    /// <param name="wholeFit">Its fit to all the samples, which is only asked for if it is needed.</param>
    /// <param name="uncertainty">Tells what its variance is of.</param>
    /// <param name="job">Supplies threads and takes progress.</param>
    /// <param name="stage">For the progress bar.</param>
    internal ValidationResult Run(Method method, Func<Surface> wholeFit, Uncertainty uncertainty, Job job, string stage)
    {
        var errors = new MeasurementErrors(samples, uncertainty);
        if (independent is not null)
        {
            var fit = FitApartFrom(independent, method, job) ?? wholeFit();
            var predicted = Driver.Predict(fit, independent.Sites, withVariance: true, job, stage);
            return new ValidationResult(independent, errors.AddTo(predicted, ownErrors: null, job), refitted: true);
        }

        // A surface's own leave-one-out is of measurements already. A method from outside the library has none.
        if (folds is null && wholeFit() is { Model: not ForeignModel } surface)
            return new ValidationResult(
                samples,
                surface.Predictor.LeaveOneOut(Request.Variances, job),
                refitted: false
            );

        var heldOut = (folds ?? Folds.OnePerSample(samples)).Predict(method, job, stage);
        return new ValidationResult(samples, errors.AddTo(heldOut, samples.ErrorVariances, job), refitted: true);
    }

    // Null where the method holds nothing at their places, so that its whole fit will do.
    private Surface? FitApartFrom(Samples observed, Method method, Job job)
    {
        var heldOut = new HeldOutPlaces(observed.Places, job);
        var blind = heldOut.HiddenFrom(method);
        if (heldOut.Withheld == 0)
            return null;

        job.Inform(
            $"Validation does without {Wording.Count(heldOut.Withheld, "reading")} of other variables at the places of "
                + "--holdout, as the cells of a map have none."
        );
        return blind.Fit(samples, job.Quiet());
    }

    private static int CountSharedPlaces(Samples samples, Samples independent)
    {
        var targets = samples.Space.Embed(independent.Sites);
        var finder = new Domain(samples.Places).SearchForCoincidence().FinderFor(targets);
        return Arrays.IndicesWhere(independent.Count, i => !finder.Find(i).IsEmpty).Length;
    }
}
