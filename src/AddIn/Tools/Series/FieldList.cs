using Variogrid.Interop.Tables;
using Variogrid.Tools.Reading;

namespace Variogrid.Tools.Series;

/// <summary>The columns that --field and --fields name.</summary>
internal static class FieldList
{
    /// <summary>Each once, in the order given. A name that the table lacks is refused before any work.</summary>
    public static string[] Read(ToolRun run, AttributeTable table)
    {
        Parameter<string?>[] options = [SampleParameters.ValueField, SeriesParameters.Fields];
        var columns = options.SelectMany(option =>
            Split(run.Get(option) ?? "", table).Select(name => SampleInput.ColumnCalled(name, table, option, run.Job))
        );
        return [.. columns.Select(column => column.Name).Distinct()];
    }

    /// <summary>A comma parts names, unless a column has it in its own, as 1,2-dichloroethane does.</summary>
    private static IEnumerable<string> Split(string list, AttributeTable table)
    {
        string[] pieces = list.Split(',');
        string Name(int start, int end) => string.Join(',', pieces[start..end]).Trim();

        for (int start = 0, end; start < pieces.Length; start = end)
        {
            end = pieces.Length;
            while (end > start + 1 && ColumnNames.Find(table.Columns, Name(start, end)) is null)
                end--;
            if (Name(start, end).Length > 0)
                yield return Name(start, end);
        }
    }
}
