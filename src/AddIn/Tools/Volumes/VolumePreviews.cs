using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Numerics;
using Variogrid.Algorithms.Volumes;
using Variogrid.Tools.Options;
using Variogrid.Tools.Reading;
using Variogrid.Tools.Writing;

namespace Variogrid.Tools.Volumes;

/// <summary>Predicts the slices and the section that a report shows.</summary>
internal sealed class VolumePreviews(
    ToolRun run,
    SurfaceOutputs outputs,
    VerticalLayout layout,
    HeightInput heights,
    Samples samples
)
{
    // Two rows of three.
    private const int MostSlices = 6;

    // A section takes the room of so many slices.
    private const int SlicesPerSection = 3;

    // Unnamed slices lie at round levels, and samples count as near one within this share of their whole span.
    private const double NearShare = 0.03;

    /// <summary>Names the holes of some samples; null if they have no names.</summary>
    public SampleIds? HoleNames { get; init; }

    private int Room => run.Part?.Pictures ?? RunPart.MostPictures;

    /// <param name="volume">What was fitted.</param>
    /// <param name="subject">What it is of.</param>
    /// <param name="given">The section of --section, if there is one.</param>
    public VolumePictures Of(Surface volume, Subject subject, SectionCut? given)
    {
        bool hasRoom = given is not null || Room > SlicesPerSection;
        var cut = hasRoom ? given ?? AlongLongestAxis() : null;
        return new VolumePictures(Slices(volume, subject), cut is null ? null : Section(volume, subject, cut));
    }

    private SectionCut? AlongLongestAxis()
    {
        var plan = PlanView.Of(run.Shared?.AllPlaces ?? samples.Places);
        return SectionLine.Through(plan.Sites, plan.Space.Globe) is { } line ? new SectionCut(run, line, layout) : null;
    }

    private SlicePicture[] Slices(Surface volume, Subject subject)
    {
        if (outputs.PicturedArea is not { } area)
            return [];

        var levels = layout.NamedSlices() ?? AmongSamples();
        double[] ofSamples = levels.ValuesOf(samples.Sites);
        double near = Nearness(ofSamples);
        var grid = MapPreview.GridOver(area, isSmall: true);

        SlicePicture Picture(int level)
        {
            var slice = VolumeSurfaces.Slice(volume, levels, level);
            var maps = SurfacePreviews.Of(run, slice, subject, grid, outputs.Targets.MaskPolygons);
            int[] nearby = Arrays.IndicesWhere(samples.Count, i =>
                Math.Abs(ofSamples[i] - levels.Values[level]) <= near
            );
            return new SlicePicture($"{levels.Name(level)} {levels.Unit}".TrimEnd(), maps, samples.Sites.Take(nearby));
        }

        int downward = levels.Kind == LevelKind.Elevation ? -1 : 1;
        int[] fromTop = [.. Arrays.Indices(levels.Count).OrderBy(level => downward * levels.Values[level])];
        return Array.ConvertAll(fromTop.Take(Arrays.Spread(levels.Count, Math.Min(MostSlices, Room))), Picture);
    }

    private static double Nearness(double[] values)
    {
        var (least, greatest) = values.Range();
        return NearShare * (greatest - least);
    }

    /// <summary>Round levels that each stand for as many samples, in the terms in which those were recorded.</summary>
    private Levels AmongSamples()
    {
        bool followsGround = heights is { HasGround: true, Columns.HoldsDepths: true };
        var levels = followsGround ? layout.AtDepths([]) : layout.AtLevels([]);
        double[] sorted = [.. levels.ValuesOf(samples.Sites).Where(double.IsFinite).Order()];
        if (!followsGround && run.Get(VolumeParameters.ZRange) is var (low, high))
            sorted = Levels.Steps(low, (high - low) / (2 * MostSlices), 2 * MostSlices + 1);

        double near = Nearness(sorted);
        double Round(double value)
        {
            double step = near > 0 ? Grid.RoundedDown(near) : 0;
            return step > 0 ? Levels.Tidied(Math.Round(value / step) * step, step) : value;
        }

        int count = Math.Min(MostSlices, Room);
        var middles = Enumerable.Range(0, count).Select(i => sorted[(int)((i + 0.5) / count * sorted.Length)]);
        return levels with { Values = [.. middles.Select(Round).Distinct()] };
    }

    private SectionPicture? Section(Surface volume, Subject subject, SectionCut cut)
    {
        if (cut.PictureGrid() is not { } grid)
            return null;

        var section = cut.Through(volume, outputs.Targets.MaskForPoints);
        var corridor = SectionCorridor.Of(cut.Line, samples.Places, run.Get(VolumeParameters.SectionWidth));
        var columns = cut.Line.At([.. Enumerable.Range(0, grid.Columns).Select(grid.X)]);
        return new SectionPicture(cut.Line, SurfacePreviews.Of(run, section, subject, grid, mask: null), corridor)
        {
            AreDepths = heights.AreDepths,
            Unit = heights.Unit,
            Ground = layout.Ground?.Invoke(columns),
            HoleNames = corridor.AreHoles ? HoleNames?.Of([.. corridor.Holes.Select(hole => hole.Samples[0])]) : null,
        };
    }
}
