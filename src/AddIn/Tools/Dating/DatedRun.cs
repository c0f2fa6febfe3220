using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Dates;
using Variogrid.Interop.Fits;
using Variogrid.Interop.Vectors;
using Variogrid.Tools.Options;
using Variogrid.Tools.Reading;
using Variogrid.Tools.Series;
using Variogrid.Tools.Writing;

namespace Variogrid.Tools.Dating;

/// <summary>
/// Takes a surface that was fitted across dates to the dates, periods and dated rows that are asked for.
/// </summary>
/// <remarks>Make it once the inputs are open and before the fit, so that what is refused is refused at once.</remarks>
internal sealed class DatedRun
{
    private readonly ToolRun run;
    private readonly TimeInput time;
    private readonly CovariateInput covariates;
    private readonly SurfaceOutputs outputs;
    private readonly double[] sampled;
    private readonly Schedule schedule;

    /// <param name="run">That of one field or group.</param>
    /// <param name="time">The whole record.</param>
    /// <param name="sampled">The dates on which that field or group has values, rising.</param>
    /// <param name="covariates">They learn which band goes with each date.</param>
    /// <param name="outputs">The targets.</param>
    /// <param name="alsoNeeded">The dates, besides those predicted, on which the covariates are looked up.</param>
    private DatedRun(
        ToolRun run,
        TimeInput time,
        double[] sampled,
        CovariateInput covariates,
        SurfaceOutputs outputs,
        double[] alsoNeeded
    )
    {
        this.run = run;
        this.time = time;
        this.sampled = sampled;
        this.covariates = covariates;
        this.outputs = outputs;
        run.Findings.TimeColumn = time.Column;
        run.Findings.Timescale = time.Scale;
        if (run.Has(DirectionParameters.Period) && run.Has(ExtraRasters.Extrapolation))
            throw new InputException(
                "With --time, directions have no map of extrapolation. Leave out --extrapolation."
            );
        if (run.Has(TimeParameters.Combine))
            RequireCombinable();

        schedule = new Schedule(run, time, sampled);
        double[] ofRows = RowsHaveDates ? time.DaysOf(outputs.Features!, run) : [];
        bool hasMaps = !RowsHaveDates || OutputParameters.WantsRaster(run) || ContourParameters.AreWanted(run);
        var ofMaps = hasMaps ? schedule.Maps.SelectMany(map => map.Days) : [];
        covariates.TakeDates(time, TimeInput.Distinct([.. ofMaps, .. ofRows, .. alsoNeeded]));
    }

    /// <summary>Whether each row of --at is predicted for a date of its own.</summary>
    private bool RowsHaveDates => outputs.Features is { } rows && time.IsIn(rows);

    /// <summary>Null without --time.</summary>
    public static DatedRun? Open(ToolRun run, SampleInput input, SurfaceOutputs outputs, Layer? holdout)
    {
        if (TimeInput.Open(run) is not { } time)
            return null;

        double[] days = time.DaysOf(input.Layer, run);
        double[] sampled = TimeInput.Distinct(days.Where((_, row) => !double.IsNaN(input.Values[row])));
        if (sampled.Length == 0)
            throw new InputException(
                $"No row of {input.Layer.Source} has both {input.Field} and {time.Column}. Check them."
            );

        double[] heldOut = holdout is null ? [] : time.DaysOf(holdout, run);
        return new DatedRun(run, time, sampled, input.Covariates!, outputs, alsoNeeded: [.. sampled, .. heldOut]);
    }

    /// <summary>Null for a fit without dates.</summary>
    public static DatedRun? Open(ToolRun run, SavedFit fit, CovariateInput covariates, SurfaceOutputs outputs)
    {
        if (fit.Time is not var (column, scale))
            return null;

        var sites = fit.Samples.Sites;
        var time = new TimeInput(column, scale, sites, Days.At(sites)!);
        return new DatedRun(run, time, time.Dates, covariates, outputs, alsoNeeded: []);
    }

    /// <param name="dated">Its targets need dates.</param>
    /// <param name="samples">What it was fitted to.</param>
    /// <param name="subject">What the outputs of single dates are called and hold.</param>
    public void Write(Surface dated, Samples samples, Subject subject)
    {
        Describe();
        if (schedule.Combination is { } combination)
            subject = subject with
            {
                Field = $"{subject.Field} {Declare.Spelling(combination)}",
                Range = RangeOfMaps(subject.Range),
                More = [],
            };

        Surface SurfaceOf(int index, Job job)
        {
            double[] days = schedule.Maps[index].Days;
            return schedule.Combination is { } each
                ? DatedSurfaces.Combined(dated, samples, each, days, covariates.Sources)
                : DatedSurfaces.On(dated, days[0]);
        }

        if (RowsHaveDates)
            WriteDatedRows(dated, subject);
        MapDate[] dates = Array.ConvertAll(schedule.Maps, map => map.Date);
        DatedMaps.Write(run, outputs, subject, dates, SurfaceOf, withFeatures: !RowsHaveDates);
    }

    /// <summary>What the maps' values may be expected to span, given the samples'.</summary>
    private (double Min, double Max) RangeOfMaps((double Min, double Max) values)
    {
        int most = schedule.Maps.Select(map => map.Days.Length).DefaultIfEmpty(1).Max();
        return schedule.Combination switch
        {
            Combination.Change => (values.Min - values.Max, values.Max - values.Min),
            Combination.Total => (Math.Min(values.Min, most * values.Min), Math.Max(values.Max, most * values.Max)),
            _ => values,
        };
    }

    private void RequireCombinable()
    {
        if (RowsHaveDates)
            throw new InputException(
                $"{outputs.Features!.Source} has the column {time.Column}, so each row is for one date, and --combine "
                    + "is for many. Give --at a layer without that column, or leave out --combine."
            );
        if (run.Has(DirectionParameters.Period))
            throw new InputException("Directions have no change, mean or total. Leave out --combine.");
        if (covariates.HasStrata)
            throw new InputException("--combine cannot go with strata. Give them as --class, or as --group-by.");
        if (run.Has(ExtraRasters.Extrapolation))
            throw new InputException("--extrapolation is of single dates. Write it in a run without --combine.");
    }

    private void WriteDatedRows(Surface dated, Subject subject)
    {
        var rows = outputs.Features!;
        if (run.Has(TimeParameters.Dates) && outputs.Grid is null)
            run.Job.Notice(
                $"{rows.Source} has the column {time.Column}, so each row is predicted for its own date, and not for "
                    + "those of --dates."
            );

        outputs.WriteFeatures(dated, subject);
    }

    private void Describe()
    {
        run.Facts["time"] = new Facts
        {
            ["column"] = time.Column,
            ["first"] = time.Scale.Name(sampled[0]),
            ["last"] = time.Scale.Name(sampled[^1]),
        };
        if (schedule.Combination is { } combination)
            run.Facts["combine"] = Declare.Spelling(combination);
    }
}
