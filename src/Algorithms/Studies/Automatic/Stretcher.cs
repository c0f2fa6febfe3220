namespace Variogrid.Algorithms.Automatic;

/// <summary>Applies a calibration to an ensemble, and answers in the values' own units.</summary>
internal sealed class Stretcher(Calibration calibration, Places samples)
{
    private readonly ProbeIndex? probes = calibration.Shape.IsLocal
        ? new ProbeIndex(calibration.Probes, samples)
        : null;
    private readonly Tails tails = Tails.OfStudent(calibration.Freedom).Shortened(calibration.UpperShortening);

    /// <param name="ensemble">The scores at the targets.</param>
    /// <param name="remoteness">See <see cref="Standing.Remoteness"/>.</param>
    /// <param name="targets">Where they are.</param>
    public Estimates Calibrated(Ensemble ensemble, double[] remoteness, Sites targets) =>
        Stretch(ensemble, Stretches(remoteness, targets), tails);

    /// <summary>The values' distributions, given a factor on the errors of each target's scores.</summary>
    public static Estimates Stretch(Ensemble ensemble, double[] stretches, Tails tails)
    {
        var estimates = new Estimates(ensemble.Count, withVariance: true);
        for (int i = 0; i < ensemble.Count; i++)
            (estimates.Prediction[i], estimates.Variance![i]) = tails.Moments(ensemble, i, stretches[i]);
        estimates.SetDistribution(new Stretched(ensemble, stretches, tails));
        return estimates;
    }

    // The factor on the errors of each target's scores.
    private double[] Stretches(double[] remoteness, Sites targets)
    {
        var finder = probes?.FinderFor(targets);
        var stretches = new double[targets.Count];
        for (int i = 0; i < stretches.Length; i++)
        {
            var local = finder is null ? default : probes!.Around(finder, i);
            double shape = remoteness[i] > 0 ? calibration.Shape.At(local, remoteness[i]) : 1;
            stretches[i] = Math.Sqrt(shape * calibration.Scale);
        }
        return stretches;
    }

    private sealed class Stretched(Ensemble ensemble, double[] stretches, Tails tails) : IQuantiles
    {
        public double Quantile(int target, double score) =>
            ensemble.Quantile(target, stretches[target] * tails.At(score));
    }
}
