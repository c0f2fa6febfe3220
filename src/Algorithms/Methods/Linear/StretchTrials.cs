using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Linear;

/// <summary>
/// Judges vertical stretches by how well inverse distance predicts samples from the other holes. A variogram's own
/// stretch is only the start, since plain weights have no other way to follow a trend with depth.
/// </summary>
internal sealed class StretchTrials(Samples samples, Job job)
{
    // The start is halved and doubled up to so many times.
    private const int Doublings = 5;

    // Squared errors within this factor are as good as each other, and the stretch nearest the start is then taken.
    private const double AsGood = 1.01;

    // Squared errors this much greater, or a twentieth on the RMSE, are worth a word.
    private const double EvidentlyWorse = 1.1;

    // Enough to tell a few per cent between errors at the same places.
    private const int MostProbes = 2000;

    // Fewer would choose by chance.
    private const int FewestSamples = 20;

    private readonly Places places = samples.Places.WithLines(Holes.Of(samples.Places));
    private readonly Dictionary<double, double> errors = [];

    public double Best()
    {
        double start = VerticalStretch.Of(samples, job.Quiet());
        if (samples.Count < FewestSamples)
            return start;

        var nearestFirst = Enumerable.Range(-Doublings, 2 * Doublings + 1).OrderBy(Math.Abs);
        double[] tried =
        [
            .. nearestFirst.Select(step => Wording.Rounded(Math.ScaleB(start, step), significantDigits: 3)),
        ];
        double least = tried.Min(SquaredError);
        return tried.FirstOrDefault(stretch => SquaredError(stretch) <= AsGood * least, start);
    }

    /// <summary>The best stretch, if it is evidently better than this one.</summary>
    public double? BetterThan(double given)
    {
        if (samples.Count < FewestSamples)
            return null;

        double best = Best();
        return SquaredError(given) > EvidentlyWorse * SquaredError(best) ? best : null;
    }

    private double SquaredError(double stretch)
    {
        if (errors.TryGetValue(stretch, out double known))
            return known;

        job.Cancellation.ThrowIfCancellationRequested();
        var seen = StretchedWeighting.Seen(places, stretch);
        var usual = new Neighbourhood { Count = Neighbourhood.UsualCount }.AcrossHoles(new Neighbourhood(), seen);
        var finder = new NeighbourIndex(seen, usual).FinderFor(seen.Points);
        double sum = 0;
        foreach (int probe in Arrays.Spread(samples.Count, MostProbes))
        {
            var neighbours = finder.FindBeyondHole(probe);
            var (weighted, weights) = (0.0, 0.0);
            for (int i = 0; i < neighbours.Length; i++)
            {
                weighted += samples.Values[neighbours[i]] / finder.SquaredDistances[i];
                weights += 1 / finder.SquaredDistances[i];
            }
            sum += Math.Pow(weighted / weights - samples.Values[probe], 2);
        }
        return errors[stretch] = sum;
    }
}
