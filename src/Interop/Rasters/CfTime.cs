using System.Text.RegularExpressions;
using Variogrid.Interop.Tables;

namespace Variogrid.Interop.Rasters;

/// <summary>Reads a time in the terms of the CF conventions, such as 12 in "hours since 1900-01-01".</summary>
internal static partial class CfTime
{
    // Some 3,000 years: further than any record, and it keeps the sum on the calendar.
    private const double MostDays = 1e6;

    /// <summary>Null for units that are not of time, and for a calendar of a climate model.</summary>
    public static DateTime? Of(double? count, string? units, string? calendar)
    {
        bool isOurs = calendar?.ToLowerInvariant() is null or "standard" or "gregorian" or "proleptic_gregorian";
        if (count is not double steps || !isOurs || Units().Match(units ?? "") is not { Success: true } match)
            return null;
        if (DateText.Parse(match.Groups["origin"].Value) is not { Exists: true } origin)
            return null;

        string unit = match.Groups["unit"].Value.ToLowerInvariant();
        double days = unit switch
        {
            "month" => steps * 31,
            "day" => steps,
            "hour" => steps / 24,
            "minute" => steps / (24 * 60),
            _ => steps / Timescale.SecondsPerDay,
        };
        var start = origin.Local.AddMinutes(-(origin.ZoneMinutes ?? 0));
        if (!(days < MostDays && days > (DateTime.MinValue - start).TotalDays))
            return null;
        return unit == "month" ? start.AddMonths((int)Math.Floor(steps)) : start.AddDays(days);
    }

    // The time of the origin is often written 0:0:0, which says nothing.
    [GeneratedRegex(
        @"^\s*(?<unit>month|day|hour|minute|second)s?\s+since\s+(?<origin>.+?)(\s+0+:0+(:0+(\.0*)?)?)?\s*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Units();
}
