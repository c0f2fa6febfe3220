using Variogrid.Interop.Tables;

namespace Variogrid.Tools.Declaration;

/// <summary>The parameters that make one run give many maps.</summary>
internal static class SeriesParameters
{
    public static readonly Parameter<string?> Fields = Declare.Text(
        "fields",
        "More value fields",
        "Further columns to map, each on its own and over one grid. Put commas between names. "
            + "A raster gets a band for each; {name} in the path of an output gives a file for each."
    ) with
    {
        Visibility = Visibility.Basic,
        ColumnOf = ["input", "holdout"],
        ListsColumns = true,
    };

    public static readonly Parameter<string?> GroupBy = Declare.Field(
        "group-by",
        "One map for each value of",
        "A column, such as a date, a crop or an aquifer. The rows of each of its values are mapped on their own, "
            + "over one grid. A row of --at that has this column too is predicted for its own group only.",
        layer: "input"
    ) with
    {
        Visibility = Visibility.Basic,
        ColumnOf = ["input", "at", "holdout", "secondary-layer"],
    };

    public static readonly Parameter<DateOrder> DateOrder = Declare.Choice<DateOrder>(
        "date-order",
        "Order of day and month",
        "Needed only where a column of dates, such as 04/03/2020, could be read either way."
    );

    public static AddedOption[] Added =>
        [new(Addition.Series, Fields), new(Addition.Series, GroupBy), new(Addition.Series, DateOrder)];

    /// <summary>For a tool that makes a layer from the samples alone.</summary>
    public static AddedOption[] AddedWithoutGrid =>
        [
            new(Addition.Series, Fields with { Help = "Further columns, each on its own. Put commas between names." }),
            new(
                Addition.Series,
                GroupBy with
                {
                    Help = "A column, such as a date. The rows of each of its values are taken on their own.",
                }
            ),
            new(Addition.Series, DateOrder),
        ];
}
