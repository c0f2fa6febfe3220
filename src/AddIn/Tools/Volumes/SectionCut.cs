using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Driving;
using Variogrid.Algorithms.Numerics;
using Variogrid.Algorithms.Predicting;
using Variogrid.Algorithms.Regions;
using Variogrid.Algorithms.Volumes;
using Variogrid.Tools.Options;
using Variogrid.Tools.Writing;

namespace Variogrid.Tools.Volumes;

/// <summary>The cells of a vertical section: x is the distance along its line, and y the height.</summary>
internal sealed class SectionCut(ToolRun run, SectionLine line, VerticalLayout layout)
{
    // At least so many, and up to twice as many once their size is round: as fine as a map's default.
    private const int UsualColumns = 300;
    private const int UsualRows = 100;

    public SectionLine Line => line;

    /// <summary>As people read it. Unless that is given, it reaches the highest ground on the line.</summary>
    private (double Low, double High) Span
    {
        get
        {
            var (low, high) = layout.Span;
            if (layout.Ground is null || run.Has(VolumeParameters.ZRange))
                return (low, high);

            double[] ground = layout.Ground(line.At(Levels.Steps(0, line.Length / UsualColumns, UsualColumns + 1)));
            return (low, Math.Max(high, ground.Range().Max));
        }
    }

    /// <summary>Null if neither raster is asked for.</summary>
    public Grid? RasterGrid()
    {
        if (!run.Has(VolumeParameters.SectionOutput) && !run.Has(VolumeParameters.SectionError))
            return null;

        var layers = layout.Layers(Span, UsualRows);
        if (layers.Thickness is not double thickness)
            throw new InputException("All samples lie at one height, so a section has none. Give --z-range.");

        double top = Heights((layers.Bounds(0)!.Value.Low, layers.Bounds(layers.Count - 1)!.Value.High)).High;
        double width = GivenCellWidth() ?? Grid.RoundedDown(line.Length / UsualColumns);
        int columns = Grid.Anchored(new Box(0, 0, line.Length, width), width).Columns;
        return new Grid(Left: 0, top, width, thickness, columns, layers.Count);
    }

    /// <summary>Cells that fit the line and the span exactly. Null if that span is nothing.</summary>
    public Grid? PictureGrid()
    {
        var (low, high) = Heights(Span);
        return high > low
            ? new Grid(0, high, line.Length / UsualColumns, (high - low) / UsualRows, UsualColumns, UsualRows)
            : null;
    }

    public Surface Through(Surface volume, Polygons? footprint) =>
        VolumeSurfaces.Section(volume, line, layout.Ground, footprint is null ? null : footprint.Holds);

    /// <param name="section">As <see cref="Through"/> gives it.</param>
    /// <param name="grid">As <see cref="RasterGrid"/> gives it.</param>
    /// <param name="subject">What the rasters are called and hold.</param>
    public void WriteRasters(Surface section, Grid grid, Subject subject)
    {
        string Title(string what) => $"{subject.Field} {what} ({run.Tool.Name})";
        RasterProduct[] possible =
        [
            new(VolumeParameters.SectionOutput, Title("section"), Quantity.Prediction) { Classes = subject.Classes },
            new(VolumeParameters.SectionError, Title("section's standard error"), Quantity.StandardError),
        ];
        var wanted = possible.Where(product => run.Has(product.Output));
        using var rasters = new RasterOutputs(run, wanted, grid, subject.Range, isOnMap: false);

        var request = new Request(WithVariance: run.Has(VolumeParameters.SectionError));
        var whole = new Window(0, 0, grid.Columns, grid.Rows);
        new TileDriver(section.Predictor, request, grid, whole, mask: null).Run(rasters.Write, run.Job);
        rasters.Finish();
        if (rasters.Answered == 0)
            run.Job.Notice(
                "No cell of the section got a value. Check that its line crosses the samples, the ground and any mask."
            );
    }

    private (double Low, double High) Heights((double Low, double High) span) =>
        layout.Kind == LevelKind.Depth ? (0 - span.High, 0 - span.Low) : span;

    // A size in degrees says nothing of a line whose length is in metres.
    private double? GivenCellWidth() =>
        GridParameters.GivenCellSize(run) switch
        {
            (double metres, true) when run.Inputs.AreOnGlobe => metres,
            (double metres, true) => metres / run.Inputs.Crs?.Definition?.Unit.Size,
            (double size, false) when !run.Inputs.AreOnGlobe => size,
            _ => null,
        };
}
