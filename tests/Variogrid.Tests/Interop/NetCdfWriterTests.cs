using System.Buffers.Binary;
using Variogrid.Algorithms.Driving;
using Variogrid.Interop.Rasters;
using Variogrid.Interop.Tables;

namespace Variogrid.Tests.Interop;

/// <summary>What other programs make of the files is tested in tests/engine/test_dated_files.py.</summary>
public class NetCdfWriterTests
{
    private const int Side = Driver.TileSize;

    [Fact]
    public void Tiles_land_in_their_places_and_those_never_written_have_no_data()
    {
        using var folder = new Folder();
        var raster = new RasterLayout(new Grid(0, 0, 1, 1, Side + 2, 2), Crs: null, Bands: []);
        var axis = RasterAxis.OfTime(new Timescale(DateUnit.Day), [10, 11]);
        using (var writer = new NetCdfWriter(folder["out.nc"], raster, new NetCdfLayout([new("a"), new("b")], axis)))
        {
            writer.Write(new Window(Side, 0, 2, 2), variable: 1, step: 1, [1, 2, double.NaN, 4]);
            writer.Finish();
        }

        // The format puts the last step of the last variable at the end of the file.
        byte[] map = File.ReadAllBytes(folder["out.nc"])[^(2 * (Side + 2) * sizeof(float))..];
        float[] blank = [.. Enumerable.Repeat(float.MinValue, Side)];
        Assert.Equal(
            [.. blank, 1, 2, .. blank, float.MinValue, 4],
            map.Chunk(sizeof(float)).Select(bytes => BinaryPrimitives.ReadSingleBigEndian(bytes))
        );
    }

    [Fact]
    public void Names_are_valid_and_distinct_whatever_the_fields_are_called()
    {
        string[] titles = ["NO3 (mg/L)", "NO3 mg/L", "1,1-DCE", "x", "Time", "水位"];

        string[] names = new NetCdfLayout([.. titles.Select(title => new NetCdfVariable(title))]).Names();

        Assert.Equal(["NO3_mg_L", "NO3_mg_L_2", "value_1_1_DCE", "x_2", "Time_2", "value"], names);
    }

    [Fact]
    public void Times_are_counted_in_a_unit_that_keeps_them_whole()
    {
        var axis = RasterAxis.OfTime(new Timescale(DateUnit.Minute), [1, 1 + 1.0 / 3]);

        Assert.Equal([24, 32], axis.Values);
        Assert.Contains(("units", "hours since 1970-01-01 00:00:00"), axis.Attributes);
    }
}
