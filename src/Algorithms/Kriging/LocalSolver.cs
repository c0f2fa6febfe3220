using System.Numerics;
using System.Runtime.CompilerServices;
using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Search;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Kriging;

/// <summary>One thread's means to krige a few targets at a time from their neighbours.</summary>
internal sealed class LocalSolver
{
    private readonly ErrorStructure errors;
    private readonly (int X, int Y, int Z)[] powers;
    private readonly double offset;
    private readonly CovarianceCache cache;
    private Lanes[] errorVariances = [];

    public LocalSolver(ErrorStructure errors, KrigingMean mean)
    {
        (this.errors, offset, powers) = (errors, mean.Offset(errors.Samples), PolynomialTerms.Powers(mean.Degree, withZ: false));
        Neighbours = new LaneNeighbours(errors.Samples.Points);
        cache = new CovarianceCache(errors.BetweenSamples.WithoutNugget, errors.Samples.Points);
        System = new LaneSystem(powers.Length);
    }

    /// <summary>Set every lane before solving.</summary>
    public LaneNeighbours Neighbours { get; }

    public LaneSystem System { get; }

    /// <summary>The lanes whose systems were singular until something was added to their diagonal.</summary>
    public Vector<long> Jittered { get; private set; }

    public double Prediction(int lane) => offset + System.Prediction[lane];

    /// <summary>Solves for the targets from <paramref name="first"/> on, one to a lane, and returns how many there were.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Solve(NeighbourFinder finder, Sites targets, Points points, int first)
    {
        int count = Math.Min(Lanes.Count, targets.Count - first);
        for (int lane = 0; lane < Lanes.Count; lane++)
            Neighbours.Set(lane, points[first + Math.Min(lane, count - 1)], lane < count ? finder.Find(first + lane, targets.LeftOutAt(first + lane)) : []);
        Solve();
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve()
    {
        Neighbours.Arrange();
        if (Neighbours.Size > Limits.LocalNeighbours + 16)
        {
            throw new InputException($"A target has {Wording.Count(Neighbours.Size, "sample")} within the radius; the limit is {Limits.LocalNeighbours}. " +
                "Give --neighbours a number, or a smaller --radius.");
        }
        var jitter = Lanes.Zero;
        while (true)
        {
            Fill();
            var singular = System.Solve(jitter);
            if (singular == Vector<long>.Zero) break;
            jitter = Vector.ConditionalSelect(singular, Vector.Max(Jitter.Growth * jitter, new Lanes(Jitter.First)), jitter);
            if (Vector.GreaterThanAny(jitter, new Lanes(2))) throw Jitter.Hopeless();
        }
        Jittered = Vector.GreaterThan(jitter, Lanes.Zero);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill()
    {
        int size = Neighbours.Size;
        var offsets = Neighbours.Offsets;
        var diagonal = new Lanes(errors.BetweenSamples.AtZero);
        System.Reset(size);
        Neighbours.MarkPresent(System.Present);
        Neighbours.Gather(errors.Samples.Values, offset, System.Values);
        errors.WithTarget.Evaluate(offsets, default, System.WithTarget);
        for (int lane = 0; lane < Lanes.Count; lane++) cache.Fill(Neighbours[lane], System.Matrix, System.Stride, lane);
        for (int i = 0; i < size; i++) System.Row(i)[i] = diagonal;
        if (errors.Samples.ErrorVariances is { } variances)
        {
            if (errorVariances.Length < size) errorVariances = new Lanes[size];
            Neighbours.Gather(variances, 0, errorVariances);
            for (int i = 0; i < size; i++) System.Row(i)[i] += errorVariances[i];
        }
        FillDrift(offsets);
    }

    // Coordinates are taken from the target, so every term but the constant is 0 there.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillDrift(Lags offsets)
    {
        if (powers.Length == 0) return;
        System.TargetDrift.Clear();
        System.TargetDrift[0] = Lanes.One;
        System.Drift(0).Fill(Lanes.One);
        if (powers.Length == 1) return;

        LanePoint east = default, north = default;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            var compass = errors.Samples.Space.Compass(Neighbours.Target(lane));
            (east, north) = (east.With(lane, compass.East), north.With(lane, compass.North));
        }
        for (int i = 0; i < System.Size; i++)
        {
            var lag = LanePoint.At(offsets, i);
            Lanes x = lag.Dot(east), y = lag.Dot(north);
            for (int j = 1; j < powers.Length; j++)
            {
                var term = Lanes.One;
                for (int k = 0; k < powers[j].X; k++) term *= x;
                for (int k = 0; k < powers[j].Y; k++) term *= y;
                System.Drift(j)[i] = term;
            }
        }
    }
}
