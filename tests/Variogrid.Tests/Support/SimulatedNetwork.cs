using Variogrid.Algorithms.Dates;

namespace Variogrid.Tests.Support;

/// <summary>
/// A field that changes smoothly over days, as no model of the product's does, and stations that each read it with an
/// offset and noise.
/// </summary>
internal sealed class SimulatedNetwork
{
    public const double OffsetDeviation = 0.5;
    private const double NoiseDeviation = 0.15;

    private readonly Chance chance;
    private readonly Ground lasting;
    private readonly Ground level;
    private readonly Ground[] patterns;
    private readonly Ground[] strengths;
    private readonly Dictionary<(double, double), double> offsets = [];

    public SimulatedNetwork(int seed, int stations)
    {
        chance = new Chance(seed);
        Stations = chance.Scattered(stations);
        lasting = chance.Field(500);
        level = chance.Field(12);
        patterns = [.. Enumerable.Range(0, 6).Select(_ => chance.Field(400))];
        strengths = [.. patterns.Select(_ => chance.Field(5))];
    }

    public Sites Stations { get; }

    /// <summary>Each station on each of so many days, but for a share that it misses at random.</summary>
    public Sites Visits(int days, double missed)
    {
        int[] made = [.. Enumerable.Range(0, Stations.Count * days).Where(_ => chance.Between(0, 1) >= missed)];
        var places = Stations.Take([.. made.Select(visit => visit / days)]);
        return Days.On(places, [.. made.Select(visit => (double)(visit % days))]);
    }

    public Sites Elsewhere(int count) => chance.Scattered(count);

    /// <summary>New readings at dated places.</summary>
    public double[] Read(Sites dated) => Tabulate(dated.Count, i => Read(dated.X[i], dated.Y[i], Days.At(dated)![i]));

    public Samples SamplesAt(Sites dated) => SamplesOf(dated, Read(dated));

    private double Read(double x, double y, double day)
    {
        if (!offsets.ContainsKey((x, y)))
            offsets[(x, y)] = chance.Error(OffsetDeviation);

        double departure = 0.4 * patterns.Zip(strengths, (pattern, strength) => pattern(x, y) * strength(day, 0)).Sum();
        return 20 + 2 * lasting(x, y) + 3 * level(day, 0) + departure + offsets[(x, y)] + chance.Error(NoiseDeviation);
    }
}
