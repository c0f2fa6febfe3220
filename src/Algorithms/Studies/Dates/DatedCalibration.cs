using Variogrid.Algorithms.Automatic;

namespace Variogrid.Algorithms.Dates;

/// <summary>How the error bars of a station's own gaps are stretched.</summary>
/// <param name="Factors">On the variances of each station's scores.</param>
/// <param name="Freedom">The degrees of freedom of Student's tails.</param>
internal sealed record GapCalibration(double[] Factors, double Freedom)
{
    public void Describe(Facts facts)
    {
        (facts["least_variance_factor"], facts["greatest_variance_factor"]) = Factors.Range();
        facts["degrees_of_freedom"] = Freedom;
    }
}

/// <summary>
/// Fits error bars to held-out errors. A mountain station or a pumped well strays more than the rest, so the map's are
/// stretched by the stations around, and those of a gap by its station's own record.
/// </summary>
internal static class DatedCalibration
{
    // New errors are larger than the trials' by about this over the count of stations, on simulated networks.
    private const double Optimism = 3;

    // In deviance, with each station as one observation: a local stretch must fit this much better than an even one.
    private const double CostOfLocal = 1;

    // Keeps exact predictions from giving 0 over 0.
    private const double LeastMeanSquare = 1e-6;

    // A small and a broad neighbourhood of stations. A smaller one would leave the map of the error ragged.
    private static readonly int[] NearbyCounts = [14, 32];

    // How many stations' or dates' worth the whole network counts for: from little to all.
    private static readonly double[] Trusts = [1, 2, 4, 8, 16, 32, StretchShape.FullTrust];

    /// <param name="trials">Of samples that were predicted without their whole stations.</param>
    /// <param name="stations">All the network's.</param>
    public static Calibration BetweenStations(TrialScores trials, Places stations)
    {
        var byStation = trials.Stations.Zip(trials.Squares).GroupBy(trial => trial.First, trial => trial.Second);
        var ascending = byStation.OrderBy(station => station.Key).ToArray();
        int[] probed = Array.ConvertAll(ascending, station => station.Key);
        var squares = Array.ConvertAll(ascending, station => station.Average());
        double mean = Math.Max(LeastMeanSquare, squares.Average());

        // Each station is stretched by its neighbours alone, never by itself.
        double[] FromNeighbours(Probes probes, StretchShape shape)
        {
            var index = new ProbeIndex(probes, stations);
            var finder = index.FinderFor(stations.Sites.Take(probed));
            return
            [
                .. Arrays
                    .Indices(probed.Length)
                    .Select(own => shape.At(index.Around(finder, own, leftOut: own), remoteness: 1)),
            ];
        }

        var options =
            from nearby in NearbyCounts
            from trust in Trusts
            let probes = new Probes(probed, squares, nearby)
            let shape = new StretchShape(mean, trust, Slope: 0)
            select (Probes: probes, Shape: shape, Shapes: FromNeighbours(probes, shape));
        var best = options.MinBy(option =>
            Deviance(squares, mean, option.Shapes) + (option.Shape.IsLocal ? CostOfLocal : 0)
        );

        var shapes = Array.ConvertAll(trials.Stations, station => best.Shapes[Array.BinarySearch(probed, station)]);
        var (freedom, factor) = trials.Likeliest(shapes);
        return new Calibration(best.Probes, best.Shape, freedom, Believed(factor, stations.Count));
    }

    /// <param name="trials">Of samples that were predicted without themselves alone.</param>
    /// <param name="stations">How many the network has.</param>
    public static GapCalibration AtStations(TrialScores trials, int stations)
    {
        var squares = trials.Squares;
        double mean = Math.Max(LeastMeanSquare, squares.Average());
        var sums = new double[stations];
        var counts = new int[stations];
        foreach (var (station, square) in trials.Stations.Zip(squares))
        {
            sums[station] += square / mean;
            counts[station]++;
        }

        // Each trial is stretched by its station's other trials, never by itself.
        double[] FromOtherDates(double trust) =>
            [
                .. trials.Stations.Zip(squares, (station, own) =>
                    (trust + sums[station] - own / mean) / (trust + counts[station] - 1)
                ),
            ];
        double best = Trusts.MinBy(trust => Deviance(squares, mean, FromOtherDates(trust)));

        var (freedom, factor) = trials.Likeliest(FromOtherDates(best));
        double believed = Believed(factor, stations);
        return new GapCalibration(
            [.. sums.Zip(counts, (sum, count) => believed * (best + sum) / (best + count))],
            freedom
        );
    }

    private static double Deviance(double[] squares, double mean, double[] shapes) =>
        squares.Zip(shapes, (square, shape) => Math.Log(shape) + square / (mean * shape)).Sum();

    // The model was fitted to these very samples, so trials that say its error bars are too wide are half believed.
    private static double Believed(double factor, int stations) =>
        (factor < 1 ? Math.Sqrt(factor) : factor) * (1 + Optimism / stations);
}
