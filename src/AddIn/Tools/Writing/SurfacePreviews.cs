using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Driving;
using Variogrid.Algorithms.Numerics;
using Variogrid.Algorithms.Regions;
using Variogrid.Tools.Options;

namespace Variogrid.Tools.Writing;

/// <summary>The maps of a surface that a report shows.</summary>
internal static class SurfacePreviews
{
    // With the prediction and its error, that makes four maps; more would crowd the page.
    private const int MostThresholds = 2;

    public static void Add(ToolRun run, Surface surface, Subject subject, Box area, Polygons? mask)
    {
        var grid = MapPreview.GridOver(area, isSmall: run.Part is { IsShownSmall: true });
        var maps = Of(run, surface, subject, grid, mask);
        run.Findings.Maps.AddRange(maps);
        if (Array.Find(maps, map => map.Kind == MapKind.Error) is { } errors)
            run.Findings.GreatestStandardError = errors.Values.Range().Max;
    }

    /// <summary>The prediction, and any standard error and probabilities.</summary>
    public static MapPreview[] Of(ToolRun run, Surface surface, Subject subject, Grid grid, Polygons? mask)
    {
        var job = run.Job.ProgressOnly();
        var estimates = Driver.Predict(surface, grid.Centres(), withVariance: true, job, "Drawing the report", mask);

        List<MapPreview> maps = [];
        var standardErrors = estimates.Variance is null ? null : Quantity.StandardError.Of(estimates);
        string support = run.Has(WrapperParameters.Block) ? " at points, before averaging over blocks" : "";
        maps.Add(new MapPreview($"Predicted {subject.Field}{support}.", grid, estimates.Prediction));
        if (standardErrors is null)
            return [.. maps];

        string errorCaption = $"The standard error{support}: how wrong each place is likely to be.";
        maps.Add(new MapPreview(errorCaption, grid, standardErrors, MapKind.Error));

        var thresholds = run.Get(OutputParameters.Threshold) ?? [];
        foreach (double threshold in thresholds.Take(MostThresholds))
        {
            string limit = $"{Wording.Exact(threshold)} {run.Get(ReportParameters.Units)}".TrimEnd();
            string caption = $"The probability that {subject.Field} exceeds {limit}{support}.";
            maps.Add(new MapPreview(caption, grid, estimates.Exceedance(threshold), MapKind.Probability));
        }
        return [.. maps];
    }
}
