using System.Globalization;
using System.Text.RegularExpressions;
using Variogrid.Interop.Tables;
using Variogrid.Tools.Reading;

namespace Variogrid.Tools.Dating;

/// <summary>Reads the text of --dates against a record of samples.</summary>
/// <param name="record">Lends its ends to an open range, and its manner of writing dates.</param>
/// <param name="usualStep">That of a range which states none.</param>
internal sealed partial class DateList(TimeInput record, DateStep usualStep)
{
    // The most bands in a GeoTIFF. It is 179 years of days, so it only catches a mistyped step.
    private const int MostDates = ushort.MaxValue;

    // A thousand years. It keeps a step beyond the end of a range on the calendar.
    private const double LongestStep = 365_250;

    private Timescale Scale => record.Scale;

    /// <summary>
    /// Whether only the two ends of a range matter, so that its steps must not stop short of the last.
    /// </summary>
    public bool KeepsEnds { get; init; }

    /// <summary>The dates, each once and rising.</summary>
    public double[] Read(string text, Job job)
    {
        var items = Array.ConvertAll(Items(text), Parse);
        if (items.Length == 0)
            throw new InputException("--dates names no date. Give one such as 2020-03-04, or leave it out.");

        // All are read together, so that one of them can settle the order of day and month.
        string[] ends = [.. items.SelectMany(item => (string[])[item.From, item.To ?? ""])];
        var column = new ValueColumn("the date", () => [.. ends]);
        var table = new AttributeTable("--dates", ends.Length, [column]) { DescribeRow = end => $"item {end / 2 + 1}" };
        var read = new DateReader(table, column, new ReadOptions(), job) { Like = Scale }.Read();

        Stated? End(int index) => double.IsNaN(read.Days[index]) ? null : new(read.Days[index], read.UnitOf(index));
        return [.. items.SelectMany((item, i) => Dates(item, End(2 * i), End(2 * i + 1))).Distinct().Order()];
    }

    private static string[] Items(string text) =>
        CommaWithinDate()
            .Replace(text, " ")
            .Split([',', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private Item Parse(string text)
    {
        string[] ends = RangeSign().Split(text);
        if (ends is not [var from, var rest])
            return ends.Length == 1
                ? new Item(text, text, To: null, Step: null)
                : throw Malformed(text, "has more than two ends");

        var step = (Scale.IsCalendar ? StepInUnits() : PlainStep()).Match(rest);
        if (!step.Success)
            return new Item(text, from, rest, Step: null);

        double count = step.Groups["count"] is { Success: true } stated
            ? double.Parse(stated.Value, CultureInfo.InvariantCulture)
            : 1;
        var length = Scale.IsCalendar ? DateStep.Of(count, step.Groups["unit"].Value) : new DateStep(count);
        if (length is not { Days: > 0 } || (Scale.IsCalendar && length.Days > LongestStep))
            throw Malformed(text, "has a step that cannot be taken");
        return new Item(text, from, rest[..step.Index], length);
    }

    private double[] Dates(Item item, Stated? from, Stated? to)
    {
        if (item.To is null)
        {
            if (from is not { } single)
                throw Malformed(item.Text, "is no date");
            if (!IsPeriod(single))
                return [single.Day];
            to = single;
        }

        double first = from?.Day ?? record.Dates[0];
        double last = to?.Day ?? record.Dates[^1];
        bool endsInPeriod = to is { } end && (IsPeriod(end) || (item.Step is not null && end.Unit <= DateUnit.Day));
        double limit = endsInPeriod ? Timescale.EndOf(last, to!.Unit) - 1 / Timescale.SecondsPerDay / 2 : last;
        if (limit < first)
            throw Malformed(item.Text, $"would run backwards, from {Scale.Name(first)} to {Scale.Name(last)}");

        // A period says nothing of when within it, so its dates fall in step with the record's.
        bool followsRecord = item.Step is null && from is { } start && IsPeriod(start);
        double anchor = followsRecord ? record.Busiest : first;
        double[] dates = Steps(item, anchor, first, limit);
        if (dates.Length == 0)
            return [first];
        return KeepsEnds && item.Step is null && !(endsInPeriod && dates[^1] >= last) ? [.. dates, last] : dates;
    }

    /// <summary>Whether it is stated less finely than the samples' dates, as a month is in a daily record.</summary>
    private bool IsPeriod(Stated date) => date.Unit <= DateUnit.Day && date.Unit < Scale.Unit;

    private double[] Steps(Item item, double anchor, double first, double limit)
    {
        var step = item.Step ?? usualStep;
        double lowest = Math.Floor((first - anchor) / step.Days);
        double highest = Math.Ceiling((limit - anchor) / step.Days);
        if (highest - lowest > MostDates || Math.Abs(lowest) > int.MaxValue - MostDates)
            throw new InputException(
                $"{Wording.Quoted(item.Text)} in --dates makes over {Wording.Count(MostDates, "date")}. "
                    + "Give a shorter range, or a longer step."
            );

        var dates = Enumerable
            .Range((int)lowest, (int)(highest - lowest) + 1)
            .Select(count => step.From(anchor, count, Scale));
        return [.. dates.Where(day => day >= first && day <= limit)];
    }

    private InputException Malformed(string item, string problem)
    {
        string example = Scale.IsCalendar
            ? "2020-01-01..2020-12-31/7d, with a step in min, h, d, w, m (months) or y"
            : "10..90/5";
        return new InputException($"{Wording.Quoted(item)} in --dates {problem}. Write a range like {example}.");
    }

    // As in March 4, 2020.
    [GeneratedRegex(@"(?<=\p{L}{3}\.?\s*[0-9]{1,2}(st|nd|rd|th)?),(?=\s*[0-9]{4}(?![0-9]|[-/.][0-9]))")]
    private static partial Regex CommaWithinDate();

    [GeneratedRegex(@"\s*\.{2,}\s*")]
    private static partial Regex RangeSign();

    [GeneratedRegex(@"/\s*(?<count>[0-9]{1,6}(\.[0-9]+)?)?\s*(?<unit>[A-Za-z]+)$")]
    private static partial Regex StepInUnits();

    [GeneratedRegex(@"/\s*(?<count>[0-9]{1,15}(\.[0-9]+)?)$")]
    private static partial Regex PlainStep();

    /// <summary>A date, or with <paramref name="To"/> a range, of which either end may be empty.</summary>
    private sealed record Item(string Text, string From, string? To, DateStep? Step);

    private sealed record Stated(double Day, DateUnit Unit);
}
