using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Multivariate;
using Variogrid.Algorithms.Variography;
using Variogrid.Interop.Files;
using Variogrid.Interop.Vectors;
using Variogrid.Tools.Options;

namespace Variogrid.Tools.Reading;

/// <summary>The parameters that name other variables, and their samples.</summary>
internal static class SecondaryInput
{
    public static readonly Parameter<string?> Fields = Declare.Text(
        "secondary-fields",
        "Secondary fields",
        "The other variables, with commas between: columns of --secondary-layer, or else of the samples."
    ) with
    {
        Visibility = Visibility.Basic,
        ColumnOf = ["input", "secondary-layer", "at", "holdout"],
        ListsColumns = true,
    };

    public static readonly Parameter<LayerPath?> Layer = Declare
        .Layer(
            "secondary-layer",
            "Samples of the secondary fields",
            "Where the other variables were measured, if not in the same layer. They help most where they are denser.",
            geometries: ["point", "line", "polygon"]
        )
        .Basic;

    public static readonly Parameter<NamedSource?> Secondary = Declare.Source(
        "secondary",
        "Secondary rasters",
        "For colocated cokriging, a raster. On the command line also NAME=FILE for a layer's column NAME, "
            + "or NAME alone for a column of the samples."
    ) with
    {
        Repeats = true,
    };

    public static readonly Parameter<string?> Model = Declare.Text(
        "model",
        "Model of the variables",
        "Fitted if none is given. "
            + "Otherwise a variogram for each variable and pair, as in zinc: nugget(1) + spherical(4, 900); "
            + "lead: ...; zinc*lead: ..., or just the shared structures to fit, as in nugget + spherical(?, 900)."
    );

    public static Parameter[] All => [.. ForColumns, Secondary];

    /// <summary>Those that name the variables as columns of one layer.</summary>
    public static Parameter[] ForColumns => [Fields, Layer];

    public static Parameter Neighbours =>
        MethodParameters.Neighbours with
        {
            Help =
                "How many of the nearest samples of each variable to use, or all. "
                + "By default all of up to 1,500 in total, and otherwise 16 of each.",
        };

    public static NamedSource[] Given(ToolRun run) => [.. CovariateParameters.Given(run, Secondary, Fields)];

    public static Variable[] Read(ToolRun run, SampleInput primary)
    {
        var sources = Given(run);
        RequireDistinct([.. sources.Select(source => source.Name), primary.Field]);
        if (Array.Find(sources, source => source.IsRaster) is { } raster)
            throw new InputException(
                $"{raster.Name} is a raster, which only colocated cokriging takes. "
                    + "Give --type colocated, or use it as a covariate in the kriging tool."
            );

        // Every layer is opened before any samples are made, since each may tell the coordinate system.
        var shared = run.Inputs.LayerIfGiven(Layer) is { } given ? run.Inputs.OfGroup(given).Exploded() : primary.Layer;
        var layers = Array.ConvertAll(sources, source =>
            source.Layer is null ? shared : run.Inputs.OfGroup(run.Inputs.Layer(source.Layer)).Exploded()
        );
        return [.. sources.Zip(layers, (source, layer) => ReadVariable(run, source.Name, layer))];
    }

    /// <summary>The whole model, or else the structures to fit; the other is null.</summary>
    public static (Coregionalisation? Model, Variogram? Structures) ReadModel(string? text, IEnumerable<string> names)
    {
        if (text is null)
            return (null, null);

        bool namesVariables = text.Contains(':');
        if (namesVariables)
            return (Coregionalisation.Parse(text, [.. names]), null);
        return (null, Variogram.Parse(text));
    }

    private static void RequireDistinct(string[] names)
    {
        foreach (var (name, count) in names.CountBy(name => name, StringComparer.OrdinalIgnoreCase))
        {
            if (count > 1)
                throw new InputException(
                    $"{name} is given as two variables. Give each once, and rename one if they differ."
                );
        }
    }

    private static Variable ReadVariable(ToolRun run, string name, Layer layer)
    {
        var sites = layer.Shapes!.PerRow();
        var values = run.Inputs.Numbers(layer, name, Secondary);
        var options = new SampleOptions
        {
            Globe = run.Inputs.Crs?.Globe,
            Duplicates = run.Get(SampleParameters.Duplicates),
        };
        return new Variable(name, Samples.Create(sites, values, run.Job.Within(name), options));
    }
}
