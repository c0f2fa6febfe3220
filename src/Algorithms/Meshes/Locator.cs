using System.Runtime.CompilerServices;

namespace Variogrid.Algorithms.Meshes;

/// <summary>A place in a triangle, as its shares of the three corners.</summary>
internal readonly record struct Barycentric(int Triangle, double A, double B, double C)
{
    public double this[int corner] => corner == 0 ? A : corner == 1 ? B : C;
}

/// <summary>Finds the triangles of one point after another, each from the last.</summary>
/// <param name="mesh">It must have a triangle.</param>
/// <param name="tolerance">A point this near the hull is on it: rounding must not cost a grid its border.</param>
internal sealed class Locator(Triangulation mesh, double tolerance)
{
    private int last;

    /// <summary>Null outside the hull.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Barycentric? Find(double x, double y)
    {
        last = mesh.Locate(x, y, last);
        if (mesh.IsGhost(last)) return OnHull(x, y);
        int a = mesh.Corners[3 * last], b = mesh.Corners[3 * last + 1], c = mesh.Corners[3 * last + 2];
        double ax = mesh.X[a] - x, ay = mesh.Y[a] - y, bx = mesh.X[b] - x, by = mesh.Y[b] - y, cx = mesh.X[c] - x, cy = mesh.Y[c] - y;
        double shareA = bx * cy - by * cx, shareB = cx * ay - cy * ax, shareC = ax * by - ay * bx;
        if (shareA + shareB + shareC < 1e-5 * (ax * ax + ay * ay + bx * bx + by * by + cx * cx + cy * cy))
            (shareA, shareB, shareC) = (ExactArea(b, c, x, y), ExactArea(c, a, x, y), ExactArea(a, b, x, y));
        double area = shareA + shareB + shareC;
        return new Barycentric(last, shareA / area, shareB / area, shareC / area);
    }

    private double ExactArea(int from, int to, double x, double y) => Predicates.ExactOrientation(mesh.X[from], mesh.Y[from], mesh.X[to], mesh.Y[to], x, y);

    // Follows the hull from the edge that the walk left by, for as long as the point is on that edge's line.
    private Barycentric? OnHull(double x, double y)
    {
        for (int edge = mesh.HullEdge(last), direction = 0; ;)
        {
            int a = mesh.Corners[edge], b = mesh.End(edge);
            double dx = mesh.X[b] - mesh.X[a], dy = mesh.Y[b] - mesh.Y[a], length = Math.Sqrt(dx * dx + dy * dy);
            double along = ((x - mesh.X[a]) * dx + (y - mesh.Y[a]) * dy) / length, reach = Math.Abs(along) + length;
            if (Math.Abs(mesh.Side(a, b, x, y)) > tolerance * reach) return null;
            int heading = along < -tolerance ? -1 : along > length + tolerance ? 1 : 0;
            if (heading == 0)
            {
                int inside = mesh.Twins[edge];
                Span<double> shares = [0, 0, 0];
                shares[inside % 3] = Math.Clamp(along / length, 0, 1);
                shares[(inside + 1) % 3] = 1 - shares[inside % 3];
                return new Barycentric(inside / 3, shares[0], shares[1], shares[2]);
            }
            if (heading == -direction) return null;
            direction = heading;
            edge = mesh.HullEdge(mesh.Twins[heading > 0 ? Triangulation.Next(edge) : Triangulation.Previous(edge)] / 3);
        }
    }
}
