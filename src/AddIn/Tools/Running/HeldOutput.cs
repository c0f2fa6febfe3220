using System.Runtime.InteropServices;
using Variogrid.Interop.Files;
using Variogrid.Interop.Rasters;
using Variogrid.Interop.Tables;
using Variogrid.Interop.Vectors;

namespace Variogrid.Tools.Running;

/// <summary>What one map of many adds to an output. It waits, mostly on disk, until all the maps are made.</summary>
/// <remarks>
/// Only then is it known which maps succeeded and how many bands each has. It also lets maps be made side by side,
/// while the files come out the same every time.
/// </remarks>
internal abstract record HeldOutput(Parameter<LayerPath?> Output, string Title)
{
    /// <summary>The legend, where the values are categories.</summary>
    public Classes? Classes { get; init; }
}

internal sealed record HeldRaster(Parameter<LayerPath?> Output, string Title, SpooledRaster Cells)
    : HeldOutput(Output, Title)
{
    public RasterLayout Layout => Cells.Layout;
}

internal sealed record HeldFile(Parameter<LayerPath?> Output, string Title, Func<byte[]> Load)
    : HeldOutput(Output, Title)
{
    public static HeldFile Of(Parameter<LayerPath?> output, string title, Action<Stream> write, Spool spool)
    {
        using var content = new MemoryStream();
        write(content);
        int length = (int)content.Length;
        long offset = spool.Add(content.GetBuffer().AsSpan(0, length));
        return new(output, title, Loader(spool, offset, length));
    }

    private static Func<byte[]> Loader(Spool spool, long offset, int length) =>
        () =>
        {
            var bytes = new byte[length];
            spool.Read(offset, bytes);
            return bytes;
        };
}

/// <param name="Output">The option that asked for it.</param>
/// <param name="Title">What a host calls it.</param>
/// <param name="Rows">The layer without its columns.</param>
/// <param name="Columns">Those columns.</param>
internal sealed record HeldLayer(Parameter<LayerPath?> Output, string Title, Layer Rows, HeldColumn[] Columns)
    : HeldOutput(Output, Title)
{
    public string? ColourBy { get; init; }

    public static HeldLayer Of(Parameter<LayerPath?> output, string title, Layer layer, Spool spool)
    {
        HeldColumn[] columns = [.. layer.Columns.Select(column => HeldColumn.Of(column, layer.RowCount, spool))];
        return new(output, title, layer with { Columns = [] }, columns);
    }
}

internal sealed record HeldColumn(string Name, ColumnType Type, Func<Column> Load)
{
    public static HeldColumn InMemory(Column column) => new(column.Name, column.Type, () => column);

    /// <summary>Results go to the spool. Other columns are views of an input, and take no room of their own.</summary>
    public static HeldColumn Of(Column column, int rowCount, Spool spool)
    {
        if (column is not NumberColumn)
            return InMemory(column);

        var numbers = new double[rowCount];
        column.ReadPlain(DecimalMark.Point, start: 0, numbers);
        long offset = spool.Add(MemoryMarshal.AsBytes(numbers.AsSpan()));
        return Spooled(column.Name, column.Type, rowCount, spool, offset);
    }

    public HeldColumn Loaded() => InMemory(Load());

    // Apart from its caller, so that the closure cannot hold on to the column.
    private static HeldColumn Spooled(string name, ColumnType type, int rowCount, Spool spool, long offset)
    {
        Column Load()
        {
            var numbers = new double[rowCount];
            spool.Read(offset, MemoryMarshal.AsBytes(numbers.AsSpan()));
            return new NumberColumn(name, numbers, type);
        }
        return new(name, type, Load);
    }
}
