using Variogrid.Algorithms.Numerics;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Tools.Reporting;

/// <summary>A report's variograms, each drawn against its samples.</summary>
internal static class VariogramSection
{
    // Strata or thresholds can bring dozens, and each costs a count of pairs and a screen of the page.
    private const int MostVariograms = 6;

    // Fewer have three pairs at most, which show no shape.
    private const int FewestSamples = 4;

    // Samples seldom fix a sill or a range to better than a tenth. The appendix has the model in full.
    private const int Digits = 2;

    private static readonly double[] CompassAzimuths = [0, 45, 90, 135];

    public static void Add(HtmlPage page, IEnumerable<VariogramExhibit> exhibits, Units units, Job job)
    {
        foreach (var exhibit in exhibits.Take(MostVariograms))
        {
            if (exhibit.Samples.Count >= FewestSamples)
                AddOne(page, exhibit, units, job);
        }
    }

    /// <summary>The models as the tools take them.</summary>
    public static void AddTexts(HtmlPage page, IEnumerable<VariogramExhibit> exhibits)
    {
        foreach (var exhibit in exhibits.Take(MostVariograms))
            page.Subheading(HeadingOf(exhibit)).Code(exhibit.Model.ToString());
    }

    private static string HeadingOf(VariogramExhibit exhibit) =>
        exhibit.Title.Length > 0 ? $"Variogram ({exhibit.Title})" : "Variogram";

    private static void AddOne(HtmlPage page, VariogramExhibit exhibit, Units units, Job job)
    {
        var lags = exhibit.Lags(azimuths: [], job);
        if (lags.Count == 0)
            return;

        string subject = exhibit.Drift?.Count > 1 ? "residuals from the trend" : "values";
        string caption =
            $"How {subject} differ with distance; larger dots have more pairs. "
            + "A likelihood fit follows the samples themselves, and so mostly the short lags.";
        List<(string Svg, string Caption)> figures = [];
        foreach (Lag[] panel in VariogramChart.Panels(lags))
            figures.Add((Svg(exhibit, panel, units), figures.Count == 0 ? caption : "The same upward and downward."));

        Lag[] byDirection = [.. exhibit.Lags(CompassAzimuths, job).Where(lag => !lag.IsVertical)];
        string which = exhibit.Samples.Space.IsVolume ? "The level pairs" : "The same";
        if (byDirection.Length > 0)
            figures.Add((Svg(exhibit, byDirection, units), $"{which} by direction, clockwise from north."));

        page.Heading(HeadingOf(exhibit));
        page.Figures(figures);
        page.Paragraph(
            $"The model is {string.Join(", plus ", exhibit.Model.Structures.Select(part => InWords(part, units)))}."
        );
    }

    private static string InWords(Structure structure, Units units)
    {
        string sill = Rounding.Significant(structure.Sill, Digits);
        if (structure.Shape == Shape.Nugget)
            return $"a nugget of {sill}";

        string shape = structure.Shape switch
        {
            Shape.Exponential => "an exponential",
            Shape.Gaussian => "a Gaussian",
            Shape.Matern => $"a Matérn (smoothness {Rounding.Significant(structure.Smoothness, Digits)})",
            Shape.Power => $"a power (exponent {Rounding.Significant(structure.Exponent, Digits)})",
            var other => $"a {Declare.Spelling(other)}",
        };
        string size = structure.HasRange
            ? $"a sill of {sill} and a range of {units.Distance(Rounding.Significant(structure.Range, Digits))}"
            : $"a factor of {sill}";
        return $"{shape} part with {size}{DirectionInWords(structure)}";
    }

    private static string DirectionInWords(Structure structure)
    {
        if (structure.Anisotropy is not { } axes)
            return "";

        string dip = axes.Dip == 0 ? "" : $" and dipping {Rounding.Significant(axes.Dip, Digits)}°";
        string level = axes is { IsSolid: true, Ratio: 1, Dip: 0 }
            ? " on the level"
            : $" along {axes.Azimuth:0}°{dip}, reaching {Rounding.Percent(axes.Ratio)} as far across";
        if (!axes.IsSolid)
            return level;

        string way = axes.Dip == 0 ? "vertically" : "through the layers";
        return structure.HasRange
            ? $"{level}, and {Rounding.Significant(axes.Vertical * structure.Range, Digits)} in units of height {way}"
            : $"{level}, and {Rounding.Significant(axes.Vertical, Digits)} times as far {way}";
    }

    private static string Svg(VariogramExhibit exhibit, IReadOnlyList<Lag> lags, Units units)
    {
        var chart = VariogramChart.Of(lags, [.. exhibit.Model.Structures], units.OfDistances);
        return chart.ToSvg(ReportCharts.Width, ReportCharts.Height);
    }
}
