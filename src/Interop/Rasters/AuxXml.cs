using System.Xml;
using Variogrid.Interop.Coordinates;
using Variogrid.Interop.Files;

namespace Variogrid.Interop.Rasters;

/// <summary>
/// What the .aux.xml beside a raster says of the whole and of its bands. GDAL and ArcGIS keep there whatever they
/// learn about a file that they may not change. Each member is null where the sidecar is silent or absent.
/// </summary>
internal sealed class AuxXml
{
    private readonly string path;
    private readonly XmlElement? root;
    private readonly ILookup<double?, XmlElement> bands;

    private AuxXml(string path, XmlElement? root)
    {
        this.path = path;
        this.root = root;
        bands = root.Children("PAMRasterBand").ToLookup(band => GdalText.Number(band.GetAttribute("band")) - 1);
    }

    public bool Exists => root is not null;

    public GeoTransform? Transform =>
        root?["GeoTransform"]?.InnerText.Split(',').Select(GdalText.Number).ToArray()
            is [double x, double stepX, double skewX, double y, double skewY, double stepY]
            ? new GeoTransform(x, y, stepX, stepY, skewX, skewY)
            : null;

    public bool HasControlPoints =>
        root?["GCPList"]?["GCP"] is not null || EsriTransform?["SourceGCPs"]?["Double"] is not null;

    private XmlElement? EsriTransform =>
        root?["GeodataXform"] ?? Metadata(root, "xml:ESRI").FirstOrDefault()?["GeodataXform"];

    public static AuxXml Beside(string rasterPath, Job job)
    {
        string path = rasterPath + ".aux.xml";
        if (!File.Exists(path))
            return new AuxXml(path, root: null);

        var root = GdalText.Xml(InputFile.Read(path, () => File.ReadAllText(path)));
        if (root is null)
            job.Notice(
                $"{Path.GetFileName(path)} is damaged, and was ignored. "
                    + "Check the raster's place, no-data value and scale, which it may have held."
            );
        if (root?.OwnerDocument.FirstChild is not XmlDeclaration)
            return new AuxXml(path, root);

        job.Notice(
            $"{Path.GetFileName(path)} was ignored, as it is by GDAL, because it opens with <?xml ...?>. "
                + "Remove that to have it read."
        );
        return new AuxXml(path, root: null);
    }

    /// <summary>An item of a band's metadata, or else of the whole raster's.</summary>
    public string? Item(string name, int? band = null) =>
        Items(band).LastOrDefault(item => item.GetAttribute("key") == name)?.InnerText;

    public IEnumerable<string> ItemNames(int band) => Items(band).Select(item => item.GetAttribute("key"));

    public double? NoDataOf(int band)
    {
        // GDAL adds the bytes of a value that its text does not give exactly.
        var element = Band(band)?["NoDataValue"];
        return element?.GetAttribute("le_hex_equiv") is { Length: 2 * sizeof(double) } bytes
            ? BitConverter.ToDouble(Convert.FromHexString(bytes))
            : GdalText.Number(element?.InnerText);
    }

    public Scaling? ScalingOf(int band) =>
        Scaling.Of(GdalText.Number(Band(band)?["Scale"]?.InnerText), GdalText.Number(Band(band)?["Offset"]?.InnerText));

    public string? NameOf(int band) => Band(band)?["Description"]?.InnerText;

    /// <summary>Whether the band, counted from 0, is called alpha.</summary>
    public bool? IsAlpha(int band) =>
        Band(band)?["ColorInterp"]?.InnerText.Equals("Alpha", StringComparison.OrdinalIgnoreCase);

    public Crs? ReadCrs(Job job)
    {
        string? text = (root?["SRS"] ?? EsriTransform?["SpatialReference"]?["WKT"])?.InnerText;
        if (string.IsNullOrWhiteSpace(text))
            return null;

        var crs = Crs.TryParse(text);
        if (crs is null)
            job.Notice(
                $"The coordinate system in {Path.GetFileName(path)} is of a kind that Variogrid cannot read, "
                    + "and was ignored. Give one with --crs."
            );
        return crs;
    }

    private static IEnumerable<XmlElement> Metadata(XmlElement? owner, string domain) =>
        owner.Children("Metadata").Where(metadata => metadata.GetAttribute("domain") == domain);

    private XmlElement? Band(int index) => bands[index].LastOrDefault();

    private IEnumerable<XmlElement> Items(int? band) =>
        Metadata(band is int index ? Band(index) : root, domain: "").SelectMany(metadata => metadata.Children("MDI"));
}
