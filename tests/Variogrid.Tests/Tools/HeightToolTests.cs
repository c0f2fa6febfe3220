using System.Text.Json.Nodes;
using static System.FormattableString;

namespace Variogrid.Tests.Tools;

/// <summary>Soil profiles as people record them, through the tools that take heights.</summary>
public sealed class HeightToolTests : IDisposable
{
    private const string Data = "--input in.csv --field v";
    private const string Model = "--model 'nugget(0.01) + exponential(1, 600, vertical=0.2)'";
    private const int Holes = 16;
    private const int EachHole = 4;

    private readonly Folder folder = new();

    public HeightToolTests()
    {
        var chance = new Chance(2);
        var collars = chance.Scattered(Holes);
        var field = chance.Field(length: 400);
        string Row(int row)
        {
            var (hole, top) = (row / EachHole, 30 * (row % EachHole));
            var (x, y, bottom) = (collars.X[hole], collars.Y[hole], top + 30);
            string text = (row % 3) switch
            {
                0 => $"{top}-{bottom}",
                1 => $"{top} - {bottom} cm",
                _ => $"{top}–{bottom}",
            };
            double value = field(x, y) + top / 50.0 + chance.Error(0.1);
            return Invariant($"P{hole},{x},{y},{-top - 15},{top},{bottom},{-top},{-bottom},{text},{value}\n");
        }

        var rows = Enumerable.Range(0, Holes * EachHole).Select(Row);
        folder.Write("in.csv", "pit,x,y,h,top,base,ntop,nbase,layer,v\n" + string.Concat(rows));
        folder.Write(
            "at.csv",
            "x,y,h,top,base,ntop,nbase,layer\n500,400,-20,10,30,-10,-30,10 to 30\n300,700,-70,70,70,-70,-70,70\n"
        );

        // A plane that rises to the east, from 100 at x = 0.
        folder.Write(
            "ground.asc",
            "ncols 3\nnrows 2\nxllcorner -500\nyllcorner -500\ncellsize 1000\n100 110 120\n100 110 120\n"
        );
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--depth h")]
    [InlineData("--depth top --bottom base")]
    [InlineData("--depth base --bottom top")]
    [InlineData("--depth ntop --bottom nbase")]
    [InlineData("--z nbase --bottom ntop")]
    [InlineData("--depth layer")]
    public void Every_way_to_record_an_interval_stands_at_its_middle(string options)
    {
        double[] expected = Predictions($"kriging {Data} {Model} --z h");

        Assert.Equal(expected, Predictions($"kriging {Data} {Model} {options}"));
    }

    [Fact]
    public void The_geometry_gives_heights_in_longitude_and_latitude_and_a_table_has_them_in_z()
    {
        folder.Write("casts.csv", "wkt,v\nPOINT Z (5 50 -10),1\nPOINT Z (5 50 -40),4\nPOINT Z (5.01 50 -10),100\n");
        folder.Write("at.csv", "lon,lat,z\n5,50,-20\n");
        const string Casts = "idw --input casts.csv --field v --crs EPSG:4326 --power 2 --neighbours 2";

        // 10 and 20 metres away, so the weights are 4 to 1.
        Assert.Equal(1.6, Predictions($"{Casts} --geometry-z")[0], 1e-9);
        Assert.Equal(1.6, Predictions($"{Casts} --z z")[0], 1e-9);
    }

    [Fact]
    public void A_ground_turns_depths_into_elevations_and_blanks_the_air()
    {
        // The ground is at 100 and 110, so these lie at 98, 95 and 108.
        folder.Write("logs.csv", "x,y,depth_cm,v\n0,0,200,1\n0,0,500,2\n1000,0,200,3\n");
        folder.Write("at.csv", "x,y,depth_cm,elevation\n200,0,700,102\n200,0,400,102.1\n");
        const string Logs = "nearest --input logs.csv --field v --depth depth_cm --ground ground.asc";

        Assert.Equal([2, 1], Predictions($"{Logs} --save fit.json"));
        Assert.Equal([2, 1], Predictions("predict --saved fit.json --ground ground.asc"));
        Assert.Equal([1, double.NaN], Predictions("predict --saved fit.json --ground ground.asc --z elevation"));
        Assert.Contains("need --ground", folder.Refuses("predict --saved fit.json --at at.csv --output no.csv"));
    }

    [Theory]
    [InlineData("kriging")]
    [InlineData("idw --vertical-stretch auto")]
    [InlineData("indicator-kriging --threshold 0.5,1.5 --type cokriging")]
    public void A_saved_fit_reads_its_targets_as_the_samples_were_read(string tool)
    {
        double[] direct = Predictions($"{tool} {Data} --depth layer --hole pit --save fit.json");

        Assert.Equal(direct, Predictions("predict --saved fit.json"));
    }

    [Fact]
    public void Fields_whose_gaps_differ_in_depth_alone_do_not_share_a_plan()
    {
        folder.Write("two.csv", "x,y,h,a,b\n0,0,-1,1,\n0,0,-2,,5\n0,0,-5,2,6\n");
        folder.Write("at.csv", "x,y,h\n0,0,-3.2\n");

        folder.Succeeds("nearest --input two.csv --field a --fields b --z h --at at.csv --output {name}.csv");

        Assert.Equal([2], folder.Column("a.csv", "prediction"));
        Assert.Equal([5], folder.Column("b.csv", "prediction"));
    }

    [Fact]
    public void Holes_are_held_out_whole_unless_another_scheme_is_chosen()
    {
        string messages = folder.Succeeds(
            $"nearest {Data} --z h --folds 16 --residuals out.csv --summary summary.json"
        );
        double[] predictions = folder.Column("out.csv", "prediction");
        double[] observed = folder.Column("out.csv", "observed");

        Assert.Contains("Whole holes", messages);
        Assert.Equal(
            "holes",
            (string?)JsonNode.Parse(File.ReadAllText(folder["summary.json"]))!["validation"]!["scheme"]
        );
        Assert.All(predictions.Index(), row =>
            Assert.NotEqual(row.Index / EachHole, Array.IndexOf(observed, row.Item) / EachHole)
        );
        Assert.Contains("Whole holes", folder.Succeeds($"nearest {Data} --z h --validate holes"));
        Assert.Contains("Leave-one-out", folder.Succeeds($"nearest {Data} --z h --validate leave-one-out"));
    }

    [Fact]
    public void Independent_samples_are_predicted_at_their_own_depths()
    {
        folder.Succeeds($"idw {Data} --depth layer --holdout in.csv --residuals out.csv");

        Assert.All(folder.Column("out.csv", "residual"), residual => Assert.Equal(0, residual));
    }

    [Fact]
    public void The_variogram_keeps_level_and_vertical_lags_apart()
    {
        var (_, model, _) = folder.Run($"variogram {Data} --depth layer --output lags.csv --plot plot.html");

        var lags = folder
            .Column("lags.csv", "dip")
            .Zip(folder.Column("lags.csv", "distance"))
            .ToLookup(lag => lag.First);
        Assert.Equal([0, 90], lags.Select(direction => direction.Key));
        Assert.Equal(3, lags[90].Count());
        Assert.Contains("vertical=", model);
        Assert.Contains("Vertical distance", File.ReadAllText(folder["plot.html"]));
    }

    [Fact]
    public void Merged_profiles_and_an_unsuitable_stretch_get_a_notice()
    {
        Assert.Contains("give --depth top", folder.Succeeds($"idw {Data} --at at.csv --output out.csv"));

        var metres = File.ReadLines(folder["in.csv"])
            .Skip(1)
            .Select((row, i) => Invariant($"{row},{0.3 * (i % EachHole)}"));
        File.WriteAllLines(folder["metres.csv"], ["pit,x,y,h,top,base,ntop,nbase,layer,v,d", .. metres]);
        const string InMetres = "idw --input metres.csv --field v --depth d --save fit.json";
        Assert.Contains("Give --vertical-stretch auto", folder.Succeeds(InMetres));
        Assert.DoesNotContain("Give --vertical-stretch", folder.Succeeds($"{InMetres} --vertical-stretch 300"));
    }

    [Fact]
    public void A_block_is_the_mean_of_a_level_square()
    {
        folder.Write("at.csv", "x,y,h\n475,375,-20\n525,375,-20\n475,425,-20\n525,425,-20\n");
        double mean = Predictions($"kriging {Data} {Model} --z h").Average();

        folder.Write("at.csv", "x,y,h\n500,400,-20\n");
        Assert.Equal(mean, Predictions($"kriging {Data} {Model} --z h --block 100 --block-points 2")[0], 1e-9);
    }

    [Theory]
    [InlineData("--z h --depth top", "Give one of them")]
    [InlineData("--bottom base", "--bottom needs heights")]
    [InlineData("--ground ground.asc", "--ground needs heights")]
    [InlineData("--z v", "both --z and --field")]
    [InlineData("--z h --time top", "--time cannot go with --z")]
    [InlineData("--geometry-z", "have no Z")]
    [InlineData("--depth pit", "neither a number nor an interval")]
    [InlineData("--validate holes", "is for samples with heights")]
    [InlineData("--z h --validate lines", "choose holes")]
    [InlineData("--model 'spherical(1, 300, vertical=0.1)'", "needs heights")]
    public void What_has_no_meaning_is_refused(string options, string cause) =>
        Assert.Contains(cause, folder.Refuses($"kriging {Data} {options} --at at.csv --output out.csv"));

    private double[] Predictions(string command)
    {
        folder.Succeeds($"{command} --at at.csv --output out.csv");
        return folder.Column("out.csv", "prediction");
    }
}
