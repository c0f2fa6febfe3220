using System.Text.Json;
using System.Text.RegularExpressions;
using Variogrid.Tools.Running;

namespace Variogrid.Tests.Tools;

/// <summary>Runs of many maps. With the nearest sample's value, the right answers can be read off the input.</summary>
public sealed class SeriesToolTests : IDisposable
{
    private const string Nearest = "nearest --input in.csv";
    private const string TwoWells = "x,y,day,a,b\n0,0,10,1,5\n10,0,10,2,6\n0,0,9,3,7\n10,0,9,4,8\n";

    private readonly Folder folder = new();

    public SeriesToolTests()
    {
        folder.Write("in.csv", TwoWells);
        folder.Write("at.csv", "x,y\n1,0\n9,0\n");
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_long_table_has_a_row_for_each_target_field_and_group()
    {
        folder.Succeeds($"{Nearest} --field b --fields a --group-by day --at at.csv --output out.csv");

        Assert.Equal(
            [
                .. (string[])["field,day,x,y,prediction", "b,9,1,0,7", "b,9,9,0,8", "b,10,1,0,5", "b,10,9,0,6"],
                .. (string[])["a,9,1,0,3", "a,9,9,0,4", "a,10,1,0,1", "a,10,9,0,2"],
            ],
            Lines("out.csv")
        );
    }

    [Fact]
    public void Targets_that_name_their_group_keep_their_rows_and_their_order()
    {
        folder.Write("at.csv", "x,y,day,prediction\n9,0,10.0,u\n1,0,9,v\n1,0,11,w\n1,0,10,x\n9,0,,y\n");

        string messages = folder.Succeeds($"{Nearest} --field a --group-by day --at at.csv --output out.csv");

        Assert.Equal(
            ["x,y,day,prediction_2,prediction", "9,0,10,u,2", "1,0,9,v,3", "1,0,11,w,", "1,0,10,x,1", "9,0,,y,"],
            Lines("out.csv")
        );
        Assert.Matches(@"2 rows of .* \(first in line 4\) got no a", messages);
    }

    [Fact]
    public void A_column_that_is_called_field_is_kept()
    {
        folder.Write("at.csv", "x,y,field\n1,0,Long Acre\n");

        folder.Succeeds($"{Nearest} --fields a,b --duplicates first --at at.csv --output out.csv");

        Assert.Equal(["field,x,y,field_2,prediction", "a,1,0,Long Acre,1", "b,1,0,Long Acre,5"], Lines("out.csv"));
    }

    [Theory]
    [InlineData("--field 1,2-DCA --field a", "1,2-DCA|a")]
    [InlineData("--field a,1,2-DCA", "a|1,2-DCA")]
    [InlineData("--fields '1,2-DCA, A' --fields a", "1,2-DCA|a")]
    public void Fields_can_be_listed_in_any_way_and_may_have_commas(string fields, string expected)
    {
        folder.Write("in.csv", "x,y,a,\"1,2-DCA\"\n0,0,1,2\n");

        folder.Succeeds($"{Nearest} {fields} --summary out.json");

        Assert.Equal(expected.Split('|'), Names());
    }

    [Theory]
    [InlineData("10|-2|9.5", "-2|9.5|10")]
    [InlineData("Well 10|well 9|Bore 11", "Bore 11|well 9|Well 10")]
    [InlineData("007|7|06", "06|007|7")]
    [InlineData("13/01/2021|02/02/2020|2020-02-02|1/3/2020", "2020-02-02|2020-03-01|2021-01-13")]
    public void Groups_sort_as_people_would(string groups, string expected)
    {
        WriteGroups(groups.Split('|'));

        folder.Succeeds($"{Nearest} --group-by g --summary out.json");

        Assert.Equal(expected.Split('|'), Names());
    }

    [Fact]
    public void Dates_that_could_be_read_either_way_need_their_order()
    {
        WriteGroups("03/04/2020", "04/03/2020", "05/03/2020");

        Assert.Contains("--date-order", folder.Refuses($"{Nearest} --group-by g --summary out.json"));
        folder.Succeeds($"{Nearest} --group-by g --date-order month-first --summary out.json");
        Assert.Equal(["2020-03-04", "2020-04-03", "2020-05-03"], Names());
    }

    [Fact]
    public void One_that_cannot_be_mapped_is_named_everywhere_and_the_others_go_on()
    {
        folder.Write("in.csv", "x,y,g,z\n0,0,good,1\n0,0,bad,dry\n0,0,,3\n0,0,fine,4\n");

        string run = $"{Nearest} --group-by g --model nugget(1) --extent 0,0,2,2 --cell-size 1";
        string messages = folder.Succeeds($"{run} --output out_{{name}}.asc --summary out.json --report out.html");

        Assert.Matches("bad could not be mapped.*line 3", messages);
        Assert.Matches("g is missing in 1 row .*line 4", messages);
        Assert.Equal(["out_fine.asc", "out_good.asc"], folder.Entries.Where(name => name.EndsWith("asc")));
        Assert.Equal([true, false, false], Series().Select(entry => entry.GetProperty("error").GetString() != null));
        Assert.Matches("<h3>Not mapped</h3>(?s).*Reason", File.ReadAllText(folder["out.html"]));
    }

    [Theory]
    [InlineData("--fields a,c --output out.tif", "no column 'c'")]
    [InlineData("--fields a,b --output out.asc", "put {name} in its name")]
    [InlineData("--fields a,b --save out.json", "fit_{name}.json")]
    [InlineData("--fields a,b --report {name}.html", "one file for all")]
    [InlineData("--fields a,b --output {name}/out.tif", "in the file's name")]
    [InlineData("--fields a,b --output {name}.tif --variance a.tif", "would replace")]
    [InlineData("--fields a,b --at at.csv --output {name}t.csv", "which is --at")]
    [InlineData("--field a --group-by day --holdout at.csv", "at.csv has no column 'day'")]
    [InlineData("--fields a,b --mask none.gpkg --output out.tif", "Error: There is no file")]
    public void What_no_map_could_get_past_is_refused_once(string options, string expected) =>
        Assert.Contains(expected, folder.Refuses($"{Nearest} {options}"));

    [Fact]
    public void If_none_can_be_mapped_the_run_fails()
    {
        folder.Write("in.csv", "x,y,g,z\n0,0,p,dry\n0,0,q,wet\n");

        Assert.Contains("None of the 2 maps", folder.Refuses($"{Nearest} --group-by g --output out.tif"));
    }

    [Fact]
    public void A_notice_that_recurs_is_told_once_and_the_summary_has_each()
    {
        var rows = Enumerable.Range(1, 40).Select(day => $"{day},0,{day},1\n{day},0,{day},3\n");
        folder.Write("in.csv", "x,y,g,z\n" + string.Concat(rows));

        string messages = folder.Succeeds($"{Nearest} --group-by g --summary out.json");

        string notice = Assert.Single(messages.Split('\n'), line => line.Contains("averaged"));
        Assert.StartsWith("Notice: For g 1, and likewise for 39 other maps: 2 samples share", notice);
        Assert.Contains("(40, 0)", Series()[39].GetProperty("notices")[0].GetString());
    }

    [Fact]
    public void Names_stay_text_and_make_safe_files_of_their_own()
    {
        WriteGroups("../up", "CON", "Co", "CO", "=1+1", "<script>$(x)</script>", "?");
        string run = $"{Nearest} --group-by g --model nugget(1) --extent 0,0,2,2 --cell-size 1";

        string messages = folder.Succeeds(
            $"{run} --output {{name}}.tif --report out.html --at at.csv --at-output out.csv"
        );

        Assert.Equal(
            ["1+1.tif", "CO.tif", "Co_2.tif", "_CON.tif", "map.tif", "script_x_script.tif", "up.tif"],
            folder.Entries.Where(name => name.EndsWith("tif")).Order(StringComparer.Ordinal)
        );
        Assert.Contains("Co_2 for 'Co'", messages);
        Assert.DoesNotContain("<script", File.ReadAllText(folder["out.html"]));
        Assert.Contains("&lt;script&gt;", File.ReadAllText(folder["out.html"]));
        Assert.Contains("\n'=1+1,1,0,1,", File.ReadAllText(folder["out.csv"]));
        Assert.InRange(FileNames.Safe(new string('é', 300)).Length, 1, 60);
    }

    [Fact]
    public void A_category_has_one_code_in_the_maps_of_all_groups()
    {
        folder.Write("in.csv", "x,y,g,soil\n0,0,p,sand\n10,0,p,silt\n0,0,q,clay\n10,0,q,sand\n");

        folder.Succeeds($"{Nearest} --field soil --group-by g --at at.csv --output out.csv");

        Assert.Equal(["p,1,0,2,sand", "p,9,0,3,silt", "q,1,0,1,clay", "q,9,0,2,sand"], Lines("out.csv")[1..]);
    }

    [Fact]
    public void Each_group_is_judged_by_its_own_independent_samples()
    {
        folder.Write("check.csv", "x,y,day,a\n1,0,9,3.5\n");

        string messages = folder.Succeeds(
            $"{Nearest} --field a --group-by day --holdout check.csv --residuals out.csv"
        );

        Assert.Equal([0.5], folder.Column("out.csv", "residual"));
        Assert.Matches("For day 10: .* has no row of this group", messages);
    }

    [Fact]
    public void Thiessen_polygons_give_the_areal_mean_of_each_group()
    {
        folder.Succeeds(
            "thiessen --input in.csv --field a --group-by day --extent 0,-1,20,1 --output out.csv --summary out.json"
        );

        AssertClose([3.75, 1.75], Series().Select(entry => entry.GetProperty("mean").GetDouble()));
        AssertClose([0.25, 0.75, 0.25, 0.75], folder.Column("out.csv", "weight"));
    }

    [Fact]
    public void A_host_is_told_where_each_date_lies_and_how_long_it_lasts()
    {
        folder.Write("in.csv", "x,y,g,a,b\n0,0,2020-03-08,1,5\n10,9,2020-03-01,2,6\n");
        string run = $"{Nearest} --fields a,b --group-by g --cell-size 5 --at at.csv --messages json";

        string[] Told(string output, params string[] members)
        {
            string finished = folder.Succeeds($"{run} --output {output} --at-output out.csv").Split('\n')[^2];
            var series = JsonElement.Parse(finished).GetProperty("outputs").EnumerateArray().ToArray();
            Assert.Equal("g", series[1].GetProperty("series").GetProperty("date_column").GetString());
            var maps = series[0].GetProperty("series").GetProperty("maps").EnumerateArray();
            return [.. maps.Select(map => string.Join('|', members.Select(name => map.GetProperty(name))))];
        }

        Assert.Equal(
            [
                "a 2020-03-01|a|2020-03-01T00:00:00|2020-03-08T00:00:00|1",
                "a 2020-03-08|a|2020-03-08T00:00:00|2020-03-15T00:00:00|2",
                "b 2020-03-01|b|2020-03-01T00:00:00|2020-03-08T00:00:00|3",
                "b 2020-03-08|b|2020-03-08T00:00:00|2020-03-15T00:00:00|4",
            ],
            Told("out.tif", "name", "subject", "start", "end", "band")
        );
        Assert.Equal(["a|1", "a|2", "b|1", "b|2"], Told("out.nc", "variable", "band"));
    }

    [Fact]
    public void The_report_shows_a_choice_of_the_maps_on_one_scale_and_the_scores_of_all()
    {
        var rows = Enumerable.Range(1, 50).Select(day => $"0,0,{day},10\n3,4,{day},{10 + day}\n");
        folder.Write("in.csv", "x,y,g,z\n" + string.Concat(rows));

        folder.Succeeds(
            "idw --power 2 --model nugget(1) --input in.csv --group-by g --validate leave-one-out --report out.html"
        );

        string page = File.ReadAllText(folder["out.html"]);
        Assert.Contains($"These are {RunPart.MostPictures} of 50", page);
        Assert.Equal(2 * RunPart.MostPictures, Regex.Count(page, "<image "));
        Assert.Equal(2, Regex.Count(page, "One scale for all"));
        string[] cells =
        [
            .. Regex.Matches(page.Split("<td>g 50</td>")[1], @">([^<]+)</td>").Select(cell => cell.Groups[1].Value),
        ];
        Assert.Equal(["2", "10", "60", "50"], cells[..4]);
    }

    [Theory]
    [InlineData("kriging --model nugget(1)", "2020-01-02", "give --time visited")]
    [InlineData("nearest", "2020-01-02", "give --group-by visited")]
    [InlineData("nearest", "2020-01-01", null)]
    public void Repeated_places_on_other_dates_point_to_the_remedy(string tool, string secondVisit, string? expected)
    {
        folder.Write("in.csv", $"x,y,z,visited\n0,0,1,2020-01-01\n0,0,2,{secondVisit}\n5,5,3,2020-01-05\n");

        string messages = folder.Succeeds($"{tool} --input in.csv --summary out.json");

        if (expected is null)
            Assert.DoesNotContain("visited", messages);
        else
            Assert.Contains(expected, messages);
    }

    [Fact]
    public void A_column_whose_values_hardly_repeat_makes_no_groups()
    {
        WriteGroups([.. Enumerable.Range(0, 20).Select(row => $"S{row % 19}")]);

        Assert.Contains("19 different values in 20 rows", folder.Refuses($"{Nearest} --group-by g --output out.tif"));
    }

    [Fact]
    public void Each_field_under_time_equals_its_own_run_and_a_change_is_drawn_around_zero()
    {
        var stations = Scatter(12, seed: 1);
        string Rows(int day)
        {
            var (first, second) = (Hills(stations, seed: day), Hills(stations, seed: day + 10));
            string Row(int i) =>
                FormattableString.Invariant($"{stations.X[i]},{stations.Y[i]},2020-01-0{day},{first[i]},{second[i]}\n");
            return string.Concat(Enumerable.Range(0, stations.Count).Select(Row));
        }
        folder.Write("in.csv", "x,y,day,a,b\n" + string.Concat(Enumerable.Range(1, 3).Select(Rows)));
        const string Kriging = "kriging --input in.csv --time day --at at.csv";

        folder.Succeeds($"{Kriging} --fields a,b --output all.csv");
        folder.Succeeds($"{Kriging} --field b --output own.csv");
        folder.Succeeds($"{Kriging} --field b --combine change --output change.csv --report out.html --folds 2");

        Assert.Equal(2 * 3, Lines("own.csv").Length - 1);
        Assert.Equal(Lines("own.csv")[1..].Select(line => $"b,{line}"), Lines("all.csv")[^6..]);
        Assert.Matches(
            @">b change</text>(?s).*?>-([\d.]+)</text>.*?>0</text>.*?>\1</text>",
            File.ReadAllText(folder["out.html"])
        );
    }

    private void WriteGroups(params string[] groups) =>
        folder.Write("in.csv", "x,y,z,g\n" + string.Concat(groups.Select(group => $"0,0,1,{group}\n")));

    private string[] Lines(string file) => File.ReadAllLines(folder[file]);

    private JsonElement[] Series() =>
        [.. JsonElement.Parse(File.ReadAllText(folder["out.json"])).GetProperty("series").EnumerateArray()];

    private string[] Names() => [.. Series().Select(entry => entry.GetProperty("name").GetString()!)];
}
