using Variogrid.Algorithms.Data;
using Variogrid.Interop.Tables;
using Variogrid.Interop.Vectors;
using Variogrid.Tools.Options;

namespace Variogrid.Tools.Reading;

/// <summary>The column of --time, and what it shows of the whole record, whichever field or group is mapped.</summary>
internal sealed class TimeInput
{
    private readonly Dictionary<Layer, double[]> known = new(ReferenceEqualityComparer.Instance);

    /// <param name="column">Its name, by which other layers have it too.</param>
    /// <param name="scale">What its times are.</param>
    /// <param name="places">Those of all the rows.</param>
    /// <param name="days">Their times; NaN where missing.</param>
    public TimeInput(string column, Timescale scale, Sites places, double[] days)
    {
        Column = column;
        Scale = scale;
        Places = places;
        Days = days;
        Dates = Distinct(days);
    }

    public string Column { get; }

    public Timescale Scale { get; }

    public Sites Places { get; }

    public double[] Days { get; }

    /// <summary>Each date of the record once, rising.</summary>
    public double[] Dates { get; }

    /// <summary>The date with the most rows, which is surely one of the network's regular ones.</summary>
    public double Busiest => Days.Where(double.IsFinite).CountBy(day => day).MaxBy(date => (date.Value, -date.Key)).Key;

    /// <summary>
    /// Null without --time. All the rows are read, since any of them may settle the order of day and month.
    /// </summary>
    public static TimeInput? Open(ToolRun run) =>
        run.Get(TimeParameters.Time) is { } name
            ? run.Inputs.Once(TimeParameters.Time, () => ReadAll(name, run))
            : null;

    public static double[] Distinct(IEnumerable<double> days) => [.. days.Where(double.IsFinite).Distinct().Order()];

    public bool IsIn(Layer layer) => ColumnNames.Find(layer.Columns, Column) is not null;

    /// <summary>The times of a layer's rows: samples, targets or independent samples.</summary>
    public double[] DaysOf(Layer layer, ToolRun run)
    {
        lock (known)
        {
            if (!known.TryGetValue(layer, out double[]? days))
            {
                // What there is to say of the samples' own dates was said of them all.
                var job = known.Keys.Any(other => other.Source == layer.Source) ? run.Job.Quiet() : run.Whole.Job;
                known[layer] = days = Read(layer, Column, run, job, Scale).Days;
            }
            return days;
        }
    }

    private static TimeInput ReadAll(string name, ToolRun run)
    {
        var layer = SampleInput.OpenAllRows(run).Exploded();
        string column = layer.Column(name, TimeParameters.Time.Option).Name;
        var read = Read(layer, column, run, run.Whole.Job, like: null);

        var time = new TimeInput(column, read.Scale, layer.Shapes!.PerRow(), read.Days);
        if (time.Dates.Length == 0)
            throw new InputException($"{column} is empty in every row of {layer.Source}. Give --time another column.");
        if (!read.Scale.IsCalendar)
            run.Whole.Job.Inform($"{column} holds no dates, so its numbers are taken as times that are counted.");
        time.known[layer] = read.Days;
        return time;
    }

    private static DateColumn Read(Layer layer, string column, ToolRun run, Job job, Timescale? like) =>
        new DateReader(layer, layer.Column(column, TimeParameters.Time.Option), run.Inputs.ReadOptions, job)
        {
            Order = run.Get(SeriesParameters.DateOrder),
            Like = like,
        }.Read();
}
