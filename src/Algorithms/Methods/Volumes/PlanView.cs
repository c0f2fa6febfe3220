namespace Variogrid.Algorithms.Volumes;

/// <summary>Samples in a volume, as seen from above.</summary>
internal static class PlanView
{
    /// <summary>Their places without heights, and those of an upright hole only once.</summary>
    public static Places Of(Places places)
    {
        if (!places.Space.IsVolume)
            return places;

        // The samples' order has made those at one place consecutive.
        var (x, y) = (places.Sites.X, places.Sites.Y);
        int[] firsts = places.Sites.FirstAtEachPlace();
        var level = new Sites(x.Take(firsts), y.Take(firsts));
        return new Places(places.Space.Level, level, places.Keys.Take(firsts), errorVariances: null);
    }

    /// <summary>How much detail a map of them has: one place for each hole, or for each scattered sample.</summary>
    public static int DetailOf(Places places) =>
        places.Space.IsVolume && Holes.Of(places) is { } holes ? holes.Max() + 1 : Of(places).Count;
}
