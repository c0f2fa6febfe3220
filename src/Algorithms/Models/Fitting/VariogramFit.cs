using Variogrid.Algorithms.Drifts;
using Variogrid.Algorithms.Regression;
using Variogrid.Algorithms.Systems;

namespace Variogrid.Algorithms.Variography;

/// <summary>Settles whatever a variogram leaves open, from the samples.</summary>
public sealed record VariogramFit
{
    // Lower than the budget of a variogram that is asked for itself, since here it only precedes the real work.
    private const double PairBudget = 1e8;

    // An ellipse has three parameters, so fewer directions cannot fix one.
    private const int DirectionsForAnisotropy = 3;

    // One more than a nugget, a sill and a range.
    private const int EnoughLags = 4;

    // With this many samples in reach, longer lags no longer bear on any kriging neighbourhood.
    private const int SamplesInReach = 1000;

    // With fewer, that reach is about as long as the default cutoff, and not worth a search.
    private const int SamplesForLocalCutoff = 4 * SamplesInReach;

    // The reach is averaged over this many samples, as a cutoff need only be roughly right.
    private const int ReachProbes = 100;

    // By so much of Akaike's criterion, which is strong evidence, must a second structure beat a single one.
    private const double MarginOfNested = 6;

    // Each profile has a character of its own, and the beds run through them all. One structure, fitted mostly to the
    // close pairs down the holes, then misjudges the ground between them.
    private static readonly Variogram NestedInVolume = Variogram.Parse(
        "nugget + exponential(vertical=?) + exponential(vertical=?)"
    );

    /// <summary>The model, with NaN or <see cref="Shape.Auto"/> where the fit is to decide.</summary>
    public Variogram Template { get; init; } = Variogram.Auto;

    /// <summary>How to fit.</summary>
    public FitCriterion Criterion { get; init; }

    /// <summary>The lags to fit to.</summary>
    public ExperimentalVariogram Lags { get; init; } = new();

    /// <summary>
    /// Correlated measurement error. Like the samples' own error variances, it is left out of the fitted model.
    /// </summary>
    public Variogram? ErrorModel { get; init; }

    // A vertical range alone needs no directions on the map.
    private bool IsAnisotropic =>
        Template.Structures.Any(part =>
            part.Anisotropy is { } axes && (!axes.IsSolid || axes with { Vertical = 1 } != Anisotropy.None)
        );

    private bool HasOpenDip => Template.Structures.Any(structure => structure.Anisotropy is { Dip: double.NaN });

    // In a volume: about the level range over the vertical one.
    private double Stretch { get; init; } = 1;

    private bool IsWhollyOpen { get; init; }

    private bool StartsContrasted { get; init; }

    /// <summary>A complete model. Doubts about it are given as notices.</summary>
    /// <exception cref="InputException">There are too few samples to fit anything, or some are non-detects.</exception>
    public Variogram Fit(Samples samples, Job job)
    {
        SampleChecks.RequireReadings(samples);
        return Fit(samples, drift: null, job);
    }

    /// <summary>Fits the variogram of what a drift leaves.</summary>
    internal Variogram Fit(Samples samples, Drift? drift, Job job)
    {
        if (Template.IsComplete)
            return Template;

        var residuals = drift?.Count > 1 ? samples.With(drift.Unexplained(samples.Values)) : samples;
        var fit = SuitedTo(residuals, Lags, job);
        if (Criterion == FitCriterion.Reml)
        {
            var model = fit.ByLikelihood(samples, drift ?? new Drift(samples.Places, degree: 0), job);
            if (model is not null)
                return model;
        }

        double? cutoff = Lags.Cutoff ?? (samples.Space.IsVolume ? null : LocalCutoff(samples.Places));
        return Fit(residuals, fit.Lags with { PairBudget = PairBudget, Cutoff = cutoff }, lags: null, job);
    }

    /// <summary>One shape of variogram for what their trends leave of several sets, whatever their variances.</summary>
    internal Variogram FitPooled(TrendedSet[] sets, Job job)
    {
        TrendedSet[] varying = [.. sets.Where(set => set.Varies).OrderByDescending(set => set.Freedom)];
        var fit = SuitedTo((varying.FirstOrDefault() ?? sets[0]).Residuals, Lags, job);
        var model = fit.PooledByLikelihood(varying, job)
            ?? fit.PooledByLeastSquares(varying.Length > 0 ? varying : sets, job);
        VariogramReview.NoticeDoubts(model, Array.ConvertAll(sets, set => set.Residuals), job);
        return model;
    }

    /// <summary>
    /// Fits to lags that the caller has already computed with <paramref name="settings"/>, where they will do.
    /// </summary>
    internal Variogram Fit(Samples samples, ExperimentalVariogram settings, IReadOnlyList<Lag>? lags, Job job)
    {
        if (Template.IsComplete)
            return Template;

        var fit = SuitedTo(samples, settings, job);
        var model = fit.ByLeastSquares(samples, fit.Lags, fit.Lags == settings ? lags : null, job);
        VariogramReview.NoticeDoubts(model, [samples], job);
        return model;
    }

