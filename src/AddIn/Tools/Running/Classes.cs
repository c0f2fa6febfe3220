using Variogrid.Algorithms.Numerics;
using Variogrid.Interop.Tables;
using Variogrid.Interop.Vectors;

namespace Variogrid.Tools.Running;

/// <summary>
/// The categories of a column, and the number that stands for each in a raster. Numbers stand for themselves.
/// </summary>
internal sealed record Classes(IReadOnlyList<(double Code, string Label)> Legend)
{
    /// <summary>More than a legend can usefully show: such a column probably holds names or measurements.</summary>
    public const int Most = 1000;

    // Enough rows that a few stray notes cannot outvote the numbers, without a pass over a large table.
    private const int RowsToInspect = 200;

    /// <summary>Whether most of the column's first cells are text that is no number.</summary>
    public static bool AreText(Layer layer, Column column)
    {
        string[] labels = [.. LabelsOf(column, Math.Min(RowsToInspect, layer.RowCount)).OfType<string>()];

        // A value below a detection limit, such as <0.5 or ND, counts as a number.
        int words = labels.Count(label => !NumberText.IsNumber(label) && LabResult.Parse(label) is null);
        return 2 * words > labels.Length;
    }

    /// <summary>A row's category; null where it is missing.</summary>
    public static string? Label(Column column, int row)
    {
        string text = Cells.Text(column[row]).Trim();
        return text is "" or "NA" or "NULL" or "#N/A" ? null : text;
    }

    /// <summary>The category of each of the first rows; null where it is missing.</summary>
    public static string?[] LabelsOf(Column column, int rowCount) =>
        [.. Enumerable.Range(0, rowCount).Select(row => Label(column, row))];

    /// <summary>A column's categories, and the code of each row; NaN where it is missing.</summary>
    public static (Classes Classes, double[] Codes) Of(Layer layer, Column column, IReadOnlyList<string> noData)
    {
        var labels = LabelsOf(column, layer.RowCount);
        string[] distinct = [.. labels.OfType<string>().Except(noData).Order(StringComparer.Ordinal)];
        if (distinct.Length > Most)
            throw new InputException(
                $"{column.Name} of {layer.Source} has {Wording.Count(distinct.Length, "different value")}; "
                    + $"as categories, the limit is {Most}. Check that it is the right column."
            );

        var classes = Numbered(distinct, areNumbers: column.Type is ColumnType.Integer or ColumnType.Real);
        return (classes, classes.Encode(labels, codeIfUnknown: double.NaN));
    }

    /// <summary>One legend for several maps; null if they have none, or a code differs in its meaning.</summary>
    public static Classes? Joined(IEnumerable<Classes?> legends)
    {
        var entries = legends.OfType<Classes>().SelectMany(classes => classes.Legend).Distinct().ToArray();
        bool agree = entries.DistinctBy(entry => entry.Code).Count() == entries.Length;
        return entries.Length > 0 && agree ? new Classes([.. entries.OrderBy(entry => entry.Code)]) : null;
    }

    /// <summary>
    /// The codes of another layer's categories. One that is not in the legend gets a code of its own.
    /// </summary>
    public double[] CodesOf(Layer layer, Column column) =>
        Encode(LabelsOf(column, layer.RowCount), codeIfUnknown: Legend[^1].Code + 1);

    /// <summary>These categories, and some codes of them, in the codes of a legend that has them all.</summary>
    public (Classes Classes, double[] Codes) CodedAs(Classes all, double[] codes)
    {
        var codeOfLabel = all.Legend.ToDictionary(entry => entry.Label, entry => entry.Code);
        var newCodes = Legend.ToDictionary(entry => entry.Code, entry => codeOfLabel[entry.Label]);
        var classes = new Classes([.. Legend.Select(entry => (newCodes[entry.Code], entry.Label))]);
        return (classes, Array.ConvertAll(codes, code => newCodes.GetValueOrDefault(code, double.NaN)));
    }

    /// <summary>A column of text that spells out the codes.</summary>
    public Column Labels(string name, double[] codes)
    {
        var labels = Legend.ToDictionary(entry => entry.Code, entry => entry.Label);
        return new ValueColumn(name, () => [.. codes.Select(labels.GetValueOrDefault)], ColumnType.Text);
    }

    public override string ToString() =>
        string.Join("; ", Legend.Select(entry => $"{Wording.Exact(entry.Code)} = {entry.Label}"));

    private static Classes Numbered(string[] labels, bool areNumbers)
    {
        var legend = new List<(double Code, string Label)>();
        foreach (string label in labels)
        {
            double code = areNumbers ? NumberText.Parse(label, DecimalMark.Point) : legend.Count + 1;
            legend.Add((code, label));
        }
        return new Classes([.. legend.OrderBy(entry => entry.Code)]);
    }

    private double[] Encode(string?[] labels, double codeIfUnknown)
    {
        var codes = Legend.ToDictionary(entry => entry.Label, entry => entry.Code);
        return Array.ConvertAll(labels, label =>
            label is null ? double.NaN : codes.GetValueOrDefault(label, codeIfUnknown)
        );
    }
}
