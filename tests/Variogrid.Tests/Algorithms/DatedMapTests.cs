using MathNet.Numerics.Statistics;
using Variogrid.Algorithms.Automatic;
using Variogrid.Algorithms.Dates;
using Variogrid.Algorithms.Driving;
using Variogrid.Algorithms.Kriging;
using Variogrid.Algorithms.Numerics;

namespace Variogrid.Tests.Algorithms;

/// <summary>Models that are fitted across dates, against simulated truth.</summary>
public class DatedMapTests
{
    private static readonly DatedAutomaticMethod Automatic = new();

    [Fact]
    public void Maps_gaps_changes_and_means_are_covered_by_their_intervals()
    {
        List<bool> maps = [],
            gaps = [],
            changes = [],
            means = [];
        for (int seed = 0; seed < 6; seed++)
        {
            var network = new SimulatedNetwork(seed, stations: 22);
            var samples = network.SamplesAt(network.Visits(days: 24, missed: 0.5));
            var surface = Automatic.Fit(samples, new Job());
            var places = network.Elsewhere(50);
            double[] On(double day) => network.Read(Days.On(places, day));
            Surface Of(Combination combination, double[] days) =>
                DatedSurfaces.Combined(surface, samples, combination, days, []);

            var visits = network.Visits(days: 24, missed: 0.7);
            var missed = visits.Take(Arrays.IndicesWhere(visits.Count, i => !IsSampled(samples, visits, i)));
            double[] week = Tabulate(7, day => 10 + day);
            maps.AddRange(Covered(surface, Days.On(places, 9), On(9)));
            gaps.AddRange(Covered(surface, missed, network.Read(missed)));
            changes.AddRange(Covered(Of(Combination.Change, [4, 19]), places, [.. On(19).Zip(On(4), (a, b) => a - b)]));
            means.AddRange(
                Covered(Of(Combination.Mean, week), places, [.. week.Select(On).Aggregate(Plus).Select(sum => sum / 7)])
            );
        }

        Assert.All([maps, gaps, changes, means], covered =>
            Assert.InRange(covered.Average(each => each ? 1 : 0), 0.9, 0.99)
        );
    }

    [Fact]
    public void A_map_does_not_jump_when_a_well_misses_a_date_as_kriging_that_date_alone_does()
    {
        var network = new SimulatedNetwork(seed: 2, stations: 20);
        var all = network.SamplesAt(network.Visits(days: 15, missed: 0));
        var days = Days.At(all.Sites)!;
        int[] missed = Arrays.IndicesWhere(all.Count, sample => days[sample] == 7 && sample / 15 % 4 == 0);
        var samples = all.Take([.. Arrays.Indices(all.Count).Except(missed)]);
        var thatDate = samples.Take(Arrays.IndicesWhere(samples.Count, sample => Days.At(samples.Sites)![sample] == 7));

        var across = Predict(new DatedKrigingMethod(), samples, all.Sites.Take(missed));
        var alone = Predict(new KrigingMethod(), thatDate.WithoutCovariates(), all.Sites.Take(missed));

        var truth = all.Values.Take(missed);
        Assert.InRange(
            Math.Sqrt(MeanSquaredError(truth, across.Prediction)),
            0,
            0.6 * SimulatedNetwork.OffsetDeviation
        );
        Assert.True(MeanSquaredError(truth, across.Prediction) < MeanSquaredError(truth, alone.Prediction) / 4);
    }

    // Each round takes two days, and a new well field spreads the departures ever wider.
    [Fact]
    public void A_hydrograph_does_not_jump_between_the_days_of_a_round()
    {
        var chance = new Chance(9);
        var wells = chance.Scattered(16);
        int[] visits = Arrays.Indices(16 * 14);
        double[] days = [.. visits.Select(visit => 60.0 * (visit % 14) + (chance.Between(0, 1) < 0.5 ? 0 : 1))];
        var sites = Days.On(wells.Take([.. visits.Select(visit => visit / 14)]), days);
        double Cone(int i) =>
            Math.Exp(-Math.Pow(double.Hypot(sites.X[i] - wells.X[0], sites.Y[i] - wells.Y[0]) / 250, 2));
        double Level(int i) => 20 + sites.X[i] / 300 - Cone(i) * Math.Max(0, days[i] - 300) / 150 + chance.Error(0.01);
        var samples = SamplesOf(sites, Tabulate(visits.Length, Level));
        double[] both = Tabulate(28, i => 60 * (i / 2) + i % 2);

        var found = Predict(new DatedKrigingMethod(), samples, Days.On(wells.Take(new int[28]), both)).Prediction;

        Assert.All(found.Chunk(2), round => Assert.InRange(round[1] - round[0], -0.05, 0.05));
    }

