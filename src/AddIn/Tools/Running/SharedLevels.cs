using Variogrid.Algorithms.Contours;
using Variogrid.Algorithms.Numerics;

namespace Variogrid.Tools.Running;

/// <summary>The round contour levels of all the dates of a field. Each map takes those that it passes.</summary>
internal sealed class SharedLevels
{
    // The values that chose a series may have missed a narrow peak, so it goes on for so many decades above them.
    private const int SpareDecades = 3;

    private readonly ContourLevels round;

    private SharedLevels(ContourLevels round) => this.round = round;

    /// <summary>As a sentence has them after "The contour levels are".</summary>
    public string Text =>
        AreEven(round)
            ? $"multiples of {Wording.Exact(round.Intervals[0])}"
            : $"{string.Join(", ", round.Values.Select(Wording.Exact))} and so on";

    /// <summary>Null if no date has any relief.</summary>
    /// <param name="dates">A fair sample of each date's map, and its standard errors if known.</param>
    /// <param name="leastDatum">A series has no level below this.</param>
    public static SharedLevels? Of(IReadOnlyList<(double[] Values, double[]? Errors)> dates, double leastDatum)
    {
        ContourLevels Round(double[] values, double[]? errors) =>
            new RoundLevels(values, errors, values.Range()) { LeastDatum = leastDatum }.Choose();

        if (dates.Count == 0)
            return null;

        var ofAll = Round([.. dates.SelectMany(date => date.Values)], errors: null);
        if (ofAll.Values.Length > 0 && !AreEven(ofAll))
            return new SharedLevels(ofAll);

        // An interval for the range of all would be too coarse where the whole map rises and falls with the seasons.
        var steepest = dates.MaxBy(date => Width(date.Values.Range()));
        var ofSteepest = Round(steepest.Values, steepest.Errors);
        var chosen = AreEven(ofSteepest) ? ofSteepest : ofAll;
        return chosen.Values.Length > 0 ? new SharedLevels(chosen) : null;
    }

    /// <summary>Null for a map so wild that they would be too many.</summary>
    public ContourLevels? Within((double Min, double Max) range)
    {
        if (AreEven(round))
        {
            double interval = round.Intervals[0];
            return Width(range) / interval <= ContourLevels.Most ? ContourLevels.Every(interval, range) : null;
        }

        var factors = Enumerable.Range(0, SpareDecades + 1).Select(decade => Math.Pow(10, decade));
        var rungs = factors.SelectMany(_ => round.Values, (factor, level) => ContourLevels.Tidy(factor * level));
        var levels = ContourLevels.Within([.. rungs.Distinct().Order()], range);
        return levels.Floor < round.Values[0] ? levels with { Floor = Math.Min(round.Floor, range.Min) } : levels;
    }

    private static bool AreEven(ContourLevels levels) => levels.Intervals.Distinct().Count() == 1;

    private static double Width((double Min, double Max) range) => range.Max - range.Min;
}
