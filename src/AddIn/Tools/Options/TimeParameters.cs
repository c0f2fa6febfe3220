using Variogrid.Algorithms.Dates;

namespace Variogrid.Tools.Options;

/// <summary>The choices of <c>--combine-by</c>.</summary>
internal enum CalendarPeriod
{
    All,
    Month,
    Year,
}

/// <summary>The parameters for samples that were taken on many dates.</summary>
internal static class TimeParameters
{
    public const string Help =
        "For stations that were read on many dates, give --time. One model is then fitted to the whole record, and "
        + "each date's map also draws on the others, so gaps are filled and any date can be predicted.";

    public static readonly Parameter<string?> Time = Declare.Field(
        "time",
        "Date field",
        "The column of dates or times, for stations that were read repeatedly. Each date gets a map, which also draws "
            + "on what the stations showed on other dates. "
            + "If --at has this column too, each row is predicted for its own date.",
        layer: "input"
    ) with
    {
        Visibility = Visibility.Basic,
        ColumnOf = ["input", "at", "holdout"],
    };

    public static readonly Parameter<string?> Dates = Declare.Text(
        "dates",
        "Dates to map",
        "By default, those that were sampled. Any dates with commas between them, or a range such as "
            + "2020-01-01..2020-12-31, which may end in a step: /6h, /7d, /2w, /1m or /1y. "
            + "Without one it takes the record's usual step, and without an end the record's own."
    );

    public static readonly Parameter<Combination?> Combine = Declare.OptionalChoice<Combination>(
        "combine",
        "Combine the dates",
        "Maps the change from the first of the dates to the last, or the mean or total over them, "
            + "with its own standard error.",
        unset: "none"
    );

    public static readonly Parameter<CalendarPeriod> CombineBy = Declare.Choice<CalendarPeriod>(
        "combine-by",
        "Period to combine over",
        "Whether --combine gives one map of all the dates, or one for each calendar month or year."
    );

    public static AddedOption[] Added =>
        [
            new(Addition.Time, Time),
            new(Addition.Time, Dates),
            new(Addition.Time, Combine),
            new(Addition.Time, CombineBy),
        ];

    /// <summary>For a tool whose dates come with a saved fit.</summary>
    public static AddedOption[] AddedToSaved =>
        [
            .. new Parameter[] { Dates, Combine, CombineBy, SeriesParameters.DateOrder }.Select(each => new AddedOption(
                Addition.Time,
                each
            )),
        ];

    /// <summary>Refuses, before any reading, the options that need --time and those that cannot go with it.</summary>
    /// <param name="run">Holds the options.</param>
    /// <param name="meaningless">The tool's own that have no meaning across dates.</param>
    public static void Check(ToolRun run, Parameter[] meaningless)
    {
        if (run.Get(Time) is not { } column)
        {
            RefuseWithoutDates(run, "--time, which names the samples' column of dates");
            return;
        }

        CheckCombining(run);
        if (Array.Find([BarrierParameters.Barriers, .. meaningless], run.Has) is { } other)
            throw new InputException(
                $"{other.Option} cannot go with --time, which fits one model to all stations and dates. "
                    + $"Leave it out, or map each date on its own with --group-by {column} in place of --time."
            );

        bool IsSameColumn(Parameter<string?> option) =>
            column.Equals(run.Get(option), StringComparison.OrdinalIgnoreCase);
        if (IsSameColumn(SeriesParameters.GroupBy))
            throw new InputException(
                $"{column} is given as both --time, which lets the dates inform each other, and --group-by, "
                    + "which maps each on its own. Leave out one of them."
            );
        if (IsSameColumn(SampleParameters.ValueField))
            throw new InputException($"{column} is given as both --time and --field. Give --field the values to map.");
    }

    public static void RefuseWithoutDates(ToolRun run, string needed)
    {
        if (Array.Find<Parameter>([Dates, Combine, CombineBy], run.Has) is { } stray)
            throw new InputException($"{stray.Option} needs {needed}.");
    }

    public static void CheckCombining(ToolRun run)
    {
        if (run.Has(CombineBy) && !run.Has(Combine))
            throw new InputException("--combine-by needs --combine, which says what to make of each period's dates.");
    }
}
