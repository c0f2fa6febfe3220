using System.Buffers;
using System.Buffers.Binary;
using System.Collections;
using Microsoft.Win32.SafeHandles;
using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Driving;
using Variogrid.Algorithms.Numerics;

namespace Variogrid.Interop.Rasters;

/// <summary>
/// Writes NetCDF by the CF conventions. The classic format has no compression, so every cell has a known place and a
/// tile goes straight there, in any order. What is never written becomes no data.
/// </summary>
internal sealed class NetCdfWriter : RasterWriter
{
    private const int Side = Driver.TileSize;

    private readonly RasterLayout raster;
    private readonly NetCdfLayout layout;
    private readonly NetCdfHeader header = new();
    private readonly NetCdfHeader.Variable[] variables;
    private readonly long recordBytes;
    private readonly SafeFileHandle file;

    /// <summary>For each map that has been begun, which of its tiles are written.</summary>
    private readonly Dictionary<(int Variable, int Step), BitArray> written = [];

    /// <summary>The values of the coordinates, to be written once the header says where.</summary>
    private readonly List<(NetCdfHeader.Variable Variable, int Step, double[] Values)> coordinates = [];

    /// <summary>A variable for each of the raster's bands.</summary>
    public NetCdfWriter(string path, RasterLayout raster)
        : this(path, raster, new NetCdfLayout([.. raster.Bands.Select(band => new NetCdfVariable(band))])) { }

    /// <param name="path">The file.</param>
    /// <param name="raster">The grid, system, precision and metadata. Its bands are passed over.</param>
    /// <param name="layout">The variables and their axis.</param>
    public NetCdfWriter(string path, RasterLayout raster, NetCdfLayout layout)
    {
        this.raster = raster;
        this.layout = layout;
        if ((long)Grid.Columns * Grid.Rows * BytesPerCell > NetCdfHeader.LargestVariable)
            throw new InputException(
                "A map in NetCDF can take at most 4 GB. Give a larger --cell-size, or write GeoTIFF."
            );

        header.Attributes.Add(("Conventions", "CF-1.8"));
        header.Attributes.AddRange(raster.Metadata.Select(item => (item.Key, (object)item.Value)));
        NetCdfHeader.Dimension[] shape =
        [
            .. DeclareAxis(),
            DeclareCoordinate(isEastward: false),
            DeclareCoordinate(isEastward: true),
        ];
        if (raster.Crs is { } crs)
            header.AddVariable(NetCdfLayout.GridMapping, NetCdfType.Integer, [], CfGridMapping.Of(crs, Grid));

        var type = raster.DoublePrecision ? NetCdfType.Double : NetCdfType.Single;
        variables =
        [
            .. layout
                .Names()
                .Zip(layout.Variables, (name, each) => header.AddVariable(name, type, shape, AttributesOf(each))),
        ];
        header.Complete();
        recordBytes = header.RecordBytes;
        file = File.OpenHandle(path, FileMode.Create, FileAccess.Write, FileShare.Delete);
    }

    private Grid Grid => raster.Grid;

    private int BytesPerCell => raster.DoublePrecision ? sizeof(double) : sizeof(float);

    private int TilesAcross => (Grid.Columns + Side - 1) / Side;

    private int TileCount => TilesAcross * ((Grid.Rows + Side - 1) / Side);

    /// <summary>The bands run through all the variables of the first step, then those of the next.</summary>
    public override void Write(Window tile, int band, double[] cells) =>
        Write(tile, band % variables.Length, band / variables.Length, cells);

    /// <summary>Takes one tile of a variable at a step of the axis, both counted from 0.</summary>
    public void Write(Window tile, int variable, int step, double[] cells)
    {
        int rowBytes = tile.Columns * BytesPerCell;
        byte[] buffer = ArrayPool<byte>.Shared.Rent(tile.Rows * rowBytes);
        Encode(cells.AsSpan(0, tile.Rows * tile.Columns), buffer);

        // The rows of a tile as wide as the grid follow one another in the file.
        int rowsAtOnce = tile.Columns == Grid.Columns ? tile.Rows : 1;
        long map = variables[variable].Start + step * recordBytes;
        for (int row = 0; row < tile.Rows; row += rowsAtOnce)
        {
            long firstCell = (long)(tile.Row + row) * Grid.Columns + tile.Column;
            RandomAccess.Write(
                file,
                buffer.AsSpan(row * rowBytes, rowsAtOnce * rowBytes),
                map + firstCell * BytesPerCell
            );
        }
        ArrayPool<byte>.Shared.Return(buffer);

        lock (written)
            TilesWritten(variable, step)[tile.Row / Side * TilesAcross + tile.Column / Side] = true;
    }

