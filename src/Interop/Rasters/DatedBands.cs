using Variogrid.Algorithms.Data;
using Variogrid.Interop.Tables;

namespace Variogrid.Interop.Rasters;

/// <summary>The band of a raster that goes with each date.</summary>
internal sealed class DatedBands
{
    private readonly string path;
    private readonly Timescale scale;
    private readonly double[] days;
    private readonly bool areInOrder;
    private readonly Dictionary<double, ICellSource> byTime;

    /// <summary>The coarser of the two records' units. A monthly band serves each day of its month.</summary>
    private readonly DateUnit unit;
    private readonly ILookup<double, ICellSource> byPeriod;

    /// <param name="bands">Two or more.</param>
    /// <param name="path">Names the raster in messages.</param>
    /// <param name="scale">That of the samples' times.</param>
    /// <param name="recorded">The dates of the samples' table, rising.</param>
    /// <param name="needed">Those that have a value, or are to be predicted.</param>
    /// <param name="job">Hears how the bands were matched.</param>
    /// <exception cref="InputException">A needed date has no band.</exception>
    public DatedBands(
        IReadOnlyList<RasterBand> bands,
        string path,
        Timescale scale,
        double[] recorded,
        double[] needed,
        Job job
    )
    {
        this.path = path;
        needed = [.. needed.Order()];
        double[]? stated = BandDates.Of(bands, path, scale);

        // The numbers in "Band 1" and "Band 2" need not be the samples' own.
        if (!scale.IsCalendar && stated is not null && recorded.Except(stated).Any())
            stated = null;

        areInOrder = stated is null;
        days = stated
            ?? Array.Find([recorded, needed], dates => dates.Length == bands.Count)
            ?? throw Unmatched(bands.Count, recorded.Length);
        this.scale = scale.Covering([.. days, .. needed]);
        byTime = days.Zip(bands).ToDictionary(pair => pair.First, pair => pair.Second.Cells);

        DateUnit[] units =
            scale.IsCalendar && !areInOrder
                ? [Timescale.UnitNeededBy(days), Timescale.UnitNeededBy(recorded)]
                : [DateUnit.Number];
        unit = units.Min();
        byPeriod = byTime.ToLookup(pair => Timescale.StartOf(pair.Key, unit), pair => pair.Value);

        if (Array.FindAll(needed, day => Find(day) is null) is [_, ..] lacking)
            throw Lacking(lacking);
        if (areInOrder)
            job.Notice($"The bands of {path} state no dates, so they are taken in order, {Span}.");
    }

    private string Span => $"from {scale.Name(days.Min())} to {scale.Name(days.Max())}";

    /// <summary>Null for a date without a band, which is none of those needed.</summary>
    public ICellSource? Find(double day) =>
        byTime.GetValueOrDefault(day) ?? (byPeriod[Timescale.StartOf(day, unit)].ToArray() is [var only] ? only : null);

    private InputException Unmatched(int bandCount, int dateCount) =>
        new(
            $"{path} has {Wording.Count(bandCount, "band")} that state no dates, and the samples have "
                + $"{Wording.Count(dateCount, "date")}. Name each band by its date, as in 2020-03-04, "
                + "or give a raster of one band, which then holds on all dates."
        );

    private InputException Lacking(double[] dates)
    {
        string others = dates.Length > 1 ? $", nor for {Wording.Count(dates.Length - 1, "later date")}" : "";
        string matching = areInOrder ? "state no dates, and were taken to run" : "run";
        return new InputException(
            $"{path} has no band for {scale.Name(dates[0])}{others}. Its {Wording.Count(days.Length, "band")} "
                + $"{matching} {Span}. Give it a band for every date that is sampled or predicted, or leave those out."
        );
    }
}
