using Variogrid.Algorithms.Dates;

namespace Variogrid.Algorithms.Data;

/// <summary>Leaves one sample at each place, or with dates one at each place and date.</summary>
internal static class DuplicateMerger
{
    /// <summary>The merged samples, and what each of the given ones became (null where nothing was merged).</summary>
    public static (Samples Merged, int[]? SampleOf) Merge(Samples samples, int[] rows, SampleOptions options, Job job)
    {
        var days = Days.At(samples.Sites);
        var groups = days is null ? GroupsByPlace(samples.Places, options) : ExactGroups(samples.Places, days);
        if (groups.Count == 0)
            return (samples, null);

        string onOneDate = days is null ? "" : " on one date";
        string firstPlace = SampleChecks.Place(samples.Sites, groups[0][0]);
        if (options.Duplicates == Duplicates.Refuse)
            throw new InputException(
                $"{groups[0].Length} samples lie at {firstPlace}{onOneDate}. "
                    + "Remove the extra ones, or say how to merge them with --duplicates."
            );

        var combined = options.Period is double period
            ? CombineDirections(samples, groups, rows, options.Duplicates, Circle.Checked(period))
            : CombineIntoLeaders(samples, groups, rows, options.Duplicates);
        var leaders = Leaders(samples.Count, groups);
        var kept = Arrays.IndicesWhere(samples.Count, i => leaders[i] == i);
        var sampleOf = Array.ConvertAll(leaders, leader => Array.BinarySearch(kept, leader));

        string sharing = Wording.Count(groups.Sum(group => group.Length), "sample");
        string outcome = Outcome(options.Duplicates, hasErrors: samples.ErrorVariances is not null);
        string shared = days is null ? Wording.Count(groups.Count, "place") : "a place and a date with another";
        job.Notice($"{sharing} share {shared}, such as {firstPlace}; {outcome}.");
        if (options.Duplicates is Duplicates.Mean or Duplicates.Median or Duplicates.Maximum)
            NoteOutrankedLimits(samples.BelowLimit, groups, job);
        return (combined.Take(kept), sampleOf);
    }

    /// <summary>
    /// Readies dated samples for <see cref="Merge"/>. Those that count as being at one place get its very coordinates,
    /// and follow each other by date. The order says where each came from.
    /// </summary>
    public static (Samples Gathered, int[] Order) IntoStations(Samples samples, double[] days, SampleOptions options)
    {
        var leaders = Leaders(samples.Count, GroupsByPlace(samples.Places, options));
        int[] order = [.. Arrays.Indices(samples.Count).OrderBy(sample => (leaders[sample], days[sample]))];

        var stations = samples.Places.Take(leaders.Take(order));
        var own = samples.Take(order);
        var places = stations.WithCovariates(own.Sites.Covariates).WithErrors(own.ErrorVariances);
        return (own.At(places), order);
    }

    private static List<int[]> GroupsByPlace(Places places, SampleOptions options) =>
        options.DuplicateDistance > 0 ? NearGroups(places, options.DuplicateDistance) : ExactGroups(places, days: null);

    private static void NoteOutrankedLimits(bool[]? belowLimit, List<int[]> groups, Job job)
    {
        if (belowLimit is null)
            return;

        int mixed = groups.Count(group => belowLimit.Take(group).Distinct().Count() > 1);
        if (mixed > 0)
            job.Notice($"At {Wording.Count(mixed, "place")} with readings and non-detects, only the readings count.");
    }

    // Sorting has made equal places adjacent.
    private static List<int[]> ExactGroups(Places places, double[]? days)
    {
        var points = places.Points;
        double squaredResolution = places.Space.SquaredResolution;
        bool AreAlike(int a, int b) =>
            (points[a] - points[b]).SquaredLength <= squaredResolution && days?[a] == days?[b];

        var groups = new List<int[]>();
        int start = 0;
        while (start < points.Count)
        {
            int end = start + 1;
            while (end < points.Count && AreAlike(end, start))
                end++;
            if (end - start > 1)
                groups.Add([.. Enumerable.Range(start, end - start)]);
            start = end;
        }
        return groups;
    }

    // Each free sample claims the free ones within reach, so that a dense track does not chain into one point.
    private static List<int[]> NearGroups(Places places, double distance)
    {
        var withinReach = new Neighbourhood { Count = Neighbourhood.All, Radius = distance };
        var finder = new NeighbourIndex(places, withinReach).FinderFor(places.Points);
        var claimed = new bool[places.Count];
        var groups = new List<int[]>();
        for (int i = 0; i < places.Count; i++)
        {
            if (claimed[i])
                continue;

            // The distance is one on the map, and may well span a whole profile.
            var heights = places.Sites.Z;
            var group = Array.FindAll(finder.Find(i).ToArray(), member =>
                !claimed[member] && heights?[member] == heights?[i]
            );
            Array.Sort(group);
            foreach (int member in group)
                claimed[member] = true;
            if (group.Length > 1)
                groups.Add(group);
        }
        return groups;
    }

