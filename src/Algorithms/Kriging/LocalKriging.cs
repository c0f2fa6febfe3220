using System.Runtime.CompilerServices;
using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Linear;
using Variogrid.Algorithms.Search;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Kriging;

/// <summary>Kriging from a moving neighbourhood.</summary>
internal sealed class LocalKriging(ErrorStructure errors, KrigingMean mean, Neighbourhood neighbourhood, Job job) : Surface, IWeighting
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
            int count = solver.Solve(finder, targets, points, first);
            var coincident = neighbours.CoincidentRows(errors.Samples.Space.SquaredResolution);
            for (int lane = 0; lane < count; lane++)
            {
                if (neighbours[lane].IsEmpty) continue;
                int exact = wanted.IsExactAtSamples ? (int)coincident[lane] : -1;
                estimates.Prediction[first + lane] = exact < 0 ? solver.Prediction(lane) : errors.Samples.Values[neighbours[lane][exact]];
                estimates.Variance?[first + lane] = exact < 0 ? Math.Max(0, wanted.AtTarget(targets.LeftOutAt(first + lane)) + solver.System.VarianceChange[lane]) : 0;
                jittered -= (int)solver.Jittered[lane];
                lostDrift -= (int)solver.System.LostDrift[lane];
            }
        }
        Report(errors.BetweenSamples.IsZero ? 0 : jittered, lostDrift, job);
        return estimates;
    }

    public Weigh For(Sites targets, Points points)
    {
        var (finder, solver) = (index.FinderFor(points), new LocalSolver(errors, mean));
        Lanes[] solved = [];
        return (target, weights) =>
        {
            int lane = target % Lanes.Count;
            if (lane == 0)
            {
                solver.Solve(finder, targets, points, target);
                if (solved.Length < solver.System.Size) solved = new Lanes[solver.System.Size];
                solver.System.Weights().CopyTo(solved);
            }
            var values = weights.Reset(solver.Neighbours[lane]);
            for (int i = 0; i < values.Length; i++) values[i] = solved[i][lane];
            if (values.Length > 0) Report((int)-solver.Jittered[lane], (int)-solver.System.LostDrift[lane], job);
        };
    }

    private static void Report(int jittered, int lostDrift, Job job)
    {
        job.Tally(jittered, static count => $"At {Wording.Count(count, "target")} the system was singular to rounding, as when samples nearly coincide under a " +
            "model without a nugget. Each was solved with a trace of error variance added, from 1e-10 of the sill.");
        Drift.TallyLost(lostDrift, job);
    }
}
