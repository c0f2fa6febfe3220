using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Dates;

/// <summary>A network under a fitted covariance: what all the systems of its dates share.</summary>
internal sealed class DatedDomain
{
    // Keeps the weights finite where the departures vanish, as for values that never change.
    private const double LeastVariance = 1e-280;

    private readonly double[] precisions;

    public DatedDomain(Network network, DatedTerms terms, SpaceTimeCovariance covariance, DateEffects effects)
    {
        Network = network;
        Terms = terms;
        Covariance = covariance;
        Effects = effects;

        double resolution = network.Places.Space.SquaredResolution;
        InSpace = Array.ConvertAll(covariance.Fields, part => new Covariance(part.Space, resolution));
        Errors = network.Places.ErrorVariances ?? new double[network.Places.Count];

        double sill = Math.Max(LeastVariance, covariance.Departures.Sill);
        double PrecisionOf(int sample) =>
            1 / (Math.Pow(effects.Spreads[network.DateOf[sample]], 2) + Errors[sample] / sill);
        precisions = Array.ConvertAll(Arrays.Indices(Errors.Length), PrecisionOf);
    }

    public Network Network { get; }

    public DatedTerms Terms { get; }

    public SpaceTimeCovariance Covariance { get; }

    public DateEffects Effects { get; }

    /// <summary>That of each of the covariance's fields.</summary>
    public Covariance[] InSpace { get; }

    /// <summary>The variance of each sample's own error.</summary>
    public double[] Errors { get; }

    /// <summary>
    /// The mean of some of a station's samples, in which quiet dates and precise samples count for more.
    /// </summary>
    public Reading MeanOf(int[] samples, bool isOfOffset) => Weighted(samples, precisions.Take(samples), isOfOffset);

    /// <summary>
    /// The mean of those that are summed over a period. A stormy date counts as much as a quiet one, as it does in the
    /// sum, and only imprecise samples count for less.
    /// </summary>
    public Reading EvenMeanOf(int[] samples)
    {
        double Reliability(int sample) => precisions[sample] * Math.Pow(Effects.Spreads[Network.DateOf[sample]], 2);
        return Weighted(samples, Array.ConvertAll(samples, Reliability), isOfOffset: false);
    }

    private Reading Weighted(int[] samples, double[] weights, bool isOfOffset)
    {
        if (samples.Length == 1)
            return Reading.Of(samples[0], Network);

        double total = weights.Sum();
        for (int i = 0; i < weights.Length; i++)
            weights[i] /= total;
        return new Reading(Network.StationOf[samples[0]], samples, weights, isOfOffset);
    }
}
