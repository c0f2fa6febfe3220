using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Meshes;
using Variogrid.Algorithms.Numerics;
using Variogrid.Interop.Tables;
using Variogrid.Interop.Vectors;
using Variogrid.Tools.Options;

namespace Variogrid.Tools.Reading;

/// <summary>The rows that --input and --field lead to, before they are checked and merged into samples.</summary>
/// <param name="Layer">One row per point or vertex.</param>
/// <param name="Field">What the values are called.</param>
/// <param name="Values">One per row; NaN where missing.</param>
internal sealed record SampleInput(Layer Layer, string Field, double[] Values)
{
    /// <summary>What the values are called without --field.</summary>
    public const string Height = "z";

    /// <summary>Set where the values are codes of categories.</summary>
    public Classes? Classes { get; init; }

    /// <summary>Set where the values are directions.</summary>
    public Circle? Circle { get; init; }

    /// <summary>Which rows are non-detects that hold their limits; null if none is.</summary>
    public bool[]? BelowLimit { get; init; }

    public CovariateInput? Covariates { get; init; }

    /// <summary>More measurements, from another layer. They follow the rows of this one.</summary>
    public (Sites Sites, double[] Values)? Extra { get; init; }

    /// <summary>Lines from that other layer, along which a surface may have a crease.</summary>
    public IReadOnlyList<Sites> Breaklines { get; init; } = [];

    /// <summary>The layer of --input, with its lines and polygons whole. A group gets only its own rows.</summary>
    public static Layer OpenLayer(ToolRun run) => run.Inputs.OfGroup(OpenAllRows(run));

    public static Layer OpenAllRows(ToolRun run)
    {
        var path = SampleParameters.WithLayerName(run.Get(SampleParameters.Input)!, run.Arguments);
        return SampleNaming.WithHostIds(run.Inputs.Layer(path, isMain: true), SampleParameters.Input, run);
    }

    public static SampleInput Open(ToolRun run) => From(OpenLayer(run).Exploded(), run);

    /// <summary>Text is read as categories, and so are numbers if <paramref name="evenNumbers"/>.</summary>
    public static SampleInput OpenWithClasses(ToolRun run, bool evenNumbers)
    {
        var layer = OpenLayer(run).Exploded();
        var column = NamedColumn(layer, run);
        var whole = run.Inputs.AreOfGroup ? OpenAllRows(run) : layer;
        bool holdsCategories = column is not null && (evenNumbers || Classes.AreText(whole, NamedColumn(whole, run)!));
        if (!holdsCategories)
            return From(layer, run);

        var noData = run.Inputs.ReadOptions.NoData;
        var (classes, codes) = Classes.Of(layer, column!, noData);
        if (run.Inputs.AreOfGroup)
        {
            // A category has one code in the maps of all groups, whichever others each of them has.
            var ofAllRows = NamedColumn(whole, run)!;
            var all = run.Inputs.Once(ofAllRows, () => Classes.Of(whole, ofAllRows, noData).Classes);
            (classes, codes) = classes.CodedAs(all, codes);
        }
        run.Facts["classes"] = classes.ToString();
        return new SampleInput(layer, column!.Name, codes) { Classes = classes };
    }

    /// <summary>
    /// The values that --field names, in a layer of single points, or their codes among known classes.
    /// </summary>
    public static SampleInput From(Layer layer, ToolRun run, Classes? classes = null)
    {
        HeightParameters.Check(run);
        var column = NamedColumn(layer, run) ?? HeightColumn(layer);
        if (classes is null)
        {
            var (values, belowLimit) = run.Inputs.Measurements(layer, column, mayCensor: run.Tool.TakesNonDetects);
            return new SampleInput(layer, column.Name, values) { BelowLimit = belowLimit };
        }

        string field = run.Get(SampleParameters.ValueField)!;
        return new SampleInput(layer, field, classes.CodesOf(layer, column)) { Classes = classes };
    }

    /// <summary>Call this once every input is open: any of them may have told the coordinate system.</summary>
    public Samples ToSamples(ToolRun run)
    {
        var walls = BarrierInput.Read(run);
        var options = new SampleOptions
        {
            Globe = run.Inputs.Crs?.Globe,
            ErrorVariances = AllErrorVariances(run),
            BelowLimit = BelowLimit,
            Period = Circle?.Period,
            Duplicates = DuplicateRule(run),
            Walls = walls,
            Holes = Covariates?.Heights?.HolesOf(Layer),
            DuplicateDistance = run.Get(SampleParameters.DuplicateDistance) ?? 0,
        };
        var samples = Samples.Create(AllSites(), AllValues(), run.Job, options);

        SampleReview.Review(this, samples, run.Inputs.Crs, run.Job);
        RepeatedVisits.Review(Layer, Field, samples, run);
        RepeatedDepths.Review(Layer, Field, samples, run);
        samples.Rows.Describe(run.Facts);
        run.DescribeSamples(samples, Field, Classes);
        Covariates?.Heights?.Describe(run.Facts);
        run.Findings.Ids = SampleNaming.Of(this, samples, SampleParameters.Input, run);
        return samples;
    }

    /// <summary>The column of values that an option names.</summary>
    public static Column ColumnCalled(string field, AttributeTable table, Parameter option, Job job)
    {
        // Letter case is all that tells cobalt from carbon monoxide.
        var column = table.Column(field, option.Option);
        bool isSymbol = field is [>= 'A' and <= 'Z', >= 'a' and <= 'z'];
        if (isSymbol && column.Name != field)
            job.Notice($"{table.Source} has no column {field}, so {column.Name} was used. Check that it is meant.");
        return column;
    }

    private static Column? NamedColumn(Layer layer, ToolRun run) =>
        run.Get(SampleParameters.ValueField) is { } field
            ? ColumnCalled(field, layer, SampleParameters.ValueField, run.Job)
            : null;

    /// <summary>The geometry's Z, or else a column of that name.</summary>
    private static Column HeightColumn(Layer layer)
    {
        if (layer.Shapes!.Z is { } heights)
            return new NumberColumn(Height, heights);
        if (ColumnNames.Find(layer.Columns, Height) is { } found)
            return found;

        string names = Wording.List(layer.Columns.Select(column => column.Name));
        throw new InputException($"{layer.Source} has no Z values, so --field must say what to map. It has: {names}.");
    }

    private Sites AllSites()
    {
        var sites = Layer.Shapes!.PerRow();
        if (Extra is { Sites: var more })
            sites = new Sites([.. sites.X, .. more.X], [.. sites.Y, .. more.Y]);
        return Covariates?.AtSamples(sites, Layer) ?? sites;
    }

    private double[] AllValues() => Extra is { } extra ? [.. Values, .. extra.Values] : Values;

    /// <summary>The extra measurements state no errors of their own, so they get the mean of the others'.</summary>
    private double[]? AllErrorVariances(ToolRun run)
    {
        var stated = ErrorParameters.ReadErrorVariances(run, Layer);
        if (stated is null || Extra is not { } extra)
            return stated;

        double mean = stated.Where(double.IsFinite).DefaultIfEmpty().Average();
        return [.. stated, .. Arrays.Filled(extra.Values.Length, mean)];
    }

    /// <summary>Categories have no mean or median, so the first of them stands.</summary>
    private Duplicates DuplicateRule(ToolRun run)
    {
        var rule = run.Get(SampleParameters.Duplicates);
        bool averages = rule is Duplicates.Mean or Duplicates.Median;
        return averages && Classes is not null ? Duplicates.First : rule;
    }
}
