using Variogrid.Algorithms.Numerics;
using Variogrid.Interop.Vectors;

namespace Variogrid.Tools.Series;

/// <summary>Picks and joins rows together with their shapes.</summary>
internal static class LayerRows
{
    /// <summary>The layer as if its file had only these rows. Messages still point to the rows of the file.</summary>
    public static Layer Take(Layer layer, int[] rows)
    {
        var columns = layer.Columns.ToDictionary(column => column, column => column.Take(rows));
        return layer with
        {
            RowCount = rows.Length,
            Columns = [.. layer.Columns.Select(column => columns[column])],
            WktColumn = layer.WktColumn is { } text ? columns.GetValueOrDefault(text) : null,
            Shapes = layer.Shapes is { } shapes ? Take(shapes, rows) : null,
            DescribeRow = row => layer.DescribeRow(rows[row]),
        };
    }

    public static Shapes Joined(Shapes[] parts)
    {
        if (!parts.All(part => part.ArePoints))
            return Shapes.Of(parts.SelectMany(part => part.Geometries()));

        double[] Join(Func<Shapes, double[]> of) => [.. parts.SelectMany(of)];
        bool hasHeights = parts.Any(part => part.Z is not null);
        double[]? heights = hasHeights ? Join(part => part.Z ?? Arrays.Filled(part.Count, double.NaN)) : null;
        return new Shapes(Join(part => part.PerRow().X), Join(part => part.PerRow().Y), heights);
    }

    private static Shapes Take(Shapes shapes, int[] rows)
    {
        if (!shapes.ArePoints)
            return Shapes.Of(rows.Select(row => shapes[row]));

        var points = shapes.PerRow();
        return new Shapes(points.X.Take(rows), points.Y.Take(rows), shapes.Z?.Take(rows));
    }
}
