using BitMiracle.LibTiff.Classic;

namespace Variogrid.Interop.Rasters;

/// <summary>Finds and decodes the blocks (strips or tiles) of one image in a TIFF.</summary>
internal sealed class TiffBlocks
{
    // A block is decoded whole into one array, which must stay well under 2 GB.
    private const long LargestBlock = 1 << 30;

    private readonly TiffFile file;
    private readonly TiffCompression compression;
    private readonly bool areBandsApart;
    private readonly long[] offsets;
    private readonly long[] storedLengths;

    /// <exception cref="InputException">The image is stored in a way that cannot be decoded.</exception>
    public TiffBlocks(TiffDirectory image)
    {
        file = image.File;
        compression = new TiffCompression(image);
        Samples = new TiffSamples(image, compression.TakesPredictor);
        ImageColumns = image.Integer(TiffTag.IMAGEWIDTH, otherwise: 0);
        ImageRows = image.Integer(TiffTag.IMAGELENGTH, otherwise: 0);
        Bands = image.Integer(TiffTag.SAMPLESPERPIXEL, otherwise: 1);
        areBandsApart = image.Integer(TiffTag.PLANARCONFIG, otherwise: 0) == (int)PlanarConfig.SEPARATE;

        int rowsPerStrip = Math.Min(ImageRows, image.Integer(TiffTag.ROWSPERSTRIP, otherwise: ImageRows));
        Columns = image.Integer(TiffTag.TILEWIDTH, otherwise: ImageColumns);
        Rows = image.Integer(TiffTag.TILELENGTH, otherwise: rowsPerStrip);
        RequireSize();
        RequirePlainColours(image);

        // Some writers list tiles under the tags for strips.
        bool listsTiles = image.Has(TiffTag.TILEOFFSETS);
        offsets = image.Integers(listsTiles ? TiffTag.TILEOFFSETS : TiffTag.STRIPOFFSETS);
        storedLengths = image.Integers(listsTiles ? TiffTag.TILEBYTECOUNTS : TiffTag.STRIPBYTECOUNTS);
        if (compression.IsNone)
            storedLengths = PlainLengths();
        RequireAllBlocks();
    }

    public TiffSamples Samples { get; }

    public int ImageColumns { get; }

    public int ImageRows { get; }

    public int Bands { get; }

    /// <summary>The width of a block.</summary>
    public int Columns { get; }

    /// <summary>The height of a block.</summary>
    public int Rows { get; }

    /// <summary>The size of a decoded block.</summary>
    public long Bytes => (long)RowBytes * Rows;

    /// <summary>The size of all the decoded blocks that one band lies in.</summary>
    public double BandBytes => (double)Bytes * BlocksAcross * BlocksDown;

    /// <summary>How many bands alternate within a block.</summary>
    private int SamplesPerCell => areBandsApart ? 1 : Bands;

    // Every row starts on a whole byte.
    private int RowBytes => (int)(((long)Columns * SamplesPerCell * Samples.Bits + 7) / 8);

    private int BlocksAcross => (ImageColumns - 1) / Columns + 1;

    private int BlocksDown => (ImageRows - 1) / Rows + 1;

    /// <summary>The block that holds a cell of a band, counted from 0.</summary>
    public int IndexAt(int band, int column, int row) =>
        ((areBandsApart ? band : 0) * BlocksDown + row / Rows) * BlocksAcross + column / Columns;

    /// <summary>Null for a block that a sparse file leaves out.</summary>
    public byte[]? Decode(int index)
    {
        if (storedLengths[index] == 0)
            return null;

        byte[] stored = file.Read(offsets[index], storedLengths[index]);
        var block = new byte[Bytes];
        int needed = BytesInImage(index);
        if (compression.Expand(stored, block, SamplesPerCell) < needed)
            throw new InvalidDataException("a block of cells ends early");
        Samples.Restore(block.AsSpan(0, needed), RowBytes, SamplesPerCell);
        return block;
    }

    /// <summary>Fills <paramref name="cells"/> from a decoded block, starting at a column and row within it.</summary>
    public void Convert(byte[] block, int band, int column, int row, Span<double> cells)
    {
        int first = column * SamplesPerCell + (areBandsApart ? 0 : band);
        Samples.Convert(block.AsSpan(row * RowBytes, RowBytes), first, SamplesPerCell, cells);
    }

    // The last blocks may leave out their rows below the image.
    private int BytesInImage(int index)
    {
        int top = index / BlocksAcross % BlocksDown * Rows;
        return Math.Min(Rows, ImageRows - top) * RowBytes;
    }

    // Without compression the lengths follow from the size, and old writers omit them or get them wrong.
    private long[] PlainLengths()
    {
        var lengths = new long[offsets.Length];
        for (int i = 0; i < lengths.Length; i++)
            lengths[i] = offsets[i] == 0 ? 0 : BytesInImage(i);
        return lengths;
    }

    private void RequireSize()
    {
        if (ImageColumns < 1 || ImageRows < 1 || Columns < 1 || Rows < 1 || Bands is < 1 or > ushort.MaxValue)
            throw new InvalidDataException("it has no size");
        double rowBytes = Math.Ceiling((double)Columns * SamplesPerCell * Samples.Bits / 8);
        if (rowBytes * Rows > LargestBlock)
            throw file.Unsupported("is stored in blocks of over 1 GB");
    }

    // GDAL turns these into red, green and blue, so its first band is not the stored one.
    private void RequirePlainColours(TiffDirectory image)
    {
        var colours = (Photometric)image.Integer(TiffTag.PHOTOMETRIC, otherwise: (int)Photometric.MINISBLACK);
        bool isInk = colours == Photometric.SEPARATED && Samples.Bits <= 8;
        if (isInk || colours is Photometric.YCBCR or Photometric.CIELAB or Photometric.LOGL or Photometric.LOGLUV)
            throw file.Unsupported("is a picture in CMYK, YCbCr or Lab colours");
    }

    private void RequireAllBlocks()
    {
        double count = (double)BlocksAcross * BlocksDown * (areBandsApart ? Bands : 1);
        bool areAllListed = Math.Min(offsets.Length, storedLengths.Length) >= count;
        if (!areAllListed || offsets.Zip(storedLengths, file.Holds).Contains(false))
            throw new InvalidDataException("its cells run past its end");
    }
}
