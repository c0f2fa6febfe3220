using NetTopologySuite.Geometries;
using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Meshes;
using Variogrid.Algorithms.Numerics;
using Variogrid.Algorithms.Variography;
using Variogrid.Interop.Files;
using Variogrid.Interop.Tables;
using Variogrid.Interop.Vectors;
using Variogrid.Tools.Options;
using Variogrid.Tools.Reading;
using Variogrid.Tools.Writing;

namespace Variogrid.Tools.Catalogue;

internal sealed class ThiessenTool : Tool, ISeriesTool
{
    // Significant digits in the message. The summary has them all.
    private const int DigitsOfMean = 6;

    private static readonly Parameter<string?> Field = SampleParameters.ValueField with
    {
        Help = "A column to average by area, such as rainfall. Samples where it is missing get no polygon.",
    };

    private static readonly Parameter Mask = GridParameters.Mask with
    {
        Help = "Polygons to clip to, such as a catchment. Samples outside them still count.",
    };

    private static readonly Parameter Extent = GridParameters.Extent with
    {
        Help = "XMIN,YMIN,XMAX,YMAX. By default the box of the mask, or else that of the samples with a margin.",
    };

    private static readonly Parameter<LayerPath?> Output = Declare.LayerOutput(
        "output",
        "Thiessen polygons",
        "A polygon for each sample, with its columns, its area, and its weight: its share of the whole area."
    ) with
    {
        Required = true,
        CreatedByDefault = true,
        Carries = "input",
        Style = "prediction",
    };

    public override string Name => "thiessen";

    public override string Title => "Thiessen polygons";

    public override string Group => Groups.Classical;

    public override string[] Help =>
        [
            "Draws around each sample the area that is nearer to it than to any other.",
            "With a catchment as the mask, the weights are those of the classical areal mean, "
                + "which is reported too. Areas are true areas, also in longitude and latitude.",
            "With --model (auto fits one) or stated errors, "
                + "each polygon also gets the average variance of taking its sample's value anywhere within it.",
        ];

    public override Result[] Results => [new("mean", "Mean weighted by area", ParameterKind.Number), Result.Model];

    protected override Parameter[] OwnParameters =>
        [
            SampleParameters.Input,
            Field,
            Mask,
            Extent,
            ErrorParameters.Model,
            .. ErrorParameters.Details,
            .. SampleParameters.Details,
            Output,
            .. ReportParameters.All,
        ];

    protected override AddedOption[] AddedOptions => [.. base.AddedOptions, .. SeriesParameters.AddedWithoutGrid];

    public Samples ReadSamples(ToolRun run) => Open(run).Samples;

    public override void Run(ToolRun run)
    {
        var (input, targets, samples) = Open(run);
        var uncertainty = ReadUncertainty(run);
        bool hasValues = HasValues(run);

        var box = targets.GivenBox ?? ThiessenPolygons.BoxAround(run.Shared?.AllPlaces ?? samples.Places);
        var polygons = ThiessenPolygons.Draw(samples, box, targets.MaskShape(box), run.Job);

        List<Column> columns = [new NumberColumn("area", polygons.Areas), new NumberColumn("weight", polygons.Weights)];
        if (hasValues)
        {
            columns.Add(new NumberColumn("prediction", samples.Values.Take(polygons.SampleOf)));
            ReportMean(input.Field, polygons.Mean(samples.Values), run);
        }
        if (uncertainty is not null)
        {
            var errors = FittedErrors.Choose(uncertainty, samples, drift: null, run.Job);
            run.Describe(errors, samples);
            columns.Add(
                new NumberColumn("variance", ThiessenVariances.Of(polygons, errors.At(samples.Places), run.Job))
            );
        }

        run.WriteLayer(
            Output,
            "Thiessen polygons",
            () => PolygonLayer(input.Layer, samples, polygons, columns, run.Job),
            colourBy: hasValues ? "prediction" : "area"
        );
    }

    private static Uncertainty? ReadUncertainty(ToolRun run) =>
        ErrorParameters.ReadIfWanted(run, mayBeForReport: run.Has(Field));

    private static bool HasValues(ToolRun run) => run.Has(Field) || ReadUncertainty(run) is not null;

    private static (SampleInput Input, GridTargets Targets, Samples Samples) Open(ToolRun run)
    {
        var layer = SampleInput.OpenLayer(run).Exploded();
        var input = HasValues(run)
            ? SampleInput.From(layer, run)
            : new SampleInput(layer, "position", new double[layer.RowCount]);
        var targets = new GridTargets(run);
        return (input, targets, input.ToSamples(run));
    }

    private static void ReportMean(string field, double mean, ToolRun run)
    {
        run.Facts["mean"] = mean;
        run.Job.Inform($"Mean of {field}, weighted by area: {Wording.Exact(Wording.Rounded(mean, DigitsOfMean))}");
    }

    /// <summary>The polygons in the order of the input's rows, each with its row's columns and the results.</summary>
    private static Layer PolygonLayer(
        Layer input,
        Samples samples,
        ThiessenPolygons polygons,
        List<Column> results,
        Job job
    )
    {
        var rows = FirstRows(samples).Take(polygons.SampleOf);
        int[] order = [.. Arrays.Indices(rows.Length).OrderBy(polygon => rows[polygon])];

        var layer = input.Take(rows.Take(order)) with { Shapes = Shapes.Of(polygons.Shapes.Take(order)) };
        return layer.WithResults([.. results.Select(column => column.Take(order))], job);
    }

    /// <summary>Rows at one place are one sample, whose polygon has the columns of the first.</summary>
    private static int[] FirstRows(Samples samples)
    {
        var firstRows = new int[samples.Count];
        for (int row = samples.SampleOfRow.Count - 1; row >= 0; row--)
        {
            int sample = samples.SampleOfRow[row];
            if (sample >= 0)
                firstRows[sample] = row;
        }
        return firstRows;
    }
}
