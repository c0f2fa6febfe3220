using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Numerics;
using Variogrid.Algorithms.Volumes;
using Variogrid.Tools.Reading;
using static Variogrid.Tools.Options.VolumeParameters;

namespace Variogrid.Tools.Volumes;

/// <summary>The slices or the layers of voxels that the options ask for.</summary>
/// <param name="run">Holds the options.</param>
/// <param name="samples">With heights. Those of all the run's subjects count, so that they share one layout.</param>
/// <param name="areDepths">Whether people read the heights as depths, which are their negatives.</param>
/// <param name="ground">The height of the ground at any places, if it is known.</param>
internal sealed class VerticalLayout(ToolRun run, Places samples, bool areDepths, Func<Sites, double[]>? ground)
{
    // At least so many layers, and up to twice as many once the thickness is round. A lens of a twentieth of the
    // sampled height still shows, and the voxels stay at a few million.
    private const int UsualLayers = 30;

    private const int Digits = 7;

    /// <summary>What --levels and --z-range mean.</summary>
    public LevelKind Kind => areDepths ? LevelKind.Depth : LevelKind.Elevation;

    public Func<Sites, double[]>? Ground => ground;

    /// <inheritdoc cref="Levels.DepthScale"/>
    public double DepthScale { get; init; } = 1;

    /// <summary>That of the heights, if it is known.</summary>
    public string? Unit { get; init; }

    /// <summary>That of depths below the ground, if it is known.</summary>
    public string? DepthUnit { get; init; }

    /// <summary>That of --z-range, or else of the samples, as people read it.</summary>
    public (double Low, double High) Span
    {
        get
        {
            var (least, greatest) = (run.Shared?.AllPlaces ?? samples).Sites.Z!.Range();

            // Each group knows only its own intervals, and all must have the same layers.
            if (Heights is not null && !run.Has(SeriesParameters.GroupBy))
                (least, greatest) = Heights.ToEndsOfIntervals((least, greatest));
            return run.Get(ZRange) ?? (areDepths ? (0 - greatest, 0 - least) : (least, greatest));
        }
    }

    private HeightInput? Heights { get; init; }

    public static VerticalLayout Of(ToolRun run, Places samples, HeightInput heights) =>
        new(run, samples, heights.AreDepths, heights.HasGround ? heights.GroundAt : null)
        {
            Heights = heights,
            DepthScale = heights.DepthScale,
            Unit = heights.Unit,
            DepthUnit = heights.Columns.Unit,
        };

    /// <summary>The slices that are named, or else the layers of the voxels.</summary>
    public Levels Read() => NamedSlices() ?? Layers(Span, UsualLayers);

    /// <summary>Null if none are named.</summary>
    public Levels? NamedSlices()
    {
        if (run.Get(Slices) is { } levels)
            return AtLevels(levels);
        if (run.Get(Depths) is not { } depths)
            return null;
        if (ground is null && !areDepths)
            throw new InputException("--depths are below the ground. Give --ground, or name elevations with --levels.");
        return AtDepths(depths);
    }

    /// <summary>Slices that are level.</summary>
    public Levels AtLevels(double[] values) => new(Kind, values) { Ground = ground, Unit = Unit };

    /// <summary>Slices that follow the ground, if there is one.</summary>
    public Levels AtDepths(double[] depths) =>
        ground is null
            ? AtLevels(depths)
            : new Levels(LevelKind.BelowGround, depths)
            {
                Ground = ground,
                DepthScale = DepthScale,
                Unit = DepthUnit,
            };

    /// <summary>Layers over a span: those of --cell-height, or else at least so many of a round thickness.</summary>
    public Levels Layers((double Low, double High) span, int usualCount)
    {
        if (span.Low == span.High && !run.Has(CellHeight))
            return AtLevels([span.Low]);

        double thickness = run.Get(CellHeight) ?? Grid.RoundedDown((span.High - span.Low) / usualCount);
        if (!run.Has(ZRange))
            span = Levels.Snapped(span, thickness);

        double count = Levels.LayersIn(span, thickness);
        if (count > MostLevels)
            throw new InputException(
                $"A cell height of {Wording.Exact(thickness)} gives {Wording.Count(count, "layer")} from "
                    + $"{Rounded(span.Low)} to {Rounded(span.High)}; the limit is "
                    + $"{Wording.Count(MostLevels, "layer")}. Give a larger --cell-height, or a smaller --z-range."
            );
        return Levels.Filling(Kind, span, thickness) with { Ground = ground, Unit = Unit };
    }

    /// <summary>The member <c>levels</c> of the summary.</summary>
    public static Facts FactsOf(Levels levels) =>
        new()
        {
            ["kind"] = Declare.Spelling(levels.Kind),
            ["values"] = levels.Values,
            ["thickness"] = levels.Thickness ?? double.NaN,
        };

    private static string Rounded(double value) => Wording.Exact(Wording.Rounded(value, Digits));
}
