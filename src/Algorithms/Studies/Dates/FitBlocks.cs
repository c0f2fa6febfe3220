namespace Variogrid.Algorithms.Dates;

/// <summary>
/// The sets of samples whose likelihoods a fit adds up. Wide ones show the patterns in space, long ones the memories,
/// and those between how the two combine.
/// </summary>
internal static class FitBlocks
{
    // Up to here one block of all the samples, which gives the exact likelihood, costs less than many would.
    private const int MostInOne = 300;

    // Together they fix each parameter to within some 10%, and take about 20 ms.
    private const int MostBlocks = 30;
    private const int BlockSize = 144;

    // In a small record, a sample is in about so many blocks, each with other company.
    private const int BlocksPerSample = 2;

    // A wide block has at least three dates, or it could not tell the lasting pattern from a slow one.
    private const int WidestDate = BlockSize / 3;

    // The stations of the other kinds, if they have samples enough.
    private static readonly int[] StationCounts = [16, 5];

    // Each of a block's near dates lies this many times as far from its first as the one before.
    private const double LagGrowth = 1.4;

    // Every so many of its dates is a far one instead.
    private const int NearDatesPerFar = 2;

    /// <summary>Each block's samples. The same network always gives the same ones.</summary>
    public static int[][] Of(Network network)
    {
        int count = network.Places.Count;
        if (count <= MostInOne)
            return [Arrays.Indices(count)];

        int blocks = Math.Min(MostBlocks, BlocksPerSample * count / BlockSize + 1);

        // Steps of the golden ratio spread the blocks over the dates, whatever their order in space.
        int[] BlockAround(int sample, int block)
        {
            int station = network.StationOf[sample];
            double phase = Arrays.GoldenShare(block);
            int date = network.DateOf[network.SamplesAt(station).Start.Value + (int)(phase * network.CountAt(station))];
            int kind = block % (StationCounts.Length + 1);
            return kind == 0 ? Wide(network, station, date) : Local(network, station, date, StationCounts[kind - 1]);
        }

        return [.. Arrays.Spread(count, blocks).Select(BlockAround)];
    }

    private static int[] Wide(Network network, int station, int date)
    {
        var box = network.BoxOf(station);
        var dates = InOrderOfNeed(date, network.Dates.Length);
        return [.. dates.SelectMany(other => network.SamplesAround(box, other, WidestDate)).Take(BlockSize)];
    }

    private static int[] Local(Network network, int station, int date, int stationCount)
    {
        int[] stations = network.Search.Around(network.BoxOf(station), stationCount);

        // This ends, since the whole network has more samples than a block.
        while (stations.Sum(network.CountAt) < BlockSize)
            stations = network.Search.Around(network.BoxOf(station), 2 * stations.Length);

        var samples = stations.SelectMany(each =>
            Enumerable.Range(network.SamplesAt(each).Start.Value, network.CountAt(each))
        );
        var byDate = samples.GroupBy(sample => network.DateOf[sample]).OrderBy(group => group.Key).ToArray();
        int first = Array.FindIndex(byDate, group => group.Key == date);
        return [.. InOrderOfNeed(first, byDate.Length).SelectMany(index => byDate[index]).Take(BlockSize)];
    }

    // All the indices below a count, from a first: at growing lags, with far ones between, and then the rest.
    private static IEnumerable<int> InOrderOfNeed(int first, int count)
    {
        int direction = first < count / 2 ? 1 : -1;
        IEnumerable<int> NearAndFar()
        {
            int taken = 0;
            for (int lag = 0; lag <= count / 2; lag = Math.Max(lag + 1, (int)(LagGrowth * lag)))
            {
                yield return first + direction * lag;
                if (++taken % NearDatesPerFar == 0)
                    yield return (first + (int)(count * Arrays.GoldenShare(taken / NearDatesPerFar - 1))) % count;
            }
        }

        var rest = Enumerable.Range(0, count).OrderBy(index => Math.Abs(index - first));
        return NearAndFar().Where(index => index >= 0 && index < count).Concat(rest).Distinct();
    }
}
