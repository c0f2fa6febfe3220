namespace Variogrid.Algorithms.Dates;

/// <summary>Whether dated samples can carry a model across dates, and what it will not be able to show.</summary>
internal static class DatedChecks
{
    // With fewer, the priors decide the pattern in space.
    private const int FewestStations = 5;

    /// <exception cref="InputException">They cannot.</exception>
    public static void Review(Places places, int trendDegree, Job job)
    {
        if (places.Space.Walls is not null)
            throw new InputException("--barriers cannot go with --time. Map each date alone with --group-by.");
        if (places.Count < 2)
            throw new InputException("One sample cannot show how values vary with distance or time. Add samples.");

        var network = new Network(places);
        if (network.Dates.Length == 1)
            job.Notice("All the samples have one date, so the map of any other is only a guess. Check --time.");
        if (network.Stations.Count < FewestStations)
            job.Notice(
                $"With {Wording.Count(network.Stations.Count, "station")}, the map's error between them is only a "
                    + "rough guide. Gaps in their own records are still filled well."
            );

        var terms = new DatedTerms(places, DatedMean.Of(places.Sites, trendDegree));
        string[] constant = [.. terms.Names.Where((_, term) => terms.PerUnit[term] == 0)];
        if (constant.Length > 0)
            job.Notice($"Left out of the trend, as constant at the samples: {Wording.List(constant)}.");
    }
}
