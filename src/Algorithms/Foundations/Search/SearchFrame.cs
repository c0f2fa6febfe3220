using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Search;

/// <summary>
/// Coordinates in which nearness is the same in every direction. Part of a globe is flattened, because boxes fit a
/// plane much better than a thin shell; most of a globe keeps its three dimensions, as a volume does.
/// </summary>
internal sealed class SearchFrame(Space space, Anisotropy? metric)
{
    public Points From(Points embedded)
    {
        var flat = space.IsWide || space.IsVolume ? embedded : space.Flatten(embedded);
        return metric?.Apply(flat) ?? flat;
    }

    public Point From(Point embedded) => From(Points.Of([embedded], space.HasThreeAxes))[0];

    /// <summary>The embedded point again. One within or above a wide globe is brought to its surface.</summary>
    public Point ToSpace(Point point)
    {
        var flat = metric?.Undo(point) ?? point;
        if (space.IsVolume)
            return flat;
        if (!space.IsWide)
            return space.Unflatten(flat.X, flat.Y);

        var (longitude, latitude) = space.ToMap(flat);
        return space.Embed(new Sites([longitude], [latitude]))[0];
    }
}
