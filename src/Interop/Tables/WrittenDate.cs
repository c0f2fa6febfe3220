namespace Variogrid.Interop.Tables;

/// <summary>The parts of one date as it was written. They need not make a day of the calendar.</summary>
internal readonly record struct WrittenDate(int Year, int Month, int Day, DateUnit Unit)
{
    // The first whole year of our calendar. Any year outside these is a slip, or a code such as 9999-12-31.
    public const int FirstYear = 1583;
    public const int LastYear = 2999;

    private const int MonthsPerYear = 12;

    /// <summary>Since midnight; NaN for a time that no clock shows.</summary>
    public double Seconds { get; init; }

    /// <summary>How far its zone is ahead of UTC, where it states one.</summary>
    public int? ZoneMinutes { get; init; }

    /// <summary>Whether it is all numbers with the year last. The first of them is then held as the day.</summary>
    public bool MaySwap { get; init; }

    public bool HasShortYear { get; init; }

    /// <summary>The only order in which it can be read; <see cref="DateOrder.Auto"/> if both or neither fit.</summary>
    public DateOrder Evidence =>
        (MaySwap, Day > MonthsPerYear, Month > MonthsPerYear) switch
        {
            (true, true, false) => DateOrder.DayFirst,
            (true, false, true) => DateOrder.MonthFirst,
            _ => DateOrder.Auto,
        };

    /// <summary>Whether the two orders give two different dates.</summary>
    public bool IsAmbiguous => MaySwap && Day != Month && Exists && In(DateOrder.MonthFirst).Exists;

    public bool Exists =>
        Year is >= FirstYear and <= LastYear
        && Month is >= 1 and <= MonthsPerYear
        && Day >= 1
        && Day <= DateTime.DaysInMonth(Year, Month)
        && !double.IsNaN(Seconds);

    /// <summary>By its own zone's clock, to the second.</summary>
    public DateTime Local => new DateTime(Year, Month, Day).AddSeconds(Math.Round(Seconds));

    public static WrittenDate Of(DateTime time) =>
        new(time.Year, time.Month, time.Day, DateUnit.Day) { Seconds = time.TimeOfDay.TotalSeconds };

    public WrittenDate In(DateOrder order) =>
        MaySwap && order == DateOrder.MonthFirst ? this with { Day = Month, Month = Day } : this;
}
