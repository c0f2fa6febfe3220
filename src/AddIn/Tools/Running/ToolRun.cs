using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Resampling;
using Variogrid.Algorithms.Variography;
using Variogrid.Interop.Coordinates;
using Variogrid.Interop.Files;
using Variogrid.Interop.Vectors;

namespace Variogrid.Tools.Running;

/// <summary>
/// One run of a tool: its arguments, inputs and outputs. Outputs appear only if the whole run succeeds.
/// </summary>
internal sealed class ToolRun : IDisposable
{
    private readonly OutputSet outputs;
    private readonly List<string> notices = [];
    private readonly List<WrittenOutput> written = [];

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

    public Tool Tool { get; }

    public Arguments Arguments { get; }

    public IMessages Messages { get; }

    public RunContext Context { get; }

    public Job Job { get; }

    public Inputs Inputs { get; }

    public Findings Findings { get; } = new();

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
        if (Has(ReportParameters.Output))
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

    /// <summary>Where to write an output that was asked for.</summary>
    public string Stage(
        Parameter<LayerPath?> output,
        string title,
        Classes? classes = null,
        IReadOnlyList<string>? bands = null
    )
    {
        string file = Get(output)!.File;
        written.Add(new WrittenOutput(output.Name, file, title, Classes: classes) { Bands = bands ?? [] });
        return outputs.Stage(file);
    }

    /// <summary>Writes the output if it was asked for.</summary>
    public void WriteText(Parameter<LayerPath?> output, string title, Func<string> text)
    {
        if (Has(output))
            File.WriteAllText(Stage(output, title), text());
    }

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
        var crs = content.Shapes is null ? null : Inputs.Crs;
        LayerFile.Write(content with { Crs = crs }, path, outputs, Job);
        written.Add(new WrittenOutput(output.Name, path.ToString(), title, colourBy, classes));
    }

    /// <summary>Puts the outputs in place, and tells of them and of the tool's results.</summary>
    public void Commit()
    {
        SharedProjections.Settle(outputs, Inputs.Crs, Job);
        Context.Supervisor?.AwaitLeaveToCommit();
        outputs.Commit();

        var found = Tool.Results.Where(result => Facts.ContainsKey(result.Fact));
        var hints = LegendHints.Of(this);
        var hinted = written.ConvertAll(output => output with { Hints = hints });
        Messages.Finished(hinted, found.ToDictionary(result => result.Name, result => Facts[result.Fact]));
    }

    public void Dispose() => Inputs.Dispose();

    private void KeepAndPassOn(string notice)
    {
        notices.Add(notice);
        Messages.Notice(notice);
    }
}
