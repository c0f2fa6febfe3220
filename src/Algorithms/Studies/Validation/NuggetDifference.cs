using Variogrid.Algorithms.Regression;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Validation;

/// <summary>
/// Li and Heap's RND: by what percentage of itself the nugget of an enlarged set exceeds that of the first, on the same
/// lags and shape.
/// </summary>
internal static class NuggetDifference
{
    // A round number, below which there are too few pairs to tell a nugget.
    private const int FewestSamples = 10;

    // Lags customarily reach a third of the way across the samples, as gstat's do.
    private const int CutoffsPerDiameter = 3;

    public static double Of(Samples first, Samples added, Job job)
    {
        bool hasNonDetects = first.BelowLimit is not null || added.BelowLimit is not null;
        if (first.Count < FewestSamples || hasNonDetects)
            return double.NaN;

        var quiet = job.Quiet();
        var both = Join(first, added, quiet);
        var fit = new VariogramFit
        {
            Template = Variogram.Parse(first.Space.IsVolume ? "nugget + spherical(vertical=?)" : "nugget + spherical"),
            Criterion = FitCriterion.LeastSquares,
            Lags = first.Space.IsVolume
                ? new ExperimentalVariogram().SuitedTo(first, quiet)
                : new() { Cutoff = both.Points.Diameter() / CutoffsPerDiameter },
        };
        double firstNugget = fit.Fit(first, quiet).Nugget;
        double enlargedNugget = fit.Fit(both, quiet).Nugget;
        return 100 * (1 - firstNugget / enlargedNugget);
    }

    private static Samples Join(Samples first, Samples added, Job job)
    {
        var sites = new Sites([.. first.Sites.X, .. added.Sites.X], [.. first.Sites.Y, .. added.Sites.Y])
        {
            Z = first.Sites.Z is { } heights ? [.. heights, .. added.Sites.Z!] : null,
        };
        double[] values = [.. first.Values, .. added.Values];
        return Samples.Create(sites, values, job, new SampleOptions { Globe = first.Space.Globe });
    }
}
