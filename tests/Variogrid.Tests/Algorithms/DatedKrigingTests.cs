using MathNet.Numerics.LinearAlgebra;
using Variogrid.Algorithms.Averaging;
using Variogrid.Algorithms.Dates;
using Variogrid.Algorithms.Driving;
using Variogrid.Algorithms.Numerics;
using Variogrid.Algorithms.Predicting;

namespace Variogrid.Tests.Algorithms;

/// <summary>A given model across dates, against one dense system of all the samples written out by hand.</summary>
public class DatedKrigingTests
{
    private const double Mean = 20;

    private static readonly SpaceTimeCovariance Covariance = new(
        [
            new(Variogram.Parse("nugget(0.25) + exponential(4, 1500)"), Persistence.Lasting),
            new(Variogram.Parse("exponential(1, 900)"), new Persistence(4)),
            new(Variogram.Parse("nugget(0.05)"), new Persistence(9)),
            new(Variogram.Parse("nugget(0.02)"), Persistence.None),
        ],
        [new([100], Persistence.Lasting), new([6], new Persistence(10)), new([0.5], Persistence.Cycle(30))]
    );

    [Fact]
    public void A_small_network_is_kriged_exactly_on_any_date()
    {
        var (samples, surface, exact) = Small();
        var places = Sites.Join(Scatter(3, seed: 2, Chance.Side), new(samples.Sites.X[..1], samples.Sites.Y[..1]));

        foreach (double day in new[] { 7, 7.4, 60 })
        {
            var found = Driver.Predict(DatedSurfaces.On(surface, day), places, withVariance: true, new Job());

            var expected = Each(places, place => exact.Of(Days.On(place, day), [1]));
            AssertClose(expected.Prediction, found.Prediction, 1e-6);
            AssertClose(expected.Variance!, found.Variance, 1e-6);
        }
    }

    [Theory]
    [InlineData("Change", new[] { -1.0, 0, 0, 1 })]
    [InlineData("Mean", new[] { 0.25, 0.25, 0.25, 0.25 })]
    [InlineData("Total", new[] { 1.0, 1, 1, 1 })]
    public void Changes_means_and_totals_have_the_exact_variance(string combination, double[] weights)
    {
        var (samples, surface, exact) = Small();
        var places = Scatter(4, seed: 3, Chance.Side);
        double[] days = [3, 4, 5.5, 11];

        var combined = DatedSurfaces.Combined(surface, samples, Enum.Parse<Combination>(combination), days, []);
        var found = Driver.Predict(combined, places, withVariance: true, new Job());

        var expected = Each(places, place => exact.Of(Days.On(place.Take([0, 0, 0, 0]), days), weights));
        AssertClose(expected.Prediction, found.Prediction, 1e-6);
        AssertClose(expected.Variance!, found.Variance, 1e-6);
    }

    [Fact]
    public void A_block_has_the_variance_of_its_points_without_their_nuggets()
    {
        var (_, surface, exact) = Small();
        var blocks = Blocks.Squares(DatedSurfaces.On(surface, 6), width: 200, globe: null, pointsPerSide: 2);

        var found = Driver.Predict(blocks, new Sites([400], [500]), withVariance: true, new Job());

        var points = Days.On(new Sites([350, 450, 350, 450], [450, 450, 550, 550]), 6);
        var (prediction, variance) = exact.Of(points, Repeated(4, 0.25));
        double nuggets = 0.25 + 0.07 * Math.Pow(SpreadOn(6), 2);
        AssertClose([prediction, variance - nuggets / 4], [found.Prediction[0], found.Variance![0]], 1e-6);
    }

    [Fact]
    public void Leaving_one_out_equals_kriging_without_it()
    {
        var (samples, surface, _) = Small();

        var found = surface.Predictor.LeaveOneOut(Request.Variances, new Job());

        foreach (int left in new[] { 0, 33, samples.Count - 1 })
        {
            var others = new Dense(samples.Take(Arrays.IndicesWhere(samples.Count, sample => sample != left)));
            var (prediction, variance) = others.Of(samples.Sites.Take([left]), [1]);
            AssertClose([prediction, variance], [found.Prediction[left], found.Variance![left]], 1e-6);
        }
    }

