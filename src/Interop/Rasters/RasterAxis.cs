using Variogrid.Algorithms.Volumes;
using Variogrid.Interop.Tables;

namespace Variogrid.Interop.Rasters;

/// <summary>The third axis of a stack of maps, such as time or height, in the terms of the CF conventions.</summary>
/// <param name="Name">That of the dimension.</param>
/// <param name="Values">One for each step, rising.</param>
/// <param name="Attributes">What the values mean: their units, standard name and the like.</param>
internal sealed record RasterAxis(string Name, double[] Values, IReadOnlyList<(string Name, string Text)> Attributes)
{
    /// <summary>Where each step ends, if the steps are spans.</summary>
    public double[]? Ends { get; init; }

    /// <summary>Where those spans start.</summary>
    public double[] Starts { get; init; } = Values;

    /// <param name="levels">Slices, or layers of voxels.</param>
    /// <param name="steps">Those of them that the file holds, by rising value.</param>
    public static RasterAxis OfLevels(Levels levels, int[] steps)
    {
        // Nothing tells an elevation's datum, which CF's standard names for it would state.
        (string, string)[] meaning =
            levels.Kind == LevelKind.Elevation
                ? [("long_name", "elevation"), ("positive", "up")]
                : [("standard_name", "depth"), ("long_name", "depth below the surface"), ("positive", "down")];
        (string, string)[] units = levels.Unit is { } unit ? [("units", unit)] : [];

        double[] values = Array.ConvertAll(steps, step => levels.Values[step]);
        var axis = new RasterAxis(levels.Noun, values, [.. meaning, .. units, ("axis", "Z")]);
        if (levels.Thickness is null)
            return axis;

        var bounds = Array.ConvertAll(steps, step => levels.Bounds(step)!.Value);
        return axis with
        {
            Starts = [.. bounds.Select(each => each.Low)],
            Ends = [.. bounds.Select(each => each.High)],
        };
    }

    /// <param name="scale">Says whether the times are dates or plain numbers.</param>
    /// <param name="starts">Each date, or the start of each period.</param>
    /// <param name="ends">The end of each period; null for dates.</param>
    public static RasterAxis OfTime(Timescale scale, double[] starts, double[]? ends = null)
    {
        // A time in CF needs an origin, which a count lacks.
        if (!scale.IsCalendar)
            return new("step", starts, [("long_name", "time, as the samples count it")]) { Ends = ends };

        // In whole units, so that no reader rounds 06:00 down to 05:59:59.
        (string Name, double PerDay)[] units = [("days", 1), ("hours", 24), ("minutes", 24 * 60)];
        static double Seconds(double days) => Math.Round(days * Timescale.SecondsPerDay);
        bool Suits(double perDay) =>
            starts.Concat(ends ?? []).All(days => Seconds(days) % (Timescale.SecondsPerDay / perDay) == 0);
        var unit = units.FirstOrDefault(unit => Suits(unit.PerDay), (Name: "seconds", PerDay: Timescale.SecondsPerDay));

        double[] InUnits(double[] times) => Array.ConvertAll(times, days => Math.Round(days * unit.PerDay));
        (string, string)[] attributes =
        [
            ("standard_name", "time"),
            ("long_name", "time"),
            ("units", $"{unit.Name} since 1970-01-01 00:00:00"),
            ("calendar", "standard"),
            ("axis", "T"),
        ];
        return new("time", InUnits(starts), attributes) { Ends = ends is null ? null : InUnits(ends) };
    }
}
