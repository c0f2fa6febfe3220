using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MathNet.Numerics.Distributions;
using Variogrid.Interop.Rasters;
using Variogrid.Tools.Running;

namespace Variogrid.Tests.Tools;

/// <summary>The tools with --time, on a simulated network of 12 stations that is read for 16 days.</summary>
public sealed class TimeTests : IDisposable
{
    private const int Stations = 12;
    private const int DayCount = 16;
    private const string Kriging = "kriging --input net.csv --field z --time date";

    // The record runs over the end of a month.
    private static readonly DateTime First = new(2020, 1, 25);

    private readonly Folder folder = new();
    private readonly Reading[] readings;

    public TimeTests()
    {
        var random = new Random(1);
        double Noise(double size) => Normal.Sample(random, 0, size);
        double[] offsets = [.. Enumerable.Range(0, Stations).Select(_ => Noise(3))];
        double[] levels = [.. Enumerable.Range(0, DayCount).Select(_ => 50 + Noise(5))];
        readings =
        [
            .. from day in Enumerable.Range(0, DayCount)
            from station in Enumerable.Range(0, Stations)
            select new Reading(station, day, levels[day] + offsets[station] + Noise(0.2)),
        ];
        Write("net.csv", readings);
        folder.Write("places.csv", "x,y\n150,120\n250,180\n");
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("kriging")]
    [InlineData("interpolate")]
    public void Rows_with_dates_are_predicted_for_those_and_keep_their_order(string tool)
    {
        Reading[] gaps = [.. readings.Where(each => (each.Station + each.Day) % 7 == 0).Reverse()];
        Write("net.csv", readings.Except(gaps));
        Write("gaps.csv", gaps, format: "d MMM yyyy");

        folder.Succeeds($"{tool} --input net.csv --field z --time date --at gaps.csv --output out.csv");

        // Levels differ by 5 and stations by 3, so only the right date and the station's own record come so near.
        AssertClose(gaps.Select(gap => gap.Value), folder.Column("out.csv", "prediction"), 1);
    }

    [Fact]
    public void Rows_without_dates_make_a_long_table_that_agrees_with_dated_rows()
    {
        folder.Write(
            "dated.csv",
            "x,y,date\n150,120,2020-01-26\n250,180,2020-01-26\n150,120,2020-02-12\n250,180,2020-02-12\n"
        );

        folder.Succeeds($"{Kriging} --at places.csv --dates 2020-02-12,2020-01-26 --output long.csv");
        folder.Succeeds($"{Kriging} --at dated.csv --output own.csv");

        Assert.Equal(["2020-01-26", "2020-01-26", "2020-02-12", "2020-02-12"], Texts("long.csv", "date"));
        AssertClose(folder.Column("own.csv", "prediction"), folder.Column("long.csv", "prediction"), 1e-6);
        AssertClose(folder.Column("own.csv", "variance"), folder.Column("long.csv", "variance"), 1e-6);
    }

    [Fact]
    public void Polygons_with_dates_get_the_means_of_their_own()
    {
        const string Square = "\"POLYGON((0 0,300 0,300 200,0 200,0 0))\"";
        folder.Write("dated.csv", $"WKT,date\n{Square},2020-02-01\n{Square},2020-01-26\n");
        folder.Write("plain.csv", $"WKT,name\n{Square},all\n");

        folder.Succeeds($"{Kriging} --at dated.csv --output own.csv --threads 1");
        folder.Succeeds($"{Kriging} --at plain.csv --dates 2020-01-26,2020-02-01 --output long.csv");

        AssertClose(folder.Column("long.csv", "prediction").Reverse(), folder.Column("own.csv", "prediction"), 1e-6);
    }

