namespace Variogrid.Tools.Options;

/// <summary>The choices of <c>--combine</c>.</summary>
internal enum DateCombination
{
    None,
    Change,
    Mean,
    Total,
}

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
            + "2020-01-01..2020-12-31, which may end in a step: /6h, /7d, /2w, /1m or /1y."
    );

    public static readonly Parameter<DateCombination> Combine = Declare.Choice<DateCombination>(
        "combine",
        "Combine the dates",
        "Maps the change from the first of the dates to the last, or the mean or total over them, "
            + "with its own standard error."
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
}
