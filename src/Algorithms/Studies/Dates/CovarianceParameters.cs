using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Dates;

/// <summary>
/// Turns a vector into a <see cref="SpaceTimeCovariance"/>. Each entry is a standard normal score under a weak prior,
/// so the origin is a sensible model, and what the samples cannot show stays near it.
/// </summary>
internal sealed class CovarianceParameters
{
    // The standard deviations of the priors, as logarithms. A variance may well be twenty times its start, a range or
    // a memory some ten times, and an anisotropy 2 to 1.
    private const double WidthOfVariance = 2;
    private const double WidthOfRange = 1;
    private const double WidthOfMemory = 1.5;
    private const double WidthOfAnisotropy = 0.4;

    // No sample moves a parameter so far. It keeps a long step of the search from overflowing.
    private const double FarthestScore = 8;

    // The starts of the two ranges, over the network's width: weather or a water table, and what happens locally.
    private const double BroadRange = 1;
    private const double FineRange = 0.3;

    // The broad structure has a slope everywhere, which the fine, exponential one has not.
    private const double BroadSmoothness = 1.5;

    // The starts of the memories, in usual steps between a station's samples.
    private const double StepsOfDepartures = 2;
    private const double StepsOfLevel = 8;

    // The start of a slope's changes, as a share of the departures' variance.
    private const double ShareOfSlope = 0.03;

    // Over the scores' variance: so vague that the samples alone decide the lasting level and slopes.
    private const double VagueLevel = 100;
    private const double VagueSlope = 4;

    // A cycle is fitted once the record has this many, with at least three samples to each.
    private const double FewestCycles = 1.5;
    private const double FewestStepsInCycle = 3;
    private static readonly double[] Periods = [365.25, 1];

    private readonly DatedRecord record;
    private readonly Variogram? given;
    private readonly (double Level, double Lasting, double Departures) start;
    private readonly double width;
    private readonly double step;

    /// <param name="record">Sets the starts.</param>
    /// <param name="given">The variogram of the departures, as far as the user has settled it.</param>
    public CovarianceParameters(DatedRecord record, Variogram? given)
    {
        this.record = record;
        this.given = given;
        start = record.RoughVariances();
        step = record.UsualStep();
        width = record.Network.Stations.Points.Diameter() is > 0 and var diameter ? diameter : 1;

        var counter = new Cursor([]);
        Build(counter);
        Count = counter.Position;

        counter = new Cursor([]);
        Lasting(counter);
        LastingCount = counter.Position;
    }

    public int Count { get; }

    /// <summary>So many of the first entries belong to the lasting pattern.</summary>
    public int LastingCount { get; }

    public SpaceTimeCovariance At(double[] vector) => Build(new Cursor(vector));

    private SpaceTimeCovariance Build(Cursor next) =>
        new([Lasting(next), .. given is null ? Departures(next) : GivenDepartures(given, next)], [.. Trends(next)]);

    private FieldPart Lasting(Cursor next)
    {
        var stretch = NextStretch(next);
        var offsets = new Structure(Shape.Nugget, next.Variance(0.2 * start.Lasting));
        var fine = Fine(0.4 * start.Lasting, stretch, next);
        var broad = Broad(0.4 * start.Lasting, stretch, next);
        return new FieldPart(new Variogram(offsets, fine, broad), Persistence.Lasting);
    }

    private FieldPart[] Departures(Cursor next)
    {
        var stretch = NextStretch(next);
        var fine = Fading(Fine(0.3 * start.Departures, stretch, next), next);
        var broad = Fading(Broad(0.5 * start.Departures, stretch, next), next);
        return [fine, broad, .. Nuggets(next.Variance(0.2 * start.Departures), next)];
    }

    private IEnumerable<FieldPart> GivenDepartures(Variogram template, Cursor next)
    {
        double share = start.Departures / template.Structures.Count;
        foreach (var structure in template.Structures)
        {
            double sill = double.IsNaN(structure.Sill) ? next.Variance(share) : structure.Sill;
            var parts =
                structure.Shape == Shape.Nugget
                    ? Nuggets(sill, next)
                    : [Fading(Completed(structure, sill, next), next)];
            foreach (var part in parts)
                yield return part;
        }
    }

