using Variogrid.Algorithms.Automatic;
using Variogrid.Algorithms.Bayesian;
using Variogrid.Algorithms.Composition;
using Variogrid.Algorithms.Dates;
using Variogrid.Algorithms.Indicators;
using Variogrid.Algorithms.Kriging;
using Variogrid.Algorithms.Linear;
using Variogrid.Algorithms.Meshes;
using Variogrid.Algorithms.Multivariate;
using Variogrid.Algorithms.Numerics;
using Variogrid.Algorithms.Regression;
using Variogrid.Algorithms.Splines;
using Variogrid.Algorithms.Transforms;
using Variogrid.Tools.Interpolating;

namespace Variogrid.Tests.Interop;

/// <summary>Methods that between them make every kind of fitted model, and small samples that suit each.</summary>
internal static class SavedFitCases
{
    private static readonly Sites Where = Scatter(40, seed: 3);
    private static readonly Uncertainty Fitted = new();
    private static readonly Neighbourhood Nearby = new()
    {
        Count = 9,
        Radius = 70,
        Sectors = 4,
    };

    public static Sites Targets { get; } =
        Days.On(
            WithCovariates(Scatter(6, seed: 4, side: 90) with { Z = [0, -1, -1.5, -2, -3, 1] }),
            [0, 1, 1.5, 2, 3, 9]
        );

    public static IReadOnlyDictionary<string, (Method Method, Samples Samples)> All { get; } =
        new Dictionary<string, (Method, Samples)>
        {
            ["automatic"] = (new AutomaticMethod(), With("height")),
            ["automatic-few"] = (new AutomaticMethod(), With("height").Take([0, 5, 10, 15, 20, 25])),
            ["automatic-censored"] = (new AutomaticMethod(), DetectedAbove(5)),
            ["automatic-undetected"] = (new AutomaticMethod(), DetectedAbove(9).Take([0, 5, 10, 15, 20, 25])),
            ["automatic-lines"] = (new AutomaticMethod(), TracksWithFalseEcho()),
            ["automatic-local"] = (new AutomaticMethod(), RoughInTheWest()),
            ["dates"] = (new DatedKrigingMethod(), OnFourDates(floor: 0)),
            ["automatic-dates"] = (new DatedAutomaticMethod(), OnFourDates(floor: 5)),
            ["automatic-volume"] = (new AutomaticMethod(), InHoles()),
            ["wrapped-kriging"] = (WrappedKriging(), With("zone", "height")),
            ["walls"] = (new KrigingMethod(), SamplesOf(Where, options: new() { Walls = [new([50, 55], [-9, 70])] })),
            ["directions"] = (new CircularMethod(new KrigingMethod(), Period: 2), With()),
            ["lapse-rate"] = (
                new OffsetMethod(new InverseDistanceMethod { Uncertainty = Fitted }, new Offset("height", 0.5)),
                With("height")
            ),
            ["globe"] = (
                new KrigingMethod
                {
                    TrendDegree = 1,
                    Neighbourhood = new() { Count = 12 },
                },
                OnGlobe()
            ),
            ["errors-alone"] = (
                new NaturalNeighbourMethod { Uncertainty = new() { Predict = Predictand.Trend } },
                WithErrors()
            ),
            ["tin"] = (
                new TinMethod
                {
                    Cubic = true,
                    LongestEdge = 60,
                    Breaklines = [new([30, 60], [40, 55])],
                    Uncertainty = Fitted,
                },
                With()
            ),
            ["spline"] = (new SplineMethod { Tension = 1, Uncertainty = Fitted }, WithErrors()),
            ["median"] = (new MovingAverageMethod { Statistic = Statistic.Median, Neighbourhood = Nearby }, With()),
            ["local-regression"] = (new LocalRegressionMethod(), With("height")),
            ["waves"] = (
                new RegressionMethod
                {
                    Trend = new()
                    {
                        Harmonics = 1,
                        Degree = 1,
                        Selection = Criterion.Aic,
                    },
                },
                With("height", "soil")
            ),
            ["tree"] = (
                new RegressionKrigingMethod
                {
                    Trend = new() { Form = TrendForm.Tree, Degree = 1 },
                },
                With("soil")
            ),
            ["type-d"] = (new RegressionKrigingMethod { Type = RegressionKrigingType.D }, With("height")),
            ["type-f"] = (new RegressionKrigingMethod { Type = RegressionKrigingType.F }, With("height")),
            ["type-b"] = (WithUnmeasured(RegressionKrigingType.B), With("height")),
            ["type-e"] = (WithUnmeasured(RegressionKrigingType.E), With("height")),
            ["cokriging"] = (new CokrigingMethod { Name = "a: b*c", Secondary = Secondary() }, With()),
            ["colocated"] = (new CokrigingMethod { Type = CokrigingType.Colocated }, With("helper")),
            ["components"] = (
                new CokrigingMethod { Type = CokrigingType.PrincipalComponent, Secondary = Secondary() },
                With()
            ),
            ["factorial"] = (new FactorialKrigingMethod { Secondary = Secondary(), Keep = [0, 2] }, With()),
            ["indicators"] = (
                new IndicatorKrigingMethod { Type = IndicatorKrigingType.Median, Thresholds = [5, 6, 99] },
                With()
            ),
            ["disjunctive"] = (new DisjunctiveKrigingMethod { Polynomials = 8 }, With()),
            ["bayesian"] = (new BayesianKrigingMethod(), With()),
            ["counts"] = (
                new BayesianKrigingMethod { Family = Family.Poisson, Steps = 100 },
                With().Take([1, 6, 11, 16, 21, 26, 31])
            ),
        };

