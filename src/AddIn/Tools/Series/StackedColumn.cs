using Variogrid.Interop.Tables;

namespace Variogrid.Tools.Series;

/// <summary>The columns of many maps, end to end. Read in order, it has only one of them in memory.</summary>
/// <param name="name">What it is called.</param>
/// <param name="parts">Null for a map that lacks it, whose cells are then empty.</param>
/// <param name="ends">The row after the last of each part. No part is empty.</param>
internal sealed class StackedColumn(string name, HeldColumn?[] parts, int[] ends) : Column(name)
{
    private Loaded current = new(Start: 0, End: 0, Column: null);

    public override ColumnType Type { get; } = CommonType([.. parts.OfType<HeldColumn>().Select(part => part.Type)]);

    public override object? this[int row]
    {
        get
        {
            var part = current;
            if (row < part.Start || row >= part.End)
                current = part = Load(row);

            return part.Column?[row - part.Start] switch
            {
                long whole when Type == ColumnType.Real => (double)whole,
                { } cell and not string when Type == ColumnType.Text => Cells.Text(cell),
                var cell => cell,
            };
        }
    }

    private static ColumnType CommonType(HashSet<ColumnType> types)
    {
        if (types.Count == 1)
            return types.Single();
        if (types.SetEquals([ColumnType.Date, ColumnType.DateTime]))
            return ColumnType.DateTime;
        return types.SetEquals([ColumnType.Integer, ColumnType.Real]) ? ColumnType.Real : ColumnType.Text;
    }

    private Loaded Load(int row)
    {
        int found = Array.BinarySearch(ends, row);
        int index = found >= 0 ? found + 1 : ~found;
        return new(index == 0 ? 0 : ends[index - 1], ends[index], parts[index]?.Load());
    }

    private sealed record Loaded(int Start, int End, Column? Column);
}

/// <summary>One cell in every row.</summary>
internal sealed class ConstantColumn(string name, object cell, ColumnType type) : Column(name)
{
    public override ColumnType Type => type;

    public override object? this[int row] => cell;
}
