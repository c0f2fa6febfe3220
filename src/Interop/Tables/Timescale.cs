using System.Globalization;

namespace Variogrid.Interop.Tables;

/// <summary>How finely a time is stated, from the coarsest.</summary>
internal enum DateUnit
{
    Year,
    Month,
    Day,
    Minute,
    Second,

    /// <summary>No date at all, but a count such as day 1, 2, 3.</summary>
    Number,
}

/// <summary>How the times of a column are to be understood. A date is held as days since 1970-01-01.</summary>
/// <param name="Unit">The finest that any of them needs.</param>
internal sealed record Timescale(DateUnit Unit)
{
    public const double SecondsPerDay = 86400;

    /// <summary>False for plain numbers, which are held as they are.</summary>
    public bool IsCalendar => Unit != DateUnit.Number;

    /// <summary>The order that was given, or that the column proved.</summary>
    public DateOrder Order { get; init; }

    /// <summary>Whether times were moved from their zones to UTC.</summary>
    public bool IsUtc { get; init; }

    /// <summary>To the second, so that one moment is one number however it was written.</summary>
    public static double DaysOf(DateTime time) => Math.Round((time - DateTime.UnixEpoch).TotalSeconds) / SecondsPerDay;

    public static DateTime DateOf(double days) => DateTime.UnixEpoch.AddSeconds(Math.Round(days * SecondsPerDay));

    /// <summary>The coarsest unit, from a day down, that states a moment in full.</summary>
    public static DateUnit UnitNeededBy(DateTime time)
    {
        if (time.TimeOfDay == TimeSpan.Zero)
            return DateUnit.Day;
        return time.Second == 0 ? DateUnit.Minute : DateUnit.Second;
    }

    /// <summary>The start of the year, month or day that holds a time. A finer unit leaves it as it is.</summary>
    public static double StartOf(double days, DateUnit unit) =>
        unit switch
        {
            DateUnit.Year => DaysOf(new DateTime(DateOf(days).Year, 1, 1)),
            DateUnit.Month => Math.Floor(days) - (DateOf(days).Day - 1),
            DateUnit.Day => Math.Floor(days),
            _ => days,
        };

    /// <summary>The start of the next one.</summary>
    public static double EndOf(double days, DateUnit unit) =>
        unit switch
        {
            DateUnit.Year => DaysOf(DateOf(StartOf(days, unit)).AddYears(1)),
            DateUnit.Month => DaysOf(DateOf(StartOf(days, unit)).AddMonths(1)),
            DateUnit.Day => Math.Floor(days) + 1,
            _ => days,
        };

    /// <summary>The coarsest unit that states all the dates in full: a month, if each is the first of one.</summary>
    public static DateUnit UnitNeededBy(IEnumerable<double> days)
    {
        static DateUnit Needed(DateTime time) =>
            (UnitNeededBy(time), time.Day, time.Month) switch
            {
                (DateUnit.Day, 1, 1) => DateUnit.Year,
                (DateUnit.Day, 1, _) => DateUnit.Month,
                (var unit, _, _) => unit,
            };

        return days.Select(day => Needed(DateOf(day))).DefaultIfEmpty().Max();
    }

    /// <summary>As in 2020, 2020-03, 2020-03-04 and 2020-03-04T06:00, or the plain number.</summary>
    public string Name(double days)
    {
        if (!IsCalendar)
            return Wording.Exact(days);

        string format = Unit switch
        {
            DateUnit.Year => "yyyy",
            DateUnit.Month => "yyyy-MM",
            DateUnit.Day => "yyyy-MM-dd",
            DateUnit.Minute => "yyyy-MM-ddTHH:mm",
            _ => "yyyy-MM-ddTHH:mm:ss",
        };
        return DateOf(days).ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>This scale, made fine enough to tell some further times apart.</summary>
    public Timescale Covering(IEnumerable<double> days) =>
        IsCalendar && UnitNeededBy(days) is var needed && needed > Unit ? this with { Unit = needed } : this;
}
