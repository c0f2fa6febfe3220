using System.Text;
using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Resampling;
using Variogrid.Algorithms.Variography;
using Variogrid.Interop.Coordinates;
using Variogrid.Interop.Files;
using Variogrid.Interop.Rasters;
using Variogrid.Interop.Vectors;

namespace Variogrid.Tools.Running;

/// <summary>
/// One run of a tool: its arguments, inputs and outputs. Outputs appear only if the whole run succeeds.
/// </summary>
/// <remarks>
/// In a run of many maps, each <see cref="RunPart"/> is a run of its own. The tool goes about it as usual, and what it
/// writes is held until the whole run joins it with the others'.
/// </remarks>
internal sealed class ToolRun : IDisposable
{
    private readonly OutputSet outputs;
    private readonly List<string> notices = [];
    private readonly List<WrittenOutput> written = [];
    private Spool? spool;

    public ToolRun(Tool tool, Arguments arguments, IMessages messages, RunContext context)
    {
        Tool = tool;
        Arguments = arguments;
        Messages = messages;
        Context = context;
        outputs = context.Outputs;
        Job = new Job
        {
            Threads = arguments.Get(CommonParameters.Threads) ?? Environment.ProcessorCount,
            Cancellation = context.Cancellation,
            OnProgress = messages.Progress,
            OnInformation = messages.Information,
            OnNotice = KeepAndPassOn,
        };
        Inputs = new Inputs(arguments, Job);
    }

    /// <summary>A part of another run.</summary>
    public ToolRun(ToolRun parent, RunPart part, Arguments arguments, Inputs inputs, SharedWork shared, Job job)
    {
        Tool = parent.Tool;
        Messages = parent.Messages;
        Context = parent.Context;
        outputs = parent.outputs;
        Parent = parent;
        Part = part;
        Facts = part.Facts;
        Findings = part.Findings;
        Arguments = arguments;
        Inputs = inputs;
        Shared = shared;
        Job = job;
    }

    /// <summary>Null unless this is a part of another run.</summary>
    public ToolRun? Parent { get; }

    /// <inheritdoc cref="Parent"/>
    public RunPart? Part { get; }

    /// <inheritdoc cref="Parent"/>
    public SharedWork? Shared { get; }

    /// <summary>The run that the user started.</summary>
    public ToolRun Whole => Parent?.Whole ?? this;

    /// <summary>The parts of a run of many maps, once they are done.</summary>
    public RunPart[] Subjects { get; private set; } = [];

    public Tool Tool { get; }

    public Arguments Arguments { get; }

    public IMessages Messages { get; }

    public RunContext Context { get; }

    public Job Job { get; }

    public Inputs Inputs { get; }

    public Findings Findings { get; private set; } = new();

    /// <summary>What the summary, the rasters' metadata and a host's results say of the run.</summary>
    public Facts Facts { get; } = [];

    public IReadOnlyList<string> Notices => notices;

    /// <summary>Whether a report or a summary will show the facts.</summary>
    public bool IsDocumented => Has(ReportParameters.Output) || Has(CommonParameters.Summary);

    public T Get<T>(Parameter<T> parameter) => Arguments.Get(parameter);

    public bool Has(Parameter parameter) => Arguments.Has(parameter);

    /// <summary>Takes the samples into the summary and the report.</summary>
    /// <param name="samples">As the method gets them.</param>
    /// <param name="field">What their values are called.</param>
    /// <param name="classes">Set where the values are codes of categories.</param>
    public void DescribeSamples(Samples samples, string field, Classes? classes)
    {
        Findings.Samples = samples;
        Findings.Classes = classes;

        Facts["field"] = field;
        Facts["samples"] = samples.Count;
        if (samples.Space.Walls is { } walls)
            Facts["barriers"] = walls.Lines.Count;
        if (Inputs.Crs is { } crs)
            Facts["crs"] = crs.Epsg is null ? crs.Wkt! : crs.ToString();
    }

    /// <summary>Takes what was fitted into the summary and the report.</summary>
    public void Describe(FittedModel model, Samples samples)
    {
        Findings.Circle = model.Circle;
        Findings.Distrusted = [.. model.Distrusted];
        model.Describe(Facts);
        if (Has(ReportParameters.Output) && Part is not { IsAlone: false })
            Findings.Variograms.AddRange(model.Exhibits(samples));
    }

    /// <summary>The same for a tool that fits only a variogram.</summary>
    public void Describe(FittedErrors errors, Samples samples)
    {
        errors.Describe(Facts);
        Findings.Variograms.AddRange(errors.Exhibits(samples));
    }

