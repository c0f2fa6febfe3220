using Variogrid.Interop.Files;
using Variogrid.Interop.Vectors;

namespace Variogrid.Tools.Running;

/// <summary>
/// Refuses, before any work, outputs that could not be written or that would replace an input or each other.
/// </summary>
internal static class OutputGuard
{
    public static void Check(Arguments arguments, RunContext context)
    {
        var files = NamedFiles(arguments);
        KeepInputs(files, arguments, context.Outputs);

        NamedFile[] outputs = [.. files.Where(file => file.Parameter.IsOutput)];
        foreach (var output in outputs)
        {
            RequirePlainFolder(output);
            OutputSet.RequireWritable(output.Path.File);
        }
        RequireRoom(outputs, files, context);
    }

    /// <summary>The same for the paths that <see cref="MapName.Placeholder"/> has turned into.</summary>
    public static void CheckNamed(ToolRun run, IEnumerable<(Parameter Output, LayerPath Path)> named)
    {
        NamedFile[] outputs = [.. named.Select(each => new NamedFile(each.Output, each.Path))];
        foreach (var output in outputs)
            OutputSet.RequireNoFolder(output.Path.File);
        RequireRoom(outputs, [.. NamedFiles(run.Arguments), .. outputs], run.Context);
    }

    private static void RequireRoom(NamedFile[] outputs, List<NamedFile> all, RunContext context)
    {
        if (outputs.Length == 0)
            return;

        // By key, since there may be thousands.
        var byFile = all.ToLookup(file => OutputSet.KeyOf(file.Path.File));
        foreach (var output in outputs)
        {
            var namesakes = byFile[OutputSet.KeyOf(output.Path.File)];
            if (namesakes.FirstOrDefault(other => WouldReplace(output, other)) is { } replaced)
                throw Refusal(output, replaced);
            RequireFree(output, context);
        }
    }

    private static void RequirePlainFolder(NamedFile output)
    {
        string? folder = Path.GetDirectoryName(output.Path.File);
        if (folder?.Contains(MapName.Placeholder, StringComparison.Ordinal) == true)
            throw new InputException(
                $"{output.Parameter.Option} has {MapName.Placeholder} in a folder's name. Put it in the file's name."
            );
    }

    // An output may share its name, and so some sidecars, with an input of another format.
    private static void KeepInputs(List<NamedFile> files, Arguments arguments, OutputSet outputs)
    {
        foreach (string input in files.Where(file => !file.Parameter.IsOutput).Select(file => file.Path.File))
        {
            if (!File.Exists(input))
                continue;
            foreach (string sidecar in Sidecars.OfInput(input))
                outputs.Keep(sidecar);
        }

        foreach (var (parameter, text) in arguments.Given)
        {
            if (parameter == CommonParameters.Crs && File.Exists(text))
                outputs.Keep(text);
        }
    }

    private static void RequireFree(NamedFile output, RunContext context)
    {
        string file = output.Path.File;
        if (output.HoldsManyLayers)
            LayerFile.RequireRoomInPackage(output.Path);
        else if (context.Supervisor?.HeldFiles.Any(held => OutputSet.AreSameFile(held, file)) != true)
            context.Outputs.RequireReplaceable(file);
    }

    private static List<NamedFile> NamedFiles(Arguments arguments)
    {
        var files = new List<NamedFile>();
        foreach (var (parameter, text) in arguments.Given)
        {
            if (parameter.FileIn(text) is not { } file)
                continue;

            var path = LayerPath.Parse(file);
            if (parameter.Name == SampleParameters.Input.Name)
                path = SampleParameters.WithLayerName(path, arguments);
            files.Add(new NamedFile(parameter, path));
        }
        return files;
    }

    private static bool WouldReplace(NamedFile output, NamedFile other)
    {
        if (ReferenceEquals(other, output))
            return false;
        if (!output.HoldsManyLayers)
            return true;

        // An input that names no layer is the only one there, and a second layer would leave that command in doubt.
        string? otherLayer = other.Parameter.IsOutput ? other.Path.LayerOrStem : other.Path.Layer;
        return otherLayer is null || otherLayer.Equals(output.Path.LayerOrStem, StringComparison.OrdinalIgnoreCase);
    }

    private static InputException Refusal(NamedFile output, NamedFile replaced)
    {
        string remedy = output.HoldsManyLayers
            ? $"Give it another name, or name the layer of each, as \"{output.Path.File}|layername=NAME\"."
            : "Give it another name.";
        return new InputException(
            $"{output.Parameter.Option} would replace {replaced.Path}, which is {replaced.Parameter.Option}. {remedy}"
        );
    }

    private sealed record NamedFile(Parameter Parameter, LayerPath Path)
    {
        public bool HoldsManyLayers => Path.Extension == ".gpkg";
    }
}
