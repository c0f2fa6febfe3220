using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Linemerge;
using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Numerics;
using Variogrid.Algorithms.Volumes;
using Variogrid.Interop.Vectors;

namespace Variogrid.Tools.Volumes;

/// <summary>Reads the line of --section.</summary>
internal static class SectionInput
{
    /// <summary>Call this once all the inputs are open, since any of them may tell the coordinate system.</summary>
    public static SectionLine Read(Layer layer, ToolRun run)
    {
        var all = layer.Shapes!.ArePoints ? layer.Shapes.PerRow() : VerticesOfOnlyLine(layer);
        var vertices = all.Take(Arrays.IndicesWhere(all.Count, i => double.IsFinite(all.X[i] + all.Y[i])));
        if (run.Inputs.AreOnGlobe)
            SampleChecks.RequireOnGlobe(vertices);

        return new SectionLine(vertices, run.Inputs.Crs?.Globe) is { Length: > 0 } line
            ? line
            : throw new InputException(
                $"{layer.Source} has no line of any length, which --section needs. "
                    + "Give a line, or at least two points in order, and check any filter or selection."
            );
    }

    private static Sites VerticesOfOnlyLine(Layer layer)
    {
        var shapes = layer.Shapes!.Geometries().OfType<Geometry>();
        IList<Geometry> lines = [.. shapes.SelectMany(LineStringExtracter.GetLines).Where(line => !line.IsEmpty)];
        if (lines.Count > 1)
        {
            // People draw a bent line leg by leg too.
            var merger = new LineMerger();
            merger.Add(lines);
            lines = merger.GetMergedLineStrings();
        }
        if (lines.Count > 1)
            throw new InputException(
                $"{layer.Source} has {lines.Count} separate lines, and --section takes one. "
                    + "Select or extract one, and run again for each of the others."
            );

        var corners = lines.FirstOrDefault()?.Coordinates ?? [];
        return new Sites([.. corners.Select(corner => corner.X)], [.. corners.Select(corner => corner.Y)]);
    }
}
