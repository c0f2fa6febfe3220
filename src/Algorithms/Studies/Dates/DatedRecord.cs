using MathNet.Numerics.Statistics;

namespace Variogrid.Algorithms.Dates;

/// <summary>Dated scores as a fit sees them. Those of censored samples are stand-ins, which the fit improves.</summary>
internal sealed class DatedRecord
{
    // A difference below this share of the scores, or of their variance, is only rounding.
    private const double Resolution = 1e-12;

    /// <param name="samples">Their scores; for a censored one, that of its limit.</param>
    /// <param name="mean">What a date's mean follows.</param>
    /// <param name="sides">For each: -1 if the field is at most its score, 1 if at least, and 0 if it is that.</param>
    public DatedRecord(Samples samples, DatedMean mean, int[]? sides = null)
    {
        var scores = samples.Values;
        Network = new Network(samples.Places);
        Terms = new DatedTerms(samples.Places, mean);
        Limits = scores;
        Sides = sides ??= new int[scores.Length];
        Censored = Arrays.IndicesWhere(sides.Length, sample => sides[sample] != 0);
        Scores = [.. scores];
        Errors = samples.ErrorVariances?.ToArray() ?? new double[scores.Length];

        // A first guess: each lies a deviation beyond its limit, give or take as much.
        double spread = scores.Spread();
        foreach (int sample in Censored)
        {
            Scores[sample] += Sides[sample] * spread;
            Errors[sample] = spread * spread;
        }
        var (least, greatest) = Scores.Range();
        Variance = Math.Pow(least < greatest ? Scores.Spread() : Resolution * Math.Max(1, Math.Abs(least)), 2);
    }

    public Network Network { get; }

    public DatedTerms Terms { get; }

    public double[] Limits { get; }

    public int[] Sides { get; }

    public int[] Censored { get; }

    public double[] Scores { get; }

    /// <summary>The error variance of each score.</summary>
    public double[] Errors { get; }

    /// <summary>That of all the scores at first, or next to nothing if they are all the same.</summary>
    public double Variance { get; }

    /// <summary>The usual days between a station's samples, or between dates where no place is sampled twice.</summary>
    public double UsualStep()
    {
        int[] repeats = Arrays.IndicesWhere(Scores.Length, i =>
            i > 0 && Network.StationOf[i] == Network.StationOf[i - 1]
        );
        if (repeats.Length > 0)
            return repeats.Select(sample => Network.DayOf(sample) - Network.DayOf(sample - 1)).Median();

        var dates = Network.Dates;
        return dates.Length > 1 ? dates.Zip(dates.Skip(1), (earlier, later) => later - earlier).Median() : 1;
    }

    /// <summary>
    /// A rough split of the variance, by the means of dates and of stations, for a fit to start from.
    /// </summary>
    public (double Level, double Lasting, double Departures) RoughVariances()
    {
        // Means of means have all but settled by then.
        const int Rounds = 4;

        // A station or a date with one sample takes all of it, so no part starts below this share of the others.
        const double LeastShare = 0.05;

        double mean = Scores.Average();
        double[] rest = [.. Scores.Select(score => score - mean)];
        var levels = new double[rest.Length];
        var offsets = new double[rest.Length];
        for (int round = 0; round < Rounds; round++)
        {
            MoveMeans(rest, Network.StationOf, offsets);
            MoveMeans(rest, Network.DateOf, levels);
        }

        double level = levels.PopulationVariance();
        double lasting = offsets.PopulationVariance();
        double departures = rest.PopulationVariance();
        bool hasRecords = Scores.Length > 2 * Math.Max(Network.Stations.Count, Network.Dates.Length);
        if (!hasRecords || !(departures > Variance * Resolution))
            departures = Math.Max(departures, LeastShare * Variance);
        return (Math.Max(level, LeastShare * departures), Math.Max(lasting, LeastShare * departures), departures);
    }

    private static void MoveMeans(double[] from, int[] groupOf, double[] to)
    {
        var sums = new double[groupOf.Max() + 1];
        var counts = new int[sums.Length];
        for (int sample = 0; sample < from.Length; sample++)
        {
            sums[groupOf[sample]] += from[sample];
            counts[groupOf[sample]]++;
        }

        for (int sample = 0; sample < from.Length; sample++)
        {
            double mean = sums[groupOf[sample]] / counts[groupOf[sample]];
            from[sample] -= mean;
            to[sample] += mean;
        }
    }
}