    [Fact]
    public void Each_date_keeps_its_own_slope_and_spread()
    {
        var chance = new Chance(3);
        Ground[] weather = [.. Enumerable.Range(0, 24).Select(_ => chance.Field(200))];
        var visits = new SimulatedNetwork(seed: 3, stations: 40).Visits(days: 24, missed: 0);
        var days = Days.At(visits)!;
        double[] heights = Evaluate(visits, (x, y) => 500 * Math.Sin(x * y));
        static double SlopeOn(double day) => day % 3 == 0 ? 0.004 : -0.0065;
        static double SpreadOn(double day) => day % 2 == 0 ? 0.25 : 1;
        double ValueOf(int i) =>
            SlopeOn(days[i]) * heights[i]
            + SpreadOn(days[i]) * (weather[(int)days[i]](visits.X[i], visits.Y[i]) + chance.Error(0.2));
        var samples = SamplesOf(
            visits with
            {
                Covariates = [.. visits.Covariates, new("height", heights)],
            },
            Tabulate(days.Length, ValueOf)
        );
        var hill = new Sites([500, 500], [500, 500]) { Covariates = [new("height", [0, 400])] };

        var surface = new DatedKrigingMethod().Fit(samples, new Job());

        Estimates On(double day) => DatedSurfaces.On(surface, day).Predict(hill, withVariance: true);
        var all = Tabulate(24, day => day);
        AssertClose(
            all.Select(SlopeOn),
            all.Select(day => (On(day).Prediction[1] - On(day).Prediction[0]) / 400),
            0.001
        );
        double ErrorOn(int first) => Tabulate(12, k => Math.Sqrt(On(first + 2 * k).Variance![0])).Median();
        Assert.InRange(ErrorOn(1) / ErrorOn(0), 2.8, 5);
    }

    [Fact]
    public void Dry_days_are_dry_and_a_day_with_three_gauges_has_a_wider_error()
    {
        var chance = new Chance(4);
        Ground[] clouds = [.. Enumerable.Range(0, 30).Select(_ => chance.Field(350))];
        double Rain(double x, double y, int day) =>
            4 * Math.Pow(Math.Max(0, clouds[day % 29](x, y) + (day % 3 == 1 ? -9 : 1)), 2);
        var all = new SimulatedNetwork(seed: 4, stations: 25).Visits(days: 30, missed: 0);
        var visits = all.Take(Arrays.IndicesWhere(all.Count, i => i % 30 < 29 || i < 90));
        var samples = SamplesOf(
            visits,
            Tabulate(visits.Count, i => Rain(visits.X[i], visits.Y[i], (int)Days.At(visits)![i]))
        );
        var places = Scatter(60, seed: 1, Chance.Side);

        var surface = Automatic.Fit(samples, new Job());

        Estimates On(double day, Sites at) => DatedSurfaces.On(surface, day).Predict(at, withVariance: true);
        Assert.InRange(On(10, places).Prediction.Average(), 0, samples.Values.Average() / 50);
        Assert.InRange(On(10, places).Exceedance(0).Average(), 0, 0.05);
        Assert.Equal([0], On(10, visits.Take([0])).Prediction);
        Assert.InRange(On(29, places).Variance!.Average() / On(0, places).Variance!.Average(), 2, 100);
    }

    [Fact]
    public void Non_detects_keep_a_clean_well_below_its_limit_on_the_dates_that_it_missed()
    {
        var network = new SimulatedNetwork(seed: 5, stations: 18);
        var visits = network.Visits(days: 20, missed: 0.4);
        double[] truth = [.. network.Read(visits).Select(value => Math.Exp(value / 3))];
        int[] ofWell = Arrays.IndicesWhere(visits.Count, i => visits.X[i] == network.Stations.X[0]);
        double limit = truth.LowerQuartile();
        bool[] below = [.. truth.Select((value, i) => value < limit || ofWell.Contains(i))];
        var samples = SamplesOf(
            visits,
            [.. truth.Select((value, i) => below[i] ? limit : value)],
            new() { BelowLimit = below }
        );

        var found = Predict(
            Automatic,
            samples,
            Days.On(network.Stations.Take(new int[19]), Tabulate(19, day => day + 0.5))
        );

        Assert.InRange(found.Exceedance(limit).Average(), 0, 0.15);
    }

