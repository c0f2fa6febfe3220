using Variogrid.Algorithms.Composition;
using Variogrid.Algorithms.Dates;

namespace Variogrid.Algorithms.Data;

/// <summary>
/// Measurements ready for fitting: finite, one per place, and in an order of their own (along a Hilbert curve),
/// so that no result depends on the order of the rows that they came from.
/// </summary>
public sealed class Samples
{
    // Keeps rounding from wrapping the westernmost longitude round to the east.
    private const double LongitudeSlack = 1e-9;

    internal Samples(Places places, double[] values, bool[]? belowLimit = null)
    {
        Places = places;
        Values = values;
        BelowLimit = belowLimit is not null && belowLimit.Contains(true) ? belowLimit : null;
    }

    /// <summary>Where the samples are.</summary>
    public Sites Sites => Places.Sites;

    /// <summary>What was measured.</summary>
    public double[] Values { get; }

    /// <summary>The variance of each measurement's own, uncorrelated error; null where none was stated.</summary>
    public double[]? ErrorVariances => Places.ErrorVariances;

    /// <summary>
    /// Which samples are non-detects; null if none is. The value of such a sample is its own detection limit, and the
    /// truth lies below it.
    /// </summary>
    public bool[]? BelowLimit { get; }

    /// <summary>How many samples there are.</summary>
    public int Count => Values.Length;

    /// <summary>For each row given to <see cref="Create"/>, its sample, or -1 where it was skipped.</summary>
    public IReadOnlyList<int> SampleOfRow { get; private init; } = [];

    /// <summary>What became of the rows given to <see cref="Create"/>.</summary>
    internal RowCounts Rows { get; private init; }

    /// <summary>The values as they were measured, where these are their scores under a transform.</summary>
    internal double[]? Untransformed { get; init; }

    internal int NonDetectCount => BelowLimit.AsSpan().Count(true);

    internal Places Places { get; }

    internal Space Space => Places.Space;

    internal Points Points => Places.Points;

    internal ulong[] Keys => Places.Keys;

    /// <summary>Skips the rows with a NaN and merges coincident ones, with a notice of each.</summary>
    /// <exception cref="InputException">No row is usable, or one holds an impossible number.</exception>
    public static Samples Create(Sites sites, double[] values, Job job, SampleOptions? options = null)
    {
        options ??= new SampleOptions();
        var errors = options.ErrorVariances;
        int?[] lengths = [sites.Y.Length, sites.Z?.Length, values.Length, errors?.Length, options.BelowLimit?.Length];
        if (lengths.Any(length => length is not null && length != sites.Count))
            throw new ArgumentException("The columns differ in length.", nameof(values));

        var usable = SampleChecks.UsableRows(sites, values, options, job);
        var usableSites = usable.Length == sites.Count ? sites : sites.Take(usable);
        if (options.Globe is not null)
            usableSites = OneSpellingPerPlace(usableSites);

        var (order, keys) = HilbertCurve.Sort(usableSites, job);
        var rows = usable.Take(order);
        var sortedSites = usableSites.Take(order);
        var space = Space.Around(sortedSites, options.Globe).WithWalls(options.Walls);
        var places = new Places(space, sortedSites, keys, errors?.Take(rows)).WithLines(options.Holes?.Take(rows));
        var sorted = new Samples(places, values.Take(rows), options.BelowLimit?.Take(rows));
        if (Days.At(sortedSites) is { } days)
        {
            (sorted, int[] byStation) = DuplicateMerger.IntoStations(sorted, days, options);
            rows = rows.Take(byStation);
        }
        var (merged, sampleOf) = DuplicateMerger.Merge(sorted, rows, options, job);

        var sampleOfRow = new int[sites.Count];
        Array.Fill(sampleOfRow, -1);
        for (int i = 0; i < rows.Length; i++)
            sampleOfRow[rows[i]] = sampleOf?[i] ?? i;

        int withValues = SampleChecks.CountWithValues(sites, values, errors);
        var counts = new RowCounts(Skipped: sites.Count - withValues, Merged: rows.Length - merged.Count);
        job.Publish(counts.Describe);
        return new Samples(merged.Places, merged.Values, merged.BelowLimit)
        {
            SampleOfRow = sampleOfRow,
            Rows = counts,
        };
    }

    /// <summary>Some of the samples; the indices must ascend.</summary>
    internal Samples Take(int[] indices) =>
        new(Places.Take(indices), Values.Take(indices), BelowLimit?.Take(indices))
        {
            Untransformed = Untransformed?.Take(indices),
        };

    /// <summary>Other values at the same places, with the same errors and the same non-detects.</summary>
    internal Samples With(double[] values) => new(Places, values, BelowLimit);

    internal Samples With(double[] values, double[]? errorVariances) =>
        new(Places.WithErrors(errorVariances), values, BelowLimit);

    /// <summary>The same values, of which these are limits; with null, all count as readings.</summary>
    internal Samples WithBelowLimit(bool[]? belowLimit) => new(Places, Values, belowLimit);

    internal Samples WithCovariates(IReadOnlyList<Covariate> covariates) => At(Places.WithCovariates(covariates));

    internal Samples WithCovariates(Func<Covariate, bool> kept) => At(Places.WithCovariates(kept));

    internal Samples WithoutCovariates() => At(Places.WithoutCovariates());

    /// <summary>The same samples in another's frame.</summary>
    internal Samples In(Space space) => At(Places.In(space));

    /// <summary>The same values at another description of the same places.</summary>
    internal Samples At(Places places) => new(places, Values, BelowLimit) { Untransformed = Untransformed };

    // 180 and -180 are one meridian, and a pole has every longitude.
    private static Sites OneSpellingPerPlace(Sites sites)
    {
        double west = Globe.BoxAround(sites.X, sites.Y).MinX - LongitudeSlack;
        var longitudes = Array.ConvertAll(sites.X, longitude => Globe.Wrap(longitude, west));
        double poleLongitude = longitudes.Range().Min;
        for (int i = 0; i < longitudes.Length; i++)
        {
            if (Math.Abs(sites.Y[i]) == 90)
                longitudes[i] = poleLongitude;
        }
        return sites with { X = longitudes };
    }
}

/// <summary>The rows that did not become samples of their own.</summary>
/// <param name="Skipped">Those without a position, a value or a stated error.</param>
/// <param name="Merged">Those that were merged into another at the same place.</param>
internal readonly record struct RowCounts(int Skipped, int Merged)
{
    public void Describe(Facts facts)
    {
        facts["skipped_rows"] = Skipped;
        if (Merged > 0)
            facts["merged_rows"] = Merged;
    }
}
