using System.Text.RegularExpressions;

namespace Variogrid.Interop.Tables;

/// <summary>Heights or depths, each the middle of its interval if it has one.</summary>
/// <param name="Middles">One for each row; NaN where missing.</param>
/// <param name="Unit">What the cells or the column's name say, such as <c>cm</c>; null if nothing.</param>
internal sealed record IntervalColumn(double[] Middles, string? Unit)
{
    /// <summary>How far each interval reaches on either side of its middle; null where all are points.</summary>
    public double[]? HalfLengths { get; init; }
}

/// <summary>
/// Reads a column of lengths as logs have them: <c>15</c>, <c>15 cm</c>, <c>0-30</c>, <c>0 to 30 cm</c>.
/// </summary>
internal sealed partial class IntervalReader(AttributeTable table, ReadOptions options, Job job)
{
    private const string Length = @"[-+−]?(?:\d+(?:[.,]\d+)*|[.,]\d+)";
    private const string Unit = "(?<unit>mm|cm|dm|m|ft|feet|in|inch|inches|'|\")?";

    public IntervalColumn Read(Column column)
    {
        var numbers = new NumberReader(table, options, job);
        var matches = column.MayHoldText ? Matches(column) : [];
        if (matches.Count == 0)
            return new IntervalColumn(numbers.Read(column), UnitInName(column.Name));

        // The ends are read as one column, so that any of them settles the decimal mark for all.
        object? End(int row, string end) =>
            matches.TryGetValue(row, out var match)
                ? match.Groups[match.Groups[end].Success ? end : "from"].Value
                : column.Raw(row);
        var rows = Enumerable.Range(0, table.RowCount);
        object?[] cells = [.. rows.Select(row => End(row, "from")), .. rows.Select(row => End(row, "to"))];
        var doubled = table with
        {
            RowCount = cells.Length,
            Columns = [new ValueColumn(column.Name, () => cells, ColumnType.Text)],
            DescribeRow = row => table.DescribeRow(row % table.RowCount),
        };
        double[] ends = new NumberReader(doubled, options, job).Read(doubled.Columns[0]);

        double[] middles = [.. rows.Select(row => Middle(ends[row], ends[row + table.RowCount], matches, row))];
        return new IntervalColumn(middles, UnitInCells(column, matches) ?? UnitInName(column.Name))
        {
            HalfLengths = [.. middles.Zip(ends, (middle, end) => Math.Abs(middle - end))],
        };
    }

    private static double Middle(double from, double to, Dictionary<int, Match> matches, int row)
    {
        // In -30-60 the hyphen is the second number's sign too, unless it is set off as in -5 - 10.
        bool sharesSign = from < 0 && to > -from && matches[row].Groups["gap"].Value == "-";
        return (from + (sharesSign ? -to : to)) / 2;
    }

    private static string? UnitInName(string name) =>
        UnitAtEnd().Match(name) is { Success: true } match ? Usual(match.Groups["unit"].Value) : null;

    private static string Usual(string unit) =>
        unit.ToLowerInvariant() switch
        {
            "feet" or "'" => "ft",
            "inch" or "inches" or "\"" => "in",
            var other => other,
        };

    // The rows that hold more than a plain number.
    private Dictionary<int, Match> Matches(Column column)
    {
        var matches = new Dictionary<int, Match>();
        for (int row = 0; row < table.RowCount; row++)
        {
            string text = column.RawText(row);
            bool isPlain = double.TryParse(text, System.Globalization.CultureInfo.InvariantCulture, out _);
            if (isPlain || NumberText.IsMissing(text) || NumberText.IsNumber(text) || options.NoData.Contains(text))
                continue;

            var match = Interval().Match(text);
            matches[row] = match.Success
                ? match
                : throw table.Fault(
                    column,
                    row,
                    "which is neither a number nor an interval with two ends, such as 30-60. "
                        + "Correct it, or skip such rows with --no-data."
                );
        }
        return matches;
    }

    private string? UnitInCells(Column column, Dictionary<int, Match> matches)
    {
        string? first = null;
        foreach (var (row, match) in matches)
        {
            foreach (string unit in match.Groups["unit"].Captures.Select(capture => Usual(capture.Value)))
            {
                first ??= unit;
                if (unit != first)
                    throw table.Fault(column, row, $"which mixes {unit} with {first}. Give them all in one unit.");
            }
        }
        return first;
    }

    [GeneratedRegex(
        $@"^(?<from>{Length})\s*{Unit}(?:(?<gap>\s*(?:[-‐‑‒–—−~_]|\.\.\.?|to)\s*)(?<to>{Length})\s*{Unit})?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Interval();

    [GeneratedRegex(@"[ _.(\[/](?<unit>mm|cm|dm|m|ft|feet)[)\]]?$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitAtEnd();
}
