using Variogrid.Algorithms.Regions;

namespace Variogrid.Algorithms.Volumes;

/// <summary>
/// The line on the map under which a section hangs. Its legs are straight in map coordinates, as a GIS draws them.
/// Distances are in map units, or on a globe in metres.
/// </summary>
internal sealed class SectionLine
{
    // In degrees. The scale hardly changes along a piece of a leg this short, so one scale serves for all of it.
    private const double LongestPiece = 0.05;

    private readonly Globe? globe;

    // The ends of the pieces, and the distance to each.
    private readonly List<(double X, double Y)> knots = [];
    private readonly double[] distances;

    /// <param name="vertices">In order. Repeated ones do no harm.</param>
    /// <param name="globe">Set for longitude and latitude. Each leg then goes the short way round.</param>
    public SectionLine(Sites vertices, Globe? globe)
    {
        this.globe = globe;
        List<int> corners = [];
        foreach (var vertex in vertices.X.Zip(vertices.Y))
        {
            if (Extend(vertex))
                corners.Add(knots.Count - 1);
        }

        distances = new double[knots.Count];
        for (int knot = 1; knot < knots.Count; knot++)
            distances[knot] = distances[knot - 1] + FromStartOf(knot - 1, knots[knot]).Length;
        Corners = distances.Take([.. corners]);
    }

    public double Length => distances.LastOrDefault();

    /// <summary>The distance to each vertex, both ends included.</summary>
    public double[] Corners { get; }

    /// <summary>Through the middle of the places and along their longest axis. Null if they are all one.</summary>
    public static SectionLine? Through(Sites places, Globe? globe)
    {
        double[] x = globe is null ? places.X : Array.ConvertAll(places.X, each => Beside(places.X[0], each));
        var (middleX, middleY) = (x.Average(), places.Y.Average());
        var (east, north) = Ground.UnitLengths(middleY, globe);
        Point[] offsets = [.. x.Zip(places.Y, (x, y) => new Point(east * (x - middleX), north * (y - middleY), 0))];

        double covariance = offsets.Sum(offset => offset.X * offset.Y);
        double excessEastward = offsets.Sum(offset => offset.X * offset.X - offset.Y * offset.Y);
        var (sine, cosine) = Math.SinCos(Math.Atan2(2 * covariance, excessEastward) / 2);
        var (first, last) = Array.ConvertAll(offsets, new Point(cosine, sine, 0).Dot).Range();

        var ends = new Sites(
            [middleX + first * cosine / east, middleX + last * cosine / east],
            [middleY + first * sine / north, middleY + last * sine / north]
        );
        return new SectionLine(ends, globe) is { Length: > 0 } line ? line : null;
    }

    /// <summary>The places at some distances. Beyond an end, the line goes straight on.</summary>
    public Sites At(double[] along)
    {
        var places = new Sites(new double[along.Length], new double[along.Length]);
        for (int i = 0; i < along.Length; i++)
        {
            int found = Array.BinarySearch(distances, along[i]);
            int piece = Math.Clamp(found >= 0 ? found : ~found - 1, 0, knots.Count - 2);
            double share = (along[i] - distances[piece]) / (distances[piece + 1] - distances[piece]);
            (places.X[i], places.Y[i]) = Between(knots[piece], knots[piece + 1], share);
        }
        return places;
    }

    /// <summary>
    /// The distance along the line to its point that is nearest a place, and from there to the place. Past an end, the
    /// first is below 0 or above the length.
    /// </summary>
    public (double Along, double Away) Locate(double x, double y)
    {
        var nearest = (Along: 0.0, Away: double.PositiveInfinity);
        for (int piece = 0; piece + 1 < knots.Count; piece++)
        {
            var heading = FromStartOf(piece, knots[piece + 1]).Unit();
            var offset = FromStartOf(piece, (x, y));
            double onward = offset.Dot(heading);
            double within = Math.Clamp(onward, 0, distances[piece + 1] - distances[piece]);
            bool isPastEnd = onward < 0 ? piece == 0 : piece == knots.Count - 2;
            double away = (offset - within * heading).Length;
            if (away < nearest.Away)
                nearest = (distances[piece] + (isPastEnd ? onward : within), away);
        }
        return nearest;
    }

    private static double Beside(double longitude, double other) => Globe.Wrap(other, west: longitude - 180);

    private static (double X, double Y) Between((double X, double Y) from, (double X, double Y) to, double share) =>
        (double.Lerp(from.X, to.X, share), double.Lerp(from.Y, to.Y, share));

    // False if the line ends there already.
    private bool Extend((double X, double Y) to)
    {
        if (knots is not [.., var from])
        {
            knots.Add(to);
            return true;
        }

        if (globe is not null)
            to.X = Beside(from.X, to.X);
        double span = double.Hypot(to.X - from.X, to.Y - from.Y);
        int pieces = globe is null ? Math.Sign(span) : (int)Math.Ceiling(span / LongestPiece);
        for (int piece = 1; piece <= pieces; piece++)
            knots.Add(Between(from, to, (double)piece / pieces));
        return pieces > 0;
    }

    // East and north, at the scale of that piece.
    private Point FromStartOf(int piece, (double X, double Y) place)
    {
        var start = knots[piece];
        if (globe is null)
            return new Point(place.X - start.X, place.Y - start.Y, 0);

        var (east, north) = Ground.UnitLengths((start.Y + knots[piece + 1].Y) / 2, globe);
        return new Point(east * (Beside(start.X, place.X) - start.X), north * (place.Y - start.Y), 0);
    }
}
