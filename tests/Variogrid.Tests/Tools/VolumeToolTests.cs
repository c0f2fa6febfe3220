using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Variogrid.Algorithms.Volumes;
using Variogrid.Interop.Rasters;
using static System.FormattableString;

namespace Variogrid.Tests.Tools;

/// <summary>
/// Slices, voxels and sections. The samples lie on a plane in three coordinates, which kriging with a linear trend
/// gives back exactly, so each cell tells where it was predicted.
/// </summary>
public sealed class VolumeToolTests : IDisposable
{
    private const string Model = "--model exponential(1,80,vertical=0.1) --trend 1 --precision double";
    private const string Kriging = $"kriging --input in.csv --field v {Model}";
    private const string Cells = "--extent 0,0,100,60 --cell-size 20";

    private readonly Folder folder = new();

    public VolumeToolTests()
    {
        // Nine holes, under a ground that rises eastward from 10 to 20.
        var rows =
            from x in (int[])[10, 50, 90]
            from y in (int[])[5, 30, 55]
            from z in (int[])[-9, -4, 1, 9]
            select Invariant($"{x},{y},{z},{10 - z},{Ground(x) - z},B{x}-{y},{Truth(x, y, z)},{2 * Truth(x, y, z)}\n");
        folder.Write("in.csv", "x,y,z,down,below,hole,v,w\n" + string.Concat(rows));
        folder.Write(
            "ground.asc",
            "ncols 3\nnrows 2\nxllcorner -50\nyllcorner -50\ncellsize 100\n10 20 30\n10 20 30\n"
        );
        folder.Write("line.csv", "x,y\n10,5\n50,35\n90,35\n");
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--z z --levels 5..-5/10,0.5", "z 5|z -5|z 0.5", new[] { 5, -5, 0.5 })]
    [InlineData("--depth down --levels 2,12", "depth 2|depth 12", new double[] { 8, -2 })]
    [InlineData("--depth down --depths 0.1..0.3/0.1", "depth 0.1|depth 0.2|depth 0.3", new[] { 9.9, 9.8, 9.7 })]
    [InlineData("--z z --cell-height 10", "z -5|z 5", new double[] { -5, 5 })]
    [InlineData("--depth down --cell-height 4 --z-range 1,8", "depth 3|depth 7", new double[] { 7, 3 })]
    public void Each_band_is_named_for_its_level_and_predicted_there(string options, string names, double[] heights)
    {
        folder.Succeeds($"{Kriging} {Cells} {options} --output out.tif");

        Assert.Equal(names, string.Join('|', BandNames("out.tif")));
        AssertCells("out.tif", (band, x, y) => Truth(x, y, heights[band]));
    }

    [Theory]
    [InlineData("--depth top --bottom base")]
    [InlineData("--depth interval")]
    public void Voxels_reach_the_top_and_the_bottom_of_the_cores(string options)
    {
        folder.Write("cores.csv", "x,y,top,base,interval,v\n10,5,0,2,0-2,1\n10,5,2,4,2-4,2\n90,55,0,2,0-2,3\n");

        folder.Succeeds($"nearest --input cores.csv --field v {options} {Cells} --cell-height 1 --output out.tif");

        Assert.Equal("depth 0.5|depth 1.5|depth 2.5|depth 3.5", string.Join('|', BandNames("out.tif")));
    }

    [Fact]
    public void A_simulation_with_neither_samples_nor_a_model_asks_for_one() =>
        Assert.Contains("needs a whole --model", folder.Refuses($"simulate {Cells} --output out.tif"));

    [Fact]
    public void A_ground_blanks_the_air_and_carries_the_slices_by_depth()
    {
        const string Below = $"{Kriging} {Cells} --depth below --ground ground.asc";
        folder.Succeeds($"{Below} --levels 14 --output level.tif");
        folder.Succeeds($"{Below} --depths 0,6 --output draped.tif");

        AssertCells("level.tif", (_, x, y) => Ground(x) < 14 ? double.NaN : Truth(x, y, 14));
        AssertCells("draped.tif", (band, x, y) => Truth(x, y, Ground(x) - 6 * band));
    }

    [Fact]
    public void A_slice_has_the_prediction_and_the_variance_of_points_at_its_height()
    {
        const string Plain = "kriging --input in.csv --field v --z z --model exponential(1,80,vertical=0.1)";
        folder.Write("at.csv", "x,y,z\n30,50,3\n");

        folder.Succeeds(
            $"{Plain} {Cells} --levels 3 --output m.tif --variance v.tif --at at.csv --at-output at_out.csv"
        );

        Assert.Equal(folder.Column("at_out.csv", "prediction")[0], Read("m.tif", band: 0)[1], 1e-4);
        Assert.Equal(folder.Column("at_out.csv", "variance")[0], Read("v.tif", band: 0)[1], 1e-6);
    }

    [Fact]
    public void Points_without_heights_and_polygons_get_a_row_for_each_level()
    {
        folder.Write("at.csv", "x,y\n20,10\n");
        folder.Write("plots.csv", "wkt\n\"POLYGON((0 0,40 0,40 20,0 20,0 0))\"\n");

        foreach (string targets in (string[])["at.csv", "plots.csv"])
        {
            folder.Succeeds($"{Kriging} --z z --levels 4,-2 --at {targets} --output out.csv");

            Assert.Equal(["z", "4", "-2"], File.ReadLines(folder["out.csv"]).Select(line => line.Split(',')[0]));
            Assert.Equal([Truth(20, 10, 4), Truth(20, 10, -2)], folder.Column("out.csv", "prediction"), IsClose);
        }
    }

    [Fact]
    public void A_section_follows_its_bend_and_ends_at_the_ground()
    {
        const string Section = "--section line.csv --section-output cut.tif --cell-size 10 --cell-height 2";
        folder.Succeeds($"{Kriging} --z z --ground ground.asc {Section}");

        using (var cut = Raster.Open(folder["cut.tif"], new Job()))
            Assert.Equal(new Box(0, -10, 90, 20), cut.Grid.Extent);
        AssertCells("cut.tif", (_, along, z) =>
        {
            var (x, y) = along < 50 ? (10 + 0.8 * along, 5 + 0.6 * along) : (along, 35);
            return z > Ground(x) + 1e-9 ? double.NaN : Truth(x, y, z);
        });
    }

    [Fact]
    public void The_error_of_a_sections_cell_is_that_of_the_point_at_its_centre()
    {
        // The top left cell lies 5 along the first leg, and 1 below the top.
        folder.Write("centre.csv", "x,y,z\n14,8,9\n");
        const string Section = "--section line.csv --section-error error.tif --cell-size 10 --cell-height 2";

        folder.Succeeds($"{Kriging} --z z {Section} --z-range -10,10 --at centre.csv --at-output point.csv");

        using var error = Raster.Open(folder["error.tif"], new Job());
        double[] expected = folder.Column("point.csv", "standard_error");
        Assert.True(expected[0] > 0.1);
        AssertClose(expected, error.Read(new Window(0, 0, 1, 1)), 1e-6);
    }

    [Fact]
    public void On_a_globe_a_line_is_measured_in_metres_and_crosses_the_antimeridian()
    {
        // On WGS 84, a degree of the equator is 111,319.49 m, and the first of a meridian 110,574.39 m.
        var line = new SectionLine(new Sites([179.5, -179.5, -179.5], [0, 0, 1]), Globe.Earth);

        Assert.Equal(111_319.49 + 110_574.39, line.Length, 0.1);
        Assert.Equal(180, line.At([111_319.49 / 2]).X[0], 1e-6);
        var (along, away) = line.Locate(-179.75, -0.01);
        Assert.Equal(0.75 * 111_319.49, along, 0.1);
        Assert.Equal(1105.74, away, 0.1);
    }

    [Fact]
    public void Groups_share_their_levels_and_a_saved_fit_gives_the_same()
    {
        folder.Write("two.csv", "x,y,z,g,v\n0,0,1,a,1\n9,9,3,a,2\n0,0,5,b,3\n9,9,7,b,4\n");
        folder.Succeeds(
            "nearest --input two.csv --field v --z z --group-by g --cell-height 4 --cell-size 5 --output g.tif"
        );
        folder.Succeeds($"{Kriging} --z z --save fit.json");
        folder.Succeeds($"predict --saved fit.json {Cells} --levels 2 --precision double --output out_{{name}}.tif");

        Assert.Equal(["a z 2", "a z 6", "b z 2", "b z 6"], BandNames("g.tif"));
        AssertCells("out_z_2.tif", (_, x, y) => Truth(x, y, 2));
    }

    [Fact]
    public void Blanking_is_measured_in_plan_and_the_default_grid_is_modest()
    {
        folder.Succeeds($"{Kriging} --z z {Cells} --levels 100 --blank-beyond 6 --output out.tif");
        folder.Succeeds("nearest --input in.csv --field v --z z --output all.nc --summary out.json");

        AssertCells("out.tif", (_, x, y) => x is 30 or 70 ? double.NaN : Truth(x, y, 100));
        var summary = JsonElement.Parse(File.ReadAllText(folder["out.json"]));
        Assert.Equal(80, summary.GetProperty("grid").GetProperty("columns").GetInt32());
        Assert.Equal(0.5, summary.GetProperty("levels").GetProperty("thickness").GetDouble());
    }

    [Fact]
    public void The_report_draws_the_holes_of_the_corridor_at_the_stated_exaggeration()
    {
        const string Section = "--section line.csv --section-width 12 --hole hole --ground ground.asc";
        folder.Succeeds($"{Kriging} --z z {Section} --report out.html --folds 2");

        string page = File.ReadAllText(folder["out.html"]);
        string figure = Regex.Match(page, "(?s)Section and slices.*?</figure>").Value;
        Assert.Equal(["B10-5", "B50-30", "B90-30"], Regex.Matches(figure, @"B\d+-\d+").Select(m => m.Value).Order());
        Assert.Contains("class='ground'", figure, StringComparison.Ordinal);

        // It is 90 long, and 28 high from the lowest sample to the highest ground.
        double Number(string before) =>
            double.Parse(Regex.Match(figure, before + @"([\d.]+)").Groups[1].Value, CultureInfo.InvariantCulture);
        double drawn = Number("<image[^>]*height='") / 28 / (Number("<image[^>]*width='") / 90);
        Assert.Equal(Number("exaggeration (?:×|&#215;)"), drawn, 0.01);
    }

    [Theory]
    [InlineData("--levels 1", "--levels needs heights")]
    [InlineData("--z z --depths 1", "Give --ground")]
    [InlineData("--z z --levels 1..5", "FROM..TO/STEP")]
    [InlineData("--z z --levels 1 --cell-height 2", "Leave out one")]
    [InlineData("--z z --cell-height 1e-6", "larger --cell-height")]
    [InlineData("--z z --section line.csv", "nowhere to go")]
    [InlineData("--z z --section lines.csv --section-output cut.tif", "2 separate lines")]
    public void What_cannot_be_laid_out_is_refused(string options, string message)
    {
        folder.Write("lines.csv", "wkt\n\"LINESTRING(0 0,9 9)\"\n\"LINESTRING(20 0,29 9)\"\n");

        Assert.Contains(message, folder.Refuses($"{Kriging} {options} --output out.tif"), StringComparison.Ordinal);
    }

    private static double Truth(double x, double y, double z) => 100 + x / 4 - y / 2 + 3 * z;

    private static double Ground(double x) => 10 + x / 10;

    private static bool IsClose(double expected, double actual) =>
        double.IsNaN(expected) ? double.IsNaN(actual) : Math.Abs(expected - actual) < 1e-5;

    private string[] BandNames(string file)
    {
        using var raster = Raster.Open(folder[file], new Job());
        return [.. raster.Bands.Select(band => band.Name)];
    }

    private double[] Read(string file, int band)
    {
        using var raster = Raster.Open(folder[file], new Job());
        return raster.Bands[band].Cells.Read(new Window(0, 0, raster.Grid.Columns, raster.Grid.Rows));
    }

    private void AssertCells(string file, Func<int, double, double, double> expected)
    {
        using var raster = Raster.Open(folder[file], new Job());
        var centres = raster.Grid.Centres();
        for (int band = 0; band < raster.Bands.Count; band++)
            Assert.Equal([.. centres.X.Zip(centres.Y, (x, y) => expected(band, x, y))], Read(file, band), IsClose);
    }
}
