using Variogrid.Algorithms.Data;

namespace Variogrid.Tools.Interpolating;

/// <summary>A method as it was fitted in one run.</summary>
internal sealed record Fitted(Method Method, Surface Surface, Samples Samples, SampleInput Input);

/// <summary>A tool that fits a method to samples and predicts. It supplies everything but the method.</summary>
internal abstract class InterpolationTool : Tool
{
    public static readonly Parameter<double?> Minimum = Declare.Number("minimum", "Least possible value", "Predictions below it are raised to it, such as 0 for a concentration.");

    public static readonly Parameter<double?> Maximum = Declare.Number("maximum", "Greatest possible value", "Predictions above it are lowered to it, such as 100 for a percentage.");

    protected const string VarianceHelp = "Ask for a variance or a standard error, and you also get a map of how wrong this surface may be. It comes from a variogram, which is fitted if you give none.";

    public override string Group => Groups.Classical;

    public override Result[] Results => [Result.Model, new("rmse", "Validation RMSE", ParameterKind.Number)];

    protected abstract Parameter[] MethodOptions { get; }

    protected virtual Parameter[] ErrorOptions => [ErrorParameters.Model, .. ErrorParameters.Details];

    protected virtual Parameter[] RasterOptions => SurfaceOutputs.Rasters;

    /// <summary>What <see cref="WriteMore"/> writes.</summary>
    protected virtual Parameter[] MoreOutputs => [];

    protected sealed override Parameter[] OwnParameters =>
    [
        .. SampleInput.Main, .. MethodOptions, .. ErrorOptions, .. GridTargets.Parameters, SurfaceOutputs.At, Minimum, Maximum, ValidationOutputs.Validate,
        .. SampleInput.Details, RasterOutputs.Precision, .. RasterOptions, .. MoreOutputs, SurfaceOutputs.AtOutput, ValidationOutputs.Residuals,
    ];

    public sealed override void Run(ToolRun run)
    {
        bool validates = ValidationOutputs.IsWanted(run);
        SurfaceOutputs.Check(run, mayHaveNoOutput: validates || MoreOutputs.Any(run.Has));
        var (method, input) = Configure(run, ReadInput(run));
        var outputs = new SurfaceOutputs(run);
        var samples = input.ToSamples(run);
        outputs.Prepare(samples.Space.BoxAround(samples.Sites), samples.Count);

        var fitted = new Fitted(method, new BoundedMethod(method, run.Get(Minimum), run.Get(Maximum)).Fit(samples, run.Job), samples, input);
        if (validates) ValidationOutputs.Write(run, fitted);
        WriteMore(run, fitted);
        outputs.Write(fitted.Surface, samples.Values.Range(), input.Field, input.Classes);
    }

    protected virtual SampleInput ReadInput(ToolRun run) => SampleInput.Open(run);

    /// <summary>The method, and the samples with whatever its options add to them.</summary>
    protected abstract (Method Method, SampleInput Input) Configure(ToolRun run, SampleInput input);

    protected virtual void WriteMore(ToolRun run, Fitted fitted)
    {
    }
}
