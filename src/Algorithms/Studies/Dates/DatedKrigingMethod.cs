using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Dates;

/// <summary>
/// Kriging across dates, of the values as they are. The samples and the targets need <see cref="Days"/>.
/// </summary>
internal sealed record DatedKrigingMethod : Method
{
    /// <summary>Its variogram is that of a date's departures from the lasting pattern.</summary>
    public Uncertainty? Uncertainty { get; init; }

    /// <summary>The degree of a polynomial whose coefficients, like the covariates', each date may change.</summary>
    public int TrendDegree { get; init; }

    public override Surface Fit(Samples samples, Job job) => ChooseAndPrepare(samples, job);

    public override FittedModel Choose(Samples samples, Job job)
    {
        SampleChecks.RequireReadings(samples);
        var given = GivenVariogram(Uncertainty ?? new Uncertainty(), samples);
        DatedChecks.Review(samples.Places, TrendDegree, job);
        var fit = new DatedFit(new DatedRecord(samples, DatedMean.Of(samples.Sites, TrendDegree)), given, job);
        fit.Turn();
        return fit.Model;
    }

    private static Variogram? GivenVariogram(Uncertainty uncertainty, Samples samples)
    {
        var usual = uncertainty with { Predict = null };
        bool predictsOther = samples.ErrorVariances is null
            ? uncertainty.Predict == Predictand.Trend
            : uncertainty.PredictandFor(samples) != usual.PredictandFor(samples);
        if (uncertainty.ErrorModel is not null || predictsOther)
            throw new InputException(
                "--error-model and --predict cannot go with --time. "
                    + "Leave them out, or map each date alone with --group-by."
            );
        if (uncertainty.Model is { IsBounded: false })
            throw new InputException(
                "With --time, --model describes a date's departures from the lasting pattern, and needs a sill. "
                    + "Give a spherical, exponential, Gaussian or Matérn one, or leave it out."
            );

        bool isLeftOpen = uncertainty.Model?.Structures.SequenceEqual(Variogram.Auto.Structures) ?? true;
        return isLeftOpen ? null : uncertainty.Model;
    }
}
