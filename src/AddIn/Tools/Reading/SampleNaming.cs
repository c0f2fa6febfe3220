using System.Text.RegularExpressions;
using Variogrid.Algorithms.Data;
using Variogrid.Interop.Files;
using Variogrid.Interop.Tables;
using Variogrid.Interop.Vectors;

namespace Variogrid.Tools.Reading;

/// <summary>Finds what names the rows of a layer of samples: a host's ids, a column, or else their positions.</summary>
/// <remarks>Hosts choose a column by the same rule, in <c>report_layers.py</c>.</remarks>
internal static partial class SampleNaming
{
    // A few wells are sampled twice, and their column still names them.
    private const double LeastDistinctShare = 0.9;

    // Enough to tell names from categories, without a pass over a large table.
    private const int RowsToInspect = 1000;

    // What a host calls its own numbers, where no column names the features.
    private const string Feature = "feature";

    /// <summary>
    /// A host's file may hold only some features of its layer, so their positions in it mean nothing.
    /// </summary>
    public static Layer WithHostIds(Layer rows, Parameter<LayerPath?> parameter, ToolRun run) =>
        HostLayer.Of(run, parameter) is { } host && host.HasIdsFor(rows)
            ? rows with
            {
                DescribeRow = row => $"{host.IdName} {host.IdOf(row)}",
            }
            : rows;

    /// <summary>
    /// Refuses a wrong --id-field at once. The search for another column waits until an id is wanted.
    /// </summary>
    public static Lazy<SampleIds> Of(SampleInput input, Samples samples, Parameter<LayerPath?> parameter, ToolRun run)
    {
        var layer = input.Layer;
        if (HostLayer.Of(run, parameter) is { IdName: { } idName })
            return new(() => FromHost(idName, layer, samples));

        var named = NamedColumn(layer, run, isNeeded: parameter == SampleParameters.Input);
        return new(() =>
            FromColumn(named ?? EvidentColumn(layer, input.Field, input.Covariates?.Time is not null), layer, samples)
        );
    }

    private static SampleIds FromHost(string idName, Layer layer, Samples samples)
    {
        if (idName == Feature)
            return FromColumn(column: null, layer, samples);

        string WithoutName(string row) =>
            row.StartsWith(idName + ' ', StringComparison.Ordinal) ? row[(idName.Length + 1)..] : row;
        return new SampleIds(idName, row => row < layer.RowCount ? WithoutName(layer.DescribeRow(row)) : null, samples);
    }

    private static SampleIds FromColumn(Column? column, Layer layer, Samples samples)
    {
        // Rows from a second layer may follow the input's own.
        string? IdOf(int row)
        {
            if (row >= layer.RowCount)
                return null;
            return column?.RawText(row) is { Length: > 0 } id ? id : layer.DescribeRow(row);
        }
        return new SampleIds(column?.Name, IdOf, samples);
    }

    private static Column? NamedColumn(Layer layer, ToolRun run, bool isNeeded)
    {
        if (run.Get(ReportParameters.IdField) is not { } name)
            return null;
        return isNeeded ? layer.Column(name, ReportParameters.IdField.Option) : ColumnNames.Find(layer.Columns, name);
    }

    /// <summary>A well's own name says more than a number that some program gave its row.</summary>
    private static Column? EvidentColumn(Layer layer, string valueField, bool hasDates)
    {
        Column[] others = [.. layer.Columns.Where(column => column.Name != valueField)];
        IEnumerable<Column> Called(Regex pattern) => others.Where(column => pattern.IsMatch(column.Name));

        var evident = Called(NameOfPlace()).Concat(Called(Name())).Concat(Called(Id()));
        return evident.FirstOrDefault(column => TellsRowsApart(column, layer, hasDates))
            ?? Array.Find(others, column => column.Name == layer.IdName);
    }

    private static bool TellsRowsApart(Column column, Layer layer, bool hasDates)
    {
        int count = Math.Min(RowsToInspect, layer.RowCount);
        var ids = Enumerable.Range(0, count).Select(column.RawText).Where(id => id.Length > 0);

        // With dates a station has many rows, and it is the stations that need names.
        var places = layer.Shapes!.PerRow();
        int named = hasDates ? places.X.Zip(places.Y).Take(count).Distinct().Count() : count;
        return ids.Distinct().Count() >= LeastDistinctShare * named;
    }

    [GeneratedRegex(
        "^(well|borehole|bore|piezometer|station|gauge|sample|site|location|loc|point|plot)"
            + "[ _.-]?(id|name|no|nr|number|code)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NameOfPlace();

    [GeneratedRegex("^(name|label)$", RegexOptions.IgnoreCase)]
    private static partial Regex Name();

    [GeneratedRegex("^(id|code)$", RegexOptions.IgnoreCase)]
    private static partial Regex Id();
}
