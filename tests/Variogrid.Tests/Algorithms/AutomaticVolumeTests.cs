using Variogrid.Algorithms.Automatic;
using Variogrid.Algorithms.Driving;
using Variogrid.Algorithms.Numerics;
using Variogrid.Algorithms.Predicting;

namespace Variogrid.Tests.Algorithms;

/// <summary>Holes, patches and the automatic method in three dimensions, against simulated ground.</summary>
public class AutomaticVolumeTests
{
    private const double Deepest = 40;

    [Fact]
    public void It_finds_the_beds_and_the_trend_with_depth_and_its_intervals_hold()
    {
        List<double> ratios = [],
            covered = [];
        for (int seed = 0; seed < 3; seed++)
        {
            var chance = new Chance(seed);
            var measure = BeddedGround(chance);
            var holes = HolesAt(chance.Scattered(36), each: 10);
            var samples = SamplesOf(holes, measure(holes));
            var targets = chance.Scattered(300) with { Z = Tabulate(300, _ => -chance.Between(2, Deepest - 2)) };
            double[] truth = measure(targets);

            var found = Predict(new AutomaticMethod(), samples, targets);

            var unstretched = Predict(Kriging("nugget(0.02) + exponential(2, 600)"), samples, targets);
            ratios.Add(MeanSquaredError(truth, found.Prediction) / MeanSquaredError(truth, unstretched.Prediction));
            var (low, high) = (found.Quantile(0.025), found.Quantile(0.975));
            covered.AddRange(truth.Select((value, i) => low[i] <= value && value <= high[i] ? 1.0 : 0));
        }

        Assert.All(ratios, ratio => Assert.InRange(ratio, 0, 0.4));
        Assert.InRange(covered.Average(), 0.92, 0.995);
    }

    [Fact]
    public void The_unit_of_height_changes_nothing_but_the_stretch()
    {
        var chance = new Chance(4);
        var holes = HolesAt(chance.Scattered(14), each: 6);
        double[] values = BeddedGround(chance)(holes);
        var targets = HolesAt(chance.Scattered(3), each: 4);
        static Sites InMillimetres(Sites sites) => sites with { Z = [.. sites.Z!.Select(height => 1000 * height)] };
        var (inMetres, inMillimetres) = (new Job(), new Job());

        var first = Predict(new AutomaticMethod(), SamplesOf(holes, values), targets, inMetres);
        var second = Predict(
            new AutomaticMethod(),
            SamplesOf(InMillimetres(holes), values),
            InMillimetres(targets),
            inMillimetres
        );

        // The fits end within their tolerance, which is about a tenth of these errors.
        AssertClose(first.Prediction, second.Prediction, 0.05);
        Assert.Equal(
            1000,
            (double)inMetres.Facts["vertical_stretch"] / (double)inMillimetres.Facts["vertical_stretch"],
            tolerance: 10
        );
        Assert.Equal(14, inMetres.Facts["holes"]);

        // The summary's variogram is of the heights as they were given.
        var leader = Variogram.Parse((string)((Facts[])inMetres.Facts["candidates"])[0]["model"]);
        Assert.InRange(leader.Metric!.Vertical, 0.002, 0.2);
    }

    [Fact]
    public void Places_beyond_the_holes_or_their_heights_are_flagged()
    {
        var holes = HolesAt(Lattice(4, step: 300), each: 5);
        var samples = SamplesOf(holes, BeddedGround(new Chance(5))(holes));

        var found = Predict(
            new AutomaticMethod(),
            samples,
            new Sites([450, 1400, 450], [450, 450, 450]) { Z = [-20, -20, -90] }
        );

        double[] expected = [ExtrapolationModel.Among, ExtrapolationModel.Away, ExtrapolationModel.CovariateBeyond];
        Assert.Equal(expected, found.Extra(ExtraColumns.Extrapolation));
    }

