namespace Variogrid.Algorithms.Dates;

/// <summary>
/// The covariances in time among a system's readings and its target, for each part of the model. Each is a weighted
/// sum over days, called its profile. Samples of one date share a profile, and the target's comes first.
/// </summary>
internal sealed class TimeProducts
{
    public const int OfTarget = 0;

    // The dense kernel is some six times as quick for each product, so it pays where this share of them is needed.
    private const double LeastDensity = 0.15;

    private readonly List<Profile> profiles = [];
    private readonly double[] days;

    public TimeProducts(DatedDomain domain, Reading[] readings, TimeProfile target)
    {
        var network = domain.Network;
        (days, int[] dayOfDate) = Axis(network, readings, target);
        profiles.Add(new Profile(Array.ConvertAll(target.Days, days.PlaceOf), target.Weights, IsOfOffset: false));

        var ofDate = new Dictionary<int, int>();
        int ProfileFor(Reading reading)
        {
            int[] dates = network.DateOf.Take(reading.Samples);
            if (reading.IsOneSample && !ofDate.TryAdd(dates[0], profiles.Count))
                return ofDate[dates[0]];

            profiles.Add(new Profile(dayOfDate.Take(dates), reading.Weights, reading.IsOfOffset));
            return profiles.Count - 1;
        }
        ProfileOf = Array.ConvertAll(readings, ProfileFor);

        var spreads = Array.ConvertAll(days, day => domain.Effects.SpreadOn(day, network.Dates));
        var unsettled = Array.ConvertAll(days, day => IsSettled(network, day) ? 0.0 : 1);
        var departures = profiles.ConvertAll(profile => profile.Times(spreads));
        var shifts = profiles.ConvertAll(profile => profile.IsOfOffset ? profile.Times(unsettled) : profile);
        var lasting = LastingProducts();
        Fields =
        [
            .. domain.Covariance.Fields.Select(part => part.Time.IsLasting ? lasting : Of(departures, part.Time)),
        ];
        Trends = [.. domain.Covariance.Trends.Select(part => part.Time.IsLasting ? lasting : Of(shifts, part.Time))];
    }

    /// <summary>For each reading.</summary>
    public int[] ProfileOf { get; }

    /// <summary>For each field of the model, a row and a column for each profile.</summary>
    public Strided[] Fields { get; }

    /// <summary>The same for each of its trends.</summary>
    public Strided[] Trends { get; }

    // The days that any profile has, and where each of the network's dates stands among them.
    private static (double[] Days, int[] DayOfDate) Axis(Network network, Reading[] readings, TimeProfile target)
    {
        var isUsed = new bool[network.Dates.Length];
        foreach (var reading in readings)
        {
            foreach (int sample in reading.Samples)
                isUsed[network.DateOf[sample]] = true;
        }

        int[] used = Arrays.IndicesWhere(isUsed.Length, date => isUsed[date]);
        double[] days = [.. network.Dates.Take(used).Union(target.Days)];
        Array.Sort(days);

        var dayOfDate = new int[isUsed.Length];
        foreach (int date in used)
            dayOfDate[date] = days.PlaceOf(network.Dates[date]);
        return (days, dayOfDate);
    }

    private static bool IsSettled(Network network, double day) =>
        Array.BinarySearch(network.Dates, day) is >= 0 and var date && DateEffects.IsSettled(network, date);

    private Strided LastingProducts()
    {
        double[] totals = [.. profiles.Select(profile => profile.Weights.Sum())];
        var products = Strided.Zeros(totals.Length, totals.Length);
        for (int row = 0; row < totals.Length; row++)
            DenseProduct.AddMultiple(products.Row(row), totals[row], totals);
        return products;
    }

    private Strided Of(List<Profile> scaled, Persistence time)
    {
        // Profiles that are empty, and so at the end of most trends' lists, cost nothing.
        int count = scaled.FindLastIndex(profile => profile.Weights.AsSpan().ContainsAnyExcept(0)) + 1;
        var products = Strided.Zeros(scaled.Count, scaled.Count);
        var used = products.Part(0, 0, count, count);
        if (scaled.Sum(profile => profile.Days.Length) > LeastDensity * days.Length * count)
            AddDenseProducts(used, scaled, time);
        else
            SparseTimeProducts.Add(used, time, days, SharesOf(scaled));
        used.MirrorLowerTriangle();
        return products;
    }

    private void AddDenseProducts(Strided products, List<Profile> scaled, Persistence time)
    {
        var weights = Strided.Zeros(days.Length, products.Columns);
        for (int column = 0; column < products.Columns; column++)
        {
            var (own, values, _) = scaled[column];
            for (int i = 0; i < own.Length; i++)
                weights[own[i], column] = values[i];
        }

        var spread = time == Persistence.None ? weights : time.Spread(days, weights);
        DenseProduct.Add(products, 1, weights.Transposed, spread, isLowerOnly: true);
    }

    // The weights that are not 0, sorted by day through counting.
    private DayShare[] SharesOf(List<Profile> scaled)
    {
        var next = new int[days.Length + 1];
        foreach (var (own, weights, _) in scaled)
        {
            for (int i = 0; i < own.Length; i++)
                next[own[i] + 1] += weights[i] == 0 ? 0 : 1;
        }
        for (int day = 0; day < days.Length; day++)
            next[day + 1] += next[day];

        var shares = new DayShare[next[^1]];
        foreach (var (profile, (own, weights, _)) in scaled.Index())
        {
            for (int i = 0; i < own.Length; i++)
            {
                if (weights[i] != 0)
                    shares[next[own[i]]++] = new DayShare(own[i], profile, weights[i]);
            }
        }
        return shares;
    }

    /// <param name="Days">Indices into the axis.</param>
    /// <param name="Weights">One for each.</param>
    /// <param name="IsOfOffset">As for a <see cref="Reading"/>.</param>
    private sealed record Profile(int[] Days, double[] Weights, bool IsOfOffset)
    {
        public Profile Times(double[] factors)
        {
            var weights = new double[Days.Length];
            for (int i = 0; i < weights.Length; i++)
                weights[i] = Weights[i] * factors[Days[i]];
            return this with { Weights = weights };
        }
    }
}
