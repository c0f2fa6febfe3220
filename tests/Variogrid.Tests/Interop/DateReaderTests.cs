using System.Globalization;
using Variogrid.Interop.Tables;

namespace Variogrid.Tests.Interop;

/// <summary>Columns of dates as people and programs write them.</summary>
public class DateReaderTests
{
    [Theory]
    [InlineData("2020-03-04")]
    [InlineData("2020/3/4")]
    [InlineData("2020.03.04.")]
    [InlineData("20200304")]
    [InlineData("04032020")]
    [InlineData("2020064")]
    [InlineData("4.3.2020")]
    [InlineData("4. 3. 2020")]
    [InlineData("04/03/20")]
    [InlineData("4 Mar 2020")]
    [InlineData("March 4, 2020")]
    [InlineData("Wednesday, March 4th, 2020")]
    [InlineData("04-Mar-20")]
    [InlineData("04MAR2020")]
    [InlineData("2020-Mar-04")]
    [InlineData("Mi., 4. März 2020")]
    [InlineData("4. Mrz 20")]
    [InlineData("mar. 4 mars 2020")]
    [InlineData("4 de marzo de 2020")]
    [InlineData("quarta-feira, 4 de março de 2020")]
    [InlineData("4 maart 2020")]
    [InlineData("4 marca 2020 r.")]
    [InlineData("4 марта 2020 г.")]
    [InlineData("4.III.2020")]
    [InlineData("2020年3月4日")]
    [InlineData("43894")]
    [InlineData("1583280000")]
    [InlineData("1583280000000")]
    [InlineData("2020-03-04T00:00:00.000Z")]
    [InlineData("2020-03-04T00:00:00+01:00")]
    [InlineData("2020-03-03 24:00")]
    [InlineData("4/3/2020 12:00:00 AM")]
    public void One_day_is_read_however_it_is_written(string text)
    {
        var dates = Read([text], DateOrder.DayFirst);

        // As `date -ud 2020-03-04 +%s` gives it, over 86400.
        Assert.Equal([18325], dates.Days);
        Assert.Equal("2020-03-04", dates.Scale.Name(dates.Days[0]));
    }

    [Theory]
    [InlineData("2020-03-04T18:30")]
    [InlineData("2020-03-04 18:29:59.999")]
    [InlineData("2020-03-04T19:30:00+01:00")]
    [InlineData("2020/03/04 19:30:00+01")]
    [InlineData("2020-03-05T00:00:01+0530|2020-03-04T18:30:01")]
    [InlineData("2020-03-04 13:30 EST")]
    [InlineData("2020-03-04T18|2020-03-04T18:00")]
    [InlineData("20200304T183000Z")]
    [InlineData("20200304 1830")]
    [InlineData("202003041830")]
    [InlineData("2020030418|2020-03-04T18:00")]
    [InlineData("4.3.2020 18.30")]
    [InlineData("4/3/2020 6:30 PM")]
    [InlineData("4/3/2020 6:30:00 p. m.")]
    [InlineData("4 March 2020 at 6pm|2020-03-04T18:00")]
    [InlineData("4 March 2020 12:15 am|2020-03-04T00:15")]
    [InlineData("4 mars 2020 à 18h30")]
    [InlineData("18:30 4/3/2020")]
    [InlineData("04MAR2020:18:30:00")]
    [InlineData("Wed Mar  4 18:30:00 UTC 2020")]
    [InlineData("Wed Mar 04 2020 19:30:00 GMT+0100 (Central European Standard Time)")]
    [InlineData("43894.7708333")]
    [InlineData("2020-03|2020-03")]
    [InlineData("03/2020|2020-03")]
    [InlineData("03.2020|2020-03")]
    [InlineData("2020.10|2020-10")]
    [InlineData("202003|2020-03")]
    [InlineData("Mar 2020|2020-03")]
    [InlineData("Mar-98|1998-03")]
    [InlineData("juil. 2020|2020-07")]
    [InlineData("août 2020|2020-08")]
    [InlineData("2020-Q2|2020-04")]
    [InlineData("2020|2020")]
    [InlineData("2020.5|2020-07-02")]
    public void Times_months_and_years_keep_their_own_precision(string pair)
    {
        string[] parts = pair.Split('|');

        var dates = Read([parts[0]], DateOrder.DayFirst);

        Assert.Equal(parts.ElementAtOrDefault(1) ?? "2020-03-04T18:30", dates.Scale.Name(dates.Days[0]));
    }

    [Theory]
    [InlineData("d/M/yyyy")]
    [InlineData("MM-dd-yy h:mm tt")]
    [InlineData("ddd, dd MMM yyyy HH:mm:ss 'GMT'")]
    [InlineData("dddd, MMMM d, yyyy")]
    [InlineData("yyyyMMddHHmm")]
    public void What_the_runtime_writes_is_read_as_the_runtime_reads_it(string format)
    {
        var culture = CultureInfo.InvariantCulture;
        var times = Enumerable.Range(0, 500).Select(i => new DateTime(1960, 1, 1).AddMinutes(77_777.0 * i));
        string[] texts = [.. times.Select(time => time.ToString(format, culture))];

        var read = Read(texts).Days.Select(Timescale.DateOf);

        Assert.Equal(texts.Select(text => DateTime.ParseExact(text, format, culture)), read);
    }