    private static Sites WithCovariates(Sites sites) =>
        sites with
        {
            Covariates =
            [
                new("height", Evaluate(sites, (x, y) => Math.Sin(x / 13) + y / 200)),
                new("helper", Evaluate(sites, (x, y) => Math.Cos(y / 21) + x / 300), CovariateRole.Reserved),
                new("soil", Evaluate(sites, (_, y) => y < 50 ? 3 : 7), CovariateRole.Class)
                {
                    Label = code => code == 3 ? "klei \"zwaar\"" : "löss",
                },
                new("zone", Evaluate(sites, (x, _) => x < 50 ? 0 : 1), CovariateRole.Stratum),
            ],
        };

    private static Samples With(params string[] covariates) =>
        SamplesOf(WithCovariates(Where)).WithCovariates(covariate => covariates.Contains(covariate.Name));

    private static Samples WithErrors() =>
        SamplesOf(Where, options: new() { ErrorVariances = Evaluate(Where, (x, _) => 0.01 + x / 2000) });

    private static Samples DetectedAbove(double limit)
    {
        double[] truth = Hills(Where);
        double[] reported = [.. truth.Select(value => Math.Max(value, limit))];
        return SamplesOf(Where, reported, new() { BelowLimit = [.. truth.Select(value => value < limit)] });
    }

    private static Samples InHoles()
    {
        double[] heights = Tabulate(48, sample => -(sample % 4));
        var sites = Where.Take([.. Enumerable.Range(0, 48).Select(sample => sample / 4)]) with { Z = heights };
        return SamplesOf(sites, Rounded([.. Hills(sites).Zip(heights, (value, height) => value + Math.Sin(height))]));
    }

    private static Samples OnFourDates(double floor)
    {
        var visits = WithCovariates(Where.Take([.. Enumerable.Range(0, 48).Select(visit => visit / 4)]));
        double[] days = Tabulate(48, visit => visit % 4);
        double[] values = [.. Hills(visits).Zip(days, (value, day) => Math.Max(floor, value + Math.Sin(day)))];
        var samples = SamplesOf(Days.On(visits, days), Rounded(values));
        return samples.WithCovariates(covariate => covariate.Name is "height" or Days.Name);
    }

    private static Samples TracksWithFalseEcho()
    {
        var sites = new Sites(Tabulate(410, i => 1.5 * (i % 82)), Tabulate(410, i => 22 * (i / 82)));
        double[] depths = Rounded(Hills(sites));
        depths[30] += 9;
        return SamplesOf(sites, depths);
    }

    private static Samples RoughInTheWest()
    {
        var sites = Lattice(15, step: 7);
        double[] noise = Noise(sites.Count, seed: 2);
        double[] roughness = Tabulate(sites.Count, i => sites.X[i] < 50 ? noise[i] : 0);
        return SamplesOf(sites, Rounded(Plus(Hills(sites), roughness)));
    }

    // Short numbers keep a fixture small.
    private static double[] Rounded(double[] values) => [.. values.Select(value => Math.Round(value, 2))];

    // Merging takes samples from the very edges, so the frame cannot be found again from those that are left.
    private static Samples OnGlobe()
    {
        var degrees = new Sites(
            [.. Where.X, Where.X.Max() + 0.01],
            [.. Where.Y.Select(y => y * 0.8), 0.8 * Where.Y[Array.IndexOf(Where.X, Where.X.Max())]]
        );
        return SamplesOf(degrees, options: new() { Globe = Globe.Earth, DuplicateDistance = 5000 });
    }

    private static Variable[] Secondary() => [new("w", SamplesOf(Where, Hills(Where, seed: 9)))];

    private static BoundedMethod WrappedKriging()
    {
        var transformed = new TransformedMethod(
            new StratifiedMethod(new KrigingMethod()),
            new(TransformKind.NormalScore)
        );
        return new BoundedMethod(new CovariateLookup(transformed, []), Minimum: 4.5, Maximum: null);
    }

    private static RegressionKrigingMethod WithUnmeasured(RegressionKrigingType type) =>
        new() { Type = type, Unmeasured = WithCovariates(Scatter(10, seed: 8)) };
}
