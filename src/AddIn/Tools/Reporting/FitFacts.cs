using Variogrid.Algorithms.Bayesian;
using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Search;
using Variogrid.Algorithms.Variography;
using Row = System.Collections.Generic.OrderedDictionary<string, object>;

namespace Variogrid.Tools.Reporting;

/// <summary>
/// All that a report reads from the facts of a run and its fitted model. A table that the run did not record is empty.
/// </summary>
internal sealed class FitFacts(ToolRun run)
{
    /// <summary>What the values are called; null for a run without samples.</summary>
    public string? Field => Find<string>("field");

    /// <summary>Set in place of <see cref="Field"/> where there are several.</summary>
    public string[]? Fields => Find<string[]>("fields");

    /// <summary>Of many subjects, the samples of one, which tell of the walls and covariates of all.</summary>
    public Samples? AnySamples =>
        run.Findings.Samples
        ?? run.Subjects.Select(subject => subject.Findings.Samples).OfType<Samples>().FirstOrDefault();

    /// <summary>The tool that made a saved fit.</summary>
    public string? FittedBy => Find<string>("fitted_by");

    /// <summary>What --combine made of the dates, such as "change".</summary>
    public string? Combination => Find<string>("combine");

    public string? Transform => Find<string>("transform");

    public string? Neighbourhood => Find<string>("neighbourhood");

    public OrderedDictionary<string, double>? Grid => Find<OrderedDictionary<string, double>>("grid");

    /// <summary>Those of the contours that the run wrote.</summary>
    public double[] ContourLevels => Find<double[]>("contour_levels") ?? [];

    /// <summary>That of Thiessen polygons.</summary>
    public double? AreaMean => AreaMeanIn(run.Facts, run.Tool);

    /// <summary>Of the samples' values, unless they are categories.</summary>
    public Row? Statistics => Find<Row>("statistics");

    public Row[] Candidates => Table("candidates");

    public Row[] Coefficients => Table("coefficients");

    public Row[] Posterior => Table("posterior");

    public Row? Convergence => Find<Row>("convergence");

    public Row[] Gains => run.Findings.Plan?.GainRows() ?? [];

    /// <summary>The criterion after each new sample of a plan.</summary>
    public double[] Criteria => Array.ConvertAll(run.Findings.Plan?.Steps ?? [], step => step.Criterion);

    public IReadOnlyList<VariogramExhibit> Variograms => run.Findings.Variograms;

    public static double? AreaMeanIn(Facts facts, Tool tool) =>
        tool.Name == "thiessen" ? facts.GetValueOrDefault("mean") as double? : null;

    private Row[] Table(string name) => Find<Row[]>(name) ?? [];

    private T? Find<T>(string name)
        where T : class => run.Facts.GetValueOrDefault(name) as T;
}
