namespace Variogrid.Tools.Interpolating;

/// <summary>A tool that fits a method to samples and predicts. It supplies everything but the method.</summary>
internal abstract class InterpolationTool : Tool
{
    public static readonly Parameter<double?> Minimum = Declare.Number("minimum", "Least possible value", "Predictions below it are raised to it, such as 0 for a concentration.");

    public static readonly Parameter<double?> Maximum = Declare.Number("maximum", "Greatest possible value", "Predictions above it are lowered to it, such as 100 for a percentage.");

    protected static readonly Result Rmse = new("rmse", "Validation RMSE", ParameterKind.Number);

    protected abstract Parameter[] MethodOptions { get; }

    protected abstract Parameter[] RasterOptions { get; }

    protected sealed override Parameter[] OwnParameters =>
    [
        .. SampleInput.Main, .. MethodOptions, .. GridTargets.Parameters, SurfaceOutputs.At, Minimum, Maximum, ValidationOutputs.Validate,
        .. SampleInput.Details, RasterOutputs.Precision, .. RasterOptions, SurfaceOutputs.AtOutput, ValidationOutputs.Residuals,
    ];

    public sealed override void Run(ToolRun run)
    {
        bool validates = ValidationOutputs.IsWanted(run);
        SurfaceOutputs.Check(run, mayHaveNoOutput: validates);
        var method = new BoundedMethod(CreateMethod(run), run.Get(Minimum), run.Get(Maximum));

        var input = SampleInput.Open(run);
        var outputs = new SurfaceOutputs(run);
        var samples = input.ToSamples(run);
        outputs.Prepare(samples);

        var surface = method.Fit(samples, run.Job);
        if (validates) ValidationOutputs.Write(run, surface, samples, input);
        outputs.Write(surface, samples, input.Field);
    }

    protected abstract Method CreateMethod(ToolRun run);
}