    [Fact]
    public void Blocks_with_dates_get_the_variances_of_their_own()
    {
        folder.Write("dated.csv", "x,y,date\n150,120,2020-01-26\n250,180,2020-02-12\n,,2020-02-12\n250,180,\n");

        folder.Succeeds($"{Kriging} --block 50 --at dated.csv --output own.csv");
        folder.Succeeds($"{Kriging} --block 50 --at places.csv --dates 2020-01-26,2020-02-12 --output long.csv");

        double[] ofAllDates = folder.Column("long.csv", "variance");
        double[] own = folder.Column("own.csv", "variance");
        AssertClose([ofAllDates[0], ofAllDates[3]], own[..2], 1e-6);
        Assert.Equal([double.NaN, double.NaN], own[2..]);
    }

    [Fact]
    public void Changes_means_and_totals_are_those_of_the_single_dates()
    {
        folder.Write("place.csv", "x,y\n150,120\n");
        double[] Predicted(string options)
        {
            folder.Succeeds($"{Kriging} --at place.csv --output out.csv {options}");
            return folder.Column("out.csv", "prediction");
        }
        double[] daily = Predicted("");

        AssertClose([daily[^1] - daily[0]], Predicted("--combine change"), 1e-6);
        AssertClose([daily[2..5].Average()], Predicted("--combine mean --dates 2020-01-27..2020-01-29"), 1e-6);
        AssertClose([daily[..7].Sum(), daily[7..].Sum()], Predicted("--combine total --combine-by month"), 1e-6);
        Assert.Equal(["2020-02-01", "2020-03-01"], Texts("out.csv", "date_end"));
        Assert.All(folder.Column("out.csv", "standard_error"), error => Assert.True(error > 0));

        // Each of the dates stands for their own step, and not for the record's.
        Predicted("--combine mean --dates 2020-01-25..2020-01-31/3d");
        Assert.Equal(["2020-02-03"], Texts("out.csv", "date_end"));
    }

    [Fact]
    public void Sums_over_less_than_they_seem_to_cover_are_told()
    {
        Write("net.csv", readings.Where(each => each.Day != 3));

        string messages = folder.Succeeds(
            $"{Kriging} --at places.csv --output out.csv --combine total --combine-by month"
        );

        Assert.Contains("not evenly spaced", messages);
        Assert.Contains("only a part of 2020-01 and of 2020-02", messages);
    }

    [Fact]
    public void A_raster_with_a_band_for_each_date_is_the_same_as_a_column()
    {
        // Each station is at the centre of a cell. The bands come in reverse, so only their names can match them.
        static double Cover(int cell, int day) => (cell * 7 + day * 5) % 11;
        int[] days = [.. Enumerable.Range(0, DayCount).Reverse()];
        var layout = new RasterLayout(
            new Grid(-50, 250, 100, 100, 4, 3),
            null,
            [.. days.Select(day => $"cover_{First.AddDays(day):yyyy_MM_dd}")]
        );
        using (var writer = RasterWriter.Create(folder["cover.tif"], layout, new Job()))
        {
            foreach (var (band, day) in days.Index())
                writer.Write(
                    new Window(0, 0, 4, 3),
                    band,
                    [.. Enumerable.Range(0, Stations).Select(cell => Cover(cell, day))]
                );
            writer.Finish();
        }
        Reading[] covered =
        [
            .. readings.Select(each =>
                each with
                {
                    Cover = Cover(each.Station, each.Day),
                    Value = each.Value + 2 * Cover(each.Station, each.Day),
                }
            ),
        ];
        Reading[] gaps = [.. covered.Where(each => (each.Station + each.Day) % 7 == 0)];
        Write("net.csv", covered.Except(gaps));
        Write("gaps.csv", gaps);

        folder.Succeeds($"{Kriging} --covariate cover.tif --at gaps.csv --output raster.csv");
        folder.Succeeds($"{Kriging} --covariate cover --at gaps.csv --output column.csv");

        AssertClose(folder.Column("column.csv", "prediction"), folder.Column("raster.csv", "prediction"), 1e-6);
        AssertClose(gaps.Select(gap => gap.Value), folder.Column("raster.csv", "prediction"), 1);
        Assert.Contains(
            "no band for 2020-03-01",
            folder.Refuses($"{Kriging} --covariate cover.tif --dates 2020-03-01 --output out.tif")
        );
    }

