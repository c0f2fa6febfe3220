using System.Runtime.CompilerServices;
using Variogrid.Algorithms.Domains;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Simulation;

/// <summary>
/// A sparse root of the samples' inverse covariance matrix, by Vecchia's approximation. Each term is one sample's
/// standardised error when it is kriged from those before it. A sample enters few terms, so changing it is cheap.
/// </summary>
internal sealed class SamplePrecision
{
    // As many as the likelihood of a large survey uses.
    private const int Predecessors = 20;

    // A share of the sill. The weights are in single precision, so a smaller variance is their rounding.
    private const double LeastVariance = 1e-10;

    // For each sample, the terms that it enters, and its factor in each.
    private readonly (int Term, double Factor)[][] entries;

    public SamplePrecision(Places places, Variogram variogram, Job job)
    {
        int[] order = CoarsePath.Through(places, variogram.Metric);
        int[] ranks = Arrays.Indices(places.Count);
        var earlier = CoarseToFine.Predecessors(places, order, ranks, Predecessors, variogram.Metric, job);

        // The nodes' own systems meet any singularity again, and report it.
        var errors = new ErrorStructure(places, variogram, null, Predictand.Signal);
        var stencils = Stencils.Solve(errors, order, earlier, job.Quiet());

        var lists = Array.ConvertAll(order, _ => new List<(int, double)>());
        for (int term = 0; term < order.Length; term++)
        {
            double variance = Math.Pow(stencils.Deviations[term], 2) + (places.ErrorVariances?[order[term]] ?? 0);
            double factor = 1 / Math.Sqrt(Math.Max(variance, LeastVariance * variogram.Sill));
            lists[order[term]].Add((term, factor));
            foreach (var (neighbour, weight) in earlier[term].Zip(stencils.WeightsAt(term)))
                lists[neighbour].Add((term, -weight * factor));
        }
        entries = Array.ConvertAll(lists, list => list.ToArray());
    }

    /// <summary>The terms of some values at the samples.</summary>
    public double[] Whiten(double[] values)
    {
        var terms = new double[values.Length];
        for (int sample = 0; sample < values.Length; sample++)
            Move(sample, values[sample], terms);
        return terms;
    }

    /// <summary>How far a sample's mean, given all the others, lies from its value; and its deviation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Offset, double Deviation) GivenOthers(int sample, double[] terms)
    {
        double pull = 0;
        double precision = 0;
        foreach (var (term, factor) in entries[sample])
        {
            pull -= factor * terms[term];
            precision += factor * factor;
        }
        return (pull / precision, 1 / Math.Sqrt(precision));
    }

    /// <summary>Updates the terms for a change of one sample's value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(int sample, double change, double[] terms)
    {
        foreach (var (term, factor) in entries[sample])
            terms[term] += factor * change;
    }
}
