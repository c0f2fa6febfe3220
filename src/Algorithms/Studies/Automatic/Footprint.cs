using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using Variogrid.Algorithms.Dates;
using Variogrid.Algorithms.Domains;
using Variogrid.Algorithms.Regions;

namespace Variogrid.Algorithms.Automatic;

/// <summary>Where the samples are, on the map and in each numeric covariate.</summary>
internal sealed class Footprint
{
    // A gap is where a target is over twice as far from the samples as nearly any of them is from the next.
    private const double SpacingsPerGap = 2;
    private const double NearlyAll = 0.99;

    // Twenty of so many lie beyond that quantile, which is enough to fix it.
    private const int MostSpacings = 2000;

    // As a share of the samples' span: a target on the hull is inside, whatever rounding makes of it.
    private const double HullSlack = 1e-9;

    private readonly Space space;
    private readonly NeighbourIndex nearest;
    private readonly Polygons hull;
    private readonly double squaredGap;
    private readonly (string Name, (double Min, double Max) Range)[] covariates;

    public Footprint(Places samples)
    {
        var places = OnTheMap(samples);
        space = places.Space;
        nearest = new Domain(places).Search(new Neighbourhood { Count = 1 });
        var flat = samples.Space.IsVolume ? samples.Space.Flatten(samples.Points) : space.Flatten(places.Points);
        hull = new Polygons([HullOf(flat).Buffer(HullSlack * flat.Diameter())], onGlobe: false);
        squaredGap = SpacingsPerGap * SpacingsPerGap * WideSquaredSpacing(places, nearest);
        covariates = [.. samples.Sites.WithRole(CovariateRole.Number).Select(each => (each.Name, each.Values.Range()))];
    }

    public static Geometry HullOf(Points flat)
    {
        var corners = flat.X.Zip(flat.Y, (x, y) => new Coordinate(x, y));
        return new ConvexHull(corners, GeometryFactory.Default).GetConvexHull();
    }

    public void Flag(Sites targets, double[] flags)
    {
        var points = space.Embed(targets);
        var flat = space.Flatten(points);
        int[] holders = hull.Locate(new Sites(flat.X, flat.Y));
        var finder = nearest.FinderFor(points);
        for (int i = 0; i < flags.Length; i++)
        {
            bool isAway = holders[i] < 0 || finder.Find(i).IsEmpty || finder.SquaredDistances[0] > squaredGap;
            flags[i] = isAway ? ExtrapolationModel.Away : ExtrapolationModel.Among;
        }

        foreach (var (name, (low, high)) in covariates)
        {
            var values = targets.Covariate(name);
            for (int i = 0; i < flags.Length; i++)
            {
                if (values[i] < low || values[i] > high)
                    flags[i] = ExtrapolationModel.CovariateBeyond;
            }
        }
    }

    // Each station or hole once. A hole stands where its first sample is, and its heights are judged as a covariate.
    private static Places OnTheMap(Places samples)
    {
        if (!samples.Space.IsVolume)
            return Network.DistinctPlaces(samples);

        int[] all = Arrays.Indices(samples.Count);
        int[] holes = Holes.Of(samples) ?? all;
        return samples.Take([.. all.DistinctBy(sample => holes[sample])]).In(samples.Space.Level);
    }

    private static double WideSquaredSpacing(Places places, NeighbourIndex nearest)
    {
        var finder = nearest.FinderFor(places.Points);
        double ToNext(int sample) => finder.Find(sample, leftOut: sample).IsEmpty ? 0 : finder.SquaredDistances[0];

        double[] spacings = [.. Arrays.Spread(places.Count, MostSpacings).Select(ToNext).Order()];
        return spacings[(int)(NearlyAll * spacings.Length)];
    }
}
