using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Variogrid.Algorithms.Driving;
using Variogrid.Algorithms.Predicting;

namespace Variogrid.Algorithms.Dates;

/// <summary>Predicts each target on its own date.</summary>
internal sealed class DatedPredictor : Predictor
{
    private readonly DatedPlan plan;
    private readonly Network network;
    private readonly double[] values;

    // The values less their mean over all dates, and for the means of offsets less their settled dates' shifts too.
    private readonly double[] residuals;
    private readonly double[] offsets;

    // A system's solution for these values lasts as long as the plan keeps the system.
    private readonly ConditionalWeakTable<ReadingSystem, double[]> duals = [];

    public DatedPredictor(DatedPlan plan, double[] values)
    {
        this.plan = plan;
        this.values = values;
        network = plan.Domain.Network;
        var (terms, effects) = (plan.Domain.Terms.AtSamples, plan.Domain.Effects);
        residuals = terms.Times(effects.Mean);
        TensorPrimitives.Subtract(values, residuals, residuals);

        offsets = [.. residuals];
        for (int sample = 0; sample < offsets.Length; sample++)
        {
            int date = network.DateOf[sample];
            if (DateEffects.IsSettled(network, date))
                offsets[sample] -= TensorPrimitives.Dot(terms.Row(sample), effects.ShiftsOn(date));
        }
    }

    public override bool HasVariance => true;

    /// <summary>The readings' residuals times the inverse of their matrix.</summary>
    public double[] DualsOf(ReadingSystem system) => duals.GetValue(system, Solve);

    public override Estimates Predict(Sites targets, Request request, Job job)
    {
        var days = DaysAt(targets);
        var estimates = new Estimates(targets.Count, request.WithVariance);
        var dated = Arrays.IndicesWhere(targets.Count, target => !double.IsNaN(days[target]));
        foreach (var ofDay in dated.GroupBy(target => days[target]))
        {
            job.Cancellation.ThrowIfCancellationRequested();
            int[] some = [.. ofDay];
            estimates.Place(PredictOn(ofDay.Key, targets.Take(some), request.Take(some)), some);
        }

        if (request.LeftOut is null)
            HonourSamples(targets, estimates);
        return estimates;
    }

    public override Estimates LeaveOneOut(Request request, Job job) =>
        Driver.LeaveEachOut(this, network.Places, request, job);

    // All the points of a sum have one date.
    public override double[] VariancesOf(Sums sums, Job job)
    {
        var days = DaysAt(sums.Points);
        return plan.VariancesOf(sums, (district, sum) => plan.SystemFor(district, days[sums.Starts[sum]]), job);
    }

    private static double[] DaysAt(Sites targets) => targets.Covariate(Days.Name);

    private double[] Solve(ReadingSystem system)
    {
        var read = Array.ConvertAll(system.Readings, reading => reading.Of(reading.IsOfOffset ? offsets : residuals));
        return SmallMatrices.Solve(system.Factor, read);
    }

    private Estimates PredictOn(double day, Sites targets, Request request)
    {
        Estimates PredictIn(District district, DistrictTargets some)
        {
            var system = plan.SystemFor(district, day);
            if (request.LeftOut is { } leftOut)
                return FromOthers(system, leftOut.Take(some.Indices));

            var part = system.Predict(some.Points, some.Terms, DualsOf(system), request.WithVariance);
            TensorPrimitives.Add(part.Prediction, some.Terms.Times(plan.Domain.Effects.Mean), part.Prediction);
            return part;
        }

        return plan.Blend(targets, request.WithVariance, PredictIn);
    }

    // A district reads every sample of the date at which it has weight, so each has a row (Dubrule 1983).
    private Estimates FromOthers(ReadingSystem system, int[] samples)
    {
        var precisions = SmallMatrices.InverseDiagonal(system.Factor);
        var solved = DualsOf(system);
        var estimates = new Estimates(samples.Length, withVariance: true);
        for (int i = 0; i < samples.Length; i++)
        {
            int row = Array.FindIndex(system.Readings, reading => reading.Samples[0] == samples[i]);
            estimates.Prediction[i] = values[samples[i]] - solved[row] / precisions[row];
            estimates.Variance![i] = 1 / precisions[row];
        }
        return estimates;
    }

    // The solution reproduces an exact sample only to rounding.
    private void HonourSamples(Sites targets, Estimates estimates)
    {
        int[] samples = network.SamplesAt(targets);
        for (int target = 0; target < targets.Count; target++)
        {
            if (samples[target] < 0 || plan.Domain.Errors[samples[target]] > 0)
                continue;

            estimates.Prediction[target] = values[samples[target]];
            estimates.Variance?[target] = 0;
        }
    }
}
