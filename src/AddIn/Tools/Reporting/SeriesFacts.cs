using Variogrid.Interop.Tables;
using Entry = System.Collections.Generic.OrderedDictionary<string, object?>;

namespace Variogrid.Tools.Reporting;

/// <summary>The member <c>series</c> of the summary, and the report's line on it.</summary>
internal static class SeriesFacts
{
    /// <summary>An entry for each subject, or for each date of an only subject. Null for a run of one map.</summary>
    public static Entry[]? Of(ToolRun run) =>
        run.Subjects switch
        {
            [] or [{ IsAlone: true, Dates: [] }] => null,
            [{ IsAlone: true } only] => Array.ConvertAll(only.Dates, EntryOf),
            var subjects => Array.ConvertAll(subjects, EntryOf),
        };

    /// <summary>As in "24, one for each date, from 2019-01-24 to 2020-12-17".</summary>
    public static string? Describe(ToolRun run)
    {
        if (run.Subjects is [] or [{ IsAlone: true, Dates: [] }])
            return null;

        RunPart[] maps = [.. run.Subjects.SelectMany(subject => subject.Maps)];
        MapDate[] dates = [.. maps.Select(map => map.Name.Date).OfType<MapDate>().OrderBy(date => date.Start)];
        string?[] parts =
        [
            maps[0].Name.TellsField ? "field" : null,
            run.Facts.GetValueOrDefault("group_by") as string,
            maps.Select(map => map.Name.Time).OfType<MapDate>().FirstOrDefault() switch
            {
                null => null,
                { End: null } => "date",
                _ => "period",
            },
            maps.Any(map => map.Name.Level is not null) ? "level" : null,
        ];
        if (maps is [var only])
            return $"One, for {only.Name.Caption}";

        var levels = maps.Select(map => map.Name.Level).OfType<MapLevel>().OrderBy(level => level.Value);
        string[] steps = [.. dates.Select(date => date.Name), .. levels.Select(level => level.Name)];
        string span = steps.Length > 0 ? $", from {steps[0]} to {steps[^1]}" : "";

        // A subject that failed is not counted as a map, since it may stand for many dates.
        int failed = maps.Count(map => map.Failure is not null);
        string failures = failed > 0 ? $", apart from {failed} that could not be mapped" : "";
        return $"{maps.Length - failed}, one for each {string.Join(" and ", parts.OfType<string>())}{span}{failures}";
    }

    private static Entry EntryOf(RunPart part)
    {
        var name = part.Name;
        var entry = new Entry { ["name"] = name.Text, ["field"] = name.Field };
        if (name.Group is { } group)
            entry["group"] = group.Cell;
        if (name.Date is { } date)
            entry["date"] = TimeOf(date.Start, date.Scale);
        if (name.Date is { End: double end })
            entry["end"] = TimeOf(end, name.Date.Scale);
        if (name.Level is { } level)
            entry["level"] = level.Value;
        entry["error"] = part.Failure;

        // The whole run states these once.
        foreach (var (fact, value) in part.Facts.Where(fact => fact.Key is not ("crs" or "grid" or "levels")))
            entry[fact] = value;
        if (part.Dates.Length > 0)
            entry["series"] = Array.ConvertAll(part.Dates, EntryOf);
        entry["notices"] = part.Notices;
        return entry;
    }

    private static object TimeOf(double time, Timescale scale) =>
        scale.IsCalendar ? IsoDates.Text(Timescale.DateOf(time)) : time;
}
