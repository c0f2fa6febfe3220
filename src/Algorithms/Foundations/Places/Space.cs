namespace Variogrid.Algorithms.Data;

/// <summary>
/// Turns map coordinates into Cartesian ones. A plane stays as it is. A globe becomes three dimensions, with
/// axes east, north and up at the middle of the samples: distances are then chords, under which every
/// covariance stays valid, and azimuths are true at that middle. In a volume the third axis is the height, so there a
/// globe is flattened first.
/// </summary>
internal sealed class Space
{
    // About twenty roundings of a double: more than parsing and embedding a coordinate can add up to.
    private const double RelativeResolution = 4e-15;

    // Any even share of the samples finds their middle, and this many cost next to nothing.
    private const int MostForMiddle = 10_000;

    // Normals that sum to less cancel out, as those of a worldwide grid do, and have no middle.
    private const double LeastResultant = 1e-6;

    // Degrees from the middle. Farther out, a polynomial in east and north alone folds back over the horizon too soon.
    private const double WideAngle = 50;

    // Within this of the axis, as a share of the radius, a point is at a pole, where any direction may be east.
    private const double AtPole = 1e-12;

    // Keeps the point opposite the middle from being projected to infinity.
    private const double LeastProjectionDivisor = 1e-9;

    private readonly Point east;
    private readonly Point north;

    /// <summary>A frame that was found before, as that of a saved fit.</summary>
    public Space(Globe? globe, Box box, Point up, bool isWide, IReadOnlyList<Sites>? walls = null)
    {
        Globe = globe;
        Box = box;
        Up = up;
        IsWide = isWide;
        (east, north) = TangentAt(up);

        double magnitude = globe?.Radius ?? Math.Max(Math.Max(-box.MinX, box.MaxX), Math.Max(-box.MinY, box.MaxY));
        SquaredResolution = Math.Pow(RelativeResolution * magnitude, 2);
        if (walls is not null)
            Walls = new Walls(walls, line => Flatten(Embed(line)), Flatten, onGlobe: globe is not null);
    }

    public Globe? Globe { get; }

    /// <summary>The map coordinates of the places that the frame was made for; their Hilbert curve fills it.</summary>
    public Box Box { get; }

    /// <summary>On a globe, the normal at the middle of the samples, in axes through its centre.</summary>
    public Point Up { get; }

    /// <summary>Points whose squared distance is within this differ by rounding alone, and are one place.</summary>
    public double SquaredResolution { get; }

    /// <summary>Whether the samples span so much of a globe that no one direction is north for all of them.</summary>
    public bool IsWide { get; }

    /// <summary>What heights are multiplied by. It is null unless places have them, and so fill a volume.</summary>
    public double? Stretch { get; private init; }

    public bool IsVolume => Stretch is not null;

    /// <summary>Whether embedded points have a <see cref="Points.Z"/>.</summary>
    public bool HasThreeAxes => IsVolume || Globe is not null;

    /// <summary>The same frame without heights.</summary>
    public Space Level => IsVolume ? field ??= new Space(Globe, Box, Up, IsWide) : this;

    /// <summary>Null where influence may pass everywhere.</summary>
    public Walls? Walls { get; }

    /// <summary>Give the samples in their own order, so that the frame does not hang on the order of rows.</summary>
    public static Space Around(Sites samples, Globe? globe)
    {
        var level = LevelAround(samples, globe);
        return samples.Z is null ? level : level.Stretched(1);
    }

    /// <summary>The same frame as a volume whose heights are multiplied by this.</summary>
    public Space Stretched(double stretch)
    {
        if (IsWide)
            throw new InputException("--z needs samples within 50 degrees of their middle. Map each region by itself.");
        if (Walls is not null)
            throw new InputException("--barriers cannot go with --z. Map each side by itself, or give --strata.");
        return new Space(Globe, Box, Up, IsWide) { Stretch = stretch };
    }

    private static Space LevelAround(Sites samples, Globe? globe)
    {
        var box = Box.Around(samples.X, samples.Y);
        if (globe is null)
            return new Space(null, box, new Point(0, 0, 1), isWide: false);

        int[] probes = Arrays.Spread(samples.Count, MostForMiddle);
        var normals = Array.ConvertAll(probes, i => Globe.Normal(samples.X[i], samples.Y[i]));
        var resultant = normals.Aggregate((sum, normal) => sum + normal);
        var up = resultant.Length > LeastResultant ? resultant.Unit() : new Point(1, 0, 0);
        bool isWide = normals.Min(up.Dot) < double.CosPi(WideAngle / 180);
        return new Space(globe, box, up, isWide);
    }

