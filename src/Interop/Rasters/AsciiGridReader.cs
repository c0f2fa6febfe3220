using System.Text;
using Variogrid.Algorithms.Data;
using Variogrid.Interop.Coordinates;
using Variogrid.Interop.Files;
using Variogrid.Interop.Tables;

namespace Variogrid.Interop.Rasters;

/// <summary>Reads an Esri ASCII grid: a header of keys and numbers, then the cells row by row from the top.</summary>
internal static class AsciiGridReader
{
    private const string NoDataKey = "nodata_value";

    // A no-data value beyond this is taken for an extreme of single precision, which the header and the cells may
    // print to different lengths.
    private const double HugeNoData = 1e30;

    public static AsciiRaster Read(string path, Job job)
    {
        byte[] bytes = InputFile.ReadBytes(path);
        var text = TextDecoder.ToUtf8(bytes, path, encodingName: null, job).Span;
        var header = TakeHeader(ref text);
        var grid = GridOf(header, bytesLeft: text.Length, path);
        string noDataWord = header.GetValueOrDefault(NoDataKey, "");
        double[] cells = ReadCells(text, grid.Columns * grid.Rows, noDataWord, path);

        // As in GDAL, the place and the no-data value are the header's, whatever the sidecar says.
        var auxXml = AuxXml.Beside(path, job);
        var scaling = auxXml.ScalingOf(band: 0) ?? Scaling.None;
        foreach (ref double cell in cells.AsSpan())
            cell = scaling.Apply(cell);
        if (
            auxXml.NoDataOf(band: 0) is double unused
            && double.IsFinite(unused)
            && cells.Contains(scaling.Apply(unused))
        )
            job.Notice(
                $"Cells of {Wording.Exact(unused)} in {Path.GetFileName(path)} count as values, as they do in GDAL, "
                    + "though its .aux.xml calls them no data. If they are, say so in the header's NODATA_value."
            );

        using (var mask = MaskFile.Open(new RasterSidecars(path), grid.Columns, grid.Rows))
            mask?.Apply(new Window(0, 0, grid.Columns, grid.Rows), cells);
        return new AsciiRaster(grid, Crs.Beside(path, job) ?? auxXml.ReadCrs(job), cells);
    }

    private static Dictionary<string, string> TakeHeader(ref ReadOnlySpan<byte> text)
    {
        var header = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        while (true)
        {
            var rest = text;
            string key = Encoding.UTF8.GetString(TakeWord(ref rest));
            if (!IsKey(key, header))
                return header;
            header[key] = Encoding.UTF8.GetString(TakeWord(ref rest));
            text = rest;
        }
    }

    // The first cell may be a word too, if it has no data.
    private static bool IsKey(string word, Dictionary<string, string> header)
    {
        if (word.Length == 0 || !char.IsAsciiLetter(word[0]))
            return false;
        bool isNoDataWord = word.Equals(header.GetValueOrDefault(NoDataKey), StringComparison.OrdinalIgnoreCase);
        return !isNoDataWord && TryNumber(word) is null;
    }

    private static Grid GridOf(Dictionary<string, string> header, int bytesLeft, string path)
    {
        double columns = Entry("ncols");
        double rows = Entry("nrows");
        double width = Entry("cellsize", "dx");
        double height = Entry("cellsize", "dy");
        double left = Edge("xllcorner", "xllcenter", width);
        double bottom = Edge("yllcorner", "yllcenter", height);

        bool hasCells = IsCount(columns) && IsCount(rows) && width > 0 && height > 0;
        if (!hasCells || !double.IsFinite(left + bottom + width + height))
            throw InputFile.Damaged(path, "its header describes no grid");

        // Each cell takes at least a byte, so a false header is caught before it claims the memory.
        if (columns * rows > bytesLeft)
            throw InputFile.Damaged(path, "it has fewer cells than its header says");
        return new Grid(left, bottom + rows * height, width, height, (int)columns, (int)rows);

        double Entry(params string[] keys)
        {
            string? present = Array.Find(keys, header.ContainsKey);
            string word = header[present ?? throw InputFile.Damaged(path, $"its header has no {keys[0]}")];
            return TryNumber(word) ?? throw NotANumber(word, path);
        }

        double Edge(string cornerKey, string centreKey, double cellSize)
        {
            double stated = Entry(cornerKey, centreKey);
            return header.ContainsKey(cornerKey) ? stated : stated - cellSize / 2;
        }
    }

    private static bool IsCount(double number) => number >= 1 && double.IsInteger(number);

    private static double[] ReadCells(ReadOnlySpan<byte> text, int count, string noDataWord, string path)
    {
        double noData = TryNumber(noDataWord) ?? double.NaN;
        var cells = new double[count];
        bool noDataIsHuge = Math.Abs(noData) > HugeNoData;
        for (int i = 0; i < cells.Length; i++)
        {
            var word = TakeWord(ref text);
            if (word.IsEmpty)
                throw InputFile.Damaged(path, $"it ends after {i} of its {count} cells");

            double value = Cell(word, noDataWord, path);
            bool isNoData = value == noData || (noDataIsHuge && (float)value == (float)noData);
            cells[i] = isNoData ? double.NaN : value;
        }

        if (!TakeWord(ref text).IsEmpty)
            throw InputFile.Damaged(path, "it has more cells than its header says");
        return cells;
    }

    /// <summary>Empty at the end of the text. Spaces and control characters all divide words.</summary>
    private static ReadOnlySpan<byte> TakeWord(scoped ref ReadOnlySpan<byte> text)
    {
        int start = 0;
        while (start < text.Length && text[start] <= ' ')
            start++;
        int end = start;
        while (end < text.Length && text[end] > ' ')
            end++;

        var word = text[start..end];
        text = text[end..];
        return word;
    }

    private static double Cell(ReadOnlySpan<byte> word, string noDataWord, string path)
    {
        if (NumberText.TryParsePlain(word, (byte)'.', out double plain))
            return plain;

        string text = Encoding.UTF8.GetString(word);
        if (text.Equals(noDataWord, StringComparison.OrdinalIgnoreCase))
            return double.NaN;
        return TryNumber(text) ?? throw NotANumber(text, path);
    }

    // ArcGIS writes the decimal mark of the user's locale, and GRASS a star for no data.
    private static double? TryNumber(string word) =>
        GdalText.Number(word) ?? (word == "*" || NumberText.IsMissing(word) ? double.NaN : null);

    private static InputException NotANumber(string word, string path) =>
        InputFile.Damaged(path, $"{Wording.Quoted(word)} is not a number");
}
