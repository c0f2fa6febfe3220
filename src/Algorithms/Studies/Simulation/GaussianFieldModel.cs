using Variogrid.Algorithms.Barriers;
using Variogrid.Algorithms.Domains;
using Variogrid.Algorithms.Drifts;
using Variogrid.Algorithms.Kriging;
using Variogrid.Algorithms.Transforms;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Simulation;

/// <summary>Values that, once transformed, are a mean or a trend plus a Gaussian field.</summary>
internal sealed record GaussianFieldModel(Variogram Variogram) : SimulationModel(Variogram)
{
    public Transform? Transform { get; init; }

    /// <summary>The variogram as it was fitted or given, before any change of its sill; null without samples.</summary>
    public FittedErrors? Errors { get; init; }

    public int TrendDegree { get; init; }

    /// <summary>0 where there is a <see cref="Trend"/>, which holds the constant too.</summary>
    public double KnownMean { get; init; }

    /// <summary>Null where the mean is known.</summary>
    public TrendEstimate? Trend { get; init; }

    /// <summary>Whether each realisation draws a factor on the sill, which is then in doubt.</summary>
    public bool DrawsSill { get; init; }

    /// <summary>The honoured samples whose scores each realisation draws; null where all are exact.</summary>
    public OpenScores? Open { get; init; }

    /// <summary>Whether kriging among walls draws the trend, with a level for each basin.</summary>
    public bool KrigesTrend { get; init; }

    /// <summary>Among walls, how far the field bends round headlands, as <see cref="BendFit"/> chooses it.</summary>
    public double Bend { get; init; }

    /// <summary>The model where there are no samples, so that the settings must say all.</summary>
    public static GaussianFieldModel AsGiven(SimulationSettings settings)
    {
        if (settings.Model is not { IsComplete: true } variogram || settings.UsesIndicators)
        {
            throw new InputException(
                "Without samples, only a Gaussian field can be simulated, and it needs a whole --model, "
                    + "such as spherical(1, 500). Give that, or --input."
            );
        }

        RequireSill(variogram);
        return new GaussianFieldModel(variogram) { KnownMean = settings.Mean ?? 0 };
    }

    public static GaussianFieldModel Choose(SimulationSettings settings, Samples samples, Job job)
    {
        var transform = ChooseTransform(settings, samples, job);
        var scores = transform?.Scores(samples) ?? samples;
        var drift = Drift.WithCovariates(scores.Places, settings.TrendDegree);
        if (settings.Mean is not null && drift.Count > 1)
            throw KrigingMean.NothingLeftToExplain();

        // With no samples to hold them, only scores of mean 0 and unit variance give back the histogram. A fit to the
        // lags finds that sill, while a likelihood heeds only short distances.
        bool isStandard = transform is NormalScores && drift.Count == 1 && !settings.IsConditional;
        var uncertainty = new Uncertainty
        {
            Model = settings.Model,
            Fit = isStandard ? FitCriterion.LeastSquares : FitCriterion.Reml,
            TrustsSill = isStandard,
        };
        var errors = FittedErrors.Choose(uncertainty, scores, drift, job);
        RequireSill(errors.Model);

        var variogram = isStandard ? errors.Model.WithUnitSill() : errors.Model;
        bool isMeanKnown = isStandard || settings.Mean is not null;
        var open = settings.IsConditional ? OpenScores.Of(samples, transform, isMeanKnown) : null;
        if (transform is NormalScores && settings is { IsConditional: true, Mean: not null })
        {
            job.Notice(
                "A known --mean of the normal scores takes their histogram as known too, so the spread of a large "
                    + "site's mean and maximum is too narrow. Leave it out to count that doubt."
            );
        }

        var model = new GaussianFieldModel(variogram)
        {
            Transform = transform,
            Errors = errors,
            TrendDegree = settings.TrendDegree,
            KnownMean = settings.Mean ?? 0,
            Trend = isMeanKnown ? null : TrendEstimate.Of(scores, drift, variogram, job),
            DrawsSill = open?.AreRanks == true || (!isMeanKnown && LeavesSillOpen(settings.Model, samples)),
            Open = open,
        };
        model = model.RefittedBehindTies(uncertainty.TemplateFor(scores), samples, job);
        return samples.Space.Walls is null ? model : model.AmongWalls(settings, scores, job);
    }

