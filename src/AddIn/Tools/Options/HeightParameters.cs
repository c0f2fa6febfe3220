using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Linear;

namespace Variogrid.Tools.Options;

/// <summary>The parameters that give the samples heights, so that they fill a volume.</summary>
internal static class HeightParameters
{
    public static readonly Parameter<string?> Z = InEveryLayer(
        "z",
        "Height field",
        "A column of heights or elevations, upward and in any unit, which makes the interpolation three-dimensional. "
            + "Target points and independent samples need it too."
    );

    public static readonly Parameter<bool> GeometryZ = Declare.Flag(
        "geometry-z",
        "Take heights from the geometry",
        "Interpolates in three dimensions, with each point's own Z as its height."
    );

    public static readonly Parameter<string?> Depth = InEveryLayer(
        "depth",
        "Depth field",
        "A column of depths below the ground or the water's surface, in place of heights. They may be positive, "
            + "all negative, or intervals such as 0-30 cm. An interval stands at its middle."
    );

    public static readonly Parameter<string?> Bottom = InEveryLayer(
        "bottom",
        "Bottom field",
        "The other end of each interval, such as a well screen or a core, whose top is the height or the depth. "
            + "The sample stands at the middle."
    );

    public static readonly Parameter<string?> Ground = Declare.Raster(
        "ground",
        "Ground elevation",
        "A raster that turns depths into elevations, so that layers lie level instead of following the ground. "
            + "Places above it get no value."
    );

    public static readonly Parameter<string?> Hole = Declare.Field(
        "hole",
        "Hole field",
        "A column that names each sample's borehole, profile or cast. By default holes are found from the places.",
        layer: "input"
    );

    public static readonly Parameter<double?> VerticalStretch = Declare.NumberOrAuto(
        "vertical-stretch",
        "Vertical stretch",
        "With heights or depths: the level distance that one unit of height counts as. "
            + "auto takes the one that best predicts each hole from the others."
    ) with
    {
        Default = "1",
        AboveMinimum = true,
    };

    public static AddedOption[] Added => AsAdded(Z, GeometryZ, Depth, Bottom, Ground, Hole);

    /// <summary>For a tool that weighs by plain distance.</summary>
    public static AddedOption AddedStretch => new(Addition.Heights, VerticalStretch);

    /// <summary>For a tool whose samples come with a saved fit.</summary>
    public static AddedOption[] AddedToSaved =>
        AsAdded(
            OfTargets(
                Z,
                "For a fit in three dimensions: the targets' column of heights, if not named as the samples'."
            ),
            GeometryZ with
            {
                Help = "For a fit in three dimensions: takes each target's own Z as its height.",
            },
            OfTargets(Depth, "The same for a column of depths."),
            OfTargets(Bottom, "The other end of each target's interval."),
            Ground with
            {
                Help = "The raster that turns the targets' depths into elevations, and blanks the air.",
            }
        );

    private static Parameter[] Sources => [Z, GeometryZ, Depth];

    /// <summary>The option that gives heights; null if there are none.</summary>
    public static Parameter? Source(ToolRun run) => Array.Find(Sources, run.Has);

    /// <summary>
    /// Refuses, before any reading, the options that need heights and those that cannot go with them.
    /// </summary>
    public static void Check(ToolRun run)
    {
        if (Source(run) is not { } source)
        {
            RefuseWithoutHeights(run, "heights. Name the samples' column with --z or --depth");
            return;
        }

        RequireOneSource(run);
        if (run.Has(TimeParameters.Time))
            throw new InputException(
                $"--time cannot go with {source.Option}. Map each date's volume by itself, with --group-by for --time."
            );
        if (run.Has(BarrierParameters.Barriers))
            throw new InputException(
                $"--barriers cannot go with {source.Option}. Map each side by itself, or give the sides as --strata."
            );
        if (!run.Has(SampleParameters.Input))
            return;

        if (run.Get(SampleParameters.ValueField) is not { } field)
            throw new InputException($"With {source.Option}, --field must name the column of values.");
        if (Array.Find([Z, Depth, Bottom], option => run.Get(option) == field) is { } same)
            throw new InputException(
                $"{field} is given as both {same.Option} and --field. To map it as a surface, leave out {same.Option}."
            );
    }

    public static void RequireOneSource(ToolRun run)
    {
        if (Array.FindAll(Sources, run.Has) is [var first, var second, ..])
            throw new InputException(
                $"{first.Option} and {second.Option} both say how high each place lies. Give one of them; "
                    + "--ground turns depths into elevations, and --bottom names the other end of an interval."
            );
    }

    public static void RefuseWithoutHeights(ToolRun run, string needed)
    {
        if (Array.Find([.. Sources, Bottom, Ground, Hole, VerticalStretch], run.Has) is { } stray)
            throw new InputException($"{stray.Option} needs {needed}.");
    }

    /// <summary>Warns where a tool weighs by plain distance, and values change at quite another rate upward.</summary>
    public static void ReviewStretch(ToolRun run, Samples samples)
    {
        if (!samples.Space.IsVolume || !run.Tool.Parameters.Contains(VerticalStretch) || run.Has(VerticalStretch))
            return;

        if (new StretchTrials(samples, run.Job).BetterThan(1) is double better)
            run.Job.Notice(
                $"In these samples one unit of height matters as much as about {Wording.Brief(better)} of level "
                    + "distance, but it counts as 1. Give --vertical-stretch auto, or a number."
            );
    }

    private static Parameter<string?> InEveryLayer(string name, string label, string help) =>
        Declare.Field(name, label, help, layer: "input") with
        {
            ColumnOf = ["input", "at", "holdout"],
        };

    private static Parameter OfTargets(Parameter field, string help) => field with { Help = help, ColumnOf = ["at"] };

    private static AddedOption[] AsAdded(params Parameter[] options) =>
        Array.ConvertAll(options, option => new AddedOption(Addition.Heights, option));
}