    /// <summary>The same for lines and rasters, which have no errors unless a variance is wanted.</summary>
    public void Describe(ElementErrors? errors)
    {
        if (errors is null)
            return;

        Describe(errors.Fitted, errors.Samples);
        errors.Averages?.Describe(Facts);
    }

    /// <summary>The model's surface. Subjects share what does not depend on their values, where they can.</summary>
    public Surface Prepare(FittedModel model, Samples samples) =>
        Shared?.Plans is { } plans
            ? model.Prepare(samples, Job, () => plans.For(model, samples.Places, Job))
            : model.Prepare(samples, Job);

    /// <summary>
    /// Where the parts set their results aside. It lasts as long as the run, since a layer for a GeoPackage that
    /// exists is read only when the outputs are put in place.
    /// </summary>
    public Spool SpoolBeside(string output) => spool ??= new Spool(output);

    /// <summary>Takes in the parts. What an only subject found is what the whole run found.</summary>
    public void Adopt(RunPart[] subjects)
    {
        Subjects = subjects;
        if (subjects is not [{ IsAlone: true } only])
            return;

        Findings = only.Findings;
        foreach (var (name, value) in only.Facts)
            Facts[name] = value;
    }

    /// <summary>Starts a raster that was asked for.</summary>
    public RasterWriter OpenRaster(Parameter<LayerPath?> output, string title, RasterLayout layout, Classes? classes)
    {
        if (Part is not null)
        {
            var cells = new SpooledRaster(layout, Shared!.Spool);
            Part.Outputs.Add(new HeldRaster(output, title, cells) { Classes = classes });
            return cells;
        }

        var file = new WrittenOutput(output.Name, Get(output)!.File, title, Classes: classes) { Bands = layout.Bands };
        return RasterWriter.Create(Stage(file), layout, Job);
    }

    /// <summary>Writes the output if it was asked for.</summary>
    public void WriteFile(Parameter<LayerPath?> output, string title, Action<Stream> write)
    {
        if (Get(output) is not { } path)
            return;
        if (Part is not null)
        {
            Part.Outputs.Add(HeldFile.Of(output, title, write, Shared!.Spool));
            return;
        }

        using var file = File.Create(Stage(new WrittenOutput(output.Name, path.File, title)));
        write(file);
    }

    /// <summary>Writes the output if it was asked for.</summary>
    public void WriteText(Parameter<LayerPath?> output, string title, Func<string> text) =>
        WriteFile(output, title, file => file.Write(Encoding.UTF8.GetBytes(text())));

    /// <summary>Writes the output if it was asked for, in the run's coordinate system.</summary>
    public void WriteLayer(
        Parameter<LayerPath?> output,
        string title,
        Func<Layer> layer,
        string? colourBy = null,
        Classes? classes = null
    )
    {
        if (Get(output) is not { } path)
            return;

        var content = layer();
        content = content with { Crs = content.Shapes is null ? null : Inputs.Crs };
        if (Part is null)
        {
            Write(new WrittenOutput(output.Name, path.ToString(), title, colourBy, classes), content);
            return;
        }

        // As columns, coordinates can wait on disk too.
        if (path.Extension == ".csv")
            content = CsvLayerWriter.Flattened(content);
        var held = HeldLayer.Of(output, title, content, Shared!.Spool);
        Part.Outputs.Add(held with { ColourBy = colourBy, Classes = classes });
    }

    /// <summary>Where to write a file of the whole run.</summary>
    public string Stage(WrittenOutput file)
    {
        written.Add(file);
        return outputs.Stage(file.Path);
    }

    /// <summary>Writes a layer of the whole run.</summary>
    public void Write(WrittenOutput file, Layer layer)
    {
        LayerFile.Write(layer, LayerPath.Parse(file.Path), outputs, Job);
        written.Add(file);
    }

    /// <summary>Puts the outputs in place, and tells of them and of the tool's results.</summary>
    public void Commit()
    {
        SharedProjections.Settle(outputs, Inputs.Crs, Job);
        Context.Supervisor?.AwaitLeaveToCommit();
        outputs.Commit();

        var found = Tool.Results.Where(result => Facts.ContainsKey(result.Fact));
        var hints = LegendHints.Of(this);
        var hinted = written.ConvertAll(output => output with { Hints = output.Hints ?? hints });
        Messages.Finished(hinted, found.ToDictionary(result => result.Name, result => Facts[result.Fact]));
    }

    public void Dispose()
    {
        spool?.Dispose();
        Inputs.Dispose();
    }

    private void KeepAndPassOn(string notice)
    {
        notices.Add(notice);
        Messages.Notice(notice);
    }
}
