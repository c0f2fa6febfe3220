namespace Variogrid.Algorithms.Predicting;

/// <summary>
/// The mean correlation between a map's errors on some dates. With it, the errors of the single dates give that of
/// their weighted sum: sum(w²v) + correlation × (sum(w√v)² - sum(w²v)).
/// </summary>
internal interface ICoherence
{
    /// <param name="targets">With all their covariates.</param>
    /// <param name="job">Cancels.</param>
    double[] At(Sites targets, Job job);

    /// <summary>The same for averages over areas.</summary>
    double[] Of(Sums sums, Job job);
}
