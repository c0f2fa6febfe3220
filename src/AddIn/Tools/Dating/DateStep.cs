using System.Globalization;
using Variogrid.Algorithms.Data;
using Variogrid.Interop.Tables;

namespace Variogrid.Tools.Dating;

/// <summary>The time from one date of a range to the next.</summary>
/// <param name="Days">
/// Its length, which for months is their mean. For times that are plain numbers, in their units.
/// </param>
/// <param name="Months">Above 0 where it goes by the calendar.</param>
internal sealed record DateStep(double Days, int Months = 0)
{
    private const double DaysPerMonth = 365.25 / 12;

    // February is 8% shorter than the mean month. Four weeks are too, and are told apart by their weekday.
    private const double MonthTolerance = 0.1;

    // Keeps 0.1 + 0.2 at 0.3, as a table would state it.
    private const int DigitsOfPlainTimes = 12;

    /// <summary>Null for a unit that is not known, and for a part of a month or of a second.</summary>
    public static DateStep? Of(double count, string unit)
    {
        double months = unit.ToLower(CultureInfo.InvariantCulture) switch
        {
            "m" or "mo" or "month" or "months" => count,
            "y" or "yr" or "year" or "years" => 12 * count,
            _ => 0,
        };
        if (months > 0)
            return double.IsInteger(months) ? OfMonths((int)months) : null;

        double seconds = unit.ToLower(CultureInfo.InvariantCulture) switch
        {
            "s" or "sec" or "second" or "seconds" => 1,
            "min" or "minute" or "minutes" => 60,
            "h" or "hour" or "hours" => 3600,
            "d" or "day" or "days" => Timescale.SecondsPerDay,
            "w" or "week" or "weeks" => 7 * Timescale.SecondsPerDay,
            _ => 0,
        };
        return count * seconds >= 1 ? new DateStep(count * seconds / Timescale.SecondsPerDay) : null;
    }

    /// <summary>
    /// How often a station is usually read. The dates alone would not tell, where a round of visits takes days.
    /// </summary>
    /// <param name="places">Those of the rows.</param>
    /// <param name="days">Their times; NaN where missing.</param>
    /// <param name="scale">What those are.</param>
    public static DateStep Usual(Sites places, double[] days, Timescale scale)
    {
        int[] dated = [.. Enumerable.Range(0, days.Length).Where(row => !double.IsNaN(days[row]))];
        var records = dated.GroupBy(row => (places.X[row], places.Y[row]), row => days[row]);
        double[] gaps = [.. records.SelectMany(Gaps)];
        if (gaps.Length == 0)
            gaps = [.. Gaps(dated.Select(row => days[row]))];
        if (gaps.Length == 0)
            return scale.Unit switch
            {
                DateUnit.Year => OfMonths(12),
                DateUnit.Month => OfMonths(1),
                _ => new DateStep(1),
            };

        // The lower median is a gap that really occurs.
        double gap = gaps.Order().ElementAt((gaps.Length - 1) / 2);
        if (!scale.IsCalendar)
            return new DateStep(Wording.Rounded(gap, DigitsOfPlainTimes));

        int months = (int)Math.Round(gap / DaysPerMonth);
        bool isNearMonths = months > 0 && Math.Abs(gap / DaysPerMonth - months) <= MonthTolerance * months;
        bool isInWeeks =
            2 * gaps.Count(each => each == gap) > gaps.Length && gap % 7 == 0 && scale.Unit >= DateUnit.Day;
        if (isNearMonths && !isInWeeks)
            return OfMonths(months);

        // Daily readings are seldom taken at the very same minute.
        return new DateStep(gap > 0.9 ? Math.Round(gap) : gap);
    }

    /// <summary>The time so many steps later, or earlier. A month without the day gives its last.</summary>
    public double From(double start, int steps, Timescale scale)
    {
        if (!scale.IsCalendar)
            return Wording.Rounded(start + steps * Days, DigitsOfPlainTimes);
        if (Months > 0)
            return Timescale.DaysOf(Timescale.DateOf(start).AddMonths(steps * Months));
        return Math.Round((start + steps * Days) * Timescale.SecondsPerDay) / Timescale.SecondsPerDay;
    }

    private static DateStep OfMonths(int count) => new(count * DaysPerMonth, count);

    private static IEnumerable<double> Gaps(IEnumerable<double> days)
    {
        double[] rising = [.. days.Distinct().Order()];
        return rising.Zip(rising.Skip(1), (earlier, later) => later - earlier);
    }
}
