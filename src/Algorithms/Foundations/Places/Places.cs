using Variogrid.Algorithms.Composition;

namespace Variogrid.Algorithms.Data;

/// <summary>
/// Where samples lie, what else is known there and how precisely each was measured: all but their values. Trees,
/// meshes and factors are built from this alone, so they serve any values at the same places.
/// </summary>
internal sealed class Places
{
    // Shared by all the variants of one set of places, so that a globe is embedded once.
    private readonly Lazy<Points> points;

    /// <param name="space">The frame in which distances are measured.</param>
    /// <param name="sites">The places, in the order of their keys.</param>
    /// <param name="keys">Each one's position along the Hilbert curve, ascending.</param>
    /// <param name="errorVariances">Null where none were stated.</param>
    public Places(Space space, Sites sites, ulong[] keys, double[]? errorVariances)
        : this(space, sites, keys, errorVariances, new Lazy<Points>(() => space.Embed(sites))) { }

    private Places(Space space, Sites sites, ulong[] keys, double[]? errorVariances, Lazy<Points> points)
    {
        Space = space;
        Sites = sites;
        Keys = keys;
        ErrorVariances = errorVariances;
        this.points = points;
    }

    public Space Space { get; }

    public Sites Sites { get; }

    public ulong[] Keys { get; }

    /// <summary>The variance of each measurement's own, uncorrelated error.</summary>
    public double[]? ErrorVariances { get; }

    /// <summary>The survey line or the hole of each place, where they were taken along such.</summary>
    public int[]? Lines { get; private init; }

    public Points Points => points.Value;

    public int Count => Sites.Count;

    /// <summary>Some of the places; the indices must ascend.</summary>
    public Places Take(int[] indices)
    {
        var sites = Sites.Take(indices);
        var keys = Keys.Take(indices);
        var errors = ErrorVariances?.Take(indices);
        int[]? lines = Lines?.Take(indices);
        if (Space.Globe is null || !points.IsValueCreated)
            return new Places(Space, sites, keys, errors) { Lines = lines };

        // Copying points is cheaper than embedding them again.
        return new Places(Space, sites, keys, errors, new Lazy<Points>(Points.Take(indices))) { Lines = lines };
    }

    /// <summary>Those of the others that no wall hides from a place.</summary>
    public int[] InSightOf(int place, int[] others) =>
        Space.Walls is { } walls
            ? Array.FindAll(others, other => !walls.Separate(Points[place], Points[other]))
            : others;

    public Places WithErrors(double[]? errorVariances) =>
        new(Space, Sites, Keys, errorVariances, points) { Lines = Lines };

    public Places WithLines(int[]? lines) => new(Space, Sites, Keys, ErrorVariances, points) { Lines = lines };

    public Places WithCovariates(IReadOnlyList<Covariate> covariates) =>
        new(Space, Sites with { Covariates = covariates }, Keys, ErrorVariances, points) { Lines = Lines };

    public Places WithCovariates(Func<Covariate, bool> kept) => WithCovariates([.. Sites.Covariates.Where(kept)]);

    public Places WithoutCovariates() => WithCovariates([]);

    /// <summary>The same places in the frame of other samples.</summary>
    public Places In(Space space) => new(space, Sites, Keys, ErrorVariances) { Lines = Lines };

    /// <summary>Whether both have the very same columns, so that what was built for one serves the other.</summary>
    public bool SharesColumnsWith(Places other)
    {
        var covariates = Sites.Covariates.Select(covariate => covariate.Values);
        var otherCovariates = other.Sites.Covariates.Select(covariate => covariate.Values);
        return points == other.points
            && ErrorVariances == other.ErrorVariances
            && covariates.SequenceEqual(otherCovariates);
    }
}
