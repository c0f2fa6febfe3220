using BitMiracle.LibTiff.Classic;
using Variogrid.Algorithms.Data;

namespace Variogrid.Interop.Rasters;

/// <summary>
/// All that marks a GeoTIFF's cells as empty besides the no-data value: a mask inside the file or beside it, an alpha
/// band, and one value for each band that they must all hold.
/// </summary>
internal sealed class GeoTiffMasks : IDisposable
{
    private readonly TiffImage image;
    private readonly bool lastBandIsAlpha;
    private readonly NoDataValue[] emptyColour;
    private readonly TiffImage? innerMask;
    private readonly MaskFile? maskFile;

    public GeoTiffMasks(TiffImage image, GdalMetadata metadata, AuxXml auxXml, RasterSidecars sidecars)
    {
        this.image = image;
        int last = image.Bands - 1;
        lastBandIsAlpha = last > 0 && (auxXml.IsAlpha(last) ?? metadata.IsAlpha(last) ?? EndsInAlpha(image.Directory));
        emptyColour = EmptyColour(auxXml.Item("NODATA_VALUES") ?? metadata.Item("NODATA_VALUES") ?? "");

        if (image.Directory.File.Directories().Skip(1).FirstOrDefault(IsFullSizeMask) is { } directory)
            innerMask = new TiffImage(directory);
        else
            maskFile = MaskFile.Open(sidecars, image.Columns, image.Rows);
    }

    /// <summary>How many bands hold values, which alpha does not.</summary>
    public int ValueBands => image.Bands - (lastBandIsAlpha ? 1 : 0);

    /// <summary>Puts NaN in the empty cells of a window of the file.</summary>
    public void Apply(Window window, double[] cells)
    {
        innerMask?.Blank(band: 0, window, cells);
        maskFile?.Apply(window, cells);
        if (lastBandIsAlpha)
            image.Blank(image.Bands - 1, window, cells);
        if (emptyColour.Length > 0)
            BlankEmptyColour(window, cells);
    }

    public void Dispose() => maskFile?.Dispose();

    private static bool EndsInAlpha(TiffDirectory directory) =>
        directory.Integers(TiffTag.EXTRASAMPLES) is [.., (long)ExtraSample.ASSOCALPHA or (long)ExtraSample.UNASSALPHA];

    private bool IsFullSizeMask(TiffDirectory directory)
    {
        var role = (FileType)directory.Integer(TiffTag.SUBFILETYPE, otherwise: 0);
        return role.HasFlag(FileType.MASK)
            && !role.HasFlag(FileType.REDUCEDIMAGE)
            && directory.Integer(TiffTag.IMAGEWIDTH, otherwise: 0) == image.Columns
            && directory.Integer(TiffTag.IMAGELENGTH, otherwise: 0) == image.Rows;
    }

    // GDAL ignores a list that is not of one value for each band.
    private NoDataValue[] EmptyColour(string list)
    {
        string[] words = list.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return words.Length == image.Bands
            ? [.. words.Select(word => new NoDataValue(GdalText.Number(word) ?? 0, image.Kind))]
            : [];
    }

    private void BlankEmptyColour(Window window, double[] cells)
    {
        var hasData = new bool[cells.Length];
        foreach (var (band, empty) in emptyColour.Index())
        {
            double[] stored = image.Read(band, window, absent: 0);
            for (int i = 0; i < cells.Length; i++)
                hasData[i] |= stored[i] != empty.Stored;
        }
        for (int i = 0; i < cells.Length; i++)
            cells[i] = hasData[i] ? cells[i] : double.NaN;
    }
}
