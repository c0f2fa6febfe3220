using Variogrid.Algorithms.Composition;
using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Dates;
using Variogrid.Algorithms.Numerics;
using Variogrid.Algorithms.Regions;
using Variogrid.Algorithms.Resampling;
using Variogrid.Interop.Rasters;
using Variogrid.Interop.Tables;
using Variogrid.Interop.Vectors;
using Variogrid.Tools.Options;

namespace Variogrid.Tools.Reading;

/// <summary>A run's covariates, classes and strata, wherever each comes from.</summary>
internal sealed class CovariateInput
{
    private readonly ToolRun run;
    private readonly List<Entry> entries = [];

    /// <summary>Opens their files. One that has none, and is not in --zones, is a column of the points.</summary>
    public CovariateInput(ToolRun run, IEnumerable<GivenCovariate> given)
        : this(run, given, HeightInput.Open(run)) { }

    /// <summary>The same with the heights of a saved fit.</summary>
    public CovariateInput(ToolRun run, IEnumerable<GivenCovariate> given, HeightInput? heights)
    {
        this.run = run;
        Heights = heights;
        var zones = run.Inputs.LayerIfGiven(CovariateParameters.Zones);
        foreach (var covariate in given)
            Add(covariate, zones);

        if (Names(CovariateRole.Stratum).Count() > 1)
            throw new InputException("There can be only one layer or field of strata. Combine them into one first.");
    }

    /// <summary>The grid of the first raster, which results take unless another is given.</summary>
    public Grid? Grid { get; private set; }

    /// <summary>
    /// Covariates that only the samples need. A saved model says which. A tool that fits must say so itself, because
    /// the targets are checked before there is a model.
    /// </summary>
    public IReadOnlyList<string> NotAtTargets { get; set; } = [];

    /// <summary>Those that can be looked up at any place.</summary>
    public IReadOnlyList<CovariateSource> Sources =>
        [.. entries.Select(entry => entry.Source).OfType<CovariateSource>()];

    public bool HasStrata => Names(CovariateRole.Stratum).Any();

    /// <summary>Whether all that targets need is known at any place, and so on a grid.</summary>
    public bool AreEverywhere => !OnlyInColumns.Any();

    private IEnumerable<Entry> OnlyInColumns =>
        entries.Where(entry => entry.Lookup is null && !NotAtTargets.Contains(entry.Name));

    /// <summary>Null on a map.</summary>
    public HeightInput? Heights { get; }

    /// <summary>Set by <see cref="TakeDates"/>.</summary>
    public TimeInput? Time { get; private set; }

    /// <summary>
    /// From now on samples and targets carry their dates, and a raster of several bands goes by those.
    /// </summary>
    /// <param name="time">The whole record.</param>
    /// <param name="needed">The dates that must have a band.</param>
    public void TakeDates(TimeInput time, double[] needed)
    {
        Time = time;
        foreach (var entry in entries.Where(entry => entry.Raster is { Bands.Count: > 1 }))
        {
            string path = entry.Given.Source.Layer!.File;
            var bands = new DatedBands(entry.Raster!.Bands, path, time.Scale, time.Dates, needed, run.Job);
            entry.Lookup = sites =>
                ByDate(sites, day => bands.Find(day) is { } band ? RasterLookup(entry, band) : null);
        }
    }

    public IEnumerable<string> Names(params CovariateRole[] roles) =>
        entries.Where(entry => roles.Contains(entry.Role)).Select(entry => entry.Name);

    /// <summary>The samples' places with all the covariates. Places beyond the layer's rows have no columns.</summary>
    public Sites AtSamples(Sites sites, Layer layer)
    {
        if (Time is not null)
            sites = Days.On(sites, Time.DaysOf(layer, run));

        var covariates = entries.Select(entry => entry.With(ValuesAtSamples(entry, sites, layer)));
        return sites with { Z = Heights?.OfSamples(layer), Covariates = [.. covariates, .. sites.Covariates] };
    }

    /// <summary>
    /// Target points with their dates, their heights and the covariates that are columns; the others are looked up as
    /// they are predicted. Those in the air have no height.
    /// </summary>
    public Sites AtTargets(Sites sites, Layer layer)
    {
        sites = AtObservations(sites, layer);
        return Heights?.WithoutAir(sites) ?? sites;
    }

    /// <summary>The same for independent samples, which count wherever they were taken.</summary>
    public Sites AtObservations(Sites sites, Layer layer) =>
        WithoutHeights(sites, layer) with
        {
            Z = Heights?.Of(layer),
        };

    /// <summary>The same for the targets of a slice, which gives them their heights.</summary>
    public Sites WithoutHeights(Sites sites, Layer layer)
    {
        var covariates = OnlyInColumns.Select(entry => entry.With(ReadColumn(entry, layer)));
        sites = sites with { Z = null, Covariates = [.. covariates] };
        return Time is not null && Time.IsIn(layer) ? Days.On(sites, Time.DaysOf(layer, run)) : sites;
    }

    public void RequireEverywhere()
    {
        if (OnlyInColumns.FirstOrDefault() is { } entry)
            throw new InputException(
                $"{entry.Name} is only a column, so it is unknown at the cells of a grid. "
                    + $"Give {entry.Option.Option} a raster or polygons, or predict --at points that have it."
            );
    }

