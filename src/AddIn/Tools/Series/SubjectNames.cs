using Variogrid.Interop.Tables;

namespace Variogrid.Tools.Series;

/// <summary>Lists the subjects of a run, and gives each a file name of its own.</summary>
internal static class SubjectNames
{
    /// <summary>All the groups of the first field, then those of the next.</summary>
    public static MapName[] Of(string[] fields, MapGroup[]? groups, ToolRun run)
    {
        MapGroup?[] each = groups ?? new MapGroup?[1];
        MapName[] names =
        [
            .. fields.SelectMany(
                _ => each,
                (field, group) => new MapName(field) { TellsField = fields.Length > 1, Group = group }
            ),
        ];
        if (names is [{ Group: null }])
            return names;

        // Windows and macOS take Co and CO for one name.
        string[] wanted = Array.ConvertAll(names, name => FileNames.Safe(name.Text));
        string[] stems = Cells.UniqueNames(wanted);
        string[] renamed =
        [
            .. Enumerable
                .Range(0, names.Length)
                .Where(i => stems[i] != wanted[i])
                .Select(i => $"{stems[i]} for {Wording.Quoted(names[i].Text)}"),
        ];
        if (renamed.Length > 0 && SeriesPaths.Outputs(run).Any(output => SeriesPaths.IsForEach(output.Path)))
            run.Job.Notice(
                $"Some maps would share the name of a file, so {MapName.Placeholder} is {Wording.List(renamed)}."
            );
        return [.. names.Zip(stems, (name, stem) => name with { Stem = stem })];
    }
}
