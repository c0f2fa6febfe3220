using MathNet.Numerics.Statistics;
using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Planning;
using Variogrid.Algorithms.Predicting;
using Variogrid.Algorithms.Variography;
using Variogrid.Interop.Tables;
using Variogrid.Tools.Validating;

namespace Variogrid.Tools.Running;

/// <summary>What a run keeps for its report besides its facts.</summary>
internal sealed class Findings
{
    public Samples? Samples { get; set; }

    /// <summary>Those of <see cref="Samples"/>, if they came from a layer.</summary>
    public Lazy<SampleIds>? Ids { get; set; }

    /// <summary>Kept here by <see cref="HostLayer.All"/>.</summary>
    public HostLayer[]? HostLayers { get; set; }

    public Classes? Classes { get; set; }

    /// <summary>Set where the values are directions.</summary>
    public Circle? Circle { get; set; }

    /// <summary>Set where the samples have dates: that of --time, or the one that a saved fit names.</summary>
    public string? TimeColumn { get; set; }

    /// <summary>What the times of <see cref="TimeColumn"/> are.</summary>
    public Timescale? Timescale { get; set; }

    public DistrustedReading[] Distrusted { get; set; } = [];

    public HeldOutPredictions? Validation { get; set; }

    public Comparison? Comparison { get; set; }

    public SamplePlan? Plan { get; set; }

    /// <summary>The greatest standard error on the report's map, if it has one.</summary>
    public double? GreatestStandardError { get; set; }

    /// <summary>Set in place of <see cref="Maps"/> where the samples have heights.</summary>
    public VolumePictures? Volume { get; set; }

    public List<MapPreview> Maps { get; } = [];

    public List<VariogramExhibit> Variograms { get; } = [];

    /// <summary>Sentences that answer what the run was asked, with which the report opens.</summary>
    public List<string> Conclusions { get; } = [];

    public void RecordStatistics(Facts facts)
    {
        if (Samples?.Values is not { } values || Classes is not null)
            return;
        if (Circle is not null)
        {
            facts["statistics"] = new Facts
            {
                ["count"] = values.Length,
                ["mean"] = Circle.Mean(values),
                ["standard_deviation"] = Math.Sqrt(Circle.Variance(values)),
            };
            return;
        }

        facts["statistics"] = new Facts
        {
            ["count"] = values.Length,
            ["minimum"] = values.Min(),
            ["median"] = values.Median(),
            ["mean"] = values.Mean(),
            ["maximum"] = values.Max(),
            ["standard_deviation"] = values.StandardDeviation(),
            ["skewness"] = values.Skewness(),
        };
        if (Samples.BelowLimit is not null)
            facts["non_detects"] = Samples.NonDetectCount;
    }
}