    /// <summary>
    /// With these lags. In a volume they are level and vertical, and an open shape has a vertical range.
    /// </summary>
    private VariogramFit SuitedTo(Samples residuals, ExperimentalVariogram settings, Job job)
    {
        var fit = this with
        {
            Lags = settings.SuitedTo(residuals, job),
            IsWhollyOpen = ErrorModel is null && Template.Structures.SequenceEqual(Variogram.Auto.Structures),
        };
        if (fit.Lags.Stretch is not double stretch)
            return fit;

        var template = VerticalStretch.Opened(Template, structure => structure.Shape == Shape.Auto);
        VariogramReview.NoticeDoubtsOfVolume(template, residuals.Places, job);
        if (VerticalStretch.Spans(residuals.Places) is not (true, true))
            template = Template;

        double stated = template.Structures.Select(part => part.Anisotropy?.Vertical).Min() ?? 1;
        return fit with
        {
            Template = template,
            Stretch = VerticalStretch.IsOpenIn(template.Structures) ? stretch : 1 / stated,
        };
    }

    private Whitener WhitenerFor(Samples samples, Job job) =>
        Whitener.For(samples.Places, job, metric: VerticalStretch.AsMetric(Stretch));

    private Variogram? PooledByLikelihood(TrendedSet[] largestFirst, Job job)
    {
        bool areFew = largestFirst.Sum(set => set.Freedom) < SmallSurvey.LeastFreedomForMore;
        if (Criterion != FitCriterion.Reml || !Template.IsBounded || areFew)
            return null;

        RestrictedLikelihood LikelihoodOf(TrendedSet set) =>
            RestrictedLikelihood.Of(set.Samples, set.Drift, WhitenerFor(set.Samples, job));

        var (samples, drift) = largestFirst[0];
        return Likeliest(samples, drift, job, [.. largestFirst.Skip(1).Select(LikelihoodOf)])?.Model;
    }

    private Variogram PooledByLeastSquares(TrendedSet[] sets, Job job)
    {
        var residuals = Array.ConvertAll(sets, set => set.Residuals);
        var largest = residuals.MaxBy(set => set.Count)!;
        double cutoff = Lags.Cutoff ?? residuals.Max(set => ExperimentalVariogram.DefaultCutoff(set.Places));
        bool isVolume = largest.Space.IsVolume;
        var settings = Lags with { PairBudget = PairBudget, Cutoff = isVolume ? Lags.Cutoff : cutoff };
        if (IsAnisotropic)
            settings = InSixDirections(settings);

        // The roughest set would otherwise set the shape alone. Stated errors and sills fix the units, and forbid this.
        bool isScaleFree =
            largest.ErrorVariances is null
            && ErrorModel is null
            && Template.Structures.All(structure => !(structure.Sill > 0));
        if (isScaleFree && sets[0].Varies)
            residuals = Array.ConvertAll(residuals, set => WithSpread(set, largest.Values.Spread()));

        var separate = residuals.SelectMany(set => settings.Compute(set, job.Quiet()));

        // In a volume each set has lags of its own sizes.
        if (isVolume)
            return ByLeastSquares(largest, settings, [.. separate], job);

        var alike = separate.GroupBy(lag => (lag.Azimuth, DistanceClass(lag, cutoff)));
        return ByLeastSquares(largest, settings, [.. alike.Select(lags => Pool([.. lags]))], job);
    }

    private static Samples WithSpread(Samples samples, double spread)
    {
        double factor = spread / samples.Values.Spread();
        return samples.With(Array.ConvertAll(samples.Values, value => factor * value));
    }

    private Variogram ByLeastSquares(Samples samples, ExperimentalVariogram settings, IReadOnlyList<Lag>? lags, Job job)
    {
        if (samples.Count < 2)
        {
            throw new InputException(
                "One sample cannot show how values vary with distance. Give the variogram with --model, or add samples."
            );
        }

        lags = LagsToFit(samples, settings, lags, job);
        double meanError = samples.ErrorVariances?.Average() ?? 0;
        double[] statedErrors = [.. lags.Select(lag => meanError + CorrelatedError(lag))];
        var fit = new LeastSquaresFit(lags, statedErrors) { IsAmongWalls = samples.Space.Walls is not null };
        return fit.Best(Template, job);
    }

    /// <summary>The given lags, unless they have too few directions or distances for the template.</summary>
    private IReadOnlyList<Lag> LagsToFit(
        Samples samples,
        ExperimentalVariogram settings,
        IReadOnlyList<Lag>? lags,
        Job job
    )
    {
        if (
            (IsAnisotropic && settings.Azimuths.Count < DirectionsForAnisotropy)
            || (HasOpenDip && !settings.HasInclined)
        )
        {
            settings = InSixDirections(settings);
            lags = null;
        }
        lags ??= settings.Compute(samples, job.Quiet());

        if (lags.Count < EnoughLags && settings.Cutoff is null)
        {
            var everyPair = settings with { Cutoff = VerticalStretch.Applied(samples, Stretch).Points.Diameter() };
            lags = everyPair.Compute(samples, job.Quiet());
        }

        if (lags.Count == 0 && samples.Space.Walls is not null)
        {
            throw new InputException(
                "No two samples within the cutoff are in sight of each other, so there is nothing to fit. "
                    + "Check --barriers, or give a whole --model."
            );
        }

        if (lags.Count == 0)
        {
            throw new InputException(
                "No two samples lie within the cutoff, so there is nothing to fit. "
                    + "Give a larger --cutoff or --angle-tolerance."
            );
        }
        return lags;
    }

