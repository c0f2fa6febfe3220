using System.Globalization;
using System.Text.RegularExpressions;

namespace Variogrid.Interop.Tables;

/// <summary>Takes one cell's text apart as a date, with any time of day and zone.</summary>
internal static partial class DateText
{
    // A year of two digits below this is of the 2000s. Records reach further back than forecasts reach ahead.
    private const int CenturyPivot = 50;

    // Room for a weekday, a date in words, a time and a zone's name.
    private const int LongestDate = 80;

    private const string Half = @"\s*(?<half>[ap])\.?\s?m\b\.?";
    private const string Fraction = "(?:[.,][0-9]+)?";

    // 6:30, 6:30:15.5 pm, 6h30 and 6 pm.
    private const string UsualClock =
        $"(?<![0-9])(?<hour>[0-9]{{1,2}})"
        + $"(?:[:h](?<minute>[0-9]{{2}})(?::(?<second>[0-9]{{2}}{Fraction}))?(?:{Half})?|{Half})";

    // 20200304T0630, 2020-03-04T06 and 4.3.2020 06.30, which only their place after a date marks as times.
    private const string BareClock =
        @"(?<=[0-9]T|[0-9]{8}[ _]|[-./][0-9]{1,2}[-./][0-9]{2,4}\s)"
        + $@"(?<hour>[0-9]{{2}}|[0-9](?=\.))(?:\.?(?<minute>[0-9]{{2}})(?:\.?(?<second>[0-9]{{2}}{Fraction}))?)?"
        + "(?![0-9:h])";

    private const string Zone =
        @"(?:\s*(?<zone>Z|UTC?|GMT|MES?Z|[CEW]ES?T|[BCEMP][SD]T)\b)?"
        + @"(?:\s*(?<sign>[-+])(?<zoneHours>[01]?[0-9])(?::?(?<zoneMinutes>[0-5][0-9]))?(?![0-9]))?"
        + @"(?:\s*[(\[].*[)\]])?";

    // What programs write, which the runtime reads several times sooner than the patterns do.
    private static readonly string[] UsualFormats = ["s", "yyyy-MM-dd HH:mm:ss"];

    /// <summary>
    /// Null if the text is not shaped like a date. A bare number is left to <see cref="DateNumbers"/>.
    /// </summary>
    public static WrittenDate? Parse(string text)
    {
        if (text.Length > LongestDate)
            return null;

        if (DateTime.TryParseExact(text, UsualFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time))
            return WrittenDate.Of(time);

        var clock = Clock().Match(text);
        if (!clock.Success)
            return ParseDay(text);

        string rest = $"{text[..clock.Index]} {text[(clock.Index + clock.Length)..]}";
        if (ParseDay(rest) is not { Unit: DateUnit.Day } day)
            return null;
        return day with { Seconds = SecondsOf(clock.Groups), ZoneMinutes = ZoneOf(clock.Groups) };
    }

    private static WrittenDate? ParseDay(string text)
    {
        var numbers = new List<Digits>();
        var words = new List<string>();
        foreach (var token in Token().EnumerateMatches(text))
        {
            var part = text.AsSpan(token.Index, token.Length);
            if (char.IsAsciiDigit(part[0]))
                numbers.Add(new Digits(int.Parse(part, CultureInfo.InvariantCulture), part.Length));
            else if (DateWords.Plain(part.ToString()) is var word && !DateWords.IsFiller(word))
                words.Add(word);
        }

        // "mar" is March by itself, and Tuesday before another month.
        if (words is [var first, ..] && DateWords.IsWeekday(first) && (words.Count > 1 || numbers.Count == 3))
            words.RemoveAt(0);

        return words switch
        {
            [] => OfNumbers(numbers),
            ["q"] => OfQuarter(numbers),
            [var word] when DateWords.Month(word) is int month => OfNamedMonth(month, numbers, text),
            _ => null,
        };
    }

    private static WrittenDate? OfNumbers(List<Digits> numbers) =>
        numbers switch
        {
            [{ Count: 4 } year, { Count: <= 2 } month, { Count: <= 2 } day] => Date(year, month.Value, day.Value),
            [{ Count: <= 2 } day, { Count: <= 2 } month, { Count: 2 or 4 } year] => Date(
                year,
                month.Value,
                day.Value
            ) with
            {
                MaySwap = true,
            },
            [{ Count: 4 } year, { Count: <= 2 } month] => Month(year, month.Value),
            [{ Count: <= 2 } month, { Count: 4 } year] => Month(year, month.Value),
            [{ Count: 8, Value: var all }] => new(all / 10000, all / 100 % 100, all % 100, DateUnit.Day),
            _ => null,
        };

    private static WrittenDate? OfNamedMonth(int month, List<Digits> numbers, string text) =>
        numbers switch
        {
            [{ Count: 4 } year, { Count: <= 2 } day] => Date(year, month, day.Value),
            [{ Count: <= 2 } day, { Count: 2 or 4 } year] => Date(year, month, day.Value),
            [{ Count: 4 } year] => Month(year, month),

            // Mar-20 is how Excel shows a month, whereas 20-Mar and Mar 20 are days without a year.
            [{ Count: 2 } year] when text is [.., '-' or '\'', _, _] => Month(year, month),
            _ => null,
        };

    private static WrittenDate? OfQuarter(List<Digits> numbers) =>
        numbers switch
        {
            [{ Count: 4 } year, { Count: 1 } quarter] => Month(year, 3 * quarter.Value - 2),
            [{ Count: 1 } quarter, { Count: 4 } year] => Month(year, 3 * quarter.Value - 2),
            _ => null,
        };

    private static WrittenDate Month(Digits year, int month) =>
        Date(year, month, day: 1) with
        {
            Unit = DateUnit.Month,
        };

    private static WrittenDate Date(Digits year, int month, int day)
    {
        if (year.Count > 2)
            return new(year.Value, month, day, DateUnit.Day);

        int century = year.Value < CenturyPivot ? 2000 : 1900;
        return new(century + year.Value, month, day, DateUnit.Day) { HasShortYear = true };
    }

    private static double SecondsOf(GroupCollection clock)
    {
        double hour = NumberOrZero(clock["hour"]);
        double minute = NumberOrZero(clock["minute"]);
        double second = NumberOrZero(clock["second"]);
        if (clock["half"].Success && hour <= 12)
            hour = hour % 12 + (clock["half"].ValueSpan is "p" or "P" ? 12 : 0);

        // Loggers end a day at 24:00, and a leap second is the 61st.
        double seconds = (hour * 60 + minute) * 60 + second;
        return minute < 60 && second < 61 && seconds <= Timescale.SecondsPerDay ? seconds : double.NaN;
    }

    private static int? ZoneOf(GroupCollection clock)
    {
        if (!clock["sign"].Success)
            return 60 * DateWords.Zone(clock["zone"].Value);

        int minutes = (int)(60 * NumberOrZero(clock["zoneHours"]) + NumberOrZero(clock["zoneMinutes"]));
        return clock["sign"].ValueSpan is "-" ? -minutes : minutes;
    }

    private static double NumberOrZero(Group part) =>
        part.Success ? double.Parse(part.Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex($"(?:{UsualClock}|{BareClock}){Zone}", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Clock();

    // Nine digits always fit an int. A longer run falls into pieces, which make no date.
    [GeneratedRegex(@"[0-9]{1,9}|\p{L}+")]
    private static partial Regex Token();

    private readonly record struct Digits(int Value, int Count);
}
