using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Simulation;

/// <summary>An order from coarse to fine, on a map or in a volume.</summary>
internal static class CoarsePath
{
    /// <summary>
    /// The places' own order follows the map alone. So a volume is put in an order of boxes first, which are as tall as
    /// they are wide when the variogram measures them.
    /// </summary>
    public static int[] Through(Places places, Anisotropy? metric)
    {
        int[] halving = CoarseToFine.Order(places.Count);
        if (!places.Space.IsVolume)
            return halving;
        return MedianOrder.Of(metric?.Apply(places.Points) ?? places.Points).Take(halving);
    }
}