    private double CorrelatedError(Lag lag) => ErrorModel is null ? 0 : lag.SemivarianceOf(ErrorModel);

    /// <summary>Null where least squares has to stand in.</summary>
    private Variogram? ByLikelihood(Samples samples, Drift drift, Job job)
    {
        if (!SuitsLikelihood(samples, drift))
            return null;

        var best = SmallSurvey.IsSmall(samples, drift) ? OfSmallSurvey(samples, drift) : Likeliest(samples, drift, job);
        if (best is not { } fit)
            return null;

        bool mayNest =
            IsWhollyOpen && VerticalStretch.IsOpenIn(Template.Structures) && !SmallSurvey.IsSmall(samples, drift);
        var nested = mayNest ? Nested(samples, drift, job) : null;
        if (nested?.Aic < fit.Aic - MarginOfNested)
            fit = nested;

        VariogramReview.NoticeDoubts(fit.Model, [samples.With(drift.Residuals(samples.Values))], job);
        return fit.Model;
    }

    // The fitted stretch suits one of the two structures, and may be far from the other. That of the box lies between.
    private LikelihoodResult? Nested(Samples samples, Drift drift, Job job)
    {
        var alike = this with { Template = NestedInVolume };
        var apart = alike with { Stretch = VerticalStretch.FirstGuess(samples.Points), StartsContrasted = true };
        LikelihoodResult?[] fits = [alike.Likeliest(samples, drift, job), apart.Likeliest(samples, drift, job)];
        return fits.OfType<LikelihoodResult>().MinBy(fit => fit.Aic);
    }

    private LikelihoodResult? Likeliest(Samples samples, Drift drift, Job job, params RestrictedLikelihood[] others)
    {
        var likelihood = new LikelihoodFit(samples, drift, WhitenerFor(samples, job), Stretch)
        {
            ErrorModel = ErrorModel,
            Others = others,
            StartsContrasted = StartsContrasted,
            IsPenalised = IsWhollyOpen || Template.Structures.Any(structure => structure.Shape == Shape.Auto),
        };
        return likelihood.Best(Template, job);
    }

    // A template that holds or asks for anything in particular is left to least squares.
    private LikelihoodResult? OfSmallSurvey(Samples samples, Drift drift)
    {
        if (!IsWhollyOpen)
            return null;

        var accounts = SmallSurvey.Accounts(VerticalStretch.Applied(samples, Stretch), drift);
        var best = accounts.MaxBy(account => account.LogChance)?.Fit;
        return best is null || Stretch == 1
            ? best
            : best with
            {
                Model = VerticalStretch.Rescaled(best.Model, 1 / Stretch),
            };
    }

    private bool SuitsLikelihood(Samples samples, Drift drift)
    {
        if (!Template.IsBounded)
            return false;

        return drift.Unexplained(samples.Values).Any(residual => residual != 0);
    }

    // The sectors cover the half circle once.
    private ExperimentalVariogram InSixDirections(ExperimentalVariogram settings) =>
        settings with
        {
            Azimuths = [0, 30, 60, 90, 120, 150],
            AngleTolerance = 15,
            HasInclined = HasOpenDip,
        };

    private static double DistanceClass(Lag lag, double cutoff) =>
        Math.Ceiling(lag.Distance / cutoff * ExperimentalVariogram.DefaultLagCount - PairCounter.BorderSlack);

    private static Lag Pool(Lag[] alike)
    {
        long pairs = alike.Sum(lag => lag.Pairs);
        double distance = alike.Sum(lag => lag.Distance * lag.Pairs) / pairs;
        double semivariance = alike.Sum(lag => lag.Semivariance * lag.Pairs) / pairs;
        return new Lag(distance, semivariance, pairs, alike[0].Azimuth);
    }

    /// <summary>
    /// For a large survey, a cutoff that spends the lags on the distances that kriging uses; otherwise null.
    /// </summary>
    private static double? LocalCutoff(Places places)
    {
        if (places.Count < SamplesForLocalCutoff)
            return null;

        var index = new NeighbourIndex(places, new Neighbourhood { Count = SamplesInReach });
        var finder = index.FinderFor(places.Points);
        var reaches = new List<double>();
        foreach (int probe in Arrays.Spread(places.Count, ReachProbes))
        {
            finder.Find(probe);
            reaches.Add(Math.Sqrt(finder.SquaredDistances.ToArray().Max()));
        }
        return Math.Min(reaches.Average(), ExperimentalVariogram.DefaultCutoff(places));
    }
}