    public override Simulator Prepare(SimulationSettings settings, Samples? samples, Sites nodes, Job job)
    {
        if (samples?.Space.Walls is not null)
            return new WalledSimulator(this, settings, samples, nodes, job);

        var scores = samples is null ? null : ScoresOf(samples);
        var places = SimulationPlaces.Of(settings, scores, nodes, job);
        var draws = new FieldDraws(this, samples, scores, nodes, settings.Seed, job);

        if (settings.Kind == SimulationKind.SequentialGaussian)
        {
            var alongPath = places.Sequential(places.Path(Variogram.Metric), Variogram, settings.Neighbours, job);
            return new SequentialGaussianSimulator(this, places, draws, alongPath, settings.Seed);
        }

        var fromSamples = places.Honoured is null ? null : places.FromSamples(Variogram, settings.Neighbours, job);
        return new TurningBandsSimulator(this, places, draws, fromSamples, settings.Seed);
    }

    public override void Describe(Facts facts)
    {
        Transform?.Describe(facts);
        Errors?.Describe(facts);
    }

    public override IEnumerable<VariogramExhibit> Exhibits(Samples samples)
    {
        var scores = ScoresOf(samples);
        return Errors?.Exhibits(scores, DriftAt(scores)) ?? [];
    }

    public Samples ScoresOf(Samples samples) => Transform?.Scores(samples) ?? samples;

    public Drift DriftAt(Samples scores) => Drift.WithCovariates(scores.Places, TrendDegree);

    private static Transform? ChooseTransform(SimulationSettings settings, Samples samples, Job job)
    {
        if (settings.Transform is not { } options)
            return null;

        // A stated sill or mean is in the units that the usual shift gives.
        bool hasOpenUnits = settings.Mean is null && !StatesSill(settings.Model);
        if (settings.IsConditional && hasOpenUnits && options.Kind != TransformKind.NormalScore)
        {
            double power = options.Kind == TransformKind.BoxCox ? options.Power ?? 0 : 0;
            options = options with { Shift = CensoredShift.For(samples.Values, power) };
        }
        return options.Choose(samples, job, untiesScores: settings.IsConditional);
    }

    private static bool StatesSill(Variogram? given) => given?.Structures.Any(structure => structure.Sill > 0) == true;

    // Stated errors would not grow and shrink with the sill, and so the weights would change.
    private static bool LeavesSillOpen(Variogram? given, Samples samples) =>
        samples.ErrorVariances is null && !StatesSill(given);

    private static void RequireSill(Variogram variogram)
    {
        if (!variogram.IsBounded)
        {
            throw new InputException(
                "Simulation needs a variogram with a sill. Use a bounded --model, with a long range if need be."
            );
        }

        if (!(variogram.Sill > 0))
        {
            throw new InputException(
                "The variogram is flat, so there is nothing to simulate. Check that the values differ."
            );
        }
    }

    // Under a whole model nothing is fitted, so that no basin depends on the values in another.
    private GaussianFieldModel AmongWalls(SimulationSettings settings, Samples scores, Job job)
    {
        var errors = new ErrorStructure(scores.Places, Variogram, null, Predictand.Signal);
        var mean = new KrigingMean(settings.Mean, TrendDegree);
        bool isGiven = settings.Model is { IsComplete: true };
        return this with
        {
            KrigesTrend = settings.IsConditional && Trend is not null,
            Bend = isGiven ? BendFit.Usual : WalledKriging.ChooseBend(errors, mean, scores.Values, job),
        };
    }

    private GaussianFieldModel RefittedBehindTies(Variogram template, Samples samples, Job job)
    {
        if (LatentVariogram.Fit(this, template, samples, job) is not { Sill: > 0 } latent)
            return this;

        job.Inform($"Fitted again, with tied values as inequalities: {latent}");
        return this with { Variogram = latent, Errors = Errors! with { Model = latent } };
    }
}
