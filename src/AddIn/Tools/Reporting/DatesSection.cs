using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Regions;
using Variogrid.Algorithms.Variography;
using Variogrid.Interop.Tables;

namespace Variogrid.Tools.Reporting;

/// <summary>A report's account of the model across dates: the summary's <c>across_dates</c>, in plain words.</summary>
/// <remarks>It gives shares and ratios, since the model may be of roots or logarithms, which have no unit.</remarks>
internal static class DatesSection
{
    // Two places at random in a square lie about this share of its side apart.
    private const double TypicalDistanceShare = 0.5;

    // Dates that differ by less than this factor are alike as far as a few stations can tell.
    private const double LeastContrast = 1.5;

    public static void Add(HtmlPage page, ToolRun run)
    {
        // Samples are kept for the subjects that are pictured.
        RunPart[] subjects = Array.FindAll(run.Subjects, subject =>
            subject is { Failure: null, Findings.Samples: not null } && subject.Facts.ContainsKey("across_dates")
        );
        if (subjects.Length == 0)
            return;

        page.Heading("How the values change with time");
        foreach (var subject in subjects)
        {
            string text = string.Join(' ', Sentences((Facts)subject.Facts["across_dates"], subject.Findings));
            page.Paragraph(subject.IsAlone ? text : $"For {subject.Name.Caption}: {text}");
        }
    }

    private static IEnumerable<string> Sentences(Facts facts, Findings findings)
    {
        int dates = (int)facts["dates"];
        yield return $"The record has {Wording.Count(dates, "date")}.";
        if (dates < 2)
            yield break;

        double distance = TypicalDistance(findings.Samples!);
        Departure[] departures =
        [
            .. ((Facts[])facts["departures"]).Select(part => new Departure(
                VarianceOf(part["model"], distance),
                Memory: (double)part["memory_days"]
            )),
        ];
        double level = Math.Pow((double)facts["level_standard_deviation"], 2);
        double lasting = VarianceOf(facts["lasting_model"], distance);
        double passing = departures.Sum(part => part.Variance);
        double total = level + lasting + passing;
        if (findings.Samples!.Values.Distinct().Count() == 1 || !(passing > 0))
            yield break;

        yield return $"By the model, {Share(level / total)} of the variation is the whole area rising and falling "
            + $"together, {Share(lasting / total)} is lasting differences between places, "
            + $"and {Share(passing / total)} is local departures that come and go.";
        yield return OnMemory(departures, findings.Timescale!);

        double contrast = (double)facts["greatest_spread"] / (double)facts["least_spread"];
        if (contrast >= LeastContrast)
            yield return $"Departures are about {Rough(contrast)} times as large on the most uneven date as on the "
                + "calmest, and each date's standard errors allow for that.";
        if (facts["covariates"] is IEnumerable<string> covariates && covariates.Any())
            yield return $"The maps also follow {Wording.List(covariates)}.";
    }

    private static string OnMemory(Departure[] departures, Timescale scale)
    {
        Departure[] remembered = Array.FindAll(departures, part => part is { Memory: > 0, Variance: > 0 });
        if (remembered.Length == 0)
            return "The departures are new on each date.";

        double fresh = 1 - remembered.Sum(part => part.Variance) / departures.Sum(part => part.Variance);
        double halfLife = Math.Log(2) * remembered.MaxBy(part => part.Variance)!.Memory;
        return $"Of those departures, {Share(fresh)} is new with each reading. "
            + $"The largest part of the rest fades by half in about {Duration(halfLife, scale)}.";
    }

    private static string Duration(double days, Timescale scale) =>
        days switch
        {
            _ when !scale.IsCalendar => $"{Rough(days)} units of time",
            < 2.0 / 24 => $"{Rough(days * 24 * 60)} minutes",
            < 2 => $"{Rough(days * 24)} hours",
            < 2 * 365 => $"{Rough(days)} days",
            _ => $"{Rough(days / 365.25)} years",
        };

    private static string Rough(double value) => Wording.Exact(Wording.Rounded(value, significantDigits: 2));

    private static string Share(double share) => share < 0.01 ? "under 1%" : Rounding.Share(share);

    private static double TypicalDistance(Samples samples)
    {
        var box = samples.Space.BoxAround(samples.Sites);
        return TypicalDistanceShare * Ground.LongerSide(box, samples.Space.Globe);
    }

    // A sill would overstate a structure whose range is far beyond the network.
    private static double VarianceOf(object model, double distance)
    {
        var variogram = Variogram.Parse((string)model);
        return (variogram.Semivariance(distance, azimuth: 0) + variogram.Semivariance(distance, azimuth: 90)) / 2;
    }

    private sealed record Departure(double Variance, double Memory);
}
