using System.Net;
using System.Security;
using System.Text;
using System.Xml;

namespace Variogrid.Interop.Rasters;

/// <summary>The items in the tag that GDAL adds to a GeoTIFF. Each member is null where the tag is silent.</summary>
internal sealed class GdalMetadata(TiffDirectory image)
{
    /// <summary>By band, counted from 0. Those of the whole raster are under null.</summary>
    private readonly ILookup<double?, XmlElement> items = GdalText
        .Xml(image.Text(GeoTiffTags.GdalMetadata))
        .Children("Item")
        .ToLookup(item => GdalText.Number(item.GetAttribute("sample")));

    /// <summary>The text of GDAL's metadata tag, with a layout's facts and the names of its bands.</summary>
    public static string ToXml(RasterLayout layout)
    {
        var items = new List<string>();
        foreach (var (name, value) in layout.Metadata)
            items.Add($"<Item name=\"{name}\">{Escaped(value)}</Item>");
        foreach (var (band, name) in layout.Bands.Index())
            items.Add($"<Item name=\"DESCRIPTION\" sample=\"{band}\" role=\"description\">{Escaped(name)}</Item>");
        return $"<GDALMetadata>{string.Concat(items)}</GDALMetadata>";
    }

    /// <summary>An item of a band, or else of the whole raster.</summary>
    public string? Item(string name, int? band = null) =>
        items[band].LastOrDefault(item => item.GetAttribute("name") == name)?.InnerText;

    public IEnumerable<string> ItemNames(int band) => items[band].Select(item => item.GetAttribute("name"));

    public Scaling? ScalingOf(int band) =>
        Scaling.Of(GdalText.Number(OfBand(band, "scale")), GdalText.Number(OfBand(band, "offset")));

    public string? NameOf(int band) => WebUtility.HtmlDecode(OfBand(band, "description"));

    /// <summary>Whether the band, counted from 0, is called alpha.</summary>
    public bool? IsAlpha(int band) => OfBand(band, "colorinterp")?.Equals("Alpha", StringComparison.OrdinalIgnoreCase);

    // GDAL escapes values twice, and the tag holds ASCII.
    private static string Escaped(string text)
    {
        string escapedTwice = SecurityElement.Escape(SecurityElement.Escape(text));
        return string.Concat(escapedTwice.EnumerateRunes().Select(AsAscii));
    }

    private static string AsAscii(Rune letter) => letter.IsAscii ? letter.ToString() : $"&#{letter.Value};";

    private string? OfBand(int band, string role) =>
        items[band]
            .LastOrDefault(item => item.GetAttribute("role").Equals(role, StringComparison.OrdinalIgnoreCase))
            ?.InnerText;
}