    // For each sample, the one that stands for it: the first of its group, or else itself.
    private static int[] Leaders(int count, List<int[]> groups)
    {
        var leaders = Arrays.Indices(count);
        foreach (var group in groups)
        {
            foreach (int member in group)
                leaders[member] = group[0];
        }
        return leaders;
    }

    // Within half a period of their mean, a group's directions combine as plain numbers do.
    private static Samples CombineDirections(
        Samples samples,
        List<int[]> groups,
        int[] rows,
        Duplicates rule,
        Circle circle
    )
    {
        if (rule is Duplicates.Minimum or Duplicates.Maximum)
            throw Circle.Refusal($"--duplicates {rule.ToString().ToLowerInvariant()}");

        var values = (double[])samples.Values.Clone();
        foreach (var group in groups)
        {
            double mean = circle.Mean([.. values.Take(group).Order()]);
            foreach (int member in group)
                values[member] = circle.Near(values[member], mean);
        }

        var combined = CombineIntoLeaders(samples.With(values), groups, rows, rule);
        foreach (var group in groups)
            combined.Values[group[0]] = circle.Wrap(combined.Values[group[0]]);
        return combined;
    }

    // A copy of all the samples, in which the first of each group has the value, error and covariates of the whole.
    private static Samples CombineIntoLeaders(Samples samples, List<int[]> groups, int[] rows, Duplicates rule)
    {
        var values = (double[])samples.Values.Clone();
        var errors = (double[]?)samples.ErrorVariances?.Clone();
        var belowLimit = (bool[]?)samples.BelowLimit?.Clone();
        foreach (var group in groups)
        {
            var members = Deciding(SortedMembers(samples, group, rows), rule);
            var (value, error) = Combine(members, rule);
            belowLimit?[group[0]] = members[0].IsLimit;
            values[group[0]] = value;
            errors?[group[0]] = error;
        }

        Covariate[] covariates =
        [
            .. samples.Sites.Covariates.Select(covariate => CombineIntoLeaders(covariate, groups)),
        ];
        return samples.With(values, errors).WithBelowLimit(belowLimit).WithCovariates(covariates);
    }

    // Codes have no mean, and a date must stay exact, so the least is taken. Numbers are summed in ascending order,
    // whatever that of the rows.
    private static Covariate CombineIntoLeaders(Covariate covariate, List<int[]> groups)
    {
        var values = (double[])covariate.Values.Clone();
        foreach (var group in groups)
        {
            var members = values.Take(group);
            values[group[0]] =
                covariate.IsCoded || covariate.Name == Days.Name ? members.Min() : members.Order().Average();
        }
        return covariate with { Values = values };
    }

    private static Member[] SortedMembers(Samples samples, int[] group, int[] rows)
    {
        Member MemberAt(int i) =>
            new(samples.Values[i], samples.ErrorVariances?[i] ?? 0, rows[i], samples.BelowLimit?[i] ?? false);

        // A non-detect lies below a reading that equals its limit.
        return [.. group.Select(MemberAt).OrderBy(member => (member.Value, !member.IsLimit, member.Error, member.Row))];
    }

    // A limit cannot be averaged with a reading, so the result comes from one non-detect or from readings alone.
    private static Member[] Deciding(Member[] ascending, Duplicates rule)
    {
        if (rule == Duplicates.First)
            return [ascending.MinBy(member => member.Row)];
        if (rule == Duplicates.Last)
            return [ascending.MaxBy(member => member.Row)];

        var readings = Array.FindAll(ascending, member => !member.IsLimit);
        return rule == Duplicates.Minimum || readings.Length == 0 ? [ascending[0]] : readings;
    }

    private static (double Value, double Error) Combine(Member[] ascending, Duplicates rule) =>
        rule switch
        {
            Duplicates.Mean => Mean(ascending),
            Duplicates.Median => Median(ascending),
            Duplicates.Maximum => ascending[^1].Measurement,
            _ => ascending[0].Measurement,
        };

    private static (double Value, double Error) Mean(Member[] members)
    {
        // Exact measurements leave nothing for inexact ones to add.
        // Averaging differences keeps equal values as they are.
        double[] exact = [.. members.Where(member => member.Error == 0).Select(member => member.Value)];
        if (exact.Length > 0)
            return (exact[0] + exact.Average(value => value - exact[0]), 0);

        double precision = members.Sum(member => 1 / member.Error);
        double weightedSum = members.Sum(member => member.Value / member.Error);
        return (weightedSum / precision, 1 / precision);
    }

    private static (double Value, double Error) Median(Member[] ascending)
    {
        var lower = ascending[(ascending.Length - 1) / 2];
        var upper = ascending[ascending.Length / 2];
        return ((lower.Value + upper.Value) / 2, (lower.Error + upper.Error) / 2);
    }

    private static string Outcome(Duplicates rule, bool hasErrors)
    {
        if (rule != Duplicates.Mean)
            return $"the {rule.ToString().ToLowerInvariant()} value is used";
        return hasErrors ? "they count as replicates" : "their values were averaged (see --duplicates)";
    }

    /// <summary>One sample of a group, with its error variance and the row that it came from.</summary>
    private readonly record struct Member(double Value, double Error, int Row, bool IsLimit)
    {
        public (double Value, double Error) Measurement => (Value, Error);
    }
}