    /// <summary>Looks up the places of each date together. A date without a lookup has no values.</summary>
    private static double[] ByDate(Sites sites, Func<double, Func<Sites, double[]>?> lookupOn)
    {
        double[] days = Days.At(sites)!;
        double[] values = Arrays.Filled(sites.Count, double.NaN);
        foreach (var date in Arrays.IndicesWhere(days.Length, i => !double.IsNaN(days[i])).GroupBy(i => days[i]))
        {
            int[] places = [.. date];
            foreach (var (i, value) in lookupOn(date.Key)?.Invoke(sites.Take(places)).Index() ?? [])
                values[places[i]] = value;
        }
        return values;
    }

    private void Add(GivenCovariate covariate, Layer? zones)
    {
        var source = covariate.Source;
        if (entries.Exists(other => other.Name == covariate.Name))
            throw new InputException(
                $"{source.Name} is given twice as a covariate, class or stratum. Give it once, or under another name."
            );

        var entry = new Entry(covariate);
        entries.Add(entry);
        if (source.IsRaster)
        {
            var raster = run.Inputs.Raster(source.Layer!.File);
            Grid ??= raster.Grid;
            entry.Raster = raster;
            entry.Lookup = RasterLookup(entry, raster);
        }
        else if (source.Layer is not null)
        {
            entry.Lookup = PolygonLookup(entry, run.Inputs.Layer(source.Layer));
        }
        else if (zones is not null && ColumnNames.Find(zones.Columns, source.Name) is not null)
        {
            entry.Lookup = PolygonLookup(entry, zones);
        }
    }

    // Lookups are built on first use, because an input that is opened later may tell the coordinate system.
    private Func<Sites, double[]> RasterLookup(Entry entry, ICellSource raster)
    {
        if (entry.IsCoded)
            return ClassLookup(entry, raster);

        var surface = new Lazy<Surface>(() => new BilinearSurface(new BilinearRaster(raster, run.Inputs.Crs?.Globe)));
        return sites => surface.Value.Predict(sites, withVariance: false).Prediction;
    }

    private Func<Sites, double[]> ClassLookup(Entry entry, ICellSource raster)
    {
        double[] CellsAt(Sites sites) => CellReader.Nearest(raster, sites, run.Inputs.AreOnGlobe);

        if (entry.SavedClasses is not { } saved)
            return CellsAt;
        if (!saved.HasNumbers)
            throw new InputException(
                $"The fit's classes of {entry.Name} are text ({Wording.List(saved.Labels)}), which no raster holds. "
                    + "Give polygons or a column with that text, or fit again with the raster."
            );
        return sites => Array.ConvertAll(CellsAt(sites), saved.CodeOfCell);
    }

    private Func<Sites, double[]> PolygonLookup(Entry entry, Layer layer)
    {
        var values = ReadColumn(entry, layer);
        var polygons = new Lazy<Polygons>(() => run.Inputs.Polygons(layer, entry.Option));

        double ValueOf(int polygon) => polygon < 0 ? double.NaN : values[polygon];
        return sites => Array.ConvertAll(polygons.Value.Locate(sites), ValueOf);
    }

    private double[] ValuesAtSamples(Entry entry, Sites sites, Layer layer)
    {
        if (entry.Lookup is { } lookup)
            return lookup(sites);

        var beyondRows = Arrays.Filled(sites.Count - layer.RowCount, double.NaN);
        return [.. ReadColumn(entry, layer), .. beyondRows];
    }

    private double[] ReadColumn(Entry entry, Layer layer)
    {
        var column = layer.Column(entry.Given.Source.Name, entry.Option.Option);
        return entry.IsCoded
            ? entry.Encode(Classes.LabelsOf(column, layer.RowCount))
            : run.Inputs.Numbers(layer, column);
    }

    private sealed record Entry(GivenCovariate Given)
    {
        /// <summary>The categories met so far, in the order of their codes. A raster's codes have no labels.</summary>
        private readonly List<string> labels = [];

        public string Name => Given.Name;

        public CovariateRole Role => Given.Role;

        public Parameter Option => Given.Option;

        /// <summary>Set where a saved fit has settled the codes.</summary>
        public SavedClasses? SavedClasses { get; } = Given.Saved is { IsCoded: true } saved ? new(saved) : null;

        /// <summary>Null for a column or polygons.</summary>
        public Raster? Raster { get; set; }

        /// <summary>Null for a column of the points.</summary>
        public Func<Sites, double[]>? Lookup { get; set; }

        public CovariateSource? Source => Lookup is null ? null : new CovariateSource(Name, Lookup);

        public bool IsCoded => Role is CovariateRole.Class or CovariateRole.Stratum;

        public Covariate With(double[] values) => new(Name, values, Role) { Label = LabelOf };

        /// <summary>A category keeps its code from one layer to the next.</summary>
        public double[] Encode(string?[] rows)
        {
            if (SavedClasses is not null)
                return Array.ConvertAll(rows, SavedClasses.CodeOfLabel);

            // In order, so that which class is the first does not depend on the order of rows.
            string[] unseen = [.. rows.OfType<string>().Except(labels).Order(StringComparer.Ordinal)];
            labels.AddRange(unseen);

            var codes = labels.Index().ToDictionary(label => label.Item, label => label.Index);
            return Array.ConvertAll(rows, label => label is null ? double.NaN : codes[label]);
        }

        private string LabelOf(double code) => labels.Count > 0 ? labels[(int)code] : Wording.Exact(code);
    }
}
