using MathNet.Numerics.LinearAlgebra;
using Variogrid.Algorithms.Driving;
using Variogrid.Algorithms.Linear;

namespace Variogrid.Tests.Algorithms;

/// <summary>Variograms and inverse distance in three dimensions, against simulated beds and plain counts.</summary>
public class VolumeFitTests
{
    private const int EachHole = 8;
    private const double Gap = 1.5;

    private static readonly Job Quiet = new() { Threads = 1 };

    [Theory]
    [InlineData(FitCriterion.Reml)]
    [InlineData(FitCriterion.LeastSquares)]
    public void The_vertical_range_is_found_and_alone_follows_the_unit_of_height(FitCriterion criterion)
    {
        var (sites, values) = Beds(holes: 45, dip: 0);
        var inMillimetres = sites with { Z = Array.ConvertAll(sites.Z!, z => 1000 * z) };
        var fit = new VariogramFit { Criterion = criterion };

        var found = fit.Fit(SamplesOf(sites, values), Quiet).Structures[1];
        var rescaled = fit.Fit(SamplesOf(inMillimetres, values), Quiet).Structures[1];

        Assert.InRange(found.Anisotropy!.Vertical, 0.02 / 1.6, 0.02 * 1.6);
        Assert.Equal(1000, rescaled.Anisotropy!.Vertical / found.Anisotropy.Vertical, 5.0);
        Assert.Equal(1, rescaled.Range / found.Range, 0.005);
        Assert.Equal(1, rescaled.Sill / found.Sill, 0.005);
    }

    [Theory]
    [InlineData(FitCriterion.Reml)]
    [InlineData(FitCriterion.LeastSquares)]
    public void An_open_dip_is_found_with_its_sign(FitCriterion criterion)
    {
        var (sites, values) = Beds(holes: 70, dip: 1, side: 400);
        var template = Variogram.Parse("nugget + exponential(?, ?, azimuth=90, dip=?, ratio=1, vertical=?)");

        var found = new VariogramFit { Template = template, Criterion = criterion }.Fit(
            SamplesOf(sites, values),
            Quiet
        );

        Assert.InRange(found.Structures[1].Anisotropy!.Dip, 0.6, 1.4);
    }

    [Fact]
    public void Under_a_stated_dip_the_azimuth_may_point_west()
    {
        var (sites, values) = Beds(holes: 35, dip: -2, side: 300);
        var template = Variogram.Parse("exponential(1, 400, azimuth=?, dip=2, ratio=1, vertical=0.02)");

        var found = new VariogramFit { Template = template }.Fit(SamplesOf(sites, values), Quiet);

        Assert.InRange(found.Structures[0].Anisotropy!.Azimuth, 255, 285);
    }

    [Fact]
    public void What_each_hole_has_of_its_own_gets_a_second_structure()
    {
        var (sites, beds) = Beds(holes: 35, dip: 0);
        double[] offsets = new Chance(3).Offsets(35, EachHole, deviation: 1);

        // The first hole's beds run through all the others, and change little on the way.
        double[] values = Tabulate(sites.Count, i => beds[i % EachHole] + offsets[i] + 0.2 * beds[i]);

        var found = new VariogramFit().Fit(SamplesOf(sites, values), Quiet);

        double[] verticals = [.. found.Structures.Skip(1).Select(part => part.Anisotropy!.Vertical).Order()];
        Assert.Equal(2, verticals.Length);
        Assert.True(verticals[1] > 100 * verticals[0], found.ToString());
    }

    [Fact]
    public void Released_text_reaches_as_far_upward_as_along_its_azimuth()
    {
        const string Text = "nugget(0.1) + exponential(1, 300, azimuth=35, ratio=0.5)";
        var model = Variogram.Parse(Text);

        double upward = new Covariance(model).Semivariances([100], [0], dips: [90])[0];

        Assert.Equal(Text, model.ToString());
        Assert.Equal(0.1 + 1 - Math.Exp(-1), upward, 1e-9);
    }

    [Fact]
    public void Vertical_lags_are_the_pairs_down_each_hole()
    {
        var (sites, values) = Beds(holes: 12, dip: 0);

        var lags = new ExperimentalVariogram { Stretch = 2 }.Compute(SamplesOf(sites, values), Quiet);

        Lag[] vertical = [.. lags.Where(lag => lag.IsVertical)];
        Assert.Equal(5, vertical.Length);
        foreach (var (index, lag) in vertical.Index())
        {
            int steps = index + 1;
            int[] uppers = [.. Enumerable.Range(0, sites.Count).Where(i => i % EachHole + steps < EachHole)];
            Assert.Equal(uppers.Length, lag.Pairs);
            Assert.Equal(steps * Gap, lag.Distance, 1e-9);
            Assert.Equal(uppers.Average(i => Math.Pow(values[i] - values[i + steps], 2) / 2), lag.Semivariance, 1e-9);
        }
    }

    [Theory]
    [InlineData(null, 3)]
    [InlineData(12, EachHole)]
    public void Inverse_distance_takes_few_from_a_hole_unless_the_count_is_given(int? count, int fromEachHole)
    {
        const double Stretch = 4;
        var (sites, values) = Beds(holes: 30, dip: 0);
        var chance = new Chance(5);
        var targets = chance.Scattered(200) with { Z = Tabulate(200, _ => -chance.Between(0, 12)) };
        var method = new InverseDistanceMethod
        {
            Power = 2,
            VerticalStretch = Stretch,
            Neighbourhood = new() { Count = count },
        };

        var found = Driver.Predict(method.Fit(SamplesOf(sites, values), Quiet), targets, withVariance: false, Quiet);

        for (int target = 0; target < targets.Count; target++)
        {
            double Squared(int i) =>
                Math.Pow(sites.X[i] - targets.X[target], 2)
                + Math.Pow(sites.Y[i] - targets.Y[target], 2)
                + Math.Pow(Stretch * (sites.Z![i] - targets.Z[target]), 2);
            var holes = Enumerable.Range(0, sites.Count).Chunk(EachHole);
            int[] near =
            [
                .. holes.SelectMany(hole => hole.OrderBy(Squared).Take(fromEachHole)).OrderBy(Squared).Take(12),
            ];
            double expected = near.Sum(i => values[i] / Squared(i)) / near.Sum(i => 1 / Squared(i));
            Assert.Equal(expected, found.Prediction[target], 1e-9);
        }
    }

    // An exponential field with a range of 400 along its beds and 8 through them. They fall to the east.
    private static (Sites Sites, double[] Values) Beds(int holes, double dip, double side = Chance.Side)
    {
        var chance = new Chance(1);
        var collars = Scatter(holes, 1, side);
        int count = holes * EachHole;
        var sites = new Sites(
            Tabulate(count, i => collars.X[i / EachHole]),
            Tabulate(count, i => collars.Y[i / EachHole])
        )
        {
            Z = Tabulate(count, i => -Gap * (i % EachHole)),
        };

        double Correlation(int i, int j)
        {
            var (east, north, up) = (sites.X[i] - sites.X[j], sites.Y[i] - sites.Y[j], sites.Z[i] - sites.Z[j]);
            double through = up + east * double.TanPi(dip / 180);
            return Math.Exp(-3 * double.Hypot(double.Hypot(east, north) / 400, through / 8));
        }

        var factor = Matrix<double>.Build.Dense(count, count, Correlation).Cholesky().Factor;
        return (sites, [.. factor * Vector<double>.Build.Dense(count, _ => chance.Error(1))]);
    }
}
