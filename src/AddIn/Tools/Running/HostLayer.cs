using System.Text.Json;
using Variogrid.Interop.Files;
using Variogrid.Interop.Vectors;

namespace Variogrid.Tools.Running;

/// <summary>What a host knows of a layer that it handed over as a file, and the file cannot tell.</summary>
/// <param name="Path">As the host gave it to the layer's option.</param>
/// <param name="Name">What the user calls the layer.</param>
internal sealed record HostLayer(string Path, string Name)
{
    /// <summary>The expression that chose its features, if any.</summary>
    public string? Filter { get; init; }

    /// <summary>Whether only its selected features were used.</summary>
    public bool IsSelection { get; init; }

    /// <summary>The column that <see cref="Ids"/> are from, or a word such as "feature".</summary>
    public string? IdName { get; init; }

    /// <summary>One for each row of the file, as JSON, since a report looks up only a few.</summary>
    private JsonElement? Ids { get; init; }

    /// <summary>Those of --report-layers, which is read only once.</summary>
    public static HostLayer[] All(ToolRun run) =>
        run.Whole.Findings.HostLayers ??= run.Get(ReportParameters.Layers) is { } path ? Read(path) : [];

    /// <summary>Null unless a host told of the parameter's layer.</summary>
    public static HostLayer? Of(ToolRun run, Parameter<LayerPath?> parameter) =>
        Array.Find(All(run), layer => LayerPath.Parse(layer.Path) == run.Get(parameter));

    private static HostLayer[] Read(string path)
    {
        try
        {
            var layers = JsonElement.Parse(InputFile.ReadBytes(path));
            return [.. layers.EnumerateArray().Select(From)];
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or KeyNotFoundException)
        {
            throw new InputException(
                $"{ReportParameters.Layers.Option} needs a JSON list of objects that each have a path and a name, "
                    + $"which {path} is not."
            );
        }
    }

    /// <summary>Whether there is an id for each of these rows, as they are in the file.</summary>
    public bool HasIdsFor(Layer rows) => IdName is not null && Ids?.GetArrayLength() == rows.RowCount;

    public string IdOf(int row) => Ids!.Value[row].ToString();

    private static HostLayer From(JsonElement layer)
    {
        JsonElement? Member(string name) => layer.TryGetProperty(name, out var value) ? value : null;
        string Needed(string name) => layer.GetProperty(name).GetString() ?? throw new KeyNotFoundException(name);

        return new HostLayer(Needed("path"), Needed("name"))
        {
            Filter = Member("filter")?.GetString(),
            IsSelection = Member("selection")?.GetBoolean() ?? false,
            IdName = Member("id_name")?.GetString(),
            Ids = Member("ids") is { ValueKind: JsonValueKind.Array } ids ? ids : null,
        };
    }
}