    [Fact]
    public void The_order_of_rows_and_the_count_of_threads_change_nothing()
    {
        var network = new SimulatedNetwork(seed: 6, stations: 15);
        var visits = network.Visits(days: 50, missed: 0.3);
        double[] values = network.Read(visits);
        int[] shuffled = Arrays.Indices(values.Length);
        new Random(1).Shuffle(shuffled);
        var targets = Days.On(network.Elsewhere(5), [0, 3.5, 20, 49, 80]);

        var first = Predict(Automatic, SamplesOf(visits, values), targets, new Job { Threads = 1 });
        var second = Predict(
            Automatic,
            SamplesOf(visits.Take(shuffled), values.Take(shuffled)),
            targets,
            new Job { Threads = 3 }
        );

        Assert.Equal(first.Prediction, second.Prediction);
        Assert.Equal(first.Variance, second.Variance);
    }

    [Fact]
    public void Rows_merge_only_on_one_date_and_places_within_the_distance_are_one_station()
    {
        var sites = Days.On(new Sites([0, 0.2, 0, 50, 0.1], [0, 0, 0, 0, 0]), [1.1, 2, 1.1, 2, 1.1]);
        var (job, notices) = Listening();

        var samples = Samples.Create(sites, [1, 10, 2, 20, 6], job, new() { DuplicateDistance = 1 });

        Assert.Equal([3, 10, 20], samples.Values);
        Assert.Equal([1.1, 2, 2], Days.At(samples.Sites)!);
        Assert.Equal([0, 0, 1], new Network(samples.Places).StationOf);
        Assert.Equal([0, 1, 0, 2, 0], samples.SampleOfRow);
        Assert.Contains("3 samples share a place and a date", Assert.Single(notices));
    }

    [Theory]
    [InlineData(1, 12, 1)]
    [InlineData(12, 1, 1)]
    [InlineData(2, 1, 1)]
    [InlineData(6, 6, 0)]
    [InlineData(6, 6, 1e-9)]
    [InlineData(6, 6, 1e12)]
    public void Scant_constant_tiny_and_huge_records_give_sane_maps(int stations, int days, double unit)
    {
        var network = new SimulatedNetwork(seed: 7, stations);
        var visits = network.Visits(days, missed: 0);
        var samples = SamplesOf(visits, [.. network.Read(visits).Select(value => unit * value)]);

        foreach (Method method in new Method[] { Automatic, new DatedKrigingMethod() })
        {
            var found = Predict(method, samples, Days.On(network.Elsewhere(3), [0, 0.5, 400]));

            Assert.All(found.Prediction, value => Assert.InRange(value, 5 * unit, 35 * unit));
            Assert.All(found.Variance!, variance => Assert.InRange(Math.Sqrt(variance), 0.01 * unit, 20 * unit + 1e-6));
        }
    }

    [Fact]
    public void A_covariate_that_only_harms_is_left_out_with_a_notice()
    {
        var network = new SimulatedNetwork(seed: 8, stations: 12);
        var visits = network.Visits(days: 10, missed: 0);
        Covariate[] noise =
        [
            .. Enumerable
                .Range(1, 4)
                .Select(k => new Covariate($"c{k}", Evaluate(visits, (x, y) => Math.Sin(k * x * y)))),
        ];
        var samples = network.SamplesAt(visits with { Covariates = [.. visits.Covariates, .. noise] });
        var (job, notices) = Listening();

        var model = (CalibratedModel)((ExtrapolationModel)Automatic.Choose(samples, job)).Inner;

        Assert.Empty(model.OfScores.Mean.Covariates);
        Assert.Contains(notices, notice => notice.Contains("better without c1, c2, c3, c4"));
    }

    private static bool IsSampled(Samples samples, Sites visits, int visit) =>
        Arrays
            .Indices(samples.Count)
            .Any(i => samples.Sites.X[i] == visits.X[visit] && Days.At(samples.Sites)![i] == Days.At(visits)![visit]);

    private static IEnumerable<bool> Covered(Surface surface, Sites targets, double[] truth)
    {
        var estimates = Driver.Predict(surface, targets, withVariance: true, new Job());
        var (low, high) = (estimates.Quantile(0.025), estimates.Quantile(0.975));
        return truth.Select((value, i) => low[i] <= value && value <= high[i]);
    }
}