    // Five stations a date are too few to settle its level, so no estimate enters and the bound is strict.
    [Fact]
    public void Means_of_long_records_lose_little_and_never_claim_more_than_all_the_samples_give()
    {
        var network = new SimulatedNetwork(seed: 5, stations: 5);
        var samples = network.SamplesAt(network.Visits(days: 120, missed: 0.2));
        var exact = new Dense(samples);
        var places = Sites.Join(network.Elsewhere(3), network.Stations);

        var found = Driver.Predict(SurfaceOf(samples), Days.On(places, 50.5), withVariance: true, new Job());

        var expected = Each(places, place => exact.Of(Days.On(place, 50.5), [1]));
        Assert.All(found.Variance!.Zip(expected.Variance!), both =>
            Assert.InRange(both.First / both.Second, 1 - 1e-9, 1.02)
        );
        AssertClose(expected.Prediction, found.Prediction, 0.15);
    }

    [Fact]
    public void Loggers_that_never_read_at_one_time_are_kriged_exactly()
    {
        var network = new SimulatedNetwork(seed: 2, stations: 6);
        var visits = network.Visits(days: 40, missed: 0.1);
        double[] times = [.. Days.At(visits)!.Select((day, i) => day + Arrays.GoldenShare(i))];
        var samples = SamplesOf(Days.On(visits, times), network.Read(visits));
        var targets = Days.On(Sites.Join(network.Elsewhere(2), network.Stations), 17.3);

        var found = Driver.Predict(SurfaceOf(samples), targets, withVariance: true, new Job());

        var exact = new Dense(samples);
        var expected = Each(targets, target => exact.Of(target, [1]));
        AssertClose(expected.Prediction, found.Prediction, 1e-6);
        AssertClose(expected.Variance!, found.Variance, 1e-6);
    }

    // Where every station reads on every date and each date is new, the stations' totals are all that matters.
    [Fact]
    public void The_total_of_quiet_and_stormy_dates_has_the_sum_of_their_variances()
    {
        var network = new SimulatedNetwork(seed: 3, stations: 40);
        var samples = network.SamplesAt(network.Visits(days: 100, missed: 0));
        var days = Tabulate(100, day => day);
        var showers = new SpaceTimeCovariance(
            [new(Variogram.Parse("exponential(1, 900)"), Persistence.None)],
            [new([1e-9], Persistence.Lasting)]
        );
        var effects = new DateEffects([Mean], new double[100], Tabulate(100, day => day % 5 == 0 ? 2.2 : 0.2), 0);
        var surface = new DatedModel(showers, DatedMean.Level, effects).Prepare(samples, new Job());
        var place = network.Elsewhere(1);

        var total = DatedSurfaces.Combined(surface, samples, Combination.Total, days, []);
        var found = Driver.Predict(total, place, withVariance: true, new Job());

        var single = Driver.Predict(surface, Days.On(place.Take(new int[100]), days), withVariance: true, new Job());
        Assert.InRange(found.Variance![0] / single.Variance!.Sum(), 0.95, 1.05);
    }

    [Fact]
    public void Times_that_are_counted_beyond_any_calendar_still_show_their_variogram()
    {
        var (small, _, _) = Small();
        double[] counts = [.. Days.At(small.Sites)!.Select(day => 5e6 + day)];
        var samples = SamplesOf(Days.On(small.Sites, counts), small.Values);

        var exhibit = Assert.Single(new DatedModel(Covariance, DatedMean.Level, EffectsOf(samples)).Exhibits(samples));

        Assert.Equal(counts.CountBy(count => count).Max(date => date.Value), exhibit.Samples.Count);
    }

    [Fact]
    public void Districts_of_a_large_network_meet_without_a_step_and_nearly_match_one_system()
    {
        var network = new SimulatedNetwork(seed: 6, stations: 260);
        var samples = network.SamplesAt(network.Visits(days: 3, missed: 0.3));
        var transect = Days.On(new Sites(Tabulate(2000, i => i / 2.0), Repeated(2000, 480)), 1);

        var found = Driver.Predict(SurfaceOf(samples), transect, withVariance: true, new Job());

        var differences = found
            .Prediction.Zip(new Dense(samples).Predictions(transect), (ours, exact) => ours - exact)
            .ToArray();
        Assert.InRange(differences.Max(Math.Abs), 1e-6, 0.15);
        Assert.InRange(differences.Zip(differences[1..], (a, b) => Math.Abs(a - b)).Max(), 0, 0.003);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(2.5, 0)]
    [InlineData(double.PositiveInfinity, 0)]
    [InlineData(double.PositiveInfinity, 7)]
    public void Spreading_over_days_equals_the_product_with_their_correlations(double memory, double period)
    {
        var time = new Persistence(memory, period);
        double[] days = [0, 0.25, 1, 4, 5, 300];
        var weights = new Strided(Noise(18, seed: 1), Rows: 6, Columns: 3, Offset: 0, RowStep: 3, ColumnStep: 1);

        var expected =
            Matrix<double>.Build.Dense(6, 6, time.Among(days).Data)
            * Matrix<double>.Build.DenseOfRowMajor(6, 3, weights.Data);

        AssertClose(expected.ToRowMajorArray(), time.Spread(days, weights).Data, 1e-12);
    }

