using Variogrid.Algorithms.Data;
using Variogrid.Interop.Tables;
using Variogrid.Interop.Vectors;
using Variogrid.Tools.Options;

namespace Variogrid.Tools.Reading;

/// <summary>Notices where duplicates are really the visits of a monitoring network.</summary>
internal static class RepeatedVisits
{
    // Enough to show dates that differ, without a pass over a large table for each of its columns.
    private const int RepeatsInspected = 2000;

    public static void Review(Layer layer, string field, Samples samples, ToolRun run)
    {
        if (
            samples.Rows.Merged == 0
            || run.Has(TimeParameters.Time)
            || DateColumn(layer, field, samples, run) is not { } name
        )
            return;

        bool Offers(Parameter option) => run.Tool.Parameters.Any(parameter => parameter.Name == option.Name);
        string option = name.Contains(' ') ? $"\"{name}\"" : name;
        string byTime = $"--time {option}";
        string byGroup = $"--group-by {option}";
        string remedy = (Offers(TimeParameters.Time), Offers(SeriesParameters.GroupBy) && !run.Inputs.AreOfGroup) switch
        {
            (true, true) => $"give {byTime}, which also draws on the other dates, or {byGroup}, which fits each alone",
            (true, false) => $"give {byTime}",
            (false, true) => $"give {byGroup}, or use the tool interpolate with {byTime}",
            _ => $"use the tool interpolate with {byTime}",
        };
        run.Job.Notice(
            $"Rows at the same place differ in {name}, so readings of different dates were merged. "
                + $"For a map of each date, {remedy}."
        );
    }

    /// <summary>Some pairs of rows that were merged into one sample.</summary>
    public static (int First, int Later)[] Repeats(Samples samples, int rowCount) =>
        [.. AllRepeats(samples, rowCount).Take(RepeatsInspected)];

    /// <summary>The first column of dates in which the rows of some place differ.</summary>
    private static string? DateColumn(Layer layer, string field, Samples samples, ToolRun run)
    {
        var repeats = Repeats(samples, layer.RowCount);
        bool Differs(Column column) => repeats.Any(pair => column.RawText(pair.First) != column.RawText(pair.Later));

        string? group = run.Get(SeriesParameters.GroupBy);
        var grouped = group is null ? null : ColumnNames.Find(layer.Columns, group);
        var others = layer.Columns.Where(column => column.Name != field && column != grouped);
        return others.FirstOrDefault(column => DateReader.HoldsDates(layer, column) && Differs(column))?.Name;
    }

    private static IEnumerable<(int First, int Later)> AllRepeats(Samples samples, int rowCount)
    {
        var firstRows = new Dictionary<int, int>();
        for (int row = 0; row < rowCount; row++)
        {
            int sample = samples.SampleOfRow[row];
            if (sample >= 0 && !firstRows.TryAdd(sample, row))
                yield return (firstRows[sample], row);
        }
    }
}
