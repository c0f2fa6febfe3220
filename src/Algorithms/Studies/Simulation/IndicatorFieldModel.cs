using Variogrid.Algorithms.Drifts;
using Variogrid.Algorithms.Transforms;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Simulation;

/// <summary>Categories, or classes of value, with the variograms of their indicators.</summary>
/// <param name="Classes">What is drawn.</param>
/// <param name="Errors">The variogram of the median's indicator, or of the commonest category's.</param>
/// <param name="OwnVariograms">Each indicator's; null for one that shares that of <paramref name="Errors"/>.</param>
/// <param name="TrendDegree">The polynomial in the drift, besides the samples' covariates.</param>
/// <param name="PriorCoefficients">For each class, the linear regression of its indicator on the drift.</param>
internal sealed record IndicatorFieldModel(
    SimulatedClasses Classes,
    FittedErrors Errors,
    Variogram?[] OwnVariograms,
    int TrendDegree,
    double[][] PriorCoefficients
) : SimulationModel(Errors.Model)
{
    public static IndicatorFieldModel Choose(SimulationSettings settings, Samples samples, Job job)
    {
        if (samples.ErrorVariances is not null || settings.Mean is not null)
        {
            throw new InputException(
                "Indicators have no measurement error and no known mean. Leave those out, or use another --type."
            );
        }

        var classes = settings.HasCategories
            ? SimulatedClasses.OfCategories(samples)
            : SimulatedClasses.OfNumbers(samples, settings.Thresholds.Concat(settings.ClassModels.Keys));
        var drift = Drift.WithCovariates(samples.Places, settings.TrendDegree);

        var variograms = new ClassVariograms(settings, samples, drift, job);
        var shared = variograms.Shared(classes);
        var priors = RegressClasses(classes, samples, drift);
        return new IndicatorFieldModel(classes, shared, variograms.Own(classes), settings.TrendDegree, priors);
    }

    public override Simulator Prepare(SimulationSettings settings, Samples? samples, Sites nodes, Job job)
    {
        ArgumentNullException.ThrowIfNull(samples);
        var variograms = Array.ConvertAll(OwnVariograms, own => own ?? Variogram);
        Variogram[] distinct = [.. variograms.Distinct()];
        SimulationChecks.RequireSize(nodes.Count, settings.Neighbours, distinct.Length);

        var places = SimulationPlaces.Of(settings, samples, nodes, job);
        int[] path = places.Path(Variogram.Metric);
        var solved = distinct.ToDictionary(
            each => each,
            each => places.Sequential(path, each, settings.Neighbours, job)
        );
        var stencils = Array.ConvertAll(variograms, each => solved[each]);
        var priors = Priors(DriftAt(samples), nodes, places);
        var kriging = new ClassKriging(stencils, priors, areOrdered: !Classes.Coding.AreCategories, job);
        return new IndicatorSimulator(this, places, kriging, settings.Seed);
    }

    public override void Describe(Facts facts)
    {
        Errors.Describe(facts);
        var own = new Facts();
        foreach (int k in WithOwnVariograms())
            own[Wording.Exact(Classes.Coding.Levels[k])] = OwnVariograms[k]!.ToString();
        if (own.Count > 0)
            facts["class_models"] = own;
    }

    public override IEnumerable<VariogramExhibit> Exhibits(Samples samples)
    {
        var drift = DriftAt(samples);
        var indicators = Classes.Coding.Indicators(samples);
        var own = WithOwnVariograms()
            .Select(k => new VariogramExhibit(Classes.Coding.Title(k), indicators[k], drift, OwnVariograms[k]!));
        return [.. Errors.Exhibits(Classes.TypicalIndicator(samples), drift), .. own];
    }

    // Least squares with declustering weights, which scales each row by the root of its weight.
    private static double[][] RegressClasses(SimulatedClasses classes, Samples samples, Drift drift)
    {
        var roots = Array.ConvertAll(Declustering.Weights(samples.Places, null), Math.Sqrt);
        double[] Weighted(double[] column) => [.. column.Zip(roots, (value, root) => value * root)];

        var basis = new OrthonormalBasis(drift.Columns().Select(Weighted));
        var classOfSample = Array.ConvertAll(samples.Values, classes.ClassOf);
        var coefficients = new double[classes.Count][];
        for (int k = 0; k < coefficients.Length; k++)
        {
            var indicator = Array.ConvertAll(classOfSample, own => own == k ? 1.0 : 0);
            coefficients[k] = basis.Coefficients(basis.Project(Weighted(indicator)));
        }
        return coefficients;
    }

    private static void FillPrior(float[] prior, double[] coefficients, double[][] terms, int[] placeOfRow)
    {
        for (int row = 0; row < placeOfRow.Length; row++)
        {
            double sum = 0;
            for (int term = 0; term < terms.Length; term++)
                sum += coefficients[term] * terms[term][row];
            prior[placeOfRow[row]] = (float)Math.Clamp(sum, 0, 1);
        }
    }

    /// <summary>Each class's probability at every place, before any neighbour is heard.</summary>
    private float[][] Priors(Drift drift, Sites nodes, SimulationPlaces places)
    {
        var atSamples = drift.Columns();
        var atNodes = drift.Columns(nodes);
        return Array.ConvertAll(PriorCoefficients, coefficients =>
        {
            // The samples come last, so that their covariates hold where a node lies on one.
            var prior = new float[places.Count];
            FillPrior(prior, coefficients, atNodes, places.OfNode);
            FillPrior(prior, coefficients, atSamples, places.OfSample);
            return prior;
        });
    }

    private int[] WithOwnVariograms() => Arrays.IndicesWhere(OwnVariograms.Length, k => OwnVariograms[k] is not null);

    private Drift DriftAt(Samples samples) => Drift.WithCovariates(samples.Places, TrendDegree);
}
