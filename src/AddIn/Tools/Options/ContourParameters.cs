using Variogrid.Algorithms.Contours;
using Variogrid.Interop.Files;

namespace Variogrid.Tools.Options;

/// <summary>The parameters that ask for contours, and what cannot go with them.</summary>
internal static class ContourParameters
{
    public static readonly Parameter<double?> Interval = Declare.Positive(
        "contour-interval",
        "Contour interval",
        "The step between contours. By default a round one, or a series such as 1, 2, 5, 10 for a strongly "
            + "skewed surface."
    );

    public static readonly Parameter<double[]?> Levels = Declare.Numbers(
        "contour-levels",
        "Contour levels",
        "The values to draw contours at, with commas between, instead of an interval."
    ) with
    {
        Excludes = Interval.Name,
    };

    public static readonly Parameter<LayerPath?> Lines = Declare.LayerOutput(
        "contours",
        "Contours",
        "Lines with their level. Stretches where the standard error exceeds half the interval are marked as inferred."
    ) with
    {
        Style = "contours",
    };

    public static readonly Parameter<LayerPath?> Bands = Declare.LayerOutput(
        "contour-bands",
        "Filled contours",
        "The polygons between the contours, with their lower and upper levels."
    ) with
    {
        Style = "contour-bands",
    };

    public static AddedOption[] Added =>
        [
            .. new Parameter[] { Interval, Levels, Lines, Bands }.Select(each => new AddedOption(
                Addition.Contours,
                each
            )),
        ];

    public static bool AreWanted(ToolRun run) => run.Has(Lines) || run.Has(Bands);

    /// <summary>Whether contours are wanted, and no option says at which levels.</summary>
    public static bool NeedRoundLevels(ToolRun run) => AreWanted(run) && !run.Has(Interval) && !run.Has(Levels);

    /// <summary>Refuses, before any reading, options that do not fit together.</summary>
    public static void Check(ToolRun run)
    {
        if (run.Has(Interval) && run.Has(Levels))
            throw new InputException("--contour-interval and --contour-levels both set the levels. Leave out one.");

        Parameter spacing = run.Has(Levels) ? Levels : Interval;
        if (run.Has(spacing) && !AreWanted(run))
            throw new InputException(
                $"{spacing.Option} has nowhere to go. Give --contours or --contour-bands a layer to write."
            );
        if (run.Get(Levels)?.Length > ContourLevels.Most)
            throw new InputException(
                $"--contour-levels takes at most {Wording.Count(ContourLevels.Most, "level")}. Give fewer."
            );
        if (AreWanted(run) && run.Has(GridParameters.Tile))
            throw new InputException(
                "Contours need the whole grid, and --tile gives a share. Leave out --tile, or join the shares and "
                    + "contour them with the tool resample."
            );
    }

    /// <summary>Says why no line can be marked as firm or inferred.</summary>
    public static void ReportNoVariance(ToolRun run, InputException refusal)
    {
        if (run.Has(Lines))
            run.Job.Notice(
                $"The contours have no standard error, so their column inferred is empty. {refusal.Message}"
            );
    }

    /// <summary>Refuses, before the fit, data that cannot be contoured as asked.</summary>
    /// <param name="run">Holds the options.</param>
    /// <param name="range">The least and the greatest datum.</param>
    /// <param name="areCategories">Whether the values are codes.</param>
    /// <param name="areDirections">Whether they go round a circle.</param>
    public static void Review(ToolRun run, (double Min, double Max) range, bool areCategories, bool areDirections)
    {
        if (!AreWanted(run))
            return;

        string remedy = $"Leave out {(run.Has(Lines) ? Lines : Bands).Option}.";
        if (areCategories)
            throw new InputException($"Categories have no order, and so no contours. {remedy}");
        if (areDirections)
            throw new InputException($"Directions have no higher and lower side, and so no contours. {remedy}");
        if (run.Get(Interval) is double interval)
            ContourLevels.RequireFew(interval, range);
    }
}
