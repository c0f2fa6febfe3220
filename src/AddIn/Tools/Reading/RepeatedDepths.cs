using System.Text.RegularExpressions;
using Variogrid.Algorithms.Data;
using Variogrid.Interop.Tables;
using Variogrid.Interop.Vectors;
using Variogrid.Tools.Options;

namespace Variogrid.Tools.Reading;

/// <summary>Notices where duplicates are really the samples down a hole.</summary>
internal static partial class RepeatedDepths
{
    public static void Review(Layer layer, string field, Samples samples, ToolRun run)
    {
        if (samples.Rows.Merged == 0 || samples.Space.IsVolume)
            return;

        var repeats = RepeatedVisits.Repeats(samples, layer.RowCount);
        bool Differs(Column column) => repeats.Any(pair => column.RawText(pair.First) != column.RawText(pair.Later));
        string? Called(Regex pattern) =>
            layer
                .Columns.FirstOrDefault(each => each.Name != field && pattern.IsMatch(each.Name) && Differs(each))
                ?.Name;

        bool differInZ =
            run.Has(SampleParameters.ValueField)
            && layer.Shapes!.Z is { } z
            && repeats.Any(pair => Math.Abs(z[pair.First] - z[pair.Later]) > 0);
        if (Called(Depth()) is { } depth)
            Notice(depth, $"--depth {AsTyped(depth)}", run);
        else if (Called(Height()) is { } height)
            Notice(height, $"--z {AsTyped(height)}", run);
        else if (differInZ)
            Notice("their Z", HeightParameters.GeometryZ.Option, run);
    }

    private static void Notice(string name, string option, ToolRun run)
    {
        bool isOffered = run.Tool.Parameters.Any(parameter => parameter.Name == HeightParameters.Z.Name);
        string remedy = isOffered ? "give" : "use the tool interpolate with";
        run.Job.Notice(
            $"Rows at the same place differ in {name}, so samples from different depths were merged. "
                + $"To interpolate in three dimensions, {remedy} {option}."
        );
    }

    private static string AsTyped(string name) => name.Contains(' ') ? $"\"{name}\"" : name;

    // A depth to water is a reading, and not where one was taken.
    [GeneratedRegex(
        "^(?!.*water)(.*(depth|tiefe|diepte|profond|profund)|(hz|hzn)?[ _.]?(top|upper|from|dept)($|[ _.(]))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Depth();

    [GeneratedRegex("^(z|h|rl|elev|elevation|height|alt|altitude)($|[ _.(])", RegexOptions.IgnoreCase)]
    private static partial Regex Height();
}
