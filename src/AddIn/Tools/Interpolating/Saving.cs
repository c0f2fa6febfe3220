using Variogrid.Algorithms.Linear;
using Variogrid.Interop.Coordinates;
using Variogrid.Interop.Files;
using Variogrid.Interop.Fits;
using Variogrid.Tools.Options;
using Variogrid.Tools.Reading;

namespace Variogrid.Tools.Interpolating;

/// <summary>What --save adds to a run.</summary>
internal static class Saving
{
    public static readonly Parameter<LayerPath?> Output = Declare.FileOutput(
        "save",
        "Saved fit",
        "All that was fitted, together with the samples. "
            + "The tool Predict from a saved fit takes it to other places, grids or covariates without fitting again.",
        ".json"
    );

    /// <summary>
    /// A classical method with the variogram that a later standard error, or a contour's, will need; null if it needs
    /// no such change.
    /// </summary>
    public static Method? WithVariance(ToolRun run, Method method, SampleInput input)
    {
        bool couldUseOne = (run.Has(Output) || ContourParameters.AreWanted(run)) && input.Classes is null;
        if (couldUseOne && method is LinearMethod { Uncertainty: null } classical)
            return classical with { Uncertainty = ErrorParameters.Read(run) };
        return null;
    }

    /// <summary>Writes the fit if that was asked for.</summary>
    public static void Write(ToolRun run, Fitted fitted)
    {
        if (!run.Has(Output))
            return;

        var fit = new SavedFit(fitted.Model, fitted.Samples)
        {
            Tool = run.Tool.Name,
            Field = fitted.Input.Field,
            Crs = run.Inputs.Crs,
            Categories = fitted.Input.Classes?.Legend,
            Time = fitted.Input.Covariates?.Time is { } time ? new SavedTime(time.Column, time.Scale) : null,
            Heights = fitted.Input.Covariates?.Heights?.Columns,
        };
        run.WriteFile(Output, Output.Label, file => SavedFitFile.Write(fit, file));
    }
}
