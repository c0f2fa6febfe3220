using System.Collections.Concurrent;

namespace Variogrid.Algorithms.Dates;

/// <summary>Dated samples as stations and dates. A station's samples are consecutive, the earliest first.</summary>
internal sealed class Network
{
    // Enough that a few of them have a sample on most dates.
    private const int NeighbourCount = 12;

    private readonly ConcurrentDictionary<int, int[]> neighbours = new();
    private readonly int[] firstSample;
    private readonly int[][] samplesOn;
    private readonly ConcurrentDictionary<int, MultiscaleSearch> searchOn = new();

    /// <exception cref="InputException">The samples have no dates.</exception>
    public Network(Places places)
    {
        var days = Days.At(places.Sites)
            ?? throw new InputException("The samples have no dates. Name their column with --time.");

        Places = places;

        // Samples.Create has given all of a station's samples the very same coordinates.
        int[] firsts = places.Sites.FirstAtEachPlace();
        firstSample = [.. firsts, places.Count];
        Stations = places.Take(firsts);
        StationOf = new int[places.Count];
        for (int station = 0; station < firsts.Length; station++)
            StationOf.AsSpan(SamplesAt(station)).Fill(station);

        Dates = [.. days.Distinct().Order()];
        DateOf = Array.ConvertAll(days, day => Array.BinarySearch(Dates, day));
        var byDate = Arrays.Indices(places.Count).ToLookup(sample => DateOf[sample]);
        samplesOn = Array.ConvertAll(Arrays.Indices(Dates.Length), date => byDate[date].ToArray());
    }

    /// <summary>Those of all the samples.</summary>
    public Places Places { get; }

    /// <summary>Each place once, with the covariates of its first sample.</summary>
    public Places Stations { get; }

    /// <summary>The days that have samples, ascending.</summary>
    public double[] Dates { get; }

    public int[] StationOf { get; }

    /// <summary>Each sample's index among the <see cref="Dates"/>.</summary>
    public int[] DateOf { get; }

    public MultiscaleSearch Search => field ??= new MultiscaleSearch(Stations, metric: null);

    private NeighbourIndex Nearest =>
        field ??= new NeighbourIndex(Stations, new Neighbourhood { Count = NeighbourCount });

    private NeighbourIndex Coincidence => field ??= NeighbourIndex.ForCoincidence(Stations);

    /// <summary>Each place once, whether the samples have dates or not.</summary>
    public static Places DistinctPlaces(Places places) =>
        Days.At(places.Sites) is null ? places : places.Take(places.Sites.FirstAtEachPlace());

    public Range SamplesAt(int station) => firstSample[station]..firstSample[station + 1];

    public int CountAt(int station) => firstSample[station + 1] - firstSample[station];

    /// <summary>Ascending, and so along the Hilbert curve.</summary>
    public int[] SamplesOn(int date) => samplesOn[date];

    public double DayOf(int sample) => Dates[DateOf[sample]];

    /// <summary>A station's first sample from a date on, or else the one after its last.</summary>
    public int FirstFrom(int station, int date)
    {
        int found = Array.BinarySearch(DateOf, firstSample[station], CountAt(station), date);
        return found >= 0 ? found : ~found;
    }

    /// <summary>-1 if the station has no sample on that date.</summary>
    public int SampleAt(int station, int date) =>
        Math.Max(-1, Array.BinarySearch(DateOf, firstSample[station], CountAt(station), date));

    /// <summary>A date's samples in a box of the <see cref="Search"/>, and others until there are so many.</summary>
    public int[] SamplesAround(Cuboid box, int date, int count)
    {
        int[] all = samplesOn[date];
        if (all.Length <= count)
            return all;

        var search = searchOn.GetOrAdd(date, _ => new MultiscaleSearch(Places.Take(all), metric: null));
        return all.Take(search.Around(box, count));
    }

    /// <summary>The stations nearest one, the nearest first.</summary>
    public int[] NeighboursOf(int station) => neighbours.GetOrAdd(station, FindNeighbours);

    /// <summary>The station at each target, or -1.</summary>
    public int[] StationsAt(Sites targets)
    {
        var finder = Coincidence.FinderFor(Places.Space.Embed(targets));
        return Array.ConvertAll(Arrays.Indices(targets.Count), target =>
            finder.Find(target) is [int found] ? found : -1
        );
    }

    /// <summary>The sample at each target's place and date, or -1.</summary>
    public int[] SamplesAt(Sites targets)
    {
        var days = targets.Covariate(Days.Name);
        int SampleOf(int station, int target) =>
            station >= 0 && Array.BinarySearch(Dates, days[target]) is >= 0 and var date ? SampleAt(station, date) : -1;
        return [.. StationsAt(targets).Select(SampleOf)];
    }

    /// <summary>A station as a box of the <see cref="Search"/>.</summary>
    public Cuboid BoxOf(int station)
    {
        var point = Search.Frame.From(Stations.Points[station]);
        return new Cuboid(point, point);
    }

    private int[] FindNeighbours(int station)
    {
        var points = Stations.Points;
        int[] found = Nearest.FinderFor(points.Take([station])).Find(0, leftOut: station).ToArray();
        return [.. found.OrderBy(other => ((points[other] - points[station]).SquaredLength, other))];
    }
}
