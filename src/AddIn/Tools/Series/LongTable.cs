using Variogrid.Algorithms.Numerics;
using Variogrid.Interop.Tables;
using Variogrid.Interop.Vectors;
using Variogrid.Tools.Options;

namespace Variogrid.Tools.Series;

/// <summary>Writes the layers of some maps as one, with columns that say which map each row is of.</summary>
/// <param name="run">The whole run.</param>
/// <param name="pieces">The maps.</param>
/// <param name="grouping">That of --group-by.</param>
/// <param name="isShared">False where the file is for one map, and needs no such columns.</param>
internal sealed class LongTable(ToolRun run, Piece<HeldLayer>[] pieces, Grouping? grouping, bool isShared)
{
    private const string FieldColumn = "field";

    private readonly HeldLayer first = pieces[0].Held;

    private string? TimeColumn => run.Get(TimeParameters.Time) ?? run.Findings.TimeColumn;

    /// <summary>The layer of --at, if these are its rows and each was predicted for its own group.</summary>
    private Layer? SplitTargets =>
        first.Output.Carries == OutputParameters.At.Name
        && run.Inputs.ForPart(run.Job).LayerIfGiven(OutputParameters.At) is { } targets
        && grouping?.RowsIn(targets) is not null
            ? targets
            : null;

    public void Write(WrittenOutput file)
    {
        var targets = SplitTargets;
        bool hasGroups = targets is not null || first.Output.Carries == SampleParameters.Input.Name;
        List<Section> sections = [.. pieces.Select(piece => new Section(piece.Name, piece.Held))];
        int[]? order = isShared && targets is not null ? RestoreTargets(sections, targets) : null;

        var table = Stack(sections, isReadInOrder: order is null, tellsGroup: !hasGroups);
        if (order is not null)
            table = LayerRows.Take(table, order);

        var series = file.Series is null ? null : file.Series with { DateColumn = DateColumnOf(table) };
        run.Write(file with { Column = first.ColourBy, Series = series }, table);
    }

    /// <summary>
    /// Adds the rows of --at whose group has no map, and gives the order that puts each field's rows as they came.
    /// </summary>
    /// <returns>Null where a row of --at has become several, for its dates or its points.</returns>
    private int[]? RestoreTargets(List<Section> sections, Layer targets)
    {
        var rowsOf = grouping!.RowsIn(targets)!;
        int[][] origins = [.. sections.Select(section => rowsOf[section.Name.Group!.Label].ToArray())];
        bool isRowForRow = sections
            .Zip(origins)
            .All(each => each.First.Name.Step is null && each.First.Held.Rows.RowCount == each.Second.Length);

        List<(int Field, int Row)> places = [];
        var fields = sections.Index().ToLookup(each => each.Item.Name.Field, each => each.Index);
        var fieldOf = fields.Index().ToDictionary(each => each.Item.Key, each => each.Index);
        foreach (var (section, rows) in sections.Zip(origins))
            places.AddRange(rows.Select(row => (fieldOf[section.Name.Field], row)));

        foreach (var field in fields)
        {
            int[] left = [.. Arrays.Indices(targets.RowCount).Except(field.SelectMany(index => origins[index]))];
            if (left.Length == 0)
                continue;

            var name = sections[field.First()].Name with { Group = null, Time = null, Level = null };
            sections.Add(new Section(name, WithoutResults(LayerRows.Take(targets, left))));
            places.AddRange(left.Select(row => (fieldOf[field.Key], row)));
            run.Job.Notice(
                $"{Wording.Count(left.Length, "row")} of {targets.Source} (first in {targets.DescribeRow(left[0])}) "
                    + $"got no {field.Key}: there is no map of their {grouping.ColumnName}."
            );
        }
        return isRowForRow ? [.. Arrays.Indices(places.Count).OrderBy(row => places[row])] : null;
    }

    /// <summary>Under the names that the other rows' columns have, where a result has taken theirs.</summary>
    private HeldLayer WithoutResults(Layer rows)
    {
        int resultCount = first.Columns.Length - first.Columns.Index().First(IsFirstResult).Index;
        Column[] results = [.. first.Columns[^resultCount..].Select(each => EmptyLike(each, rows.RowCount))];
        var layer = rows.WithResults(results, run.Job.Quiet()) with { Crs = run.Inputs.Crs };
        if (first.Rows.Shapes is null)
            layer = CsvLayerWriter.Flattened(layer);
        return first with { Rows = layer, Columns = [.. layer.Columns.Select(HeldColumn.InMemory)] };
    }

