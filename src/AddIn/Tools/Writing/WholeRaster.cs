using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Driving;
using Variogrid.Interop.Files;
using Variogrid.Interop.Rasters;

namespace Variogrid.Tools.Writing;

/// <summary>A raster output whose bands are each computed whole, instead of tile by tile.</summary>
internal sealed class WholeRaster(
    ToolRun run,
    Parameter<LayerPath?> output,
    string title,
    RasterLayout layout,
    Classes? classes = null
) : IDisposable
{
    private readonly RasterWriter writer = run.OpenRaster(
        output,
        $"{title} ({run.Tool.Name})",
        layout with
        {
            ComesBandByBand = true,
        },
        classes
    );

    /// <summary>Writes the output if it was asked for. Only then is each band computed.</summary>
    public static void Write(
        ToolRun run,
        Parameter<LayerPath?> output,
        string title,
        RasterLayout layout,
        Func<int, double[]> band,
        Classes? classes = null
    )
    {
        if (!run.Has(output))
            return;
        using var raster = new WholeRaster(run, output, title, layout, classes);
        for (int index = 0; index < layout.Bands.Count; index++)
            raster.Write(index, band(index));
        raster.Finish();
    }

    /// <summary>Takes a band's cells, row by row from the top.</summary>
    public void Write(int band, double[] cells)
    {
        int tileCount = TilesAlong(layout.Grid.Columns) * TilesAlong(layout.Grid.Rows);
        run.Job.For(tileCount, index =>
        {
            var tile = TileAt(index);
            writer.Write(tile, band, CellsIn(tile, cells));
        });
    }

    public void Finish() => writer.Finish();

    public void Dispose() => writer.Dispose();

    private static int TilesAlong(int cells) => (cells + Driver.TileSize - 1) / Driver.TileSize;

    /// <summary>Tiles are numbered row by row, and cut short at the grid's right and bottom edges.</summary>
    private Window TileAt(int index)
    {
        var grid = layout.Grid;
        var (tileRow, tileColumn) = Math.DivRem(index, TilesAlong(grid.Columns));
        int left = tileColumn * Driver.TileSize;
        int top = tileRow * Driver.TileSize;
        int columns = Math.Min(Driver.TileSize, grid.Columns - left);
        int rows = Math.Min(Driver.TileSize, grid.Rows - top);
        return new Window(left, top, columns, rows);
    }

    private double[] CellsIn(Window tile, double[] cells)
    {
        var part = new double[tile.Columns * tile.Rows];
        for (int row = 0; row < tile.Rows; row++)
        {
            int start = (tile.Row + row) * layout.Grid.Columns + tile.Column;
            Array.Copy(cells, start, part, row * tile.Columns, tile.Columns);
        }
        return part;
    }
}