    /// <summary>The same frame with these walls, or with none.</summary>
    public Space WithWalls(IReadOnlyList<Sites>? walls)
    {
        if (Stretch is double stretch)
            return Level.WithWalls(walls).Stretched(stretch);
        if (walls is not null && IsWide)
            throw new InputException(
                "--barriers needs samples within 50 degrees of their middle. Map each region by itself."
            );
        return new Space(Globe, Box, Up, IsWide, walls);
    }

    public Points Embed(Sites sites)
    {
        if (Stretch is double stretch)
            return EmbedInVolume(sites, stretch);
        if (Globe is null)
            return new Points(sites.X, sites.Y, null);

        var x = new double[sites.Count];
        var y = new double[sites.Count];
        var z = new double[sites.Count];
        for (int i = 0; i < sites.Count; i++)
            (x[i], y[i], z[i]) = IntoFrame(Globe.Position(sites.X[i], sites.Y[i]));
        return new Points(x, y, z);
    }

    /// <summary>
    /// A plane for triangulating. A globe is projected stereographically, which keeps circles, so the Delaunay
    /// triangles of the plane are those of the globe.
    /// </summary>
    public Points Flatten(Points points)
    {
        if (IsVolume)
            return points with { Z = null };
        if (Globe is null)
            return points;

        var flat = new Points(new double[points.Count], new double[points.Count], null);
        for (int i = 0; i < points.Count; i++)
            (flat.X[i], flat.Y[i], _) = Flatten(points[i]);
        return flat;
    }

    /// <summary>The same for one point.</summary>
    public Point Flatten(Point point)
    {
        if (IsVolume || Globe is null)
            return point with { Z = 0 };

        double scale = 2 * Globe.Radius / Math.Max(point.Length + point.Z, LeastProjectionDivisor);
        return new Point(scale * point.X, scale * point.Y, 0);
    }

    /// <summary>The embedded point that <see cref="Flatten(Point)"/> takes to a place on the plane.</summary>
    public Point Unflatten(double x, double y)
    {
        if (IsVolume || Globe is null)
            return new Point(x, y, 0);

        double u = x / (2 * Globe.Radius);
        double v = y / (2 * Globe.Radius);
        var (longitude, latitude) = ToMap(new Point(2 * u, 2 * v, 1 - u * u - v * v));
        return IntoFrame(Globe.Position(longitude, latitude));
    }

    /// <summary>The map coordinates of an embedded point; on a globe, of the place above or below it.</summary>
    public (double X, double Y) ToMap(Point point)
    {
        if (Globe is null)
            return (point.X, point.Y);
        if (IsVolume)
            return Level.ToMap(Level.Unflatten(point.X, point.Y));

        var (x, y, z) = OutOfFrame(point);
        double longitude = double.Atan2Pi(y, x) * 180;
        double latitude = double.Atan2Pi(z, Math.Pow(1 - Globe.Flattening, 2) * double.Hypot(x, y)) * 180;
        return (longitude, latitude);
    }

    /// <summary>Unit vectors to the east and north of an embedded point.</summary>
    public (Point East, Point North) Compass(Point at)
    {
        if (IsVolume || Globe is null)
            return (new Point(1, 0, 0), new Point(0, 1, 0));

        var (localEast, localNorth) = TangentAt(OutOfFrame(at).Unit());
        return (IntoFrame(localEast), IntoFrame(localNorth));
    }

    public Box BoxAround(Sites sites) =>
        Globe is null ? Box.Around(sites.X, sites.Y) : Globe.BoxAround(sites.X, sites.Y);

    private static (Point East, Point North) TangentAt(Point up)
    {
        var alongParallel = new Point(-up.Y, up.X, 0);
        var east = alongParallel.Length > AtPole ? alongParallel.Unit() : new Point(0, 1, 0);
        return (east, up.Cross(east));
    }

    private Points EmbedInVolume(Sites sites, double stretch)
    {
        var heights = sites.Z ?? throw new InputException("The samples have heights, so the targets need them too.");
        var flat = Level.Flatten(Level.Embed(sites));
        return flat with { Z = stretch == 1 ? heights : Array.ConvertAll(heights, height => stretch * height) };
    }

    private Point IntoFrame(Point point) => new(point.Dot(east), point.Dot(north), point.Dot(Up));

    private Point OutOfFrame(Point point) => point.X * east + point.Y * north + point.Z * Up;
}
