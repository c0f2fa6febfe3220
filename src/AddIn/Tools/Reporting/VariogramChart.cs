using OxyPlot;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Tools.Reporting;

/// <summary>An experimental variogram as dots, and its model as a line in each direction that tells.</summary>
internal sealed class VariogramChart
{
    // A few pixels to a step, so that the line looks smooth.
    private const int CurveSteps = 160;

    // The line starts this share of a step from 0, and so at the top of the nugget.
    private const double FirstStep = 1e-6;

    // The line runs a little past the last dot, and the axis a little below a negative one.
    private const double CurveOverrun = 1.04;
    private const double AxisOverrun = 1.05;

    // Radii in pixels: that of a lag with hardly any pairs, and what the fullest lag adds to it.
    private const double LeastDotSize = 2.5;
    private const double DotGrowth = 4;

    private readonly IReadOnlyList<Lag> lags;
    private readonly IGrouping<double?, Lag>[] directions;
    private readonly Structure[] model;
    private readonly bool asCovariance;
    private readonly PlotModel chart;

    private VariogramChart(IReadOnlyList<Lag> lags, Structure[] model, string? unit, bool asCovariance)
    {
        this.lags = lags;
        this.model = model;
        this.asCovariance = asCovariance;
        directions = [.. lags.GroupBy(lag => lag.Azimuth)];
        chart = Charts.New(
            AxisTitle(lags[0], unit),
            asCovariance ? "Cross-covariance" : "Semivariance",
            xMinimum: 0,
            yMinimum: Math.Min(0, AxisOverrun * lags.Min(lag => lag.Semivariance))
        );
    }

    public static PlotModel Of(IReadOnlyList<Lag> lags, Structure[] model, bool inMetres, bool asCovariance = false) =>
        Of(lags, model, inMetres ? Units.Metres : null, asCovariance);

    public static PlotModel Of(IReadOnlyList<Lag> lags, Structure[] model, string? unit, bool asCovariance = false)
    {
        var drawing = new VariogramChart(lags, model, unit, asCovariance);
        drawing.AddLags();
        if (model.Length > 0)
            drawing.AddModel();
        return drawing.chart;
    }

    /// <summary>The lags of each chart: one for a map, and for a volume the level ones and then the vertical.</summary>
    public static Lag[][] Panels(IReadOnlyList<Lag> lags) =>
        [.. lags.GroupBy(lag => lag.IsVertical).Select(panel => panel.ToArray())];

    // Heights need not be in the map's unit.
    private static string AxisTitle(Lag lag, string? unit)
    {
        if (lag.IsVertical)
            return "Vertical distance";

        string title = lag.Dip is null ? "Distance" : "Level distance";
        return unit is null ? title : $"{title} ({unit})";
    }

    private static OxyColor Colour(int index) => Charts.Colours[index % Charts.Colours.Length];

    private void AddLags()
    {
        double mostPairs = lags.Max(lag => lag.Pairs);
        foreach (var (i, direction) in directions.Index())
        {
            string title = direction.Key is double azimuth ? $"{Wording.Brief(azimuth)}°" : "Pairs";
            chart.AddPoints(direction.Select(lag => (lag.Distance, lag.Semivariance, DotSize(lag))), Colour(i), title);
        }

        // By the root, a dot's area follows its pairs.
        double DotSize(Lag lag) => LeastDotSize + DotGrowth * Math.Sqrt(lag.Pairs / mostPairs);
    }

    private void AddModel()
    {
        var anisotropy = Array.Find(model, structure => structure.Anisotropy is not null)?.Anisotropy;
        if (anisotropy is not { } axes || axes is { Ratio: 1, Dip: 0 } || lags[0].IsVertical)
        {
            AddCurve(azimuth: 0, Charts.Ink, "Model");
            return;
        }

        bool lagsHaveDirections = directions[0].Key is not null;
        if (lagsHaveDirections)
        {
            foreach (var (i, direction) in directions.Index())
                AddCurve(direction.Key!.Value, Colour(i), title: null);
            return;
        }

        AddCurve(axes.Azimuth, Charts.Ink, $"Model at {axes.Azimuth:0}°");
        AddCurve(axes.Azimuth + 90, Charts.Colours[1], "Across");
    }

    private void AddCurve(double azimuth, OxyColor colour, string? title)
    {
        double reach = CurveOverrun * lags.Max(lag => lag.Distance);
        var distances = new double[CurveSteps + 1];
        for (int step = 0; step <= CurveSteps; step++)
            distances[step] = reach * Math.Max(step, FirstStep) / CurveSteps;

        var covariance = new Covariance(model, 0);
        var semivariances = covariance.Semivariances(
            distances,
            Array.ConvertAll(distances, _ => azimuth),
            Array.ConvertAll(distances, _ => lags[0].Dip ?? 0)
        );
        var heights = semivariances.Select(gamma => asCovariance ? covariance.AtZero - gamma : gamma);
        chart.AddLine(distances.Zip(heights), colour, title);
    }
}
