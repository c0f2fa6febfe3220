using System.Text.RegularExpressions;
using Variogrid.Interop.Tables;

namespace Variogrid.Interop.Rasters;

/// <summary>Finds the date of each band of a raster, in its metadata or somewhere in its name.</summary>
internal static partial class BandDates
{
    private const string Year = "(?<![0-9])(?<year>1[6-9][0-9]{2}|2[01][0-9]{2})";
    private const string Month = "(?<month>0[1-9]|1[0-2])";
    private const string Day = "(?<day>0[1-9]|[12][0-9]|3[01])";
    private const string Clock =
        "(?<hour>[01][0-9]|2[0-3])(?:[-:.]?(?<minute>[0-5][0-9])(?:[-:.]?(?<second>[0-5][0-9]))?)?";
    private const string Gap = "[-_./]?";
    private const string End = "(?![0-9])";

    /// <summary>One for each band, all different; null if the bands do not tell.</summary>
    /// <param name="bands">Those of a raster.</param>
    /// <param name="path">Names it in messages.</param>
    /// <param name="like">The scale of the samples' times.</param>
    public static double[]? Of(IReadOnlyList<RasterBand> bands, string path, Timescale like)
    {
        Func<RasterBand, string?>[] ways = like.IsCalendar
            ?
            [
                band => band.Time is { } time ? IsoDates.Text(time) : null,
                band => DateText.Parse(band.Name) is { } date && date.In(date.Evidence).Exists ? band.Name : null,
                band => Found(band, DayAndTime(), "${year}${month}${day}T${hour}${minute}${second}"),
                band => Found(band, DayOfMonth(), "${year}-${month}-${day}"),
                band => Found(band, YearLast(), "$0"),
                band => Found(band, DayOfYear(), "${year}${day}"),
                band => Found(band, MonthOfYear(), "${year}-${month}"),
                band => Found(band, YearAlone(), "${year}"),
            ]
            : [band => Found(band, LastNumber(), "${number}")];

        foreach (var way in ways)
        {
            string[] texts = [.. bands.Select(way).OfType<string>().Distinct()];
            if (
                texts.Length == bands.Count
                && Read(texts, path, like) is var days
                && days.Distinct().Count() == days.Length
            )
                return days;
        }
        return null;
    }

    private static string? Found(RasterBand band, Regex pattern, string form) =>
        pattern.Match(band.Name) is { Success: true } match ? match.Result(form) : null;

    private static double[] Read(string[] texts, string path, Timescale like)
    {
        var column = new ValueColumn("the date", () => [.. texts]);
        var table = new AttributeTable(path, texts.Length, [column]) { DescribeRow = band => $"band {band + 1}" };
        return new DateReader(table, column, new ReadOptions(), new Job()) { Like = like }
            .Read()
            .Days;
    }

    // 20200304T0600 and 2020-03-04 06:00. Two digits after a space or a dash could be anything, such as a depth.
    [GeneratedRegex($"{Year}{Gap}{Month}{Gap}{Day}(?:T|[ _](?=[0-9]{{2}}[:.]?[0-9]{{2}})|){Clock}{End}")]
    private static partial Regex DayAndTime();

    // Earth Engine's 2020_03_04_NDVI and 20200304_rain, and R's X2020.03.04.
    [GeneratedRegex($"{Year}{Gap}{Month}{Gap}{Day}{End}")]
    private static partial Regex DayOfMonth();

    [GeneratedRegex($"(?<![0-9])[0-9]{{1,2}}[-_./ ](?:[0-9]{{1,2}}|[A-Za-z]{{3}})[-_./ ]{Year}{End}")]
    private static partial Regex YearLast();

    // MODIS's A2020064 and doy2020064.
    [GeneratedRegex($"{Year}_?(?<day>(?!000)[0-2][0-9]{{2}}|3[0-5][0-9]|36[0-6]){End}")]
    private static partial Regex DayOfYear();

    [GeneratedRegex($"{Year}{Gap}{Month}{End}")]
    private static partial Regex MonthOfYear();

    [GeneratedRegex($"{Year}{End}")]
    private static partial Regex YearAlone();

    [GeneratedRegex(@"(?<number>(?:(?<!\w)-)?[0-9]+(?:\.[0-9]+)?)\s*$")]
    private static partial Regex LastNumber();
}