    private bool IsFirstResult((int Index, HeldColumn Column) each) => each.Column.Name == first.ColourBy;

    private static NumberColumn EmptyLike(HeldColumn column, int rowCount) =>
        new(column.Name, Arrays.Filled(rowCount, double.NaN), column.Type);

    private Layer Stack(List<Section> all, bool isReadInOrder, bool tellsGroup)
    {
        Section[] sections = [.. all.Where(section => section.Held.Rows.RowCount > 0).DefaultIfEmpty(all[0])];
        int[] ends = EndsOf(sections);

        Column Stacked(string name, Func<Section, HeldColumn?> of)
        {
            var parts = sections.Select(of).Select(part => isReadInOrder ? part : part?.Loaded());
            return new StackedColumn(name, [.. parts], ends);
        }

        string[] names = [.. sections.SelectMany(section => section.Held.Columns, (_, each) => each.Name).Distinct()];
        var labels = isShared ? Labels(tellsGroup).ToArray() : [];

        // Scripts find results by name, so a label yields to them. But "field" is ours, and the farmer's yields to it.
        string[] ours = [.. labels.Select(label => label.Name).Where(name => name == FieldColumn).Take(1)];
        string[] unique = Cells.UniqueNames([.. ours, .. names, .. labels.Skip(ours.Length).Select(each => each.Name)]);
        string[] ownNames = unique[ours.Length..(ours.Length + names.Length)];
        string[] labelNames = [.. ours, .. unique[(ours.Length + names.Length)..]];
        foreach (var (old, given) in names.Zip(ownNames).Where(each => ours.Length > 0 && each.First != each.Second))
            run.Job.Notice($"{first.Rows.Source} already has a column {old}; in the output it is called {given}.");

        Column[] columns =
        [
            .. labels.Zip(labelNames, (label, name) => Stacked(name, section => label.Of(section.Name))),
            .. names.Zip(ownNames, (old, name) => Stacked(name, section => section.Column(old))),
        ];
        return first.Rows with
        {
            RowCount = ends[^1],
            Columns = columns,
            Shapes = first.Rows.Shapes is null ? null : LayerRows.Joined([.. sections.Select(ShapesOf)]),
            IdName = sections.Length == 1 ? first.Rows.IdName : null,
            DescribeRow = row => $"row {row + 1}",
        };
    }

    private static Shapes ShapesOf(Section section) => section.Held.Rows.Shapes!;

    private int[] EndsOf(Section[] sections)
    {
        long total = sections.Sum(section => (long)section.Held.Rows.RowCount);
        if (total > Array.MaxLength)
            throw new InputException(
                $"{first.Output.Option} would have {Wording.Count(total, "row")}, too many for one table. "
                    + $"Put {MapName.Placeholder} in its name to get a file for each map."
            );

        int end = 0;
        return Array.ConvertAll(sections, section => end += section.Held.Rows.RowCount);
    }

    private IEnumerable<Label> Labels(bool tellsGroup)
    {
        var name = pieces[0].Name;
        if (name.TellsField)
            yield return new(FieldColumn, map => map.Field);
        if (grouping is not null && tellsGroup)
            yield return new(grouping.ColumnName, map => map.Group?.Cell);
        if (name.Level is { } level)
            yield return new(level.Among.Noun, map => map.Level?.Value);
        if (name.Time is not { } date)
            yield break;

        object? Cell(double? time) => time is double days && date.Scale.IsCalendar ? Grouping.DateCell(days) : time;
        yield return new(TimeColumn!, map => Cell(map.Time?.Start));
        if (date.End is not null)
            yield return new($"{TimeColumn}_end", map => Cell(map.Time?.End));
    }

    private string? DateColumnOf(Layer table)
    {
        string? name = TimeColumn ?? (pieces[0].Name.Date is null ? null : grouping?.ColumnName);
        var column = name is null ? null : ColumnNames.Find(table.Columns, name);
        return column is { Type: ColumnType.Date or ColumnType.DateTime } ? column.Name : null;
    }

    /// <summary>The rows of one map.</summary>
    private sealed record Section(MapName Name, HeldLayer Held)
    {
        public HeldColumn? Column(string name) => Array.Find(Held.Columns, column => column.Name == name);
    }

    /// <summary>A column that says which map a row is of.</summary>
    private sealed record Label(string Name, Func<MapName, object?> CellOf)
    {
        public HeldColumn? Of(MapName map)
        {
            if (CellOf(map) is not { } cell)
                return null;

            var type = new ValueColumn(Name, () => [cell]).Type;
            return HeldColumn.InMemory(new ConstantColumn(Name, cell, type));
        }
    }
}