    // Down a hole the samples are so close that any patch's own are nearly all from one.
    [Fact]
    public void Patches_among_densely_sampled_holes_match_one_system_without_a_step()
    {
        const string Model = "nugget(0.02) + exponential(1, 900, vertical=0.1)";
        var chance = new Chance(6);
        var holes = HolesAt(chance.Scattered(12), each: 150);
        var samples = SamplesOf(holes, BeddedGround(chance)(holes));
        var line = new Sites(Tabulate(1500, i => i / 1.5), Tabulate(1500, i => 300 + i / 5.0))
        {
            Z = Tabulate(1500, i => -i / 40.0),
        };

        var patches = Predict(Kriging(Model), samples, line);

        var whole = Predict(Kriging(Model, Neighbourhood.All), samples, line);
        double[] apart = Tabulate(line.Count, i =>
            (patches.Prediction[i] - whole.Prediction[i]) / Math.Sqrt(whole.Variance![i])
        );
        Assert.InRange(apart.Max(Math.Abs), 1e-6, 0.15);
        Assert.InRange(apart.Zip(apart[1..], (a, b) => Math.Abs(a - b)).Max(), 0, 0.01);
    }

    [Fact]
    public void Upright_slanting_and_broken_holes_are_found_and_a_scatter_has_none()
    {
        var upright = HolesAt(Lattice(3, step: 300), each: 12);
        int[] truth = [.. Enumerable.Range(0, upright.Count).Select(sample => sample / 12)];
        double Lean(int sample) => truth[sample] % 3 * upright.Z![sample] + 0.002 * Math.Pow(upright.Z![sample], 2);
        var slanting = upright with { X = Tabulate(upright.Count, sample => upright.X[sample] + Lean(sample)) };
        int[] kept = Arrays.IndicesWhere(upright.Count, sample => sample % 12 is < 4 or > 7);
        var scatter = Scatter(200, seed: 1) with { Z = Scatter(200, seed: 2).X };

        foreach (
            var (sites, holes) in new[] { (upright, truth), (slanting, truth), (slanting.Take(kept), truth.Take(kept)) }
        )
        {
            var samples = SamplesOf(sites);
            int[] found = Holes.Of(samples.Places)!.Take([.. samples.SampleOfRow]);
            Assert.Equal(9, found.Distinct().Count());
            Assert.Equal(9, found.Zip(holes).Distinct().Count());
        }
        Assert.Null(Holes.Of(SamplesOf(scatter).Places));
    }

    [Fact]
    public void Longitude_and_latitude_give_what_their_metres_give()
    {
        const string Model = "nugget(0.02) + spherical(1, 700, azimuth=35, dip=3, ratio=0.5, vertical=0.05)";
        var chance = new Chance(7);
        var holes = HolesAt(chance.Scattered(10), each: 5);
        double[] values = BeddedGround(chance)(holes);
        var targets = HolesAt(chance.Scattered(3), each: 3);

        // At the equator of WGS 84, a degree is so many metres east and north.
        static Sites InDegrees(Sites sites) =>
            sites with
            {
                X = [.. sites.X.Select(x => x / 111_319.49)],
                Y = [.. sites.Y.Select(y => y / 110_574.27)],
            };
        var onGlobe = SamplesOf(InDegrees(holes), values, new() { Globe = Globe.Earth });

        var found = Driver.Predict(
            Kriging(Model).Fit(onGlobe, new Job()),
            InDegrees(targets),
            withVariance: true,
            new Job()
        );

        AssertClose(Predict(Kriging(Model), SamplesOf(holes, values), targets).Prediction, found.Prediction, 1e-4);
    }

    private static Sites HolesAt(Sites collars, int each) =>
        collars.Take([.. Enumerable.Range(0, collars.Count * each).Select(sample => sample / each)]) with
        {
            Z = Tabulate(collars.Count * each, sample => -Deepest * (sample % each + 0.5) / each),
        };

    // Beds some 40 times as wide as they are thick, on a curve that levels off with depth.
    private static Func<Sites, double[]> BeddedGround(Chance chance)
    {
        var (first, second) = (chance.Field(500), chance.Field(500));
        double At(double x, double y, double z) =>
            4 * Math.Exp(z / 12) + 0.7 * (first(x, 40 * z) + second(y, 40 * z)) + chance.Error(0.1);
        return sites => Tabulate(sites.Count, i => At(sites.X[i], sites.Y[i], sites.Z![i]));
    }
}
