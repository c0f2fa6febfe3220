namespace Variogrid.Algorithms.Data;

/// <summary>
/// Turns map coordinates into Cartesian ones. A plane stays as it is. A globe becomes three dimensions, with
/// axes east, north and up at the middle of the samples: distances are then chords, under which every
/// covariance stays valid, and azimuths are true at that middle.
/// </summary>
internal sealed class Space
{
    private readonly Point east, north, up;

    public Space(Globe? globe, Sites samples)
    {
        Globe = globe;
        var box = Box.Around(samples.X, samples.Y);
        double magnitude = globe?.Radius ?? Math.Max(Math.Max(-box.MinX, box.MaxX), Math.Max(-box.MinY, box.MaxY));
        SquaredResolution = Math.Pow(4e-15 * magnitude, 2);
        if (globe is null) return;

        // The middle of a box, unlike a mean, is the same to the last bit in any row order.
        Point low = new(1, 1, 1), high = new(-1, -1, -1);
        for (int i = 0; i < samples.Count; i++)
        {
            var normal = Globe.Normal(samples.X[i], samples.Y[i]);
            low = new Point(Math.Min(low.X, normal.X), Math.Min(low.Y, normal.Y), Math.Min(low.Z, normal.Z));
            high = new Point(Math.Max(high.X, normal.X), Math.Max(high.Y, normal.Y), Math.Max(high.Z, normal.Z));
        }
        up = (low + high).Length > 1e-6 ? (low + high).Unit() : new Point(1, 0, 0);
        (east, north) = TangentAt(up);
        IsWide = (high - low).Length > 1.5;
    }

    public Globe? Globe { get; }

    /// <summary>Points whose squared distance is within this differ by rounding alone, and are one place.</summary>
    public double SquaredResolution { get; }

    /// <summary>Whether the samples span so much of a globe that no one direction is north for all of them.</summary>
    public bool IsWide { get; }

    public Points Embed(Sites sites)
    {
        if (Globe is null) return new Points(sites.X, sites.Y, null);
        var points = new Points(new double[sites.Count], new double[sites.Count], new double[sites.Count]);
        for (int i = 0; i < sites.Count; i++)
            (points.X[i], points.Y[i], points.Z![i]) = Rotate(Globe.Position(sites.X[i], sites.Y[i]));
        return points;
    }

    /// <summary>Unit vectors to the east and north of an embedded point.</summary>
    public (Point East, Point North) Compass(Point at)
    {
        if (Globe is null) return (new Point(1, 0, 0), new Point(0, 1, 0));
        var (localEast, localNorth) = TangentAt((at.X * east + at.Y * north + at.Z * up).Unit());
        return (Rotate(localEast), Rotate(localNorth));
    }

    public Box BoxAround(Sites sites) => Globe is null ? Box.Around(sites.X, sites.Y) : Globe.BoxAround(sites.X, sites.Y);

    private Point Rotate(Point point) => new(point.Dot(east), point.Dot(north), point.Dot(up));

    private static (Point East, Point North) TangentAt(Point up)
    {
        var east = new Point(-up.Y, up.X, 0);
        east = east.Length > 1e-12 ? east.Unit() : new Point(0, 1, 0);
        return (east, up.Cross(east));
    }
}
