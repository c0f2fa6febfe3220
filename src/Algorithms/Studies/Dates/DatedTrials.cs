using System.Numerics.Tensors;

namespace Variogrid.Algorithms.Dates;

/// <summary>Some samples, each predicted twice from the systems that make the map.</summary>
/// <param name="Samples">Which ones.</param>
/// <param name="AsNewPlaces">Their scores without any of their station's samples.</param>
/// <param name="AsGaps">Their scores without themselves alone.</param>
internal sealed record DatedTrials(int[] Samples, Estimates AsNewPlaces, Estimates AsGaps)
{
    // Each takes a few milliseconds. A date's trials err together, so it is the count of dates that matters.
    private const int MostSystems = 120;

    /// <param name="plan">Under the fitted model.</param>
    /// <param name="scores">With any stand-ins.</param>
    /// <param name="job">Supplies threads.</param>
    public static DatedTrials Of(DatedPlan plan, double[] scores, Job job)
    {
        var predictor = plan.For(scores);
        var systems = SystemsToTry(plan);

        // In a small network, any date's system holds all the samples, and serves for all their trials.
        if (TrialsIn(systems[0].District, systems[0].Date, plan, predictor).Count() == scores.Length)
            systems = systems[..1];

        var parts = new Trial[systems.Length][];
        job.For(systems.Length, k => parts[k] = [.. TrialsIn(systems[k].District, systems[k].Date, plan, predictor)]);

        Trial[] trials = [.. parts.SelectMany(part => part).DistinctBy(trial => trial.Sample)];
        int[] samples = Array.ConvertAll(trials, trial => trial.Sample);
        Estimates EstimatesOf(Func<Trial, (double Error, double Variance)> result)
        {
            double[] means = [.. trials.Select(trial => scores[trial.Sample] - result(trial).Error)];
            return new Estimates(means, [.. trials.Select(trial => result(trial).Variance)]);
        }
        return new DatedTrials(samples, EstimatesOf(trial => trial.AsNewPlace), EstimatesOf(trial => trial.AsGap));
    }

    // Evenly over the samples in the order of their dates, and by golden steps over each date's places.
    private static (District District, int Date)[] SystemsToTry(DatedPlan plan)
    {
        var network = plan.Domain.Network;
        int[] dates = [.. network.DateOf.Order()];
        (District, int) SystemAt(int position, int turn)
        {
            int[] ofDate = network.SamplesOn(dates[position]);
            int sample = ofDate[(int)(ofDate.Length * Arrays.GoldenShare(turn))];
            return (plan.Districts.Around(network.Places.Points.Take([sample])), dates[position]);
        }
        return [.. Arrays.Spread(dates.Length, MostSystems).Select(SystemAt).Distinct()];
    }

    private static IEnumerable<Trial> TrialsIn(District district, int date, DatedPlan plan, DatedPredictor predictor)
    {
        var network = plan.Domain.Network;
        var system = plan.NewSystem(district, network.Dates[date]);
        var inverse = SmallMatrices.Inverse(system.Factor);
        var duals = predictor.DualsOf(system);
        var rowsOf = Arrays.Indices(duals.Length).ToLookup(row => system.Readings[row].Station);
        bool holdsAll = duals.Length == network.Places.Count;
        foreach (var (row, reading) in system.Readings.Index())
        {
            int sample = reading.Samples[0];
            bool isOwn = reading.IsOneSample && (holdsAll || network.DateOf[sample] == date);
            if (!isOwn || !district.Box.Contains(network.BoxOf(reading.Station).Low))
                continue;

            int[] ofStation = [row, .. rowsOf[reading.Station].Where(other => other != row)];
            yield return new Trial(sample, Without(ofStation, inverse, duals), Without([row], inverse, duals));
        }
    }

    // The error and its variance at the first of some rows, when all of them are left out (Dubrule 1983).
    private static (double Error, double Variance) Without(int[] rows, Strided inverse, double[] duals)
    {
        var precision = Strided.Zeros(rows.Length, rows.Length);
        for (int a = 0; a < rows.Length; a++)
        {
            for (int b = 0; b <= a; b++)
                precision[a, b] = inverse[rows[a], rows[b]];
        }

        var covariances = SmallMatrices.Solve(SmallMatrices.Factor(precision), [1, .. new double[rows.Length - 1]]);
        return (TensorPrimitives.Dot<double>(covariances, duals.Take(rows)), covariances[0]);
    }

    private sealed record Trial(
        int Sample,
        (double Error, double Variance) AsNewPlace,
        (double Error, double Variance) AsGap
    );
}
