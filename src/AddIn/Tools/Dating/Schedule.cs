using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Dates;
using Variogrid.Interop.Tables;
using Variogrid.Tools.Options;
using Variogrid.Tools.Reading;

namespace Variogrid.Tools.Dating;

/// <summary>One map of a run with --time.</summary>
/// <param name="Date">What it is called, and when it holds.</param>
/// <param name="Days">The date that it shows, or those that it combines.</param>
internal sealed record ScheduledMap(MapDate Date, double[] Days);

/// <summary>Which maps --dates, --combine and --combine-by ask for.</summary>
internal sealed class Schedule
{
    // Gaps that differ from the usual step by less than this share of it count as even. Months differ by 8%.
    private const double EvenWithin = 0.2;

    // With fewer readings to a date than this, the dates are the moments of single visits, and not rounds.
    private const int FewestReadingsPerDate = 2;

    // So few maps do no harm, whatever their dates.
    private const int MostMapsUnremarked = 20;

    private readonly ToolRun run;
    private readonly Lazy<DateStep> usualStep;
    private readonly double[] days;
    private readonly Timescale scale;

    /// <param name="run">Holds the options.</param>
    /// <param name="record">The dates of all the rows.</param>
    /// <param name="sampled">Those of the field or group that is mapped, rising.</param>
    public Schedule(ToolRun run, TimeInput record, double[] sampled)
    {
        this.run = run;
        usualStep = new(() => DateStep.Usual(record.Places, record.Days, record.Scale));
        Combination = run.Get(TimeParameters.Combine);

        days = run.Get(TimeParameters.Dates) is { } text
            ? new DateList(record, usualStep.Value) { KeepsEnds = IsChange }.Read(text, run.Job)
            : sampled;
        scale = record.Scale.Covering(days);
        Maps = Combination is null
            ? [.. days.Select(day => new ScheduledMap(new MapDate(day, scale), [day]))]
            : Combined();
        ReviewReach(sampled);
        ReviewRounds(record);
    }

    /// <summary>Null where each date has a map.</summary>
    public Combination? Combination { get; }

    public ScheduledMap[] Maps { get; }

    private bool IsChange => Combination == Algorithms.Dates.Combination.Change;

    private DateUnit? Period =>
        run.Get(TimeParameters.CombineBy) switch
        {
            CalendarPeriod.Month => DateUnit.Month,
            CalendarPeriod.Year => DateUnit.Year,
            _ => null,
        };

    private ScheduledMap[] Combined()
    {
        if (Period is not null && !scale.IsCalendar)
            throw new InputException(
                "--combine-by needs dates, and --time holds plain numbers. "
                    + "Leave it out, and give the range with --dates."
            );

        double[][] periods = Period is { } unit
            ? [.. days.GroupBy(day => Timescale.StartOf(day, unit)).Select(period => period.ToArray())]
            : [days];
        if (IsChange)
            return [.. WithTwoDates(periods).Select(Change)];

        ReviewSpacing();
        ScheduledMap[] maps = Array.ConvertAll(periods, Sum);
        ReviewEnds(maps);
        return maps;
    }

    private double[][] WithTwoDates(double[][] periods)
    {
        double[][] usable = Array.FindAll(periods, period => period.Length > 1);
        if (usable.Length == 0)
            throw new InputException(
                $"A change needs two dates{(Period is null ? "" : " within a period of --combine-by")}. "
                    + "Give them with --dates."
            );
        if (usable.Length < periods.Length)
            run.Job.Notice(
                $"No change is mapped for {Wording.List(periods.Except(usable).Select(NameOf))}, with only one date."
            );
        return usable;
    }

    private ScheduledMap Change(double[] period) =>
        new(new MapDate(period[0], scale) { End = period[^1], Name = NameOf(period) }, [period[0], period[^1]]);

    private ScheduledMap Sum(double[] period)
    {
        var (start, end) = Period is { } unit
            ? (Timescale.StartOf(period[0], unit), Timescale.EndOf(period[0], unit))
            : (period[0], After(period[^1]));
        string method = Combination == Algorithms.Dates.Combination.Mean ? "mean" : "sum";
        var date = new MapDate(start, scale)
        {
            End = end,
            Name = NameOf(period),
            CellMethods = scale.IsCalendar ? $"time: {method}" : null,
        };
        return new(date, period);
    }

    private string NameOf(double[] period) =>
        Period is { } unit
            ? new Timescale(unit).Name(period[0])
            : $"{scale.Name(period[0])} to {scale.Name(period[^1])}";

    // A date stands for the time until the next is due: by the step of --dates, or else by the record's own.
    private double After(double day)
    {
        bool hasOwnStep = run.Has(TimeParameters.Dates) && days.Length > 1;
        var onePlace = new Sites(new double[days.Length], new double[days.Length]);
        var step = hasOwnStep ? DateStep.Usual(onePlace, days, scale) : usualStep.Value;
        return step.From(day, steps: 1, scale);
    }

    private void ReviewSpacing()
    {
        if (run.Has(TimeParameters.Dates))
            return;

        double step = usualStep.Value.Days;
        if (
            days.Zip(days.Skip(1), (earlier, later) => later - earlier)
                .Any(gap => Math.Abs(gap / step - 1) > EvenWithin)
        )
            run.Job.Notice(
                $"The {Declare.Spelling(Combination!.Value)} is over the {Wording.Count(days.Length, "sampled date")}, "
                    + "which are not evenly spaced. To cover the whole record at its usual step, give --dates .."
            );
    }

    private void ReviewEnds(ScheduledMap[] maps)
    {
        if (Period is null || days.Length < 2)
            return;

        // One more date would fit before the first, or after the last.
        double tolerance = EvenWithin * Math.Min(days[1] - days[0], days[^1] - days[^2]);
        bool startsLate = days[0] - (days[1] - days[0]) + tolerance >= maps[0].Date.Start;
        bool endsEarly = days[^1] + (days[^1] - days[^2]) + tolerance < maps[^1].Date.End;
        string?[] names = [startsLate ? maps[0].Date.Name : null, endsEarly ? maps[^1].Date.Name : null];
        if (names.OfType<string>().Distinct().ToArray() is [_, ..] partial)
            run.Job.Notice(
                $"The dates cover only a part of {string.Join(" and of ", partial)}, "
                    + $"and the {Declare.Spelling(Combination!.Value)} is of that part."
            );
    }

    private void ReviewRounds(TimeInput record)
    {
        if (run.Has(TimeParameters.Dates) || Maps.Length <= MostMapsUnremarked || !OutputParameters.WantsRaster(run))
            return;

        if (record.Days.Count(double.IsFinite) < FewestReadingsPerDate * record.Dates.Length)
            run.Job.Notice(
                $"Most readings have a {record.Column} of their own, and each gets a map: {Maps.Length} in all. "
                    + "For maps at the record's usual step, give --dates .."
            );
    }

    private void ReviewReach(double[] sampled)
    {
        if (!run.Has(TimeParameters.Dates) || sampled.Length == 0)
            return;

        double margin = usualStep.Value.Days;
        double[] beyond = Array.FindAll(days, day => day < sampled[0] - margin || day > sampled[^1] + margin);
        if (beyond.Length > 0)
            run.Job.Notice(
                $"--dates has {Wording.Count(beyond.Length, "date")} well beyond the samples' own, "
                    + $"{scale.Name(sampled[0])} to {scale.Name(sampled[^1])}. "
                    + "The further away, the more such a map shows only what is usual at each place."
            );
    }
}
