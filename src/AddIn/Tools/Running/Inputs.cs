using Variogrid.Algorithms.Regions;
using Variogrid.Interop.Coordinates;
using Variogrid.Interop.Files;
using Variogrid.Interop.Fits;
using Variogrid.Interop.Rasters;
using Variogrid.Interop.Tables;
using Variogrid.Interop.Vectors;

namespace Variogrid.Tools.Running;

/// <summary>
/// Opens a run's files and holds them to one coordinate system. Open them all before relying on <see cref="Crs"/>.
/// </summary>
internal sealed class Inputs(Arguments arguments, Job job) : IDisposable
{
    private readonly List<Raster> rasters = [];
    private readonly Dictionary<string, Layer> layers = [];
    private readonly CrsAgreement agreement = new(arguments.Get(CommonParameters.Crs), job);
    private readonly Dictionary<object, Lazy<object>> kept = [];

    public Crs? Crs => (Whole ?? this).agreement.Crs;

    /// <summary>Whether the run is of one group of --group-by.</summary>
    public bool AreOfGroup => RowsOfGroup is not null;

    /// <summary>Whether the coordinates are longitudes and latitudes.</summary>
    public bool AreOnGlobe => Crs?.Globe is not null;

    public ReadOptions ReadOptions { get; } =
        new()
        {
            DecimalMark = arguments.Get(CommonParameters.Decimal),
            BelowLimit = arguments.Get(CommonParameters.BelowLimit),
            DetectionLimit = arguments.Get(SampleParameters.DetectionLimit),
            Encoding = arguments.Get(CommonParameters.Encoding),
            NoData = arguments.GetList(CommonParameters.NoData),
        };

    /// <summary>Set for a part of a run, whose files the whole run opens.</summary>
    private Inputs? Whole { get; init; }

    private Func<Layer, Layer?>? RowsOfGroup { get; init; }

    /// <summary>For a part of this run. All the parts share each file, which is read once.</summary>
    /// <param name="partJob">Hears of what the part makes of the files.</param>
    /// <param name="rowsOfGroup">Gives its group's rows of a layer, or null if that does not tell groups.</param>
    public Inputs ForPart(Job partJob, Func<Layer, Layer?>? rowsOfGroup = null) =>
        new(arguments, partJob) { Whole = Whole ?? this, RowsOfGroup = rowsOfGroup ?? RowsOfGroup };

    /// <summary>The rows of this run's group, if it has one and the layer has the column that tells it.</summary>
    public Layer OfGroup(Layer layer) => RowsOfGroup?.Invoke(layer) ?? layer;

    /// <summary>Something that is the same for all parts of a run. A refusal is remembered too.</summary>
    public T Once<T>(object key, Func<T> make)
        where T : class
    {
        if (Whole is not { kept: var known })
            return make();

        lock (known)
        {
            known.TryAdd(key, new Lazy<object>(make));
            return (T)known[key].Value;
        }
    }

    /// <summary>A layer with its geometry.</summary>
    /// <param name="path">The file.</param>
    /// <param name="isMain">
    /// Whether this is --input, which --x, --y and --crs are about. Other tables use those columns if they have them.
    /// </param>
    public Layer Layer(LayerPath path, bool isMain = false)
    {
        if (Whole is not null)
            return Once((path, isMain), () => Whole.Layer(path, isMain));

        var rows = LayerFile.Read(path, ReadOptions, job);
        var layer = LayerPlaces.Locate(rows, CoordinateColumns(rows, isMain), Crs, ReadOptions, job);

        bool isOverruled = isMain && layer.CrsIsAssumed && arguments.Has(CommonParameters.Crs);
        if (!isOverruled)
            agreement.Add(layer.Crs, layer.Source, layer.CrsIsAssumed);
        return layer;
    }

    /// <summary>The layer that a parameter names; null if it is not given. It is read only once.</summary>
    public Layer? LayerIfGiven(Parameter<LayerPath?> parameter)
    {
        if (arguments.Get(parameter) is not { } path)
            return null;

        if (!layers.ContainsKey(parameter.Name))
            layers[parameter.Name] = Layer(path);
        return layers[parameter.Name];
    }

    /// <summary>A saved fit. Open it first, so that the other inputs are held to its coordinate system.</summary>
    public SavedFit SavedFit(string path)
    {
        var fit = SavedFitFile.Read(path);

        // A program that saves a fit on a globe need not name its datum.
        bool isAssumed = fit.Crs is null && fit.Samples.Space.Globe is not null;
        agreement.Add(isAssumed ? Crs.Wgs84 : fit.Crs, path, isAssumed);
        return fit;
    }

    /// <summary>A raster that stays open until the run ends.</summary>
    public Raster Raster(string path)
    {
        if (Whole is not null)
            return Once(path, () => Whole.Raster(path));

        var raster = Interop.Rasters.Raster.Open(path, job);
        rasters.Add(raster);
        agreement.Add(raster.Crs, path, isAssumed: false);
        return raster;
    }

    public Polygons Polygons(Layer layer, Parameter parameter)
    {
        var polygons = Once(layer.Shapes!, () => new Polygons(layer.Shapes!.Geometries(), AreOnGlobe));
        if (polygons.IsEmpty)
            throw new InputException(
                $"{layer.Source} has no polygons, which {parameter.Option} needs. "
                    + "Check the layer, and any filter or selection on it."
            );
        return polygons;
    }

    public double[] Numbers(Layer layer, string column, Parameter parameter) =>
        Numbers(layer, layer.Column(column, parameter.Option));

    public double[] Numbers(Layer layer, Column column) => new NumberReader(layer, ReadOptions, job).Read(column);

    /// <inheritdoc cref="NumberReader.ReadMeasurements"/>
    public (double[] Values, bool[]? BelowLimit) Measurements(Layer layer, Column column, bool mayCensor) =>
        new NumberReader(layer, ReadOptions, job).ReadMeasurements(column, mayCensor);

    public void Dispose() => rasters.ForEach(raster => raster.Dispose());

    private (string? X, string? Y) CoordinateColumns(Layer rows, bool isMain)
    {
        string? x = arguments.Get(SampleParameters.X);
        string? y = arguments.Get(SampleParameters.Y);
        bool applies = isMain || (rows.Shapes is null && !Lacks(rows, x) && !Lacks(rows, y));
        return applies ? (x, y) : (null, null);
    }

    private static bool Lacks(Layer rows, string? column) =>
        column is not null && ColumnNames.Find(rows.Columns, column) is null;
}
