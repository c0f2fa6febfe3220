using Variogrid.Algorithms.Domains;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Simulation;

/// <summary>
/// The samples that a simulation honours and its nodes, as one set of places. A node on an exact sample is that
/// sample, and nodes that coincide are one place.
/// </summary>
internal sealed class SimulationPlaces
{
    // A share of the coordinates' size that is far above their rounding, and far below any variogram's range.
    private const double StepAside = 1e-9;

    // Keeps that step above 0 where every x is 0.
    private const double LeastSize = 1e-3;

    // Enough to repay a finder's set-up.
    private const int NodesPerBatch = 2048;

    private readonly Places all;

    private SimulationPlaces(Places all, Samples? honoured, int[] ofSample, int[] ofNode)
    {
        this.all = all;
        Honoured = honoured;
        OfSample = ofSample;
        OfNode = ofNode;
    }

    /// <summary>Null where the simulation is not conditional.</summary>
    public Samples? Honoured { get; }

    /// <summary>The place of each honoured sample.</summary>
    public int[] OfSample { get; }

    /// <summary>The place of each node.</summary>
    public int[] OfNode { get; }

    public int Count => all.Count;

    public Points Points => all.Points;

    public static SimulationPlaces Of(SimulationSettings settings, Samples? samples, Sites nodes, Job job)
    {
        var honoured = settings.IsConditional ? samples : null;
        var sites = Join(honoured, nodes);
        var options = new SampleOptions
        {
            Globe = samples?.Space.Globe ?? settings.Globe,
            Duplicates = Duplicates.First,
        };
        var merged = Samples.Create(sites, new double[sites.Count], job.Quiet(), options);

        int sampleCount = honoured?.Count ?? 0;
        int[] ofSample = [.. merged.SampleOfRow.Take(sampleCount)];
        int[] ofNode = [.. merged.SampleOfRow.Skip(sampleCount)];
        var all = honoured is null ? merged.Places : WithFrameAndErrors(merged.Places, honoured, ofSample);
        return new SimulationPlaces(all, honoured, ofSample, ofNode);
    }

    /// <summary>
    /// The places that are not samples, from coarse to fine, which carries long ranges with few neighbours.
    /// </summary>
    public int[] Path(Anisotropy? metric)
    {
        int[] unknown = Unknown();
        return unknown.Take(CoarsePath.Through(all.Take(unknown), metric));
    }

    /// <summary>Each node of a <see cref="Path"/> kriged from the samples and the nodes before it.</summary>
    public Stencils Sequential(int[] path, Variogram variogram, int neighbours, Job job)
    {
        if (all.Space.IsVolume && Honoured is not null)
            return Solve(variogram, path, EarlierAmongHoles(path, variogram.Metric, neighbours, job), job);

        int[] order = [.. OfSample.Distinct(), .. path];
        int[] positionsOfPath = [.. Enumerable.Range(order.Length - path.Length, path.Length)];

        var earlier = CoarseToFine.Predecessors(all, order, positionsOfPath, neighbours, variogram.Metric, job);
        return Solve(variogram, path, earlier, job);
    }

    /// <summary>Each node kriged from the samples alone.</summary>
    public Stencils FromSamples(Variogram variogram, int neighbours, Job job)
    {
        int[] unknown = Unknown();
        if (all.Space.IsVolume)
        {
            var amongHoles = SearchHoles(variogram.Metric, neighbours).Around(unknown, rivals: null, job);
            return Solve(variogram, unknown, amongHoles, job);
        }

        int[] known = [.. OfSample.Distinct().Order()];
        var index = new Domain(all.Take(known)).Search(new Neighbourhood { Count = neighbours }, variogram.Metric);

        var nearest = new int[unknown.Length][];
        job.ForRanges(unknown.Length, NodesPerBatch, (start, end) =>
        {
            var finder = index.FinderFor(Points.Take(unknown[start..end]));
            for (int i = start; i < end; i++)
                nearest[i] = known.Take(finder.Find(i - start).ToArray());
        });
        return Solve(variogram, unknown, nearest, job);
    }

    private static Sites Join(Samples? samples, Sites nodes)
    {
        if (samples is null)
            return new Sites(nodes.X, nodes.Y) { Z = nodes.Z };

        // A node on a sample with an error is not that measurement, so it stands a hair aside.
        double size = Box.Around(nodes.X, nodes.Y).Width + samples.Sites.X.Max(Math.Abs) + LeastSize;
        double aside = samples.ErrorVariances is null ? 0 : StepAside * size;
        return new Sites([.. samples.Sites.X, .. nodes.X.Select(x => x + aside)], [.. samples.Sites.Y, .. nodes.Y])
        {
            Z = samples.Sites.Z is { } heights ? [.. heights, .. nodes.Z!] : null,
        };
    }

    private static Places WithFrameAndErrors(Places all, Samples samples, int[] ofSample)
    {
        var framed = all.In(samples.Space);
        if (samples.ErrorVariances is not { } stated)
            return framed;

        var errors = new double[all.Count];
        for (int i = 0; i < stated.Length; i++)
            errors[ofSample[i]] = stated[i];
        return framed.WithErrors(errors);
    }

    private HoleSearch SearchHoles(Anisotropy? metric, int neighbours) =>
        new(all, OfSample, HoleSearch.HolesOf(Honoured!.Places), neighbours, metric);

    /// <summary>The neighbours at each step. Nodes are sought apart from samples, which would crowd them out.</summary>
    private int[][] EarlierAmongHoles(int[] path, Anisotropy? metric, int neighbours, Job job)
    {
        int[] unknown = Unknown();
        int[] order = Array.ConvertAll(path, place => Array.BinarySearch(unknown, place));
        int[] steps = Arrays.Indices(path.Length);
        var earlier = CoarseToFine.Predecessors(all.Take(unknown), order, steps, neighbours, metric, job);

        var rivals = new int[unknown.Length][];
        foreach (int step in steps)
            rivals[order[step]] = unknown.Take(earlier[step]);
        return SearchHoles(metric, neighbours).Around(unknown, rivals, job).Take(order);
    }

    /// <summary>The places that are not samples, along the Hilbert curve.</summary>
    private int[] Unknown()
    {
        var isSample = new bool[Count];
        foreach (int place in OfSample)
            isSample[place] = true;
        return Arrays.IndicesWhere(Count, place => !isSample[place]);
    }

    private Stencils Solve(Variogram variogram, int[] path, int[][] neighbours, Job job) =>
        Stencils.Solve(new ErrorStructure(all, variogram, null, Predictand.Signal), path, neighbours, job);
}