    [Fact]
    public void Stations_and_runs_of_dates_are_both_scored_unless_one_is_picked()
    {
        folder.Succeeds($"{Kriging} --folds 3 --summary both.json --report report.html --residuals residuals.csv");
        folder.Succeeds($"{Kriging} --folds 3 --validate dates --summary dates.json");
        folder.Succeeds($"{Kriging} --folds 3 --validate stations --summary stations.json");

        JsonNode Validation(string file) => JsonNode.Parse(File.ReadAllText(folder[file]))!["validation"]!;
        static double Rmse(JsonNode validation) => (double)validation["scores"]!["rmse"]!;
        var both = Validation("both.json");

        // A new station's offset of 3 cannot be known, and a gap leaves only the noise of 0.2.
        Assert.InRange(Rmse(both), 1.5, 6);
        Assert.InRange(Rmse(both["dates"]!), 0.15, 0.5);
        Assert.Equal(Rmse(both), Rmse(Validation("stations.json")), 1e-9);
        Assert.Equal(Rmse(both["dates"]!), Rmse(Validation("dates.json")), 1e-9);
        Assert.Null(Validation("stations.json")["dates"]);
        Assert.Equal(
            Rmse(both["dates"]!),
            Math.Sqrt(folder.Column("residuals.csv", "gap_residual").Average(r => r * r)),
            1e-6
        );
        Assert.Contains("How well it fills gaps", File.ReadAllText(folder["report.html"]));
    }

    [Fact]
    public void A_map_for_each_single_visit_gets_a_notice()
    {
        const string Command = $"{Kriging} --cell-size 100 --output out.tif";
        var visits = readings.Take(2 * Stations).Select(each => Line(each, $"yyyy-MM-dd 10:{10 + each.Station}"));
        Assert.DoesNotContain("each gets a map", folder.Succeeds(Command));

        folder.Write("net.csv", "x,y,date,z,cover\n" + string.Join('\n', visits));

        Assert.Contains("each gets a map: 24 in all", folder.Succeeds(Command));
    }

    [Theory]
    [InlineData("rain.nc")]
    [InlineData("rain=rain.nc")]
    public void A_covariate_in_NetCDF_is_refused_as_a_raster(string covariate)
    {
        folder.Write("rain.nc", "CDF");

        Assert.Contains("GeoTIFF", folder.Refuses($"{Kriging} --covariate {covariate} --output out.tif"));
    }

    [Fact]
    public void A_long_table_goes_into_a_GeoPackage_that_exists()
    {
        const string Command = $"{Kriging} --at places.csv --output out.gpkg --dates";
        folder.Succeeds($"{Command} 2020-02-01");

        folder.Succeeds($"{Command} 2020-02-01..2020-02-03");

        folder.Succeeds("nearest --input out.gpkg --field prediction --group-by date --at places.csv --output all.csv");
        Assert.Equal(3 * 2, folder.Column("all.csv", "prediction").Length);
    }

    [Fact]
    public void Among_fields_a_date_is_named_once_and_a_failed_field_is_no_map()
    {
        var rows = readings.Take(2 * Stations).Select(each => $"{Line(each, "yyyy-MM-dd")},text\n");
        folder.Write("net.csv", "x,y,date,z,cover,note\n" + string.Concat(rows));

        string messages = folder.Succeeds($"{Kriging} --fields note --contours out.gpkg --report out.html --folds 2");

        Assert.Contains("For z: For 2020-01-25, 2020-01-26: The contour levels", messages);
        Assert.Matches(">2, one for each field and date.*apart from 1", File.ReadAllText(folder["out.html"]));
    }