    private Structure Completed(Structure open, double sill, Cursor next)
    {
        var structure = open with
        {
            Shape = open.Shape == Shape.Auto ? Shape.Exponential : open.Shape,
            Sill = sill,
            Range = double.IsNaN(open.Range) ? next.Around(FineRange * width, WidthOfRange) : open.Range,
            Smoothness = double.IsNaN(open.Smoothness) ? BroadSmoothness : open.Smoothness,
        };
        if (open.Anisotropy is not (double azimuth, double ratio) || !double.IsNaN(azimuth + ratio))
            return structure;

        var fitted = NextStretch(next) ?? new Anisotropy(Azimuth: 0, Ratio: 1);
        return structure with
        {
            Anisotropy = new(
                double.IsNaN(azimuth) ? fitted.Azimuth : azimuth,
                double.IsNaN(ratio) ? fitted.Ratio : ratio
            ),
        };
    }

    // What a station shares with no other: part of it persists, as a sensor's drift does, and the rest is noise.
    private FieldPart[] Nuggets(double variance, Cursor next)
    {
        double persisting = 1 / (1 + next.Variance(1));
        return
        [
            Fading(new Structure(Shape.Nugget, persisting * variance), next),
            new FieldPart(new Variogram(new Structure(Shape.Nugget, (1 - persisting) * variance)), Persistence.None),
        ];
    }

    private FieldPart Fading(Structure structure, Cursor next) =>
        new(new Variogram(structure), new Persistence(next.Around(StepsOfDepartures * step, WidthOfMemory)));

    private Structure Fine(double sill, Anisotropy? stretch, Cursor next) =>
        Stretched(new Structure(Shape.Exponential, next.Variance(sill), FineRange * width), stretch, next);

    private Structure Broad(double sill, Anisotropy? stretch, Cursor next)
    {
        var structure = new Structure(Shape.Matern, next.Variance(sill), BroadRange * width);
        return Stretched(structure with { Smoothness = BroadSmoothness }, stretch, next);
    }

    // The parameter is the geometric mean of the two ranges, so that it does not move with their ratio.
    private static Structure Stretched(Structure structure, Anisotropy? stretch, Cursor next) =>
        structure with
        {
            Range = next.Around(structure.Range, WidthOfRange) / Math.Sqrt(stretch?.Ratio ?? 1),
            Anisotropy = stretch,
        };

    // Two components of twice the azimuth, whose length is the logarithm of the ratio: smooth even at no anisotropy.
    private Anisotropy? NextStretch(Cursor next)
    {
        if (record.Network.Places.Space.IsWide)
            return null;

        double north = WidthOfAnisotropy * next.Score();
        double east = WidthOfAnisotropy * next.Score();
        double azimuth = 90 * double.Atan2Pi(east, north);
        return new Anisotropy(azimuth < 0 ? azimuth + 180 : azimuth, Math.Exp(-double.Hypot(east, north)));
    }

    private IEnumerable<TrendPart> Trends(Cursor next)
    {
        double[] Each(double level, Func<double> slope) =>
            [level, .. Enumerable.Range(1, record.Terms.Count - 1).Select(_ => slope())];
        double NextSlope() => next.Variance(ShareOfSlope * start.Departures);

        yield return new(Each(VagueLevel * record.Variance, () => VagueSlope * record.Variance), Persistence.Lasting);

        var drifting = new Persistence(next.Around(StepsOfLevel * step, WidthOfMemory));
        yield return new(Each(next.Variance(0.6 * start.Level), NextSlope), drifting);
        yield return new(Each(next.Variance(0.2 * start.Level), NextSlope), Persistence.None);

        double span = record.Network.Dates[^1] - record.Network.Dates[0];
        foreach (
            double period in Periods.Where(each => span >= FewestCycles * each && each >= FewestStepsInCycle * step)
        )
            yield return new(Each(next.Variance(0.2 * start.Level), () => 0), Persistence.Cycle(period));
    }

    /// <summary>Hands out a vector's entries in turn. Beyond its end they are 0.</summary>
    private sealed class Cursor(double[] vector)
    {
        public int Position { get; private set; }

        public double Score() => Math.Clamp(vector.ElementAtOrDefault(Position++), -FarthestScore, FarthestScore);

        public double Around(double start, double width) => start * Math.Exp(width * Score());

        public double Variance(double start) => Around(start, WidthOfVariance);
    }
}
