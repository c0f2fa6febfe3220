namespace Variogrid.Algorithms.Data;

/// <summary>A surface's answers, one per target. NaN means no answer.</summary>
public sealed class Estimates
{
    internal Estimates(int count, bool withVariance)
    {
        Prediction = Arrays.Filled(count, double.NaN);
        Variance = withVariance ? Arrays.Filled(count, double.NaN) : null;
    }

    /// <summary>The predicted values.</summary>
    public double[] Prediction { get; }

    /// <summary>The expected squared errors, never negative; null where none were asked for or none are known.</summary>
    public double[]? Variance { get; }

    internal int Count => Prediction.Length;

    /// <summary>Takes the answers of <paramref name="part"/> as those of the given targets.</summary>
    internal void Place(Estimates part, int[] targets)
    {
        for (int i = 0; i < targets.Length; i++)
        {
            Prediction[targets[i]] = part.Prediction[i];
            Variance?[targets[i]] = part.Variance![i];
        }
    }
}