    public override void Finish()
    {
        RandomAccess.Write(file, header.Complete(), fileOffset: 0);
        foreach (var (variable, step, values) in coordinates)
            RandomAccess.Write(file, NetCdfHeader.BytesOf(values), variable.Start + step * recordBytes);

        double[] empty = Arrays.Filled(Side * Side, double.NaN);
        for (int step = 0; step < layout.Steps; step++)
        {
            for (int variable = 0; variable < variables.Length; variable++)
            {
                var isWritten = TilesWritten(variable, step);
                foreach (int tile in Enumerable.Range(0, TileCount).Where(tile => !isWritten[tile]))
                    Write(TileAt(tile), variable, step, empty);
            }
        }
        file.Dispose();
    }

    private protected override void Close() => file.Dispose();

    // As the record dimension, so that the format's limit of 4 GB holds for each map and not for them all.
    private NetCdfHeader.Dimension[] DeclareAxis()
    {
        if (layout.Axis is not { } axis)
            return [];

        var steps = header.AddDimension(axis.Name, axis.Values.Length, isRecord: true);
        List<(string, object)> attributes = [.. axis.Attributes.Select(each => (each.Name, (object)each.Text))];
        if (axis.Ends is not null)
            attributes.Add(("bounds", layout.BoundsName));
        var values = header.AddVariable(axis.Name, NetCdfType.Double, [steps], attributes);
        coordinates.AddRange(axis.Values.Select((value, step) => (values, step, new[] { value })));

        if (axis.Ends is { } ends)
        {
            var pair = header.AddDimension(NetCdfLayout.PairDimension, 2);
            var bounds = header.AddVariable(layout.BoundsName, NetCdfType.Double, [steps, pair], []);
            coordinates.AddRange(axis.Starts.Select((start, step) => (bounds, step, new[] { start, ends[step] })));
        }
        return [steps];
    }

    private NetCdfHeader.Dimension DeclareCoordinate(bool isEastward)
    {
        var (name, attributes) = CfGridMapping.Coordinate(raster.Crs, isEastward);
        var dimension = header.AddDimension(name, isEastward ? Grid.Columns : Grid.Rows);
        double[] centres = [.. Enumerable.Range(0, dimension.Length).Select(i => isEastward ? Grid.X(i) : Grid.Y(i))];
        coordinates.Add((header.AddVariable(name, NetCdfType.Double, [dimension], attributes), 0, centres));
        return dimension;
    }

    private IEnumerable<(string, object)> AttributesOf(NetCdfVariable variable)
    {
        yield return ("long_name", variable.Title);
        yield return ("_FillValue", raster.DoublePrecision ? NoData : (object)(float)NoData);
        if (variable.Units is { } units)
            yield return ("units", units);
        if (variable.CellMethods is { } methods)
            yield return ("cell_methods", methods);
        if (raster.Crs?.PrjText is { } text)
        {
            yield return ("grid_mapping", NetCdfLayout.GridMapping);
            yield return ("esri_pe_string", text);
        }
    }

    private BitArray TilesWritten(int variable, int step)
    {
        if (!written.TryGetValue((variable, step), out var tiles))
            written[(variable, step)] = tiles = new BitArray(TileCount);
        return tiles;
    }

    private Window TileAt(int index)
    {
        int column = index % TilesAcross * Side;
        int row = index / TilesAcross * Side;
        return new Window(column, row, Math.Min(Side, Grid.Columns - column), Math.Min(Side, Grid.Rows - row));
    }

    private void Encode(ReadOnlySpan<double> cells, Span<byte> bytes)
    {
        for (int i = 0; i < cells.Length; i++)
        {
            double value = double.IsFinite(cells[i]) ? cells[i] : NoData;
            if (raster.DoublePrecision)
                BinaryPrimitives.WriteDoubleBigEndian(bytes[(i * sizeof(double))..], value);
            else
                BinaryPrimitives.WriteSingleBigEndian(bytes[(i * sizeof(float))..], (float)value);
        }
    }
}
