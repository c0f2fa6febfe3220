using Variogrid.Interop.Files;
using Variogrid.Tools.Options;

namespace Variogrid.Tools.Series;

/// <summary>Which file each map goes to, and the refusals of paths that cannot take a run's maps.</summary>
internal static class SeriesPaths
{
    // The library that writes TIFF counts bands in 16 bits with a sign.
    private const int MostTiffBands = short.MaxValue;

    private const string Each = MapName.Placeholder;

    public static IEnumerable<(Parameter Output, LayerPath Path)> Outputs(ToolRun run) =>
        run
            .Arguments.Given.Where(given => given.Parameter.IsOutput)
            .Select(given => (given.Parameter, LayerPath.Parse(given.Text)));

    /// <summary>Whether each map gets a file or a layer of its own.</summary>
    public static bool IsForEach(LayerPath path) => path.ToString().Contains(Each, StringComparison.Ordinal);

    public static LayerPath Of(LayerPath path, MapName name) =>
        LayerPath.Parse(path.ToString().Replace(Each, name.FileName));

    public static void RequireOneDocument(ToolRun run)
    {
        foreach (var (output, _) in Outputs(run).Where(each => IsDocument(each.Output) && IsForEach(each.Path)))
            throw new InputException($"{output.Option} is one file for all the maps. Take {Each} out of its name.");
    }

    /// <summary>Call this before any fit. With dates or levels, the maps themselves are only known later.</summary>
    public static void RequireRoomForSubjects(ToolRun run, MapName[] subjects)
    {
        bool hasSteps = run.Has(TimeParameters.Time) || HeightParameters.Source(run) is not null;
        RequireRoom(run, subjects, output => !hasSteps || output.Kind == ParameterKind.FileOutput);
    }

    /// <summary>Call this before the maps of a subject's dates or levels are made.</summary>
    public static void RequireRoomForDates(ToolRun run, MapName[] dates) =>
        RequireRoom(run, dates, output => OutputParameters.IsWrittenAsRaster(run, output));

    public static void RequireRoomForBands(Parameter output, LayerPath path, int bands)
    {
        if (path.Extension == ".asc" && bands > 1)
            throw new InputException(
                $"An ASCII grid holds one band, and {output.Option} needs {bands}. "
                    + $"Write .tif or .nc, or put {Each} in its name to get a file for each map."
            );
        if (path.Extension is ".tif" or ".tiff" && bands > MostTiffBands)
            throw new InputException(
                $"A GeoTIFF takes {Wording.Count(MostTiffBands, "band")}, and {output.Option} needs {bands}. "
                    + $"Write .nc, or put {Each} in its name to get a file for each map."
            );
    }

    private static bool IsDocument(Parameter output) =>
        output.Name == ReportParameters.Output.Name || output.Name == CommonParameters.Summary.Name;

    private static void RequireRoom(ToolRun run, MapName[] names, Func<Parameter, bool> isConcerned)
    {
        var outputs = Outputs(run).Where(each => !IsDocument(each.Output) && isConcerned(each.Output)).ToArray();
        foreach (var (output, path) in outputs.Where(each => !IsForEach(each.Path)))
        {
            if (output.Kind == ParameterKind.FileOutput && names.Length > 1)
                throw new InputException(
                    $"{output.Option} holds one fit, and this run makes {names.Length}. "
                        + $"Put {Each} in its name, as in fit_{Each}{path.Extension}."
                );
            RequireRoomForBands(output, path, names.Length);
        }

        var forEach = outputs.Where(each => IsForEach(each.Path));
        OutputGuard.CheckNamed(run, forEach.SelectMany(_ => names, (each, name) => (each.Output, Of(each.Path, name))));
    }
}
