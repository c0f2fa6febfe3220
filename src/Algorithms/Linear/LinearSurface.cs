using System.Runtime.CompilerServices;
using Variogrid.Algorithms.Data;

namespace Variogrid.Algorithms.Linear;

/// <summary>The surface of any method whose prediction is a weighted sum of the samples.</summary>
internal sealed class LinearSurface(Samples samples, IWeighting weighting) : Surface
{
    public override bool HasVariance => false;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Estimates Predict(Sites targets, bool withVariance)
    {
        var estimates = new Estimates(targets.Count, withVariance: false);
        var weigh = weighting.For(targets, samples.Space.Embed(targets));
        var weights = new Weights();
        for (int i = 0; i < targets.Count; i++)
        {
            weights.Clear();
            weigh(i, weights);
            estimates.Prediction[i] = weights.Apply(samples.Values);
        }
        return estimates;
    }
}
