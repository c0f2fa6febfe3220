using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Variogrid.Algorithms.Numerics;
using Variogrid.Interop.Tables;
using Variogrid.Interop.Vectors;

namespace Variogrid.Tools.Series;

/// <summary>The groups of --group-by, and which rows of any layer belong to each.</summary>
internal sealed partial class Grouping
{
    // Among so many rows, a column with nearly as many values holds names or measurements.
    private const int FewestRowsToJudge = 10;
    private const double MostGroupsPerRow = 0.9;

    // Longer than any number that people put in a name.
    private const int DigitsCompared = 20;

    private readonly ToolRun run;
    private readonly bool areNumbers;
    private readonly Timescale? calendar;
    private readonly ConcurrentDictionary<Column, Lazy<ILookup<string?, int>>> rowsByColumn = [];

    private Grouping(ToolRun run, Layer layer, Column column)
    {
        this.run = run;
        ColumnName = column.Name;
        areNumbers = column.Type is ColumnType.Integer or ColumnType.Real;

        var dates = DateReader.HoldsDates(layer, column) ? ReadDates(layer, column) : null;
        calendar = dates is { Scale.IsCalendar: true } ? dates.Scale : null;
        var rows = RowsByLabel(calendar is null ? PlainLabels(layer, column) : LabelsOf(dates!));
        rowsByColumn[column] = new(rows);

        MapGroup GroupOf(string label, int row)
        {
            if (calendar is null)
                return areNumbers ? new(label, column[row]!) { Caption = $"{ColumnName} {label}" } : new(label, label);

            // A year stays the number that it was, so that the outputs can be joined to the input.
            object cell = calendar.Unit >= DateUnit.Day ? DateCell(dates!.Days[row]) : column[row]!;
            return new(label, cell, new MapDate(dates!.Days[row], calendar));
        }

        Groups = Sorted([.. rows.Where(each => each.Key is not null).Select(each => GroupOf(each.Key!, each.First()))]);
        Review(layer, [.. rows[null]]);
    }

    public string ColumnName { get; }

    /// <summary>Dates and numbers ascending, and text as people sort it: well 2 before well 10.</summary>
    public MapGroup[] Groups { get; }

    /// <summary>Null without --group-by.</summary>
    public static Grouping? Read(ToolRun run, Layer layer) =>
        run.Get(SeriesParameters.GroupBy) is { } name
            ? new Grouping(run, layer, layer.Column(name, SeriesParameters.GroupBy.Option))
            : null;

    public static string DateCell(double days) => IsoDates.Text(Timescale.DateOf(days));

    /// <summary>A group's rows as a layer; null if the layer does not have the column.</summary>
    public Layer? Of(Layer layer, MapGroup group) =>
        RowsIn(layer) is { } rows ? LayerRows.Take(layer, [.. rows[group.Label]]) : null;

    /// <summary>The rows under each label, and under null those without; null if it has no such column.</summary>
    public ILookup<string?, int>? RowsIn(Layer layer)
    {
        if (ColumnNames.Find(layer.Columns, ColumnName) is not { } column)
            return null;

        ILookup<string?, int> Sort() =>
            RowsByLabel(calendar is null ? PlainLabels(layer, column) : LabelsOf(ReadDates(layer, column)));
        return rowsByColumn.GetOrAdd(column, _ => new(Sort)).Value;
    }

    private static ILookup<string?, int> RowsByLabel(string?[] labels) =>
        Arrays.Indices(labels.Length).ToLookup(row => labels[row]);

    private static double NumberIn(string text) => NumberText.Parse(text, DecimalMark.Point);

    private static MapGroup[] Sorted(MapGroup[] groups)
    {
        static double Position(MapGroup group) => group.Date?.Start ?? NumberIn(group.Label);
        static string Padded(MapGroup group) => Digits().Replace(group.Label, run => run.Value.PadLeft(DigitsCompared));

        var ordered = groups.All(group => double.IsFinite(Position(group)))
            ? groups.OrderBy(Position)
            : groups.OrderBy(Padded, StringComparer.OrdinalIgnoreCase);
        return [.. ordered.ThenBy(group => group.Label, StringComparer.Ordinal)];
    }

    private DateColumn ReadDates(Layer layer, Column column) =>
        new DateReader(layer, column, run.Inputs.ReadOptions, run.Job)
        {
            Order = run.Get(SeriesParameters.DateOrder),
            Like = calendar,
        }.Read();

    /// <summary>As coarse as the groups are, so that noon of a day belongs to that day's group.</summary>
    private string?[] LabelsOf(DateColumn dates)
    {
        var names = dates.Days.Where(double.IsFinite).Distinct().ToDictionary(day => day, calendar!.Name);
        return Array.ConvertAll(dates.Days, names.GetValueOrDefault);
    }

    /// <summary>Among numbers, 2 and 2.0 are one group. Among text, 007 and 7 are two.</summary>
    private string?[] PlainLabels(Layer layer, Column column)
    {
        string? LabelOf(int row)
        {
            string written = column.RawText(row);
            bool isCode = run.Inputs.ReadOptions.NoData.Contains(written, StringComparer.OrdinalIgnoreCase);
            if (isCode || Classes.Label(column, row) is not { } label)
                return null;
            if (!areNumbers)
                return written;
            return column[row] is string && NumberText.IsNumber(label) ? Wording.Exact(NumberIn(label)) : label;
        }
        return [.. Enumerable.Range(0, layer.RowCount).Select(LabelOf)];
    }

    private void Review(Layer layer, int[] ungrouped)
    {
        if (Groups.Length == 0)
            throw new InputException(
                $"{ColumnName} is empty in every row of {layer.Source}. Give --group-by another column."
            );

        bool hardlyRepeats = Groups.Length > MostGroupsPerRow * (layer.RowCount - ungrouped.Length);
        if (hardlyRepeats && Groups.Length >= FewestRowsToJudge && layer.Shapes!.ArePoints)
            throw new InputException(
                $"{ColumnName} has {Groups.Length} different values in {Wording.Count(layer.RowCount, "row")} of "
                    + $"{layer.Source}, so most maps would have one sample. Give --group-by a column whose values "
                    + "repeat, such as the date without its time, or the sampling round."
            );

        if (ungrouped.Length > 0)
            run.Job.Notice(
                $"{ColumnName} is missing in {Wording.Count(ungrouped.Length, "row")} of {layer.Source} "
                    + $"(first in {layer.DescribeRow(ungrouped[0])}). Such rows are in no map."
            );
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
