using System.Globalization;
using System.Text.Json;
using Variogrid.Interop.Rasters;

namespace Variogrid.Tests.Tools;

/// <summary>What the simulate tool makes of samples with heights.</summary>
public sealed class SimulateVolumeToolTests : IDisposable
{
    // Each voxel is above 0 with a chance of a half, whatever the others are.
    private const string Coins = "simulate --model nugget(1) --threshold 0 --realisations 400 --summary s.json";
    private const string Block = $"{Coins} --extent 0,0,100,100 --cell-size 20 --z-range 0,6 --cell-height 2";
    private const string Holes = "simulate --input in.csv --field v --realisations 20";

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Independent_voxels_give_a_binomial_volume_and_the_chance_that_any_of_three_exceeds()
    {
        string messages = folder.Succeeds($"{Block} --any-depth any.tif --report r.html");

        // Of 75 voxels of 800, the count above has the quantiles 30 and 45.
        Assert.Equal(60_000, Fact("volume"), 1e-6);
        Assert.Equal(30_000, Fact("volume_above"), 800.0);
        Assert.Equal(30 * 800, Fact("volume_above_low"), 1200.0);
        Assert.Equal(45 * 800, Fact("volume_above_high"), 1200.0);
        Assert.Equal(1 - 0.125, Band("any.tif", 1).Average(), 0.015);
        Assert.Contains("map units² × height units, of 60", messages);
        Assert.Contains("With 90% probability", File.ReadAllText(folder["r.html"]));
    }

    [Fact]
    public void In_degrees_a_volume_is_in_square_metres_times_the_heights()
    {
        folder.Succeeds($"{Coins} --crs EPSG:4326 --extent 10,59.99,10.02,60.01 --cell-size 0.01 --z-range 0,6");

        // At 60 degrees north, a degree is 55,800 m eastward and 111,412 m northward.
        Assert.Equal(1, Fact("volume") / (0.02 * 55_800 * 0.02 * 111_412 * 6), 1e-4);
        Assert.Equal("m² × height units", Summary().GetProperty("volume_unit").GetString());
    }

    [Fact]
    public void The_air_is_blank_and_has_no_volume()
    {
        folder.Write("ground.asc", "ncols 2\nnrows 2\nxllcorner -50\nyllcorner -50\ncellsize 100\n4 4\n4 4\n");

        folder.Succeeds($"{Block} --geometry-z --ground ground.asc --mean-output mean.tif");

        Assert.Equal(40_000, Fact("volume"), 1e-6);
        Assert.DoesNotContain(double.NaN, Band("mean.tif", 2));
        Assert.All(Band("mean.tif", 3), cell => Assert.True(double.IsNaN(cell)));
    }

    [Fact]
    public void Each_polygon_gets_its_volume_even_one_that_is_smaller_than_a_cell()
    {
        folder.Write(
            "at.csv",
            "wkt\n\"POLYGON((0 0,40 0,40 20,0 20,0 0))\"\n\"POLYGON((61 61,63 61,63 63,61 63,61 61))\"\n"
        );

        folder.Succeeds($"{Block} --at at.csv --at-output out.csv");

        AssertClose([4800, 24], folder.Column("out.csv", "volume"));
        Assert.Equal(2400, folder.Column("out.csv", "volume_above")[0], 200.0);
        Assert.Equal(12, folder.Column("out.csv", "volume_above")[1], 1.5);
        Assert.Equal(0.875 * 800, folder.Column("out.csv", "area_above")[0], 40.0);
        Assert.Equal(1.0 / 6, folder.Column("out.csv", "variance")[0], 0.04);
    }

    [Theory]
    [InlineData("sequential-gaussian")]
    [InlineData("turning-bands")]
    [InlineData("sequential-indicator")]
    public void Slices_and_points_at_the_samples_have_their_values(string type)
    {
        double[] values = WriteHoles(heightUnit: 1);

        folder.Succeeds(
            $"{Holes} --depth h --type {type} --extent 0,0,100,100 --cell-size 20 --levels 0.5,2.5 "
                + "--output all.tif --mean-output mean.tif --at in.csv --at-output out.csv"
        );

        AssertClose(values, folder.Column("out.csv", "prediction"), 1e-6);
        Assert.Equal(values[0], Band("mean.tif", 1)[20], 1e-5);
        Assert.Equal(values[2], Band("mean.tif", 2)[20], 1e-5);
        Assert.Equal(values[2], Band("all.tif", 40)[20], 1e-5);
    }

    [Fact]
    public void The_fitted_variogram_and_the_volume_follow_the_unit_of_the_heights()
    {
        (double Vertical, double Volume) In(int unit)
        {
            WriteHoles(unit);
            File.Delete(folder["s.json"]);
            folder.Succeeds($"{Holes} --z h --threshold 0 --cell-size 20 --cell-height {unit} --summary s.json");
            var model = Variogram.Parse(Summary().GetProperty("model").GetString()!);
            return (model.Metric!.Vertical, Fact("volume_above"));
        }

        var (metres, millimetres) = (In(1), In(1000));

        Assert.Equal(1000, millimetres.Vertical / metres.Vertical, 50.0);
        Assert.Equal(1000, millimetres.Volume / metres.Volume, 50.0);
    }

    [Theory]
    [InlineData("--any-depth a.tif --threshold 1 --exceedance e.tif", "--any-depth needs heights")]
    [InlineData("--z h --any-depth a.tif", "Give that as --threshold")]
    [InlineData("--levels 1 --output a.tif", "--levels needs heights")]
    [InlineData("--z h --output a.tif --cell-size 50 --cell-height 0.005", "a band for each of")]
    public void Options_that_lack_something_are_explained(string options, string message)
    {
        WriteHoles(heightUnit: 1);

        Assert.Contains(message, folder.Refuses($"{Holes} {options}"));
    }

    /// <summary>A hole of six samples under the middle of each cell of 20, from the south-west.</summary>
    private double[] WriteHoles(int heightUnit)
    {
        var collars = Lattice(5, step: 20, origin: 10);
        double[] noise = Noise(150, seed: 1, deviation: 0.2);
        double[] values = Tabulate(150, i =>
            Math.Sin(collars.X[i / 6] / 30 + i % 6 * 0.6) + Math.Cos(collars.Y[i / 6] / 25) + noise[i]
        );
        var rows = values.Select(
            (value, i) =>
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{collars.X[i / 6]},{collars.Y[i / 6]},{(i % 6 + 0.5) * heightUnit},{value}\n"
                )
        );
        folder.Write("in.csv", "x,y,h,v\n" + string.Concat(rows));
        return values;
    }

    private JsonElement Summary() => JsonElement.Parse(File.ReadAllText(folder["s.json"]));

    private double Fact(string name) => Summary().GetProperty(name).GetDouble();

    private double[] Band(string file, int band)
    {
        using var raster = Raster.Open(folder[file], new Job());
        return raster.Bands[band - 1].Cells.Read(new Window(0, 0, raster.Grid.Columns, raster.Grid.Rows));
    }
}