    [Theory]
    [InlineData("13/03/2020", "2020-03-04")]
    [InlineData("03/13/2020", "2020-04-03")]
    public void One_row_settles_the_order_of_all(string telling, string expected)
    {
        var dates = Read(["04/03/2020", "", "NA", telling]);

        Assert.Equal(expected, dates.Scale.Name(dates.Days[0]));
        Assert.Equal([false, true, true, false], dates.Days.Select(double.IsNaN));
    }

    [Fact]
    public void Dates_that_read_alike_both_ways_need_no_order()
    {
        Assert.Equal([18262, 18628], Read(["01/01/2020", "01/01/2021"]).Days);
    }

    [Theory]
    [InlineData("01/01/2020|04/03/2020", "feature 2", "--date-order")]
    [InlineData("13/03/2020|04/03/2020|03/14/2020", "feature 3", "feature 1 has the day first")]
    [InlineData("2020-02-28|2020-02-30", "feature 2", "no such date")]
    [InlineData("20210228|20210229", "feature 2", "no such date")]
    [InlineData("2020-02-28 25:10", "feature 1", "no such date")]
    [InlineData("9999-12-31 24:00", "feature 1", "years must lie")]
    [InlineData("2020-02-28|spring", "feature 2", "--no-data")]
    [InlineData("2020-02-28|-9999", "feature 2", "--no-data")]
    [InlineData("2011|2012|2013|2014|2015|2016|2017|2018|2019|202|2021", "feature 10", "--no-data")]
    [InlineData("4-Mar", "feature 1", "no date")]
    [InlineData("4 jui 2020", "feature 1", "no date")]
    [InlineData("12:30", "feature 1", "no date")]
    public void What_is_doubtful_is_refused_with_its_row(string cells, string row, string cause)
    {
        string message = Assert.Throws<InputException>(() => Read(cells.Split('|'))).Message;

        Assert.StartsWith($"In visits, {row}, ", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void A_given_order_is_not_overruled_in_silence()
    {
        var refusal = Assert.Throws<InputException>(() => Read(["13/03/2020"], DateOrder.MonthFirst));

        Assert.Contains("--date-order puts the month first", refusal.Message);
    }

    [Fact]
    public void Counts_stay_numbers_and_so_do_the_times_that_go_with_them()
    {
        var counts = Read(["1", "2.5", "2020"]);
        var table = Table("when", ["2020"]);

        var further = new DateReader(table, table.Columns[0], new ReadOptions(), new Job()) { Like = counts.Scale };

        Assert.Equal([1, 2.5, 2020], counts.Days);
        Assert.False(counts.Scale.IsCalendar);
        Assert.Equal([2020], further.Read().Days);
    }

    [Theory]
    [InlineData("43894", "Excel")]
    [InlineData("20-03-04|21-03-04", "'20-03-04' is 2004-03-20")]
    [InlineData("2020-03-04T19:30+01:00", "UTC")]
    [InlineData("2020-11-03|2020-12-03|13/03/2020", "swapped")]
    public void Guesses_are_told(string cells, string told)
    {
        var notices = new List<string>();
        var table = Table("when", cells.Split('|'));

        new DateReader(table, table.Columns[0], new ReadOptions(), new Job { OnNotice = notices.Add }).Read();

        Assert.Contains(told, Assert.Single(notices));
    }

    [Theory]
    [InlineData("visit", "|04/03/2020|05/03/2020", true)]
    [InlineData("visit", "20200304|20200305", true)]
    [InlineData("year", "2019|2020", true)]
    [InlineData("Datum", "43894|43895", true)]
    [InlineData("height", "2019|2020", false)]
    [InlineData("station", "43894|43895", false)]
    [InlineData("station", "20200304|20209999", false)]
    [InlineData("time", "1|2", false)]
    [InlineData("well", "MW-1|MW-2", false)]
    [InlineData("depth", "0-10|10-20", false)]
    [InlineData("date", "|", false)]
    public void Dates_are_told_from_codes_and_measurements(string name, string cells, bool expected)
    {
        var table = Table(name, cells.Split('|'));

        Assert.Equal(expected, DateReader.HoldsDates(table, table.Columns[0]));
    }

    private static AttributeTable Table(string name, string[] cells) =>
        new("visits", cells.Length, [new ValueColumn(name, () => [.. cells])]);

    private static DateColumn Read(string[] cells, DateOrder order = DateOrder.Auto)
    {
        var table = Table("when", cells);
        return new DateReader(table, table.Columns[0], new ReadOptions(), new Job()) { Order = order }.Read();
    }
}
