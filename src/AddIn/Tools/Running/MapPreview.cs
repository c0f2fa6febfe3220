using Variogrid.Algorithms.Data;

namespace Variogrid.Tools.Running;

/// <summary>A small picture of a result.</summary>
/// <param name="Caption">What it shows.</param>
/// <param name="Grid">Its cells.</param>
/// <param name="Values">Row by row from the top.</param>
/// <param name="Kind">What the values are.</param>
internal sealed record MapPreview(string Caption, Grid Grid, double[] Values, MapKind Kind = MapKind.Values)
{
    public const int LongestSide = 240;

    // Of a map that the report shows among many, at about this many pixels.
    private const int SmallSide = 140;

    /// <summary>A grid over the same area that is quick to predict and to store.</summary>
    public static Grid GridOver(Box box, bool isSmall = false) =>
        Grid.Anchored(box, Math.Max(box.Width, box.Height) / (isSmall ? SmallSide : LongestSide));

    /// <summary>The same, with a caption that first says which of many maps it is.</summary>
    public MapPreview Of(string name) => this with { Caption = $"{name}. {Caption}" };

    /// <summary>Thins the cells of a whole grid.</summary>
    public static MapPreview Of(string caption, Grid grid, double[] cells, MapKind kind)
    {
        int step = (Math.Max(grid.Columns, grid.Rows) + LongestSide - 1) / LongestSide;
        var thinned = grid with
        {
            CellWidth = step * grid.CellWidth,
            CellHeight = step * grid.CellHeight,
            Columns = Math.Max(1, grid.Columns / step),
            Rows = Math.Max(1, grid.Rows / step),
        };
        return new(
            caption,
            thinned,
            [
                .. Enumerable
                    .Range(0, thinned.Columns * thinned.Rows)
                    .Select(cell => cells[step * (cell / thinned.Columns * grid.Columns + cell % thinned.Columns)]),
            ],
            kind
        );
    }
}
