using Variogrid.Algorithms.Search;

namespace Variogrid.Algorithms.Data;

/// <summary>
/// Measurements ready for fitting: finite, one per place, and in an order of their own (along a Hilbert curve),
/// so that no result depends on the order of the rows that they came from.
/// </summary>
public sealed class Samples
{
    private Points? points;

    private Samples(Space space, Sites sites, double[] values, double[]? errorVariances, ulong[] keys) =>
        (Space, Sites, Values, ErrorVariances, Keys) = (space, sites, values, errorVariances, keys);

    /// <summary>Where the samples are.</summary>
    public Sites Sites { get; }

    /// <summary>What was measured.</summary>
    public double[] Values { get; }

    /// <summary>The variance of each measurement's own, uncorrelated error; null where none was stated.</summary>
    public double[]? ErrorVariances { get; }

    /// <summary>How many samples there are.</summary>
    public int Count => Values.Length;

    /// <summary>For each row given to <see cref="Create"/>, its sample, or -1 where it was skipped.</summary>
    public IReadOnlyList<int> SampleOfRow { get; private init; } = [];

    internal Space Space { get; }

    internal Points Points => points ??= Space.Embed(Sites);

    /// <summary>Each sample's place along the Hilbert curve, ascending.</summary>
    internal ulong[] Keys { get; }

    /// <summary>Skips the rows with a NaN and merges coincident ones, with a notice of each.</summary>
    /// <exception cref="InputException">No row is usable, or one holds an impossible number.</exception>
    public static Samples Create(Sites sites, double[] values, Job job, SampleOptions? options = null)
    {
        options ??= new SampleOptions();
        var errors = options.ErrorVariances;
        if (sites.Y.Length != sites.Count || values.Length != sites.Count || (errors ?? values).Length != sites.Count)
            throw new ArgumentException("The columns differ in length.", nameof(values));

        var usable = SampleChecks.UsableRows(sites, values, options, job);
        var places = usable.Length == sites.Count ? sites : sites.Take(usable);
        if (options.Globe is not null) places = OneSpellingPerPlace(places);
        var (order, keys) = HilbertCurve.Sort(places, job);
        var rows = usable.Take(order);
        places = places.Take(order);

        var sorted = new Samples(new Space(options.Globe, places), places, values.Take(rows), errors?.Take(rows), keys);
        var (merged, sampleOf) = DuplicateMerger.Merge(sorted, rows, options, job);
        var sampleOfRow = new int[sites.Count];
        Array.Fill(sampleOfRow, -1);
        for (int i = 0; i < rows.Length; i++) sampleOfRow[rows[i]] = sampleOf?[i] ?? i;
        return new Samples(merged.Space, merged.Sites, merged.Values, merged.ErrorVariances, merged.Keys) { SampleOfRow = sampleOfRow, points = merged.points };
    }

    /// <summary>Some of the samples; the indices must ascend.</summary>
    internal Samples Take(int[] indices) => new(Space, Sites.Take(indices), Values.Take(indices), ErrorVariances?.Take(indices), Keys.Take(indices))
    {
        points = Space.Globe is null ? null : points?.Take(indices),
    };

    internal Samples WithCovariates(IReadOnlyList<Covariate> covariates) => With(Sites with { Covariates = covariates });

    internal Samples With(double[] values, double[]? errorVariances) => new(Space, Sites, values, errorVariances, Keys) { points = points };

    internal Samples WithCovariates(Func<Covariate, bool> kept) => With(Sites with { Covariates = [.. Sites.Covariates.Where(kept)] });

    internal Samples WantingShortfall(bool wanted = true) => With(Sites with { WantsShortfall = wanted });

    /// <summary>The same samples in another's frame.</summary>
    internal Samples In(Space space) => new(space, Sites, Values, ErrorVariances, Keys);

    private Samples With(Sites sites) => new(Space, sites, Values, ErrorVariances, Keys) { points = points };

    // 180 and -180 are one meridian, and a pole has every longitude.
    private static Sites OneSpellingPerPlace(Sites sites)
    {
        double west = Globe.BoxAround(sites.X, sites.Y).MinX - 1e-9;
        double poleLongitude = double.PositiveInfinity;
        var x = Array.ConvertAll(sites.X, longitude => Globe.Wrap(longitude, west));
        foreach (double longitude in x) poleLongitude = Math.Min(poleLongitude, longitude);
        for (int i = 0; i < x.Length; i++)
        {
            if (Math.Abs(sites.Y[i]) == 90) x[i] = poleLongitude;
        }
        return sites with { X = x };
    }
}
