using Variogrid.Algorithms.Data;
using Variogrid.Interop.Coordinates;

namespace Variogrid.Interop.Rasters;

/// <summary>A GeoTIFF, with the meaning that GDAL gives to its tags and sidecars.</summary>
internal sealed class GeoTiffRaster : Raster
{
    private const GeoKey VerticalSystemKey = (GeoKey)4096;

    private readonly TiffFile file;
    private readonly TiffImage image;
    private readonly GeoTransform place;
    private readonly GeoKeys keys;
    private readonly GdalMetadata metadata;
    private readonly AuxXml auxXml;
    private readonly BandCells firstBand;
    private readonly GeoTiffMasks masks;

    private GeoTiffRaster(TiffFile file, Job job)
    {
        this.file = file;
        var directory = file.Directories().First();
        image = new TiffImage(directory);

        keys = GeoTiffTags.ReadKeys(directory);
        metadata = new GdalMetadata(directory);
        auxXml = AuxXml.Beside(file.Path, job);
        var sidecars = new RasterSidecars(file.Path);
        if (!auxXml.Exists && sidecars.ErdasAux is { } aux)
            throw file.Unsupported($"has its place, system or no-data value in {Path.GetFileName(aux)}");

        place = GeoTiffPlace.Read(directory, keys, auxXml, sidecars);
        Grid = place.ToGrid(image.Columns, image.Rows);
        Crs = auxXml.ReadCrs(job) ?? GeoTiffCrs.Read(keys, file.Path, job);

        firstBand = CellsOf(band: 0);
        masks = new GeoTiffMasks(image, metadata, auxXml, sidecars);
    }

    public override Grid Grid { get; }

    public override Crs? Crs { get; }

    internal override IReadOnlyList<RasterBand> Bands =>
        field ??= [.. Enumerable.Range(0, masks.ValueBands).Select(Band)];

    /// <summary>Reads all but the cells, and keeps the file open for those.</summary>
    public static GeoTiffRaster OpenFile(string path, Job job)
    {
        var file = new TiffFile(path);
        try
        {
            return new GeoTiffRaster(file, job);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public override double[] Read(Window window) => firstBand.Read(window);

    private protected override void Close()
    {
        masks.Dispose();
        file.Dispose();
    }

    private RasterBand Band(int band) =>
        new(CellsOf(band)) { Name = auxXml.NameOf(band) ?? metadata.NameOf(band) ?? "", Time = TimeOf(band) };

    // GDAL ranks the sidecar first for the no-data value, and last for the scale.
    private BandCells CellsOf(int band)
    {
        double? stated = auxXml.NoDataOf(band) ?? GdalText.Number(image.Directory.Text(GeoTiffTags.GdalNoData));
        var scaling = metadata.ScalingOf(band) ?? HeightScaling() ?? auxXml.ScalingOf(band) ?? Scaling.None;
        return new BandCells(this, band, stated is double value ? new NoDataValue(value, image.Kind) : null, scaling);
    }

    // What GDAL keeps of a NetCDF file's axes: the band's place on each, and that axis's attributes.
    private DateTime? TimeOf(int band)
    {
        const string Prefix = "NETCDF_DIM_";
        string? Item(string name, int? of = null) => auxXml.Item(name, of) ?? metadata.Item(name, of);

        var names = auxXml.ItemNames(band).Concat(metadata.ItemNames(band));
        return names
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(name => name[Prefix.Length..])
            .Select(axis =>
                CfTime.Of(GdalText.Number(Item(Prefix + axis, band)), Item($"{axis}#units"), Item($"{axis}#calendar"))
            )
            .FirstOrDefault(time => time is not null);
    }

    // From GeoTIFF 1.1, a single band with a vertical system is scaled by the third terms of the tags that place it.
    private Scaling? HeightScaling()
    {
        var tags = image.Directory;
        bool isRevised = tags.Integers(GeoTiffTags.KeyDirectory) is [_, _, >= 1, ..];
        if (!isRevised || image.Bands > 1 || keys.Number(VerticalSystemKey) is null)
            return null;
        if (tags.Reals(GeoTiffTags.PixelScale) is not [_, _, var scale and not 0, ..])
            return null;
        return tags.Reals(GeoTiffTags.TiePoints) is [_, _, var stored, _, _, var height, ..]
            ? new Scaling(scale, height - stored * scale)
            : null;
    }

    private sealed class BandCells(GeoTiffRaster raster, int band, NoDataValue? noData, Scaling scaling) : ICellSource
    {
        public Grid Grid => raster.Grid;

        public double[] Read(Window window)
        {
            // A block that a sparse file leaves out has no data if there is a value for that, and is otherwise zero.
            var inFile = raster.place.InFile(window, Grid);
            double[] cells = raster.image.Read(band, inFile, absent: noData is null ? 0 : double.NaN);
            foreach (ref double cell in cells.AsSpan())
                cell = noData?.Matches(cell) == true ? double.NaN : scaling.Apply(cell);

            raster.masks.Apply(inFile, cells);
            raster.place.Reorder(cells, window.Columns);
            return cells;
        }
    }
}
