using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Volumes;
using Variogrid.Interop.Tables;
using Variogrid.Interop.Vectors;
using Variogrid.Tools.Options;
using Variogrid.Tools.Reading;
using Variogrid.Tools.Series;
using Variogrid.Tools.Writing;

namespace Variogrid.Tools.Volumes;

/// <summary>Takes a surface that was fitted in a volume to the points, levels and section that are asked for.</summary>
/// <remarks>Make it before the fit, so that what is refused is refused at once.</remarks>
internal sealed class VolumeRun
{
    private readonly ToolRun run;
    private readonly SurfaceOutputs outputs;
    private readonly CovariateInput covariates;
    private readonly Samples samples;
    private readonly VerticalLayout layout;
    private readonly Levels? levels;
    private readonly SectionCut? section;
    private readonly Grid? sectionGrid;

    private VolumeRun(ToolRun run, SurfaceOutputs outputs, CovariateInput covariates, Samples samples)
    {
        this.run = run;
        this.outputs = outputs;
        this.covariates = covariates;
        this.samples = samples;
        layout = VerticalLayout.Of(run, samples.Places, Heights);

        if (outputs.HasPolygons && !VolumeParameters.NameLevels(run))
            throw new InputException(
                "In a volume, the polygons of --at get a mean on each level. Give --levels, --depths or --cell-height."
            );
        if (outputs.NeedsGrid || RowsTakeLevels)
        {
            levels = layout.Read();
            outputs.Targets.LevelCount = levels.Count;
            run.Facts["levels"] = VerticalLayout.FactsOf(levels);
        }
        if (run.Inputs.LayerIfGiven(VolumeParameters.Section) is { } line)
        {
            covariates.RequireEverywhere();
            section = new SectionCut(run, SectionInput.Read(line, run), layout);
            sectionGrid = section.RasterGrid();
        }
    }

    /// <summary>The samples' layer, which may name their holes.</summary>
    private Layer? Rows { get; init; }

    private HeightInput Heights => covariates.Heights!;

    /// <summary>Whether each row of --at is predicted on every level, and not at a height of its own.</summary>
    private bool RowsTakeLevels =>
        outputs.Features is { } rows && VolumeParameters.NameLevels(run) && (outputs.HasPolygons || !HasHeights(rows));

    /// <summary>Prepares the outputs too. Null for the samples of a map.</summary>
    /// <param name="run">That of one field or group.</param>
    /// <param name="outputs">Its targets.</param>
    /// <param name="covariates">They know of the heights.</param>
    /// <param name="samples">What is fitted.</param>
    /// <param name="rows">Their layer, if that is at hand.</param>
    public static VolumeRun? Prepare(
        ToolRun run,
        SurfaceOutputs outputs,
        CovariateInput covariates,
        Samples samples,
        Layer? rows = null
    )
    {
        var volume = covariates.Heights is null
            ? null
            : new VolumeRun(run, outputs, covariates, samples) { Rows = rows };
        outputs.Prepare(samples);
        return volume;
    }

    public void Write(Surface volume, Subject subject)
    {
        outputs.RequireSuitable(volume, subject);
        if (run.Has(ReportParameters.Output) && run.Part is not { Pictures: 0 } && covariates.AreEverywhere)
        {
            var previews = new VolumePreviews(run, outputs, layout, Heights, samples) { HoleNames = HoleNames() };
            run.Findings.Volume = previews.Of(volume, subject, section);
        }

        if (outputs.Features is not null && !RowsTakeLevels)
            WriteRowsAtOwnHeights(volume, subject);
        if (sectionGrid is not null)
            section!.WriteRasters(section.Through(volume, outputs.Targets.MaskForPoints), sectionGrid, subject);
        if (levels is not null)
            LevelMaps.Write(run, outputs, subject, volume, levels, withFeatures: RowsTakeLevels);
    }

    private void WriteRowsAtOwnHeights(Surface volume, Subject subject)
    {
        if (levels is null && section is null && VolumeParameters.NameLevels(run))
            run.Job.Notice(
                $"{outputs.Features!.Source} has heights, so each row is predicted at its own, and not on the levels."
            );
        outputs.WriteFeatures(volume, subject);
    }

    private bool HasHeights(Layer rows)
    {
        string column = Heights.Columns.Top ?? SampleInput.Height;
        bool mayBeGeometry = column.Equals(SampleInput.Height, StringComparison.OrdinalIgnoreCase);
        return ColumnNames.Find(rows.Columns, column) is not null || (mayBeGeometry && rows.Shapes!.Z is not null);
    }

    private SampleIds? HoleNames()
    {
        if (Rows is null || run.Get(HeightParameters.Hole) is not { } name)
            return null;

        var column = Rows.Column(name, HeightParameters.Hole.Option);
        return new SampleIds(column.Name, column.RawText, samples);
    }
}
