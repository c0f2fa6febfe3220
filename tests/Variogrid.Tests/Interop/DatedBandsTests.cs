using System.Globalization;
using Variogrid.Interop.Rasters;
using Variogrid.Interop.Tables;

namespace Variogrid.Tests.Interop;

/// <summary>Which band of a raster goes with a date. Each band here holds its own number, from 1.</summary>
public class DatedBandsTests
{
    private static readonly Window Cell = new(0, 0, 1, 1);

    [Theory]
    [InlineData("2020-03-05|2020-03-04|2020-03-03")]
    [InlineData("pm10 2020-03-03|pm10 2020-03-04")]
    [InlineData("2020_03_03_NDVI|2020_03_04_NDVI")]
    [InlineData("LC08_044034_20200217_B4|LC08_044034_20200304_B4")]
    [InlineData("X2020.03.03|X2020.03.04")]
    [InlineData("chirps-v2.0.2020.03.03|chirps-v2.0.2020.03.04")]
    [InlineData("MOD11A1.A2020063.h18v03|MOD11A1.A2020064.h18v03")]
    [InlineData("3 March 2020|4 March 2020")]
    [InlineData("rain 29/02/2020|rain 04/03/2020")]
    [InlineData("2020-03-03T12:00|2020-03-04T12:00")]
    [InlineData("20200303T18_t2m|20200304T00_t2m|20200304T06_t2m")]
    [InlineData("tmax_2020-02|tmax_2020-03")]
    [InlineData("202002_ppt|202003_ppt")]
    [InlineData("cover 2019|cover 2020")]
    public void A_band_is_found_by_the_date_in_its_name(string names)
    {
        Assert.Equal([2], BandsOn(names, [Day("2020-03-04")]));
    }

    [Fact]
    public void Bands_without_dates_go_in_order_if_they_are_as_many()
    {
        double[] days = [Day("2020-03-04"), Day("2020-03-09"), Day("2020-05-01")];

        Assert.Equal([1, 2, 3], BandsOn("red|green|blue", days));
        Assert.Contains("2 bands", Assert.Throws<InputException>(() => BandsOn("red|green", days)).Message);
    }

    [Fact]
    public void A_date_without_a_band_is_named()
    {
        double[] days = [Day("2020-03-04"), Day("2020-03-06"), Day("2020-03-07")];

        var refusal = Assert.Throws<InputException>(() => BandsOn("2020-03-04|2020-03-05", days));

        Assert.Contains("no band for 2020-03-06, nor for 1 later date", refusal.Message);
    }

    [Fact]
    public void Counted_times_find_their_bands_by_number_or_else_in_order()
    {
        Assert.Equal([3, 1], BandsOn("day 20|day 15|day 10", [10, 20], DateUnit.Number));
        Assert.Equal([1, 2], BandsOn("Band 1|Band 2", [0, 1], DateUnit.Number));
    }

    [Theory]
    [InlineData(1053360, "hours since 1900-01-01 00:00:0.0", "2020-03-02")]
    [InlineData(1.5, "days since 2020-1-1 06:00:00", "2020-01-02T18:00")]
    [InlineData(14.5, "months since 1960-01-01", "1961-03-01")]
    [InlineData(850, "hPa", null)]
    [InlineData(1e20, "days since 1970-01-01", null)]
    public void Times_from_NetCDF_count_from_their_origin(double count, string units, string? expected)
    {
        var time = CfTime.Of(count, units, calendar: null);

        Assert.Equal(expected is null ? null : DateTime.Parse(expected, CultureInfo.InvariantCulture), time);
    }

    private static double Day(string text) => Timescale.DaysOf(DateTime.Parse(text, CultureInfo.InvariantCulture));

    private static double[] BandsOn(string names, double[] days, DateUnit unit = DateUnit.Day)
    {
        using var folder = new Folder();
        var layout = new RasterLayout(new Grid(0, 1, 1, 1, 1, 1), Crs: null, names.Split('|'));
        using (var writer = RasterWriter.Create(folder["bands.tif"], layout, new Job()))
        {
            for (int band = 0; band < layout.Bands.Count; band++)
                writer.Write(Cell, band, [band + 1]);
            writer.Finish();
        }

        using var raster = Raster.Open(folder["bands.tif"], new Job());
        var dated = new DatedBands(raster.Bands, "bands.tif", new Timescale(unit), days, needed: days, new Job());
        return Array.ConvertAll(days, day => dated.Find(day)!.Read(Cell)[0]);
    }
}
