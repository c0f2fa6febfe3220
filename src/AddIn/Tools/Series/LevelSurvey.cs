using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Driving;
using Variogrid.Algorithms.Numerics;
using Variogrid.Tools.Options;
using Variogrid.Tools.Writing;

namespace Variogrid.Tools.Series;

/// <summary>Looks over a field's dates before they are mapped, to choose contour levels that serve them all.</summary>
internal static class LevelSurvey
{
    // That is a twentieth of the cells that contours are traced on.
    private const int CellsPerSide = 32;

    // A date that is passed over and is steeper than all these only gets a few more lines.
    private const int MostDates = 200;

    /// <summary>From the samples of each date, for maps that are each fitted in their turn.</summary>
    public static SharedLevels? OfSamples(double[][] dates) =>
        SharedLevels.Of(
            [.. dates.Select(values => (values, (double[]?)null))],
            LeastPositive(dates.SelectMany(values => values))
        );

    /// <summary>From coarse maps, since samples do not show the range of a change or a total.</summary>
    public static SharedLevels? OfSurfaces(
        ToolRun run,
        SurfaceOutputs outputs,
        int count,
        Func<int, Job, Surface> surfaceOf
    )
    {
        if (count < 2 || !ContourParameters.NeedRoundLevels(run))
            return null;

        var area = outputs.Grid!.Extent;
        var cells = Grid.Anchored(area, Math.Max(area.Width, area.Height) / CellsPerSide).Centres();
        var mask = outputs.Targets.MaskPolygons;

        (double[] Values, double[]? Errors) Sketch(int index)
        {
            var job = new Job { Threads = 1, Cancellation = run.Job.Cancellation };
            try
            {
                var map = Driver.Predict(surfaceOf(index, job), cells, withVariance: true, job, mask: mask);
                return (map.Prediction, map.Variance is null ? null : Quantity.StandardError.Of(map));
            }
            catch (InputException)
            {
                // It will fail again in its turn, and be named then.
                return ([], null);
            }
        }

        int[] chosen = Arrays.Spread(count, MostDates);
        var sketches = new (double[] Values, double[]? Errors)[chosen.Length];
        run.Job.For(chosen.Length, i => sketches[i] = Sketch(chosen[i]), "Choosing contour levels");
        return SharedLevels.Of(sketches, LeastPositive(run.Findings.Samples!.Values));
    }

    // The maps of dry days hold traces far below what a gauge can read, and those deserve no lines.
    private static double LeastPositive(IEnumerable<double> values) =>
        values.Where(value => value > 0).DefaultIfEmpty(0).Min();
}
