using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Variogrid.Algorithms.Numerics;
using Variogrid.Algorithms.Simulation;
using Variogrid.Algorithms.Transforms;

namespace Variogrid.Tests.Algorithms;

/// <summary>Simulation among boreholes, against covariances and kriging that are written out here.</summary>
public class VolumeSimulationTests
{
    private const string Dipping = "nugget(0.1) + exponential(0.9, 80, azimuth=90, dip=3, ratio=0.6, vertical=0.08)";

    // A site of 100 by 100, and 10 deep.
    private const int Side = 8;
    private const int Layers = 10;

    private static readonly Sites Voxels = VoxelsOf(Side, Layers);
    private static readonly SimulationSettings Settings = new() { Model = Variogram.Parse(Dipping), Mean = 0 };

    public static TheoryData<SimulationKind> Kinds => [.. Enum.GetValues<SimulationKind>()];

    public static TheoryData<SimulationKind> GaussianKinds =>
        [SimulationKind.SequentialGaussian, SimulationKind.TurningBands];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_realisation_honours_each_sample_of_a_hole(SimulationKind kind)
    {
        var samples = Measured(HolesOf(5, 8, seed: 1));
        var settings = Settings with { Kind = kind, Mean = null, Transform = new(TransformKind.NormalScore) };

        var simulator = settings.Prepare(samples, Sites.Join(samples.Sites, Voxels), new Job());

        Assert.All(simulator.Realisations(3, new Job()), each =>
            AssertClose(samples.Values, each[..samples.Count], 1e-6)
        );
    }

    [Theory]
    [MemberData(nameof(GaussianKinds))]
    public void Free_realisations_have_the_variogram_level_upright_and_along_the_dip(SimulationKind kind)
    {
        var simulator = (Settings with { Kind = kind }).Prepare(null, Voxels, new Job());

        double[][] fields = [.. simulator.Realisations(100, new Job())];

        (int East, int North, int Up)[] lags =
        [
            (1, 0, 0),
            (3, 0, 0),
            (0, 1, 0),
            (0, 0, 1),
            (0, 0, 3),
            (1, 0, 1),
            (1, 0, -1),
        ];
        foreach (var lag in lags)
        {
            double expected = 1 - Covariance(lag.East * 100.0 / Side, lag.North * 100.0 / Side, lag.Up);
            Assert.Equal(expected, Semivariance(fields, lag), 0.04 * expected);
        }
    }

    [Fact]
    public void Indicators_have_the_variogram_level_and_upright()
    {
        var places = HolesOf(10, 10, seed: 2);
        var halves = SamplesOf(places, Tabulate(places.Count, i => i % 2));
        var settings = Settings with { Mean = null, HasCategories = true, IsConditional = false };

        double[][] fields = [.. settings.Prepare(halves, Voxels, new Job()).Realisations(100, new Job())];

        // An indicator of a half has a variance of a quarter.
        Assert.Equal(1 - Covariance(100.0 / Side, 0, 0), 4 * Semivariance(fields, (1, 0, 0)), 0.05);
        Assert.Equal(1 - Covariance(0, 0, 1), 4 * Semivariance(fields, (0, 0, 1)), 0.05);
        Assert.Equal(1 - Covariance(0, 0, 3), 4 * Semivariance(fields, (0, 0, 3)), 0.05);
    }

    // The nearest 24 samples of most nodes are all in one hole.
    [Theory]
    [MemberData(nameof(GaussianKinds))]
    public void Among_densely_sampled_holes_realisations_match_kriging_from_all_the_samples(SimulationKind kind)
    {
        const int Count = 400;
        var samples = Measured(HolesOf(6, 60, seed: 3));
        var nodes = VoxelsOf(6, 4);
        var toNodes = Covariances(samples.Sites, nodes);
        var weights = Covariances(samples.Sites, samples.Sites).Cholesky().Solve(toNodes);
        double[] means = [.. Vector<double>.Build.Dense(samples.Values) * weights];
        double[] variances = [.. 1 - weights.PointwiseMultiply(toNodes).ColumnSums()];

        var statistics = new NodeStatistics(nodes.Count);
        foreach (
            var field in (Settings with { Kind = kind })
                .Prepare(samples, nodes, new Job())
                .Realisations(Count, new Job())
        )
            statistics.Add(field);

        // Chance alone errs by about 0.04. With a nugget, 24 spread neighbours miss a mean by 0.09, the nearest by
        // 0.13.
        Assert.InRange(Math.Sqrt(MeanSquaredError(means, statistics.Mean())), 0, 0.11);
        Assert.InRange(Math.Sqrt(MeanSquaredError(variances, statistics.Variance())), 0, 0.07);
        Assert.Equal(variances.Average(), statistics.Variance().Average(), 0.02);
    }

    [Fact]
    public void No_node_has_all_its_neighbours_in_one_hole_however_dense_its_samples()
    {
        var holes = HolesOf(4, 1000, seed: 4);
        var samples = SamplesOf(holes, new double[holes.Count]);
        var places = SimulationPlaces.Of(Settings, samples, Voxels, new Job());
        var model = Settings.Model!;

        Stencils[] both =
        [
            places.FromSamples(model, 24, new Job()),
            places.Sequential(places.Path(model.Metric), model, 24, new Job()),
        ];

        foreach (var stencils in both)
        {
            var neighbourhoods = Enumerable.Range(0, Voxels.Count).Select(stencils.NeighboursAt);
            Assert.All(neighbourhoods, each => Assert.InRange(each.DistinctBy(i => places.Points.X[i]).Count(), 2, 24));
        }
    }