    [Fact]
    public void Runs_of_dates_take_five_folds() =>
        Assert.Contains("Runs of dates in 5 folds", folder.Succeeds($"{Kriging} --validate dates"));

    [Fact]
    public void The_report_of_a_change_says_so_and_tells_how_the_variation_divides()
    {
        folder.Succeeds($"{Kriging} --combine change --folds 2 --report report.html");

        string page = File.ReadAllText(folder["report.html"]);
        Assert.Contains("<h1>z, change:", page);
        Assert.Contains("192 samples at 12 stations", page);
        Assert.Contains("the change has its own standard error", page);

        // The level has a variance of 25, the stations of 9, and the noise of 0.04.
        double Percent(string of) => double.Parse(Regex.Match(page, $@"(\d+)% {of}").Groups[1].Value, null);
        Assert.InRange(Percent("of the variation is the whole area"), 55, 90);
        Assert.InRange(Percent("is lasting"), 10, 45);
        Assert.Contains("under 1% is local departures", page);
    }

    [Theory]
    [InlineData("kriging --time date")]
    [InlineData("idw --group-by date")]
    public void The_dates_of_a_field_share_their_contour_interval(string tool)
    {
        // Alone, the gentlest of these slopes would get a far finer interval than the steepest.
        Reading Sloping(Reading each) => each with { Value = 100 + each.Station * (1 + 2 * each.Day) };
        Write("net.csv", readings.Where(each => each.Day < 3).Select(Sloping));

        folder.Succeeds($"{tool} --input net.csv --field z --contours out.gpkg --summary out.json");

        var dates = JsonNode.Parse(File.ReadAllText(folder["out.json"]))!["series"]!.AsArray();
        double[][] levels = [.. dates.Select(date => date!["contour_levels"]!.AsArray().GetValues<double>().ToArray())];
        Assert.Single(levels.SelectMany(each => each.Zip(each.Skip(1), (lower, upper) => upper - lower)).Distinct());
        Assert.InRange(levels[0].Length, 1, levels[^1].Length / 2);
    }

    [Fact]
    public void Shared_levels_of_a_plume_start_at_the_least_reading_and_go_on_above_what_was_seen()
    {
        double[] dry = [.. Enumerable.Repeat(0.004, 20)];
        var shared = SharedLevels.Of([(dry, null), ([0.2, 3, 12], null)], leastDatum: 0.15)!;

        Assert.Empty(shared.Within((0.001, 0.03))!.Values);
        Assert.Equal([0.2, 0.5, 1, 2, 5, 10, 20, 50], shared.Within((0, 70))!.Values);
    }

    [Fact]
    public void A_row_without_a_date_is_not_blamed_on_its_position()
    {
        folder.Write("rows.csv", "x,y,date\n150,120,2020-01-26\n250,180,\n");

        Assert.Contains("without a position or a date", folder.Succeeds($"{Kriging} --at rows.csv --output out.csv"));
    }

    [Fact]
    public void Independent_samples_are_scored_on_their_own_dates()
    {
        Reading[] gaps = [.. readings.Where(each => (each.Station + each.Day) % 7 == 0)];
        Write("net.csv", readings.Except(gaps));
        Write("gaps.csv", gaps);

        string messages = folder.Succeeds($"{Kriging} --holdout gaps.csv --residuals out.csv");

        Assert.All(folder.Column("out.csv", "residual"), residual => Assert.InRange(residual, -1, 1));
        Assert.DoesNotContain("no independent test", messages);
    }

