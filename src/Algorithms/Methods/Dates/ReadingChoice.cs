namespace Variogrid.Algorithms.Dates;

/// <summary>
/// Chooses the readings that say most about a district on a date. These are its samples of that date; for a station
/// that missed it, its last and next samples, with their neighbours'; the samples nearest in time, while there is
/// room; and for each station the mean of the rest.
/// </summary>
internal sealed class ReadingChoice(DatedDomain domain, District district)
{
    // Samples beyond the essential ones are taken up to this many in all, which a system solves in a millisecond.
    private const int UsualSamples = 200;

    // A district with no more samples than this takes them all, and its kriging is exact.
    private const int MostToTakeAll = 400;

    // A station's departure is its own only as far as its neighbours did not share it. So many of them tell.
    private const int Companions = 4;
    private const int MostCompanions = 160;

    // Where places are never sampled twice, the dates on either side give so many samples each.
    private const int FromAdjacentDate = 12;

    // The error of the mean of so many is about a tenth of one sample's. Later ones would add cost and little else.
    private const int MostInMean = 128;

    // Means over parts of a period, of all the stations together. Their system takes some 20 ms.
    private const int MostPeriodMeans = 800;

    private readonly Network network = domain.Network;
    private readonly int[] stations = domain.Network.Search.Around(district.Box, district.Size);
    private readonly SortedSet<int> chosen = [];

    public Reading[] For(double day)
    {
        Choose(day);
        return [.. ChosenReadings(), .. OffsetsAround(day, isFree: _ => true)];
    }

    /// <summary>Within a period, the samples that its ends do not bring are averaged over parts of it.</summary>
    public Reading[] For(TimeProfile period)
    {
        var (first, last) = (period.Days[0], period.Days[^1]);
        Choose(first);
        Choose(last);

        bool IsOutside(int sample) => network.DayOf(sample) < first || network.DayOf(sample) > last;
        var within = stations.SelectMany(station => PeriodMeans(station, period));
        return [.. ChosenReadings(), .. within, .. OffsetsAround(first, IsOutside)];
    }

    private IEnumerable<Reading> ChosenReadings() => chosen.Select(sample => Reading.Of(sample, network));

    private void Choose(double day)
    {
        int next = network.Dates.PlaceOf(day);
        bool isSampled = next < network.Dates.Length && network.Dates[next] == day;
        if (isSampled)
            chosen.UnionWith(network.SamplesAround(district.Box, next, district.Size));

        int[] absent = Array.FindAll(stations, station => !isSampled || network.SampleAt(station, next) < 0);
        int[] brackets = [.. absent.SelectMany(station => Brackets(station, next))];
        chosen.UnionWith(brackets);
        AddCompanions(brackets, day);

        AddFromDate(next - 1);
        AddFromDate(isSampled ? next + 1 : next);
        AddNearestInTime(day);
    }

    // A station's last sample before a date that it missed, and its next.
    private IEnumerable<int> Brackets(int station, int date)
    {
        int after = network.FirstFrom(station, date);
        var own = network.SamplesAt(station);
        if (after > own.Start.Value)
            yield return after - 1;
        if (after < own.End.Value)
            yield return after;
    }

    private void AddCompanions(int[] brackets, double day)
    {
        int most = chosen.Count + MostCompanions;
        foreach (int sample in brackets.OrderBy(sample => Math.Abs(network.DayOf(sample) - day)))
        {
            if (chosen.Count >= most)
                return;

            var sameDate = network
                .NeighboursOf(network.StationOf[sample])
                .Select(neighbour => network.SampleAt(neighbour, network.DateOf[sample]));
            chosen.UnionWith(sameDate.Where(other => other >= 0).Take(Companions));
        }
    }

    private void AddFromDate(int date)
    {
        if (date < 0 || date >= network.Dates.Length)
            return;

        var middle = new Cuboid(district.Box.Centre, district.Box.Centre);
        chosen.UnionWith(network.SamplesAround(middle, date, FromAdjacentDate));
    }

    // All the stations gain a sample at once, or none does, so that each has its neighbours of the same date.
    private void AddNearestInTime(double day)
    {
        bool takesAll = stations.Sum(network.CountAt) <= MostToTakeAll;
        while (takesAll || chosen.Count + stations.Length <= UsualSamples)
        {
            int[] nearest = [.. stations.SelectMany(station => NearestFree(station, day, count: 1, _ => true))];
            if (nearest.Length == 0)
                return;
            chosen.UnionWith(nearest);
        }
    }

    private IEnumerable<Reading> OffsetsAround(double day, Predicate<int> isFree)
    {
        var read = chosen.Select(sample => network.StationOf[sample]).Union(stations).Order();
        var records = read.Select(station => NearestFree(station, day, MostInMean, isFree));
        return records.Where(record => record.Length > 0).Select(record => domain.MeanOf(record, isOfOffset: true));
    }

    // So many of a station's samples that are not yet chosen, as near a day as can be, in ascending order.
    private int[] NearestFree(int station, double day, int count, Predicate<int> isFree)
    {
        var own = network.SamplesAt(station);
        var taken = chosen.GetViewBetween(own.Start.Value, own.End.Value).ToArray();
        int after = network.FirstFrom(station, network.Dates.PlaceOf(day));
        int before = after - 1;
        var nearest = new List<int>(count);
        while (nearest.Count < count && (before >= own.Start.Value || after < own.End.Value))
        {
            double sinceBefore = before >= own.Start.Value ? day - network.DayOf(before) : double.PositiveInfinity;
            double untilAfter = after < own.End.Value ? network.DayOf(after) - day : double.PositiveInfinity;
            int sample = sinceBefore <= untilAfter ? before-- : after++;
            if (!taken.AsSpan().Contains(sample) && isFree(sample))
                nearest.Add(sample);
        }
        nearest.Sort();
        return [.. nearest];
    }

    // The period may skip dates, as every July does. Samples of those are kept apart from the ones that count.
    private IEnumerable<Reading> PeriodMeans(int station, TimeProfile period)
    {
        int parts = Math.Max(1, MostPeriodMeans / stations.Length);
        var (first, last) = (period.Days[0], period.Days[^1]);
        (int Part, bool IsSummed) PartOf(int sample)
        {
            double day = network.DayOf(sample);
            return ((int)(parts * (day - first) / (last - first)), Array.BinarySearch(period.Days, day) >= 0);
        }

        int start = network.FirstFrom(station, network.Dates.PlaceOf(first));
        int end = network.FirstFrom(station, network.Dates.PlaceOf(Math.BitIncrement(last)));
        var free = Enumerable.Range(start, end - start).Where(sample => !chosen.Contains(sample));
        return free.GroupBy(PartOf)
            .Select(part =>
                part.Key.IsSummed ? domain.EvenMeanOf([.. part]) : domain.MeanOf([.. part], isOfOffset: false)
            );
    }
}
