using Variogrid.Algorithms.Volumes;
using Variogrid.Interop.Files;

namespace Variogrid.Tools.Options;

/// <summary>The parameters that say where in a volume to predict: slices, voxels and a section.</summary>
internal static class VolumeParameters
{
    /// <summary>More are a slip, and each costs a little memory until the run ends.</summary>
    public const int MostLevels = 10_000;

    // In steps. A range whose last step falls short of its end by rounding alone still includes that end.
    private const double StepRounding = 1e-9;

    public static readonly Parameter<double[]?> Slices = Declare.Text<double[]?>(
        "levels",
        "Levels to slice at",
        "For samples with heights, a map at each of these elevations: numbers with commas between them, or a range "
            + "such as 100..160/20. They are depths where the samples have depths and there is no ground. "
            + "Without any slices, a raster holds a whole grid of voxels.",
        ParseLevels
    );

    public static readonly Parameter<double[]?> Depths = Declare.Text<double[]?>(
        "depths",
        "Depths to slice at",
        "A map at each of these depths below the ground, as a list or a range such as 0..1.5/0.3.",
        ParseLevels
    ) with
    {
        Minimum = 0,
        Excludes = Slices.Name,
    };

    public static readonly Parameter<double?> CellHeight = Declare.Positive(
        "cell-height",
        "Cell height",
        "The thickness of a voxel, and of a section's cell, in the units of the heights. "
            + "By default a round one that gives a few dozen layers."
    );

    public static readonly Parameter<(double Low, double High)?> ZRange = Declare.Text<(double, double)?>(
        "z-range",
        "Range of heights",
        "LOW,HIGH: what the voxels and a section span, in the terms of --levels. By default that of the samples.",
        (parameter, text) => ParseRange(parameter, text)
    );

    public static readonly Parameter<LayerPath?> Section = Declare.Layer(
        "section",
        "Line of a section",
        "One line, which may bend, or points in order. The report shows the vertical section under it, "
            + "with the nearby holes.",
        geometries: ["line", "point"]
    );

    public static readonly Parameter<double?> SectionWidth = Declare.Positive(
        "section-width",
        "Width of the section's corridor",
        "The report's section shows the samples within half of this on either side. In map units, or in metres for "
            + "longitude and latitude. By default it takes in about one row of holes."
    );

    public static readonly Parameter<LayerPath?> SectionOutput = Declare.RasterOutput(
        "section-output",
        "Section",
        "The prediction under the line of --section. Its x is the distance along the line, and its y the height.",
        style: "prediction"
    ) with
    {
        Needs = Section.Name,
        CreatedByDefault = true,
    };

    public static readonly Parameter<LayerPath?> SectionError = Declare.RasterOutput(
        "section-error",
        "Standard error of the section",
        "The standard error in the same cells.",
        style: "error"
    ) with
    {
        Needs = Section.Name,
    };

    public static Parameter[] ForLevels => [Slices, Depths, CellHeight, ZRange];

    public static Parameter[] ForSection => [Section, SectionWidth, SectionOutput, SectionError];

    public static AddedOption[] Added => [.. AddedWithoutSection, .. Adding(ForSection)];

    public static AddedOption[] AddedWithoutSection => Adding(ForLevels);

    /// <summary>Whether the options name levels, instead of leaving them to the default.</summary>
    public static bool NameLevels(ToolRun run) => ForLevels.Any(run.Has);

    public static bool IsOfSection(Parameter output) => output.Needs == Section.Name;

    /// <summary>Refuses these options for samples that have no heights.</summary>
    public static void RefuseWithoutHeights(ToolRun run, string needed)
    {
        if (Array.Find([.. ForLevels, .. ForSection], run.Has) is { } stray)
            throw new InputException($"{stray.Option} needs {needed}.");
    }

    /// <summary>Refuses, before any reading, those that do not fit together.</summary>
    public static void Check(ToolRun run)
    {
        if (run.Has(Slices) && run.Has(Depths))
            throw new InputException("--levels and --depths both name the slices. Leave out one.");

        bool hasReport = run.Has(ReportParameters.Output);
        if (run.Has(Section) && !(run.Has(SectionOutput) || run.Has(SectionError) || hasReport))
            throw new InputException("--section has nowhere to go. Give --section-output a raster, or give --report.");

        var slices = Array.Find([Slices, Depths], run.Has);
        var ofVoxels = Array.Find<Parameter>([CellHeight, ZRange], run.Has);
        if (slices is not null && ofVoxels is not null && !run.Has(Section))
            throw new InputException(
                $"{slices.Option} asks for slices, and {ofVoxels.Option} for a grid of voxels. Leave out one."
            );
    }

    private static AddedOption[] Adding(Parameter[] parameters) =>
        Array.ConvertAll(parameters, each => new AddedOption(Addition.Volumes, each));

    private static double[] ParseLevels(Parameter parameter, string text)
    {
        double[] levels = [.. text.Split(',').SelectMany(item => ParseItem(parameter, item)).Distinct()];
        return levels.Length <= MostLevels ? levels : throw TooMany(parameter, text);
    }

    private static double[] ParseItem(Parameter parameter, string item)
    {
        // Adding zero turns a negative zero into a plain one.
        if (!item.Contains("..", StringComparison.Ordinal))
            return [Parsers.Number(parameter, item) + 0.0];
        if (item.Split("..") is not [var start, var rest] || rest.Split('/') is not [var end, var by])
            throw Parsers.Invalid(parameter, item, "FROM..TO/STEP, such as 100..160/20");

        var (from, to) = (Parsers.Number(parameter, start), Parsers.Number(parameter, end));
        double step = Math.Abs(Parsers.Number(parameter with { Minimum = null }, by));
        if (step == 0)
            throw Parsers.Invalid(parameter, item, "a range whose step is not 0");

        double count = Math.Floor(Math.Abs(to - from) / step + StepRounding) + 1;
        return count <= MostLevels
            ? Levels.Steps(from, to < from ? -step : step, (int)count)
            : throw TooMany(parameter, item);
    }

    private static InputException TooMany(Parameter parameter, string text) =>
        Parsers.Invalid(parameter, text, $"at most {Wording.Count(MostLevels, "level")}");

    private static (double Low, double High) ParseRange(Parameter parameter, string text) =>
        Parsers.Numbers(parameter, text) is [var first, var second] && first != second
            ? (Math.Min(first, second), Math.Max(first, second))
            : throw Parsers.Invalid(parameter, text, "LOW,HIGH, two different numbers");
}
