namespace Variogrid.Algorithms.Dates;

/// <summary>
/// When samples were taken, and when targets are wanted. It travels with the places as a reserved covariate, so folds,
/// strata and saved fits keep it.
/// </summary>
internal static class Days
{
    /// <summary>It starts a sentence in messages about missing covariates.</summary>
    public const string Name = "The date";

    /// <summary>The days since the start of 1970.</summary>
    public static double Of(DateTime date) => (date - DateTime.UnixEpoch).TotalDays;

    /// <summary>The places with these days, in place of any that they have. NaN is missing.</summary>
    public static Sites On(Sites sites, double[] days)
    {
        var others = sites.Covariates.Where(covariate => covariate.Name != Name);
        return sites with { Covariates = [.. others, new Covariate(Name, days, CovariateRole.Reserved)] };
    }

    public static Sites On(Sites sites, double day) => On(sites, Arrays.Filled(sites.Count, day));

    /// <summary>Null where the places have no dates.</summary>
    public static double[]? At(Sites sites) =>
        sites.Covariates.FirstOrDefault(covariate => covariate.Name == Name)?.Values;
}
