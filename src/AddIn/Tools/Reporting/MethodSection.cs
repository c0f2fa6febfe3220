using System.Text.RegularExpressions;
using Variogrid.Algorithms.Dates;
using Variogrid.Tools.Options;

namespace Variogrid.Tools.Reporting;

/// <summary>A report's account of the method, for a reader who is no geostatistician.</summary>
internal sealed partial class MethodSection(ToolRun run, ReadersWords words, Units units)
{
    private const string Kriging =
        "Kriging estimates each place as a weighted average of the samples. The weights follow from a variogram, "
        + "which says how quickly values come to differ with distance, and they make the expected error least.";

    private readonly FitFacts fit = new(run);

    public void Add(HtmlPage page)
    {
        string?[] sentences =
        [
            Principle(),
            Dates(),
            Barriers(),
            Trend(),
            Covariates(),
            Transform(),
            NonDetects(),
            Bounds(),
            Search(),
            Separately(),
        ];
        page.Heading("Method");
        page.Paragraph(string.Join(' ', sentences.OfType<string>()));
        if (run.Findings.Maps.Any(map => map.Kind == MapKind.Error))
            page.Paragraph(
                "The standard error says how far a map may be from the truth at each place. "
                    + "About 19 times in 20, the truth should lie within two standard errors."
            );
    }

    private string Principle() =>
        (fit.FittedBy ?? run.Tool.Name) switch
        {
            "interpolate" when run.Findings.TimeColumn is not null => Kriging,
            "interpolate" => "Several models were fitted to the samples, with and without a trend or a transform. "
                + "The map is the average of those that best predicted samples which were hidden from them. "
                + Kriging,
            "kriging" => Kriging,
            "bayesian-kriging" => $"{Kriging} The samples leave the variogram in doubt, "
                + "so the map and its errors are averaged over all the variograms that they allow.",
            "cokriging" => $"{Kriging} Other variables that vary with this one were weighed in too (cokriging).",
            "regression-kriging" => $"A regression explains what it can, and the rest is kriged. {Kriging}",
            "factorial-kriging" => $"{Kriging} Here it also parts the variation at short distances from that at long.",
            "indicator-kriging" => "Each sample was coded by its category, or by whether it exceeds each threshold, "
                + $"and the codes were kriged into probabilities. {Kriging}",
            "disjunctive-kriging" => $"The values were split into independent terms, and each was kriged. {Kriging}",
            "simulate" => "Many equally likely maps were drawn at random, each as variable as the ground itself and "
                + "true to any samples. A probability is the share of these maps in which something happens.",
            "compare" => "Each method was fitted to part of the samples and asked to predict the rest. "
                + "The methods are ranked by the size of their errors.",
            "variogram" => "Pairs of samples were grouped by their distance apart, and a curve was fitted to how much "
                + "they differ. That curve, the variogram, says how far a sample speaks for its surroundings.",
            "idw" => "Each place is an average of the samples around it, in which the nearer count for more.",
            "nearest" => "Each place takes the value of the nearest sample.",
            "natural-neighbour" =>
                "Each place is a blend of the samples that surround it, by the areas nearest to each.",
            "moving-average" => "Each place takes the mean or the median of the samples around it.",
            "tin" => "The samples were joined into triangles, and each place is interpolated within its triangle.",
            "spline" => "The map is the smoothest sheet that bends through, or near, the samples.",
            "regression" => "One equation was fitted to all the samples. The map shows that, and no local detail.",
            "local-regression" => "Around each place, a simple surface was fitted to the nearest samples.",
            "thiessen" => "Each sample stands for the area that is nearer to it than to any other.",
            "plan-samples" => "New samples were placed one at a time, each where it lowers the map's error the most.",
            _ => $"The tool {char.ToLowerInvariant(run.Tool.Help[0][0])}{words.Of(run.Tool.Help[0][1..])}",
        };

    private string? Dates() =>
        run.Findings.TimeColumn is null
            ? null
            : "One model was fitted to all the dates. Each date's map follows its own samples, and also draws on what "
                + "the stations showed on other dates: how each usually differs from the rest, and how it did lately.";

    private string? Barriers() =>
        fit.AnySamples?.Space.Walls is { } walls
            ? $"The ground is divided by {Wording.Count(walls.Lines.Count, "barrier")}, such as a shore or a fault. "
                + "A sample's influence may go around the end of a barrier but never through it, "
                + "so values can differ sharply from one side to the other."
            : null;

    private string? Trend() =>
        run.Get(TrendParameters.Degree) switch
        {
            _ when !run.Has(TrendParameters.Degree) => null,
            null or 0 => null,
            1 => "A regional trend was allowed for, as a sloping plane.",
            int degree => $"A regional trend was allowed for, as a curved surface of degree {degree}.",
        };

    private string? Covariates()
    {
        var covariates = fit.AnySamples?.Sites.Covariates ?? [];
        string[] names = [.. covariates.Select(covariate => covariate.Name).Except([Days.Name])];
        return names.Length == 0 ? null : $"Besides position, the fit could draw on: {Wording.List(names)}.";
    }

    private string? Transform() =>
        fit.Transform switch
        {
            null => null,
            "log" => "The values were modelled as logarithms, and the results turned back into the original unit.",
            "normal-score" => "The values were modelled by their ranks, as normal scores, and the results turned back.",
            _ => "The values were raised to a power that evens out their skew, and the results turned back.",
        };

    private string? NonDetects() =>
        fit.AnySamples?.BelowLimit is null
            ? null
            : "A non-detect counts only as lying somewhere below its detection limit; no number was put in its place.";

    private string? Bounds()
    {
        string? Text(double? bound) => bound is double value ? units.Value(Wording.Exact(value)) : null;
        return (Text(run.Get(WrapperParameters.Minimum)), Text(run.Get(WrapperParameters.Maximum))) switch
        {
            (null, null) => null,
            (var least, null) => $"No estimate was allowed below {least}.",
            (null, var most) => $"No estimate was allowed above {most}.",
            var (least, most) => $"Estimates were kept between {least} and {most}.",
        };
    }

    private string? Search() =>
        fit.Neighbourhood switch
        {
            null => null,
            "overlapping patches" => "The samples are so many that the area was mapped in overlapping patches.",
            var search => $"Each estimate draws on {NearestCount().Replace(search, "the $0 samples")}.",
        };

    private string? Separately()
    {
        if (run.Subjects is [] or [{ IsAlone: true }])
            return null;

        string?[] kinds = [fit.Fields is null ? null : "field", run.Facts.GetValueOrDefault("group_by") as string];
        return $"This was done anew for each {string.Join(" and ", kinds.OfType<string>())}, from its own samples.";
    }

    [GeneratedRegex(@"^nearest \d+")]
    private static partial Regex NearestCount();
}