    [Fact]
    public void The_likelihood_is_the_dense_one_and_its_slopes_are_those_of_its_values()
    {
        var (samples, _, exact) = Small();
        var record = new DatedRecord(samples, DatedMean.Level);
        var block = new BlockLikelihood(record, EffectsOf(samples), Arrays.Indices(samples.Count));
        var parameters = new CovarianceParameters(record, given: null);
        double[] vector = Noise(parameters.Count, seed: 4, deviation: 0.5);
        SpaceTimeCovariance Moved(int k, double by) =>
            parameters.At([.. vector.Select((entry, i) => i == k ? entry + by : entry)]);
        int[] all = Arrays.Indices(vector.Length);

        var (_, changes) = block.At(parameters.At(vector), [.. all.Select(k => Moved(k, 1e-6))]);

        var slopes = all.Select(k => (block.At(Moved(k, 1e-4), []).Value - block.At(Moved(k, -1e-4), []).Value) / 2e-4);
        AssertClose(slopes, changes.Select(change => change / 1e-6), 2e-3);
        AssertClose([exact.MinusLogLikelihood], [block.At(Covariance, []).Value], 1e-6);
    }

    // With a memory of 0, a day without samples has the usual spread.
    private static double SpreadOn(double day) => day == Math.Floor(day) && day < 20 ? 0.7 + 0.1 * (day % 5) : 1;

    private static DateEffects EffectsOf(Samples samples)
    {
        var dates = new Network(samples.Places).Dates;
        return new DateEffects([Mean], new double[dates.Length], Array.ConvertAll(dates, SpreadOn), SpreadMemory: 0);
    }

    private static Surface SurfaceOf(Samples samples) =>
        new DatedModel(Covariance, DatedMean.Level, EffectsOf(samples)).Prepare(samples, new Job());

    private static (Samples Samples, Surface Surface, Dense Exact) Small()
    {
        var network = new SimulatedNetwork(seed: 1, stations: 7);
        var samples = network.SamplesAt(network.Visits(days: 16, missed: 0.3));
        return (samples, SurfaceOf(samples), new Dense(samples));
    }

    private static Estimates Each(Sites places, Func<Sites, (double Prediction, double Variance)> answer)
    {
        var answers = Array.ConvertAll(Arrays.Indices(places.Count), place => answer(places.Take([place])));
        return new Estimates([.. answers.Select(each => each.Prediction)], [.. answers.Select(each => each.Variance)]);
    }

    private sealed class Dense(Samples samples)
    {
        private readonly MathNet.Numerics.LinearAlgebra.Factorization.Cholesky<double> factor = Among(
                samples.Sites,
                samples.Sites
            )
            .Cholesky();
        private readonly Vector<double> residuals = Vector<double>.Build.Dense(samples.Values) - Mean;

        public double MinusLogLikelihood => (factor.DeterminantLn + residuals * factor.Solve(residuals)) / 2;

        public double[] Predictions(Sites targets) =>
            [.. Among(targets, samples.Sites) * factor.Solve(residuals) + Mean];

        /// <summary>A weighted sum of the field at some dated places.</summary>
        public (double Prediction, double Variance) Of(Sites points, double[] shares)
        {
            var weights = Vector<double>.Build.Dense(shares);
            var withSamples = Among(samples.Sites, points) * weights;
            var solved = factor.Solve(withSamples);
            return (
                Mean * shares.Sum() + solved * residuals,
                weights * Among(points, points) * weights - solved * withSamples
            );
        }

        private static Matrix<double> Among(Sites a, Sites b)
        {
            var (daysOfA, daysOfB) = (Days.At(a)!, Days.At(b)!);
            double Entry(int i, int j)
            {
                double distance = Distance(a, i, b, j);
                double lag = Math.Abs(daysOfA[i] - daysOfB[j]);
                double own = distance == 0 ? 1 : 0;
                double lasting = 100 + 0.25 * own + 4 * Math.Exp(-3 * distance / 1500);
                double level = 6 * Math.Exp(-lag / 10) + 0.5 * Math.Cos(Math.Tau * lag / 30);
                double departure =
                    Math.Exp(-3 * distance / 900 - lag / 4) + own * (0.05 * Math.Exp(-lag / 9) + (lag == 0 ? 0.02 : 0));
                return lasting + level + SpreadOn(daysOfA[i]) * SpreadOn(daysOfB[j]) * departure;
            }
            return Matrix<double>.Build.Dense(a.Count, b.Count, Entry);
        }
    }
}
