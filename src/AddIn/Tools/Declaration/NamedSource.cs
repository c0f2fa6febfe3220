using Variogrid.Interop.Files;
using Variogrid.Interop.Tables;
using Variogrid.Interop.Vectors;

namespace Variogrid.Tools.Declaration;

/// <summary>
/// A variable given as <c>NAME=LAYER</c>, or as <c>NAME</c> alone for a column. A raster alone is named after its file.
/// </summary>
internal sealed record NamedSource(string Name, LayerPath? Layer)
{
    public bool IsRaster => Layer?.Extension is ".tif" or ".tiff" or ".asc" || IsNetCdf;

    // It is not read, but must be refused as a raster to get the right remedy. A column's name may end so too.
    private bool IsNetCdf => Layer is { Extension: ".nc" } && File.Exists(Layer.File);

    public static NamedSource Parse(string text)
    {
        // The = in FILE|layername=NAME belongs to the path.
        if (text.Split('=', count: 2) is [var name, var path] && !name.Contains('|'))
            return new NamedSource(name.Trim(), LayerPath.Parse(path));

        var file = new NamedSource(Path.GetFileNameWithoutExtension(text), new LayerPath(text));
        return file.IsRaster ? file : Column(text.Trim());
    }

    public static NamedSource Column(string name) => new(name, Layer: null);
}
