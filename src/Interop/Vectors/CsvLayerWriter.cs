using NetTopologySuite.IO;
using Variogrid.Interop.Tables;

namespace Variogrid.Interop.Vectors;

/// <summary>Writes a layer as CSV, with its geometry in the first columns.</summary>
internal static class CsvLayerWriter
{
    public static void Write(Layer layer, string path)
    {
        Column[] columns = [.. Flattened(layer).Columns];
        CsvWriter.Write(path, Array.ConvertAll(columns, column => column.Name), columns, layer.RowCount);
    }

    /// <summary>The table that is written: no shapes, and a name of its own for each column.</summary>
    public static Layer Flattened(Layer layer)
    {
        var geometry = GeometryColumns(layer);

        // The geometry is written first but named last, so that the attributes keep their names.
        string[] names = Cells.UniqueNames(layer.Columns.Concat(geometry).Select(column => column.Name));
        string[] attributeNames = names[..layer.Columns.Count];
        string[] geometryNames = names[layer.Columns.Count..];

        static Column Named(Column column, string name) => column.Name == name ? column : column.Renamed(name);
        Column[] columns = [.. geometry.Zip(geometryNames, Named), .. layer.Columns.Zip(attributeNames, Named)];
        return layer with { Columns = columns, Shapes = null };
    }

    private static Column[] GeometryColumns(Layer layer)
    {
        if (layer.Shapes is not { } shapes || layer.ShapesAreInColumns)
            return [];
        if (!shapes.ArePoints)
            return [new ValueColumn("WKT", () => AsWkt(shapes), ColumnType.Text)];

        var points = shapes.PerRow();
        bool isGeographic = layer.Crs?.Globe is not null;
        var x = new NumberColumn(isGeographic ? "lon" : "x", points.X);
        var y = new NumberColumn(isGeographic ? "lat" : "y", points.Y);
        Column[] place = AlreadyHas(layer, x) && AlreadyHas(layer, y) ? [] : [x, y];
        if (shapes.Z is not { } heights)
            return place;

        var z = new NumberColumn("z", heights);
        return AlreadyHas(layer, z) ? place : [.. place, z];
    }

    private static object?[] AsWkt(Shapes shapes)
    {
        var writer = new WKTWriter(outputDimension: 3);
        return [.. shapes.Geometries().Select(geometry => geometry is null ? null : writer.Write(geometry))];
    }

    private static bool AlreadyHas(Layer layer, Column column)
    {
        if (ColumnNames.Find(layer.Columns, column.Name) is not { } twin)
            return false;
        return Enumerable.Range(0, layer.RowCount).All(row => Cells.Text(twin[row]) == Cells.Text(column[row]));
    }
}
