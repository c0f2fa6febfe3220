using System.Runtime.CompilerServices;
using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Search;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Kriging;

/// <summary>Kriging from a moving neighbourhood.</summary>
internal sealed class LocalKriging(ErrorStructure errors, KrigingMean mean, Neighbourhood neighbourhood, Job job) : Surface
{
    private readonly NeighbourIndex index = new(errors.Samples, neighbourhood, errors.Model.Metric);

    public override bool HasVariance => true;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Estimates Predict(Sites targets, bool withVariance)
    {
        var points = errors.Samples.Space.Embed(targets);
        var estimates = new Estimates(targets.Count, withVariance);
        var finder = index.FinderFor(points);

        // A sample that is left out is predicted as the measurement that it is.
        var wanted = targets.LeftOut is null ? errors : errors.ForValidation();
        var solver = new LocalSolver(wanted, mean);
        var neighbours = solver.Neighbours;
        int jittered = 0, lostDrift = 0;
        for (int first = 0; first < targets.Count; first += Lanes.Count)
        {
            int count = Math.Min(Lanes.Count, targets.Count - first);
            for (int lane = 0; lane < Lanes.Count; lane++)
                neighbours.Set(lane, points[first + Math.Min(lane, count - 1)], lane < count ? finder.Find(first + lane, targets.LeftOutAt(first + lane)) : []);
            solver.Solve();
            for (int lane = 0; lane < count; lane++)
            {
                if (neighbours[lane].IsEmpty) continue;
                int exact = wanted.IsExactAtSamples ? neighbours.CoincidentRow(lane) : -1;
                estimates.Prediction[first + lane] = exact < 0 ? solver.Prediction(lane) : errors.Samples.Values[neighbours[lane][exact]];
                estimates.Variance?[first + lane] = exact < 0 ? Math.Max(0, wanted.AtTarget(targets.LeftOutAt(first + lane)) + solver.System.VarianceChange[lane]) : 0;
                jittered -= (int)solver.Jittered[lane];
                lostDrift -= (int)solver.System.LostDrift[lane];
            }
        }
        Report(errors.BetweenSamples.IsZero ? 0 : jittered, lostDrift, job);
        return estimates;
    }

    public static void Report(int jittered, int lostDrift, Job job)
    {
        job.Tally(jittered, static count => $"At {Wording.Count(count, "target")} the system was singular to rounding, as when samples nearly coincide under a " +
            "model without a nugget. Each was solved with a trace of error variance added, from 1e-10 of the sill.");
        job.Tally(lostDrift, static count => $"At {Wording.Count(count, "target")} the neighbours were too few, too far away or too nearly on a line to carry " +
            "the whole trend, so part of it was left out there. More --neighbours or --sectors would help.");
    }
}
