using Variogrid.Algorithms.Data;
using Variogrid.Interop.Files;

namespace Variogrid.Interop.Rasters;

/// <summary>The stored values of one image in a TIFF, read a block at a time through a cache of bounded size.</summary>
internal sealed class TiffImage(TiffDirectory directory)
{
    // Trades memory, for each open image, against decoding a strip again for every tile that it crosses.
    private const long MostCacheBytes = 256 << 20;

    // Bands are read one after another, so more than a few would only be kept in vain. Those of a small image fit in
    // the least size anyway.
    private const int BandsCached = 4;
    private const long LeastCacheBytes = 16 << 20;

    private readonly TiffBlocks blocks = new(directory);
    private readonly Dictionary<int, Lazy<byte[]?>> cache = [];
    private readonly Queue<int> cacheOrder = new();

    public TiffDirectory Directory => directory;

    public int Columns => blocks.ImageColumns;

    public int Rows => blocks.ImageRows;

    public int Bands => blocks.Bands;

    public CellKind Kind => blocks.Samples.Kind;

    private double CacheBytes => Math.Clamp(BandsCached * blocks.BandBytes, LeastCacheBytes, MostCacheBytes);

    /// <summary>A band, counted from 0. Blocks that a sparse file leaves out hold <paramref name="absent"/>.</summary>
    public double[] Read(int band, Window window, double absent)
    {
        var cells = new double[window.Columns * window.Rows];
        int firstTop = window.Row / blocks.Rows * blocks.Rows;
        int firstLeft = window.Column / blocks.Columns * blocks.Columns;
        for (int top = firstTop; top < window.Row + window.Rows; top += blocks.Rows)
        {
            for (int left = firstLeft; left < window.Column + window.Columns; left += blocks.Columns)
                CopyOverlap(left, top);
        }
        return cells;

        void CopyOverlap(int blockLeft, int blockTop)
        {
            int left = Math.Max(blockLeft, window.Column);
            int right = Math.Min(blockLeft + blocks.Columns, window.Column + window.Columns);
            int top = Math.Max(blockTop, window.Row);
            int bottom = Math.Min(blockTop + blocks.Rows, window.Row + window.Rows);

            byte[]? block = Block(blocks.IndexAt(band, blockLeft, blockTop));
            for (int row = top; row < bottom; row++)
            {
                var run = cells.AsSpan((row - window.Row) * window.Columns + left - window.Column, right - left);
                if (block is null)
                    run.Fill(absent);
                else
                    blocks.Convert(block, band, left - blockLeft, row - blockTop, run);
            }
        }
    }

    /// <summary>Takes a band for a mask or for alpha, and puts NaN in the cells where it is not above zero.</summary>
    public void Blank(int band, Window window, double[] cells)
    {
        double[] mask = Read(band, window, absent: 0);
        for (int i = 0; i < cells.Length; i++)
            cells[i] = mask[i] > 0 ? cells[i] : double.NaN;
    }

    // Decoding happens outside the lock, so a thread waits only for a block that it needs itself.
    private byte[]? Block(int index)
    {
        Lazy<byte[]?>? block;
        lock (cache)
        {
            if (!cache.TryGetValue(index, out block))
            {
                while (cacheOrder.Count > 1 && cacheOrder.Count * blocks.Bytes > CacheBytes)
                    cache.Remove(cacheOrder.Dequeue());
                block = Undecoded(index);
                cache[index] = block;
                cacheOrder.Enqueue(index);
            }
        }
        return block.Value;
    }

    private Lazy<byte[]?> Undecoded(int index) =>
        new(() => InputFile.Read(directory.File.Path, () => blocks.Decode(index)));
}
