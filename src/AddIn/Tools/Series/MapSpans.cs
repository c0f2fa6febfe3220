using Variogrid.Interop.Tables;

namespace Variogrid.Tools.Series;

/// <summary>From when until when each dated map holds, for a host that plays them.</summary>
internal static class MapSpans
{
    /// <summary>A date lasts until its subject's next, and the last as long as the one before.</summary>
    public static Dictionary<MapName, (DateTime Start, DateTime End)?> Of(IEnumerable<MapName> names)
    {
        var spans = new Dictionary<MapName, (DateTime, DateTime)?>();
        var dated = names.Where(name => name.Date is { Scale.IsCalendar: true });
        foreach (var course in dated.GroupBy(name => (name.Field, name.Time is null, name.Subject)))
        {
            MapName[] maps = [.. course.OrderBy(name => name.Date!.Start)];
            DateTime[] starts = Array.ConvertAll(maps, name => Timescale.DateOf(name.Date!.Start));
            foreach (var (i, name) in maps.Index())
            {
                var end =
                    name.Date!.End is double stated ? Timescale.DateOf(stated)
                    : i + 1 < maps.Length ? starts[i + 1]
                    : AfterLast(starts, name.Date.Scale.Unit);
                spans[name] = (starts[i], end);
            }
        }
        return spans;
    }

    private static DateTime AfterLast(DateTime[] starts, DateUnit unit)
    {
        var last = starts[^1];
        try
        {
            return unit switch
            {
                DateUnit.Year => last.AddYears(1),
                DateUnit.Month => last.AddMonths(1),
                _ when starts is [.., var before, _] => last + (last - before),
                DateUnit.Day => last.AddDays(1),
                _ => last.AddHours(1),
            };
        }
        catch (ArgumentOutOfRangeException)
        {
            // Databases write 9999-12-31 for "still valid".
            return DateTime.MaxValue;
        }
    }
}
