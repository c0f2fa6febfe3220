using Variogrid.Interop.Tables;
using Variogrid.Tools.Dating;
using Variogrid.Tools.Reading;

namespace Variogrid.Tests.Tools;

/// <summary>The text of --dates, read against records of different rhythms.</summary>
public class DateListTests
{
    private static readonly DateTime Start = new(2020, 1, 1);
    private static readonly TimeInput Daily = Record(DateUnit.Day, 100, i => Start.AddDays(i));

    [Theory]
    [InlineData("2020-03-05, 2020-03-04;2020-03-05", "2020-03-04 2020-03-05")]
    [InlineData("March 4, 2020, March 6th, 2020", "2020-03-04 2020-03-06")]
    [InlineData("2020-02-28..2020-03-01", "2020-02-28 2020-02-29 2020-03-01")]
    [InlineData("01/03/2020..16/03/2020/7d", "2020-03-01 2020-03-08 2020-03-15")]
    [InlineData("2020-01-31 .. 2020-04-30 / 1m", "2020-01-31 2020-02-29 2020-03-31 2020-04-30")]
    [InlineData("2020..2022/y", "2020-01-01 2021-01-01 2022-01-01")]
    [InlineData("2020-03-04..2020-03-04/8h", "2020-03-04T00:00 2020-03-04T08:00 2020-03-04T16:00")]
    [InlineData("..2020-01-02, 2020-04-08..", "2020-01-01 2020-01-02 2020-04-08 2020-04-09")]
    [InlineData("../6w", "2020-01-01 2020-02-12 2020-03-25")]
    public void Lists_and_ranges_give_their_dates(string text, string expected) =>
        Assert.Equal(expected, Names(Daily, text));

    [Theory]
    [InlineData("2020-02", 29)]
    [InlineData("2021", 365)]
    [InlineData("2020-02..2020-03", 60)]
    public void A_month_or_a_year_stands_for_all_its_days(string text, int count) =>
        Assert.Equal(count, Names(Daily, text).Split(' ').Length);

    [Fact]
    public void A_range_takes_the_step_and_the_phase_of_the_record()
    {
        var mornings = Record(DateUnit.Minute, 9, i => Start.AddDays(i).AddHours(7));
        var midMonths = Record(DateUnit.Day, 9, i => Start.AddMonths(i).AddDays(14));
        var fourWeeks = Record(DateUnit.Day, 9, i => Start.AddDays(28 * i));

        Assert.Equal("2021-03-04T07:00 2021-03-05T07:00", Names(mornings, "2021-03-04..2021-03-05"));
        Assert.Equal("2019-11-15 2019-12-15", Names(midMonths, "2019-11..2019-12"));
        Assert.Equal("2020-01-01 2020-01-29 2020-02-26", Names(fourWeeks, "..2020-03-01"));
    }

    [Fact]
    public void The_usual_step_is_that_of_a_station_and_not_of_a_round_of_visits()
    {
        // Three wells are read on three days in a row, each quarter.
        int[] rows = [.. Enumerable.Range(0, 24)];
        double[] days = [.. rows.Select(row => Timescale.DaysOf(Start.AddMonths(row / 3 * 3).AddDays(row % 3)))];
        var wells = new Sites([.. rows.Select(row => row % 3 * 100.0)], new double[rows.Length]);

        Assert.Equal(3, DateStep.Usual(wells, days, new Timescale(DateUnit.Day)).Months);
    }

    [Fact]
    public void A_change_runs_to_the_very_end_of_its_range()
    {
        var monthly = Record(DateUnit.Day, 9, i => Start.AddMonths(i));

        Assert.EndsWith("2020-02-01 2020-02-20", Names(monthly, "2020-01-01..2020-02-20", keepsEnds: true));
    }

    [Fact]
    public void Counted_times_have_plain_steps()
    {
        var counts = new TimeInput("day", new Timescale(DateUnit.Number), new Sites([0, 0], [0, 0]), [0.1, 0.2]);

        Assert.Equal("0.1 0.2 0.3 5 7 2020", Names(counts, "..0.3, 5..8/2, 2020"));
    }

    [Theory]
    [InlineData("2020-03-05..2020-03-04", "backwards")]
    [InlineData("2020..2021/0d", "step")]
    [InlineData("2020..2021/1.5m", "step")]
    [InlineData("2020..2021/3fortnights", "step")]
    [InlineData("2020..2021/999999y", "step")]
    [InlineData("2020..2021/1min", "longer step")]
    [InlineData("2020..2021..2022", "two ends")]
    [InlineData("2020-03-04, soon", "item 2")]
    [InlineData("04/03/2020", "--date-order")]
    [InlineData(",", "no date")]
    public void What_cannot_be_read_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Names(Daily, text)).Message);

    private static TimeInput Record(DateUnit unit, int count, Func<int, DateTime> dateOf)
    {
        double[] days = [.. Enumerable.Range(0, count).Select(dateOf).Select(Timescale.DaysOf)];
        return new TimeInput("date", new Timescale(unit), new Sites(new double[count], new double[count]), days);
    }

    private static string Names(TimeInput record, string text, bool keepsEnds = false)
    {
        var step = DateStep.Usual(record.Places, record.Days, record.Scale);
        double[] days = new DateList(record, step) { KeepsEnds = keepsEnds }.Read(text, new Job());
        return string.Join(' ', days.Select(record.Scale.Covering(days).Name));
    }
}
