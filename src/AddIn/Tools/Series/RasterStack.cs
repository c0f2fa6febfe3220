using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Dates;
using Variogrid.Interop.Files;
using Variogrid.Interop.Rasters;
using Variogrid.Tools.Options;
using Variogrid.Tools.Writing;

namespace Variogrid.Tools.Series;

/// <summary>Writes the rasters of some maps into one file, a few tiles at a time.</summary>
/// <param name="run">The whole run.</param>
/// <param name="pieces">The maps, all on one grid.</param>
/// <param name="isShared">Whether the file is for all the maps of a series, so that its bands must say whose.</param>
internal sealed class RasterStack(ToolRun run, Piece<HeldRaster>[] pieces, bool isShared)
{
    private static readonly Parameter[] InUnitsOfValues =
    [
        OutputParameters.Output,
        OutputParameters.StandardError,
        OutputParameters.QuantileOutput,
    ];

    /// <summary>Each band of the file: its map, and its position among that map's bands.</summary>
    private readonly (Piece<HeldRaster> Piece, int Own)[] bands =
    [
        .. pieces.SelectMany(piece => Enumerable.Range(0, piece.Held.Layout.Bands.Count), (piece, own) => (piece, own)),
    ];

    public void Write(WrittenOutput file)
    {
        var first = pieces[0].Held.Layout;
        var layout = first with
        {
            Bands = [.. bands.Select(band => NameOf(band.Piece, band.Own))],
            DoublePrecision = pieces.Any(piece => piece.Held.Layout.DoublePrecision),
            ComesBandByBand = true,
            Metadata = first.Metadata.Where(IsTrueOfAll).ToDictionary(),
        };

        var path = LayerPath.Parse(file.Path);
        SeriesPaths.RequireRoomForBands(pieces[0].Held.Output, path, bands.Length);
        if (path.Extension == ".nc" && file.Series is not null)
            WriteVariables(file with { Bands = layout.Bands }, layout);
        else
            WriteBands(file with { Bands = layout.Bands }, layout);
    }

    private string NameOf(Piece<HeldRaster> piece, int band)
    {
        var own = piece.Held.Layout.Bands;
        if (!isShared)
            return own[band];
        return own.Count == 1 ? piece.Name.Text : $"{piece.Name.Text} {own[band]}";
    }

    private bool IsTrueOfAll(KeyValuePair<string, string> item) =>
        pieces.All(piece => piece.Held.Layout.Metadata.GetValueOrDefault(item.Key) == item.Value);

    private void WriteBands(WrittenOutput file, RasterLayout layout)
    {
        file = Locating(file, (band, map) => map with { Band = band + 1 });
        using var writer = RasterWriter.Create(run.Stage(file), layout, run.Job);
        Copy(writer.Write);
        writer.Finish();
    }

    /// <summary>A variable for each quantity of each subject, along an axis if there are dates or levels.</summary>
    private void WriteVariables(WrittenOutput file, RasterLayout layout)
    {
        var byVariable = Enumerable.Range(0, bands.Length).GroupBy(VariableKey).ToArray();
        var variableOfKey = byVariable.Index().ToDictionary(each => each.Item.Key, each => each.Index);
        int[] variableOf = [.. Enumerable.Range(0, bands.Length).Select(band => variableOfKey[VariableKey(band)])];

        var (axis, positions) = pieces[0].Name.Level is null ? TimeAxis() : VerticalAxis();
        int StepOf(int band) =>
            PositionOf(bands[band].Piece.Name) is double position ? Array.BinarySearch(positions, position) : 0;

        var arrangement = new NetCdfLayout([.. byVariable.Select(each => VariableOf(each.First()))], axis);
        string[] names = arrangement.Names();
        file = Locating(file, (band, map) => map with { Band = StepOf(band) + 1, Variable = names[variableOf[band]] });

        using var writer = new NetCdfWriter(run.Stage(file), layout, arrangement);
        Copy((tile, band, cells) => writer.Write(tile, variableOf[band], StepOf(band), cells));
        writer.Finish();
    }

    private (string Field, string? Group, string Quantity) VariableKey(int band)
    {
        var (piece, own) = bands[band];
        return (piece.Name.Field, piece.Name.GroupApartFromDate?.Label, piece.Held.Layout.Bands[own]);
    }

    private NetCdfVariable VariableOf(int band)
    {
        var (held, name) = (bands[band].Piece.Held, bands[band].Piece.Name);
        var (field, group, quantity) = VariableKey(band);

        // CF has cell methods for a mean and a sum, but none for a change.
        string? change = run.Get(TimeParameters.Combine) == Combination.Change ? "change" : null;
        string?[] words = [field, group, change, quantity == Quantity.Prediction.Name ? null : quantity];
        bool hasUnits = held.Classes is null && InUnitsOfValues.Any(output => output.Name == held.Output.Name);
        return new NetCdfVariable(string.Join(' ', words.OfType<string>()))
        {
            Units = hasUnits ? run.Get(ReportParameters.Units) : null,
            CellMethods = name.Date?.CellMethods,
        };
    }

    private static double? PositionOf(MapName name) => name.Level?.Value ?? name.Date?.Start;

    private (RasterAxis? Axis, double[] Values) VerticalAxis()
    {
        MapLevel[] steps =
        [
            .. pieces.Select(piece => piece.Name.Level!).DistinctBy(level => level.Value).OrderBy(level => level.Value),
        ];
        var axis = RasterAxis.OfLevels(steps[0].Among, [.. steps.Select(level => level.Index)]);
        return (axis, axis.Values);
    }

    private (RasterAxis? Axis, double[] Starts) TimeAxis()
    {
        var dates = pieces.Select(piece => piece.Name.Date).OfType<MapDate>();
        MapDate[] steps = [.. dates.OrderBy(date => date.Start).DistinctBy(date => date.Start)];
        if (steps.Length == 0)
            return (null, []);

        double[] starts = Array.ConvertAll(steps, date => date.Start);
        double[]? ends = steps[0].End is null ? null : Array.ConvertAll(steps, date => date.End ?? date.Start);
        return (RasterAxis.OfTime(steps[0].Scale, starts, ends), starts);
    }

    /// <summary>Tells where each map lies, from the position of its first band.</summary>
    private WrittenOutput Locating(WrittenOutput file, Func<int, WrittenMap, WrittenMap> locate)
    {
        if (file.Series is null)
            return file;

        var firstBands = bands.Index().Where(band => band.Item.Own == 0);
        return file with { Series = new([.. firstBands.Select(band => locate(band.Index, band.Item.Piece.Map))]) };
    }

    private void Copy(Action<Window, int, double[]> write)
    {
        Window[] tiles = [.. pieces[0].Held.Cells.Tiles()];
        run.Job.For(bands.Length * tiles.Length, step =>
        {
            var (band, tile) = Math.DivRem(step, tiles.Length);
            var (piece, own) = bands[band];
            write(tiles[tile], band, piece.Held.Cells.Read(tiles[tile], own));
        });
    }
}
