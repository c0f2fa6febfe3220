namespace Variogrid.Interop.Tables;

/// <summary>A way to write a date as one number. The numbers of a column, taken together, tell which it is.</summary>
/// <param name="Fits">Whether a number is of the form, though it may be no day of the calendar.</param>
/// <param name="Read">Its parts.</param>
internal sealed record DateNumbers(Func<double, bool> Fits, Func<double, WrittenDate> Read)
{
    // Years of measurements and of forecasts. The narrower span is for forms that other numbers could pass for.
    private const int FirstYear = 1600;
    private const int FirstLikelyYear = 1900;
    private const int LastYear = 2200;

    // From 1927 to 2119. Smaller numbers are more likely a count of days.
    private const double LeastSerial = 10_000;
    private const double MostSerial = 80_000;

    // From 1973 to 2096.
    private const double LeastUnixSeconds = 1e8;
    private const double MostUnixSeconds = 4e9;

    // Excel counts from here, given that it takes 1900 for a leap year.
    private static readonly DateTime SerialEpoch = new(1899, 12, 30);

    /// <summary>20200304, which few other numbers resemble.</summary>
    public static readonly DateNumbers Compact = RunTogether(timeDigits: 0, FirstYear);

    // The first that all numbers fit is taken.
    private static readonly DateNumbers[] Forms =
    [
        new(number => IsYear(number, FirstYear), number => new((int)number, 1, 1, DateUnit.Year)),
        new(IsYearPointMonth, number => Month(number, Decimals(number, 2))),
        new(IsMonthPointYear, number => Month(Decimals(number, 4), number)),
        new(number => IsYear(Math.Floor(number), FirstYear), DecimalYear) { Guess = "years with a fraction" },
        new(number => StartsWithYear(number, 2, FirstLikelyYear), number => Month(number / 100, number % 100)),
        new(IsYearAndDay, number => WrittenDate.Of(new DateTime((int)(number / 1000), 1, 1).AddDays(number % 1000 - 1)))
        {
            Guess = "a year and its day",
        },
        Compact,
        new(EndsWithYear, YearLast),
        RunTogether(timeDigits: 2, FirstLikelyYear),
        RunTogether(timeDigits: 4, FirstLikelyYear),
        RunTogether(timeDigits: 6, FirstLikelyYear),
        new(number => number is >= LeastSerial and <= MostSerial, number => WrittenDate.Of(SerialEpoch.AddDays(number)))
        {
            Guess = "Excel's serial numbers, counted from 1900",
        },
        Unix(perSecond: 1, "seconds since 1970"),
        Unix(perSecond: 1000, "milliseconds since 1970"),
    ];

    /// <summary>
    /// What the numbers were taken for, where they could be something else and the user should be told.
    /// </summary>
    public string? Guess { get; private init; }

    /// <summary>Null where they are just numbers.</summary>
    public static DateNumbers? FormOf(IReadOnlyCollection<double> numbers) =>
        Array.Find(Forms, form => numbers.All(form.Fits));

    /// <summary>The form that nearly all of them have, so that the rest are slips; null if there is none.</summary>
    public static DateNumbers? UsualFormOf(IReadOnlyCollection<double> numbers)
    {
        // A count from 1 has at most 7 in 8 of its values among Excel's serial numbers.
        const double NearlyAll = 0.9;
        return Array.Find(Forms, form => numbers.Count(form.Fits) >= NearlyAll * numbers.Count);
    }

    private static bool IsYear(double number, int first) =>
        double.IsInteger(number) && number >= first && number <= LastYear;

    private static bool StartsWithYear(double number, int furtherDigits, int firstYear) =>
        double.IsInteger(number) && IsYear(Math.Floor(number / Math.Pow(10, furtherDigits)), firstYear);

    private static bool IsMonth(double number) => double.IsInteger(number) && number is >= 1 and <= 12;

    private static bool IsYearPointMonth(double number) =>
        IsYear(Math.Floor(number), FirstYear) && IsMonth(Decimals(number, 2));

    private static bool IsMonthPointYear(double number) =>
        IsMonth(Math.Floor(number)) && IsYear(Decimals(number, 4), FirstLikelyYear);

    private static bool IsYearAndDay(double number) =>
        StartsWithYear(number, 3, FirstLikelyYear) && number % 1000 is >= 1 and <= 366;

    private static bool EndsWithYear(double number) =>
        number is > 1_01_0000 and < 32_00_0000 && IsYear(number % 10000, FirstLikelyYear);

    /// <summary>The first digits after the point. It is a whole number unless further digits follow.</summary>
    private static double Decimals(double number, int digits) => Math.Round(number % 1 * Math.Pow(10, digits), 6);

    private static WrittenDate Month(double year, double month) => new((int)year, (int)month, 1, DateUnit.Month);

    private static WrittenDate YearLast(double number) =>
        new((int)number % 10000, (int)number / 10000 % 100, (int)number / 1000000, DateUnit.Day) { MaySwap = true };

    // To the day, since a few decimals of a year say no more.
    private static WrittenDate DecimalYear(double number)
    {
        var start = new DateTime((int)number, 1, 1);
        double length = (start.AddYears(1) - start).TotalDays;
        return WrittenDate.Of(start.AddDays(Math.Round(number % 1 * length)));
    }

    private static DateNumbers RunTogether(int timeDigits, int firstYear)
    {
        WrittenDate Read(double number)
        {
            string digits = Cells.Text((long)number);
            return DateText.Parse(timeDigits == 0 ? digits : digits.Insert(digits.Length - timeDigits, "T"))!.Value;
        }

        return new(number => StartsWithYear(number, 4 + timeDigits, firstYear), Read);
    }

    private static DateNumbers Unix(double perSecond, string name) =>
        new(
            number => number / perSecond is >= LeastUnixSeconds and <= MostUnixSeconds,
            number => WrittenDate.Of(DateTime.UnixEpoch.AddSeconds(number / perSecond))
        )
        {
            Guess = name,
        };
}
