using System.Text;
using Variogrid.Algorithms.Kriging;
using Variogrid.Tools.Catalogue;
using Variogrid.Tools.Interpolating;
using Variogrid.Tools.Running;

namespace Variogrid.Tests.Tools;

/// <summary>Each field and each group of a run gets what a run of its own would give it.</summary>
public sealed class SeparateRunTests : IDisposable
{
    private const int RowsPerGroup = 30;
    private const string Model = "--model 'nugget(0.2) + spherical(4, 60)'";
    private const string Header = "x,y,g,a,b,h";

    // The first two groups lie at the same places, and so can share a plan wherever their models are equal.
    private static readonly (string Name, int PlaceSeed)[] Groups = [("p", 1), ("q", 1), ("r", 2)];

    private static readonly string[] Commands =
    [
        "interpolate",
        "kriging",
        $"kriging {Model}",
        $"kriging {Model} --neighbours 8 --covariate h",
        $"kriging {Model} --transform normal-score",
        "regression-kriging --covariate h",
        $"regression-kriging --covariate h --type b {Model}",
        "cokriging --secondary-fields h",
        "factorial-kriging",
        "indicator-kriging --type cokriging --model 'nugget(0.05) + spherical(0.2, 60)'",
        "disjunctive-kriging",
        "bayesian-kriging",
        "idw --power 2 --blank-beyond 12",
        "tin --cubic",
        "natural-neighbour --blank-outside-hull --margin 5%",
        "spline",
        "nearest",
        "moving-average",
        "regression --covariate h",
        "local-regression",
    ];

    private readonly Folder folder = new();

    public SeparateRunTests()
    {
        var all = new StringBuilder(Header + "\n");
        foreach (var (index, (name, placeSeed)) in Groups.Index())
        {
            var sites = Scatter(RowsPerGroup, placeSeed);
            string rows = Rows(sites, name, Hills(sites, seed: index + 1), Hills(sites, seed: index + 11));
            folder.Write($"{name}.csv", $"{Header}\n{rows}");
            all.Append(rows);
        }
        folder.Write("all.csv", all.ToString());

        var targets = Scatter(12, seed: 9);
        var lines = targets.X.Zip(targets.Y, (x, y) => FormattableString.Invariant($"{x},{y},{Height(x, y)}\n"));
        folder.Write("at.csv", "x,y,h\n" + string.Concat(lines));
    }

    public static TheoryData<string> AllCommands => [.. Commands];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_interpolating_tool_is_tried()
    {
        var tools = ToolCatalogue.All.OfType<InterpolationTool>().Select(tool => tool.Name);

        Assert.Equal(tools.Order(), Commands.Select(command => command.Split(' ')[0]).Distinct().Order());
    }

    [Theory]
    [MemberData(nameof(AllCommands))]
    public void Each_group_equals_its_own_run(string command)
    {
        string run = $"{command} --field a --at at.csv";

        folder.Succeeds($"{run} --input all.csv --group-by g --output out_{{name}}.csv");

        foreach (var (name, _) in Groups)
        {
            folder.Succeeds($"{run} --input {name}.csv --output own.csv");
            Assert.Equal(File.ReadAllLines(folder["own.csv"]), File.ReadAllLines(folder[$"out_{name}.csv"]));
        }
    }

    [Fact]
    public void Each_field_of_each_group_has_the_raster_the_residuals_and_the_saved_fit_of_its_own_run()
    {
        string run = $"kriging {Model} --extent 0,0,100,100 --cell-size 0.37";
        string[] outputs = ["variance {0}.asc", "residuals {0}.csv", "save {0}.json", "contours {0}.geojson"];
        string Outputs(string stem) => string.Concat(outputs.Select(each => " --" + each.Replace("{0}", stem)));

        folder.Succeeds($"{run} --input all.csv --field a --field b --group-by g {Outputs("out_{name}")}");
        folder.Succeeds($"{run} --input q.csv --field b {Outputs("own")}");

        foreach (string extension in (string[])["asc", "csv", "json", "geojson"])
            Assert.Equal(
                File.ReadAllText(folder[$"own.{extension}"]),
                File.ReadAllText(folder[$"out_b_q.{extension}"])
            );
    }

    [Fact]
    public void The_files_do_not_depend_on_the_threads()
    {
        string run = "kriging --input all.csv --fields a,b --group-by g --cell-size 5 --quantiles 0.1,0.9";

        folder.Succeeds($"{run} --quantile-output one.tif --residuals one.csv --threads 1");
        folder.Succeeds($"{run} --quantile-output many.tif --residuals many.csv --threads 5");

        Assert.Equal(File.ReadAllBytes(folder["one.tif"]), File.ReadAllBytes(folder["many.tif"]));
        Assert.Equal(File.ReadAllBytes(folder["one.csv"]), File.ReadAllBytes(folder["many.csv"]));
    }

    [Fact]
    public void A_plan_is_shared_only_where_both_the_places_and_the_model_are_equal()
    {
        var plans = new SharedPlans();
        object PlanOf(int placeSeed, int valueSeed, Method method)
        {
            var sites = Scatter(RowsPerGroup, placeSeed);
            var samples = SamplesOf(sites, Hills(sites, valueSeed));
            return plans.For(method.Choose(samples, new Job()), samples.Places, new Job());
        }

        var given = Kriging("nugget(0.2) + spherical(4, 60)");
        object first = PlanOf(placeSeed: 1, valueSeed: 1, given);

        Assert.Same(first, PlanOf(placeSeed: 1, valueSeed: 2, given));
        Assert.NotSame(first, PlanOf(placeSeed: 2, valueSeed: 1, given));
        Assert.NotSame(first, PlanOf(placeSeed: 1, valueSeed: 1, Kriging("nugget(0.2) + spherical(4, 61)")));
        Assert.NotSame(PlanOf(1, valueSeed: 1, new KrigingMethod()), PlanOf(1, valueSeed: 2, new KrigingMethod()));
    }

    private static double Height(double x, double y) => Math.Sin(x / 20) + Math.Cos(y / 30);

    private static string Rows(Sites sites, string group, double[] first, double[] second)
    {
        string Row(int i) =>
            FormattableString.Invariant(
                $"{sites.X[i]},{sites.Y[i]},{group},{first[i]},{second[i]},{Height(sites.X[i], sites.Y[i])}\n"
            );
        return string.Concat(Enumerable.Range(0, sites.Count).Select(Row));
    }
}