    [Fact]
    public void The_interval_of_the_volume_above_a_threshold_holds_the_truth_about_as_often_as_it_claims()
    {
        const int Truths = 60;
        const double Threshold = 0.5;
        var holes = HolesOf(8, 10, seed: 5);
        var (plan, voxels) = Stacks(side: 6, layers: 6);
        var truths = Truth(Sites.Join(holes, voxels.Sites), Truths);

        int held = 0;
        foreach (var (seed, truth) in truths.Index())
        {
            var risk = VolumeRisk.OfGrid(GridOf(6), plan, voxels, 10.0 / 6, [Threshold], globe: null);
            var simulator = (Settings with { Seed = seed }).Prepare(
                SamplesOf(holes, truth[..holes.Count]),
                voxels.Sites,
                new Job()
            );
            foreach (var field in simulator.Realisations(60, new Job()))
                risk.Add(field);

            double volume = 100 * 100 * 10 * truth[holes.Count..].Average(value => value > Threshold ? 1.0 : 0);
            held +=
                volume >= risk.VolumesAbove[0].Quantile(0.25)[0] && volume <= risk.VolumesAbove[0].Quantile(0.75)[0]
                    ? 1
                    : 0;
        }

        // A half, to within two and a half standard errors.
        Assert.InRange(held, 20, 40);
    }

    [Fact]
    public void Dense_samples_of_the_topsoil_do_not_pass_for_much_of_the_volume()
    {
        var even = HolesOf(12, 20, seed: 7);
        var holes = even with { Z = Tabulate(even.Count, i => i % 20 < 10 ? 9 + i % 20 * 0.1 : (i % 20 - 10) * 0.9) };
        var samples = SamplesOf(holes, Tabulate(holes.Count, i => holes.Z![i] >= 9 ? 1 : 0));

        double share = samples.Values.WeightedMean(Declustering.Weights(samples.Places, cellSize: null));

        // Half of the samples lie in the top tenth.
        Assert.InRange(share, 0.1, 0.22);
    }

    private static Grid GridOf(int side) => Grid.Anchored(new Box(0, 0, 100, 100), 100.0 / side);

    private static (NodeLayout Plan, VoxelNodes Voxels) Stacks(int side, int layers)
    {
        var plan = NodeLayout.Of(GridOf(side), new Sites([], []), null, new([], []), new Job());
        var levels = Enumerable.Range(0, layers).Select(k => Repeated(side * side, 10 * (k + 0.5) / layers));
        return (plan, new VoxelNodes(plan.Sites, [.. levels], []));
    }

    /// <summary>Upward fastest, then eastward, then southward.</summary>
    private static Sites VoxelsOf(int side, int layers) => Stacks(side, layers).Voxels.Sites;

    private static Sites HolesOf(int count, int each, int seed)
    {
        var collars = Scatter(count, seed);
        return collars.Take([.. Enumerable.Range(0, count * each).Select(i => i / each)]) with
        {
            Z = Tabulate(count * each, i => 10 * (i % each + 0.3) / each),
        };
    }

    private static double Covariance(double east, double north, double up)
    {
        var (sin, cos) = double.SinCosPi(3.0 / 180);
        var (along, across, third) = (cos * east - sin * up, north / 0.6, (sin * east + cos * up) / 0.08);
        double distance = Math.Sqrt(along * along + across * across + third * third);
        return distance == 0 ? 1 : 0.9 * Math.Exp(-3 * distance / 80);
    }

    private static Matrix<double> Covariances(Sites a, Sites b) =>
        Matrix<double>.Build.Dense(a.Count, b.Count, (i, j) =>
            Covariance(a.X[i] - b.X[j], a.Y[i] - b.Y[j], a.Z![i] - b.Z![j])
        );

    private static double[][] Truth(Sites sites, int count)
    {
        var noise = Matrix<double>.Build.Dense(sites.Count, count, Noise(sites.Count * count, seed: 6));
        return (Covariances(sites, sites).Cholesky().Factor * noise).ToColumnArrays();
    }

    private static Samples Measured(Sites sites) => SamplesOf(sites, Truth(sites, 1)[0]);

    private static double Semivariance(double[][] fields, (int East, int North, int Up) lag)
    {
        static bool IsWithin(int index, int count) => index >= 0 && index < count;
        int step = (lag.East - lag.North * Side) * Layers + lag.Up;
        int[] tails =
        [
            .. Enumerable
                .Range(0, Voxels.Count)
                .Where(node =>
                    IsWithin(node % Layers + lag.Up, Layers)
                    && IsWithin(node / Layers % Side + lag.East, Side)
                    && IsWithin(node / Layers / Side - lag.North, Side)
                ),
        ];
        return fields
            .SelectMany(field => tails.Select(node => Math.Pow(field[node + step] - field[node], 2) / 2))
            .Mean();
    }
}
