using System.Runtime.CompilerServices;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Dates;

internal static class StationTables
{
    /// <summary>The covariances among some places, in full.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Strided Of(Variogram variogram, Places places)
    {
        var covariance = new Covariance(variogram, places.Space.SquaredResolution);
        var points = LagBuffer.From(places.Points);
        var row = new Lanes[points.X.Length];
        var table = Strided.Zeros(places.Count, places.Count);
        for (int place = 0; place < places.Count; place++)
        {
            covariance.Evaluate(points.First(row.Length), places.Points[place], row);
            row.Scalars()[..places.Count].CopyTo(table.Row(place));
        }
        return table;
    }
}