    [Fact]
    public void A_saved_fit_predicts_other_dates_as_the_tool_would()
    {
        const string Targets = "--at places.csv --dates 01/02/2020..03/02/2020 --combine mean";
        Write("net.csv", readings, format: "dd/MM/yyyy");

        folder.Succeeds($"{Kriging} {Targets} --output direct.csv --save fit.json");
        folder.Succeeds($"predict --saved fit.json {Targets} --output later.csv");

        Assert.Equal(Texts("direct.csv", "date"), Texts("later.csv", "date"));
        AssertClose(folder.Column("direct.csv", "variance"), folder.Column("later.csv", "variance"), 1e-9);
        AssertClose(folder.Column("direct.csv", "prediction"), folder.Column("later.csv", "prediction"), 1e-9);
    }

    [Fact]
    public void Directions_are_filled_in_across_north()
    {
        Reading[] bearings = [.. readings.Select(each => each with { Value = (each.Value + 310) % 360 })];
        Reading[] gaps = [.. bearings.Where(each => (each.Station + each.Day) % 7 == 0)];
        Write("net.csv", bearings.Except(gaps));
        Write("gaps.csv", gaps);

        folder.Succeeds(
            "interpolate --input net.csv --field z --time date --period 360 --at gaps.csv --output out.csv"
        );

        var errors = gaps.Zip(folder.Column("out.csv", "prediction"), (gap, predicted) => gap.Value - predicted);
        Assert.All(errors, error => Assert.InRange(Math.IEEERemainder(error, 360), -1, 1));
    }

    [Fact]
    public void A_row_of_one_group_settles_the_order_of_day_and_month_for_all()
    {
        var rows = readings.Select(each => $"{(each.Day < 7 ? "early" : "late")},{Line(each, "dd/MM/yyyy")}\n");
        folder.Write("net.csv", "period,x,y,date,z,cover\n" + string.Concat(rows));

        folder.Succeeds($"{Kriging} --group-by period --at places.csv --output out.csv");

        Assert.Equal("2020-02-09", Texts("out.csv", "date")[^1]);
    }

    [Theory]
    [InlineData($"{Kriging} --mean 3", "--group-by date")]
    [InlineData($"{Kriging} --radius 300", "--group-by date")]
    [InlineData($"{Kriging} --barriers places.csv", "--group-by date")]
    [InlineData($"{Kriging} --group-by date", "both --time")]
    [InlineData($"{Kriging} --combine-by month", "needs --combine")]
    [InlineData($"{Kriging} --combine change --dates 2020-02-01", "two dates")]
    [InlineData($"{Kriging} --combine mean --period 360", "Directions")]
    [InlineData($"{Kriging} --combine mean --at net.csv", "without that column")]
    [InlineData($"{Kriging} --validate lines", "stations")]
    [InlineData($"{Kriging} --holdout places.csv", "no column 'date'")]
    [InlineData("kriging --input net.csv --field z --dates 2020-02-01", "needs --time")]
    [InlineData("kriging --input net.csv --field z --validate stations", "--time")]
    [InlineData("idw --input net.csv --field z --validate stations", "spatial-blocks")]
    public void What_has_no_meaning_is_refused_with_its_remedy(string command, string remedy) =>
        Assert.Contains(remedy, folder.Refuses($"{command} --output out.csv"));

    private static string Line(Reading reading, string format)
    {
        string date = First.AddDays(reading.Day).ToString(format, CultureInfo.InvariantCulture);
        var (row, column) = Math.DivRem(reading.Station, 4);
        return FormattableString.Invariant(
            $"{100 * column},{200 - 100 * row},{date},{reading.Value:R},{reading.Cover}"
        );
    }

    private void Write(string name, IEnumerable<Reading> rows, string format = "yyyy-MM-dd") =>
        folder.Write(name, "x,y,date,z,cover\n" + string.Concat(rows.Select(row => Line(row, format) + "\n")));

    private string[] Texts(string file, string column)
    {
        string[][] rows = [.. File.ReadAllLines(folder[file]).Select(line => line.Split(','))];
        return [.. rows.Skip(1).Select(row => row[Array.IndexOf(rows[0], column)])];
    }

    private sealed record Reading(int Station, int Day, double Value, double Cover = 0);
}
