using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Dates;

/// <summary>
/// A dated field as a sum of independent parts, each a covariance in space times a correlation in time. Such a sum is
/// always valid, and lets a storm's pattern fade sooner than a station's own drift.
/// </summary>
/// <param name="Fields">The lasting pattern, and the departures from it.</param>
/// <param name="Trends">The level and the slopes: what lasts of them, and what changes.</param>
internal sealed record SpaceTimeCovariance(FieldPart[] Fields, TrendPart[] Trends)
{
    /// <summary>The pattern that all dates share. Its nugget is the stations' own offsets.</summary>
    public Variogram Lasting => Joined(Fields.Where(part => part.Time.IsLasting));

    /// <summary>The departures from it, on a date of the usual spread.</summary>
    public Variogram Departures => Joined(Fields.Where(part => !part.Time.IsLasting));

    /// <summary>How much each term's coefficient varies from date to date.</summary>
    public double[] ChangingVariances => Summed(Trends.Where(part => !part.Time.IsLasting));

    /// <summary>How little is known beforehand of each term's coefficient over all dates.</summary>
    public double[] LastingVariances => Summed(Trends.Where(part => part.Time.IsLasting));

    /// <summary>The variogram of one date's map.</summary>
    public Variogram OfOneDate(double spread)
    {
        var departures = Departures.Structures.Select(each => each with { Sill = spread * spread * each.Sill });
        return WithOneNugget([.. Lasting.Structures, .. departures]);
    }

    private static Variogram Joined(IEnumerable<FieldPart> parts) =>
        WithOneNugget([.. parts.SelectMany(part => part.Space.Structures)]);

    private static Variogram WithOneNugget(Structure[] structures)
    {
        double nugget = structures.Where(each => each.Shape == Shape.Nugget).Sum(each => each.Sill);
        return new Variogram([new(Shape.Nugget, nugget), .. structures.Where(each => each.Shape != Shape.Nugget)]);
    }

    private double[] Summed(IEnumerable<TrendPart> parts) =>
        Array.ConvertAll(Arrays.Indices(Trends[0].Variances.Length), term => parts.Sum(part => part.Variances[term]));
}

/// <summary>A pattern and how long it persists. Unless it lasts, each date scales it by its own spread.</summary>
internal sealed record FieldPart(Variogram Space, Persistence Time);

/// <summary>Random coefficients of the <see cref="DatedTerms"/>, and how long they persist.</summary>
internal sealed record TrendPart(double[] Variances, Persistence Time);
