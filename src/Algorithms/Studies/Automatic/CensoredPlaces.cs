using Variogrid.Algorithms.Domains;
using Variogrid.Algorithms.Predicting;

namespace Variogrid.Algorithms.Automatic;

/// <summary>
/// Holds the map to what each censored sample says at its own place. A stand-in is normal, and so leaks a little over
/// its limit.
/// </summary>
/// <param name="inner">What predicts the values.</param>
/// <param name="knownAt">For each target at a censored sample, what its value lies within.</param>
internal sealed class CensoredPlaces(Predictor inner, Func<Sites, Bounds?[]> knownAt) : WrapperPredictor(inner)
{
    /// <param name="inner">What predicts the values.</param>
    /// <param name="places">The censored samples'.</param>
    /// <param name="known">For each, what its value lies within.</param>
    public static CensoredPlaces At(Predictor inner, Places places, Bounds[] known)
    {
        var coincidence = new Domain(places).SearchForCoincidence();
        Bounds?[] KnownAt(Sites targets)
        {
            var finder = coincidence.FinderFor(places.Space.Embed(targets));
            return
            [
                .. Arrays
                    .Indices(targets.Count)
                    .Select(i => finder.Find(i) is [int sample] ? known[sample] : (Bounds?)null),
            ];
        }
        return new CensoredPlaces(inner, KnownAt);
    }

    /// <summary>
    /// What a censored sample's value says: a spike is exact, and anything else is a detection limit.
    /// </summary>
    public static Bounds Known(double value, ValueScale scale) =>
        value == scale.Floor || value == scale.Ceiling ? new Bounds(value, value) : new Bounds(scale.Floor, value);

    public override Estimates Predict(Sites targets, Request request, Job job)
    {
        var estimates = Inner.Predict(targets, request, job);
        var known = knownAt(targets);
        for (int i = 0; i < targets.Count; i++)
        {
            if (known[i] is not { } bounds || double.IsNaN(estimates.Prediction[i]))
                continue;

            // No value within bounds deviates by more than half their width.
            estimates.Bound(i, bounds);
            estimates.Variance?[i] = Math.Min(estimates.Variance[i], Math.Pow((bounds.High - bounds.Low) / 2, 2));
        }
        return estimates;
    }
}
