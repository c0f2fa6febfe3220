namespace Variogrid.Algorithms.Dates;

/// <summary>What a date's mean follows, besides its level.</summary>
/// <param name="Degree">That of a polynomial in position.</param>
/// <param name="Covariates">The names of its covariates and classes.</param>
/// <param name="Rooted">Those of them whose square roots it follows.</param>
internal sealed record DatedMean(int Degree, string[] Covariates, string[] Rooted)
{
    public static DatedMean Level { get; } = new(Degree: 0, [], []);

    /// <summary>All the covariates that a trend may use, as they are.</summary>
    public static DatedMean Of(Sites samples, int degree) =>
        new(degree, [.. samples.WithRole(CovariateRole.Number, CovariateRole.Class).Select(each => each.Name)], []);

    /// <summary>The places with just what the mean follows.</summary>
    public Sites Followed(Sites sites)
    {
        static double Root(double value) => Math.Sqrt(Math.Max(0, value));
        Covariate AsFollowed(Covariate own) =>
            Rooted.Contains(own.Name) ? own with { Values = Array.ConvertAll(own.Values, Root) } : own;

        return sites with
        {
            Covariates = [.. sites.Covariates.Where(own => Covariates.Contains(own.Name)).Select(AsFollowed)],
        };
    }
}
