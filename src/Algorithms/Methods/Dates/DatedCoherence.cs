using Variogrid.Algorithms.Predicting;

namespace Variogrid.Algorithms.Dates;

/// <summary>
/// Kriges a weighted sum over time as one target, and compares its variance with those of the single dates.
/// </summary>
internal sealed class DatedCoherence : ICoherence
{
    // The single dates' errors are summed from so many of them, spread over the range of their spreads.
    private const int MostDates = 24;

    // A period's system is a few megabytes, and one strip of a map meets some dozen districts.
    private const long MostBytes = 64 << 20;

    // Where the dates' errors are this small beside each other, as at a sample, their correlation has no effect.
    private const double LeastProducts = 1e-9;

    private readonly DatedPlan plan;
    private readonly TimeProfile period;
    private readonly BoundedCache<District, ReadingSystem> systems = new(MostBytes, system => system.Bytes);

    // Dates that stand for the others: each with its weight's share of the sum of errors, and of their squares.
    private readonly (double Day, double Linear, double Squared)[] probes;

    public DatedCoherence(DatedPlan plan, TimeProfile period)
    {
        this.plan = plan;
        this.period = period;

        var (network, effects) = (plan.Domain.Network, plan.Domain.Effects);
        int SamplesOn(double day) =>
            Array.BinarySearch(network.Dates, day) is >= 0 and var date ? network.SamplesOn(date).Length : 0;
        int[] ranked =
        [
            .. Arrays
                .Indices(period.Days.Length)
                .OrderBy(i => SamplesOn(period.Days[i]) > 0)
                .ThenBy(i => effects.SpreadOn(period.Days[i], network.Dates)),
        ];
        var alike = ranked.Chunk((ranked.Length + MostDates - 1) / MostDates);
        probes = [.. alike.Select(ProbeOf)];
    }

    public double[] At(Sites targets, Job job)
    {
        double[] VariancesFrom(Func<District, ReadingSystem> systemFor)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            Estimates Predict(District district, DistrictTargets some) =>
                systemFor(district).Predict(some.Points, some.Terms, duals: null, withVariance: true);
            return plan.Blend(targets, withVariance: true, Predict).Variance!;
        }

        return Correlations(VariancesFrom);
    }

    public double[] Of(Sums sums, Job job) =>
        Correlations(systemFor => plan.VariancesOf(sums, (district, _) => systemFor(district), job));

    private (double, double, double) ProbeOf(int[] alike)
    {
        var weights = period.Weights.Take(alike);
        return (period.Days[alike[alike.Length / 2]], weights.Sum(), weights.Sum(weight => weight * weight));
    }

    private double[] Correlations(Func<Func<District, ReadingSystem>, double[]> variancesFrom)
    {
        var ofPeriod = variancesFrom(PeriodSystem);
        var linear = new double[ofPeriod.Length];
        var squared = new double[ofPeriod.Length];
        foreach (var probe in probes)
        {
            var ofDay = variancesFrom(district => plan.SystemFor(district, probe.Day));
            for (int target = 0; target < ofDay.Length; target++)
            {
                linear[target] += probe.Linear * Math.Sqrt(ofDay[target]);
                squared[target] += probe.Squared * ofDay[target];
            }
        }

        double CorrelationAt(int target)
        {
            double products = linear[target] * linear[target] - squared[target];
            bool matters = Math.Abs(products) > LeastProducts * squared[target];
            return matters ? Math.Clamp((ofPeriod[target] - squared[target]) / products, -1, 1) : 0;
        }
        return Array.ConvertAll(Arrays.Indices(ofPeriod.Length), CorrelationAt);
    }

    private ReadingSystem PeriodSystem(District district) =>
        systems.For(district, () => new(plan.Domain, new ReadingChoice(plan.Domain, district).For(period), period));
}
