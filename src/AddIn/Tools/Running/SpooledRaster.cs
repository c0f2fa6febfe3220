using System.Buffers;
using System.Runtime.InteropServices;
using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Driving;
using Variogrid.Interop.Rasters;

namespace Variogrid.Tools.Running;

/// <summary>The cells of a raster, set aside tile by tile in the precision that its own file would have.</summary>
internal sealed class SpooledRaster : RasterWriter
{
    private const int Side = Driver.TileSize;

    private readonly Spool spool;
    private readonly long start;

    public SpooledRaster(RasterLayout layout, Spool spool)
    {
        Layout = layout;
        this.spool = spool;
        start = spool.Reserve(layout.Bands.Count * CellsPerBand * BytesPerCell);
    }

    public RasterLayout Layout { get; }

    private int BytesPerCell => Layout.DoublePrecision ? sizeof(double) : sizeof(float);

    private long CellsPerBand => (long)Layout.Grid.Columns * Layout.Grid.Rows;

    /// <summary>In reading order.</summary>
    public IEnumerable<Window> Tiles()
    {
        var (columns, rows) = (Layout.Grid.Columns, Layout.Grid.Rows);
        for (int top = 0; top < rows; top += Side)
        {
            for (int left = 0; left < columns; left += Side)
                yield return new Window(left, top, Math.Min(Side, columns - left), Math.Min(Side, rows - top));
        }
    }

    public override void Write(Window tile, int band, double[] cells)
    {
        int count = tile.Columns * tile.Rows;
        if (Layout.DoublePrecision)
        {
            spool.Write(OffsetOf(tile, band), MemoryMarshal.AsBytes(cells.AsSpan(0, count)));
            return;
        }

        float[] singles = ArrayPool<float>.Shared.Rent(count);
        for (int i = 0; i < count; i++)
            singles[i] = (float)cells[i];
        spool.Write(OffsetOf(tile, band), MemoryMarshal.AsBytes(singles.AsSpan(0, count)));
        ArrayPool<float>.Shared.Return(singles);
    }

    public double[] Read(Window tile, int band)
    {
        var cells = new double[tile.Columns * tile.Rows];
        if (Layout.DoublePrecision)
        {
            spool.Read(OffsetOf(tile, band), MemoryMarshal.AsBytes(cells.AsSpan()));
            return cells;
        }

        float[] singles = ArrayPool<float>.Shared.Rent(cells.Length);
        spool.Read(OffsetOf(tile, band), MemoryMarshal.AsBytes(singles.AsSpan(0, cells.Length)));
        for (int i = 0; i < cells.Length; i++)
            cells[i] = singles[i];
        ArrayPool<float>.Shared.Return(singles);
        return cells;
    }

    public override void Finish() { }

    private protected override void Close() { }

    // The tiles to the left are as high as this one.
    private long OffsetOf(Window tile, int band)
    {
        long cellsBefore = (long)tile.Row * Layout.Grid.Columns + (long)tile.Column * tile.Rows;
        return start + (band * CellsPerBand + cellsBefore) * BytesPerCell;
    }
}
