using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Variogrid.Algorithms.Numerics;

/// <summary>Small operations on columns of numbers and on lists of indices into them.</summary>
internal static class Arrays
{
    /// <summary>0, 1, 2 and so on.</summary>
    public static int[] Indices(int count)
    {
        var indices = new int[count];
        for (int i = 0; i < count; i++)
            indices[i] = i;
        return indices;
    }

    public static int[] IndicesWhere(int count, Func<int, bool> wanted)
    {
        var indices = new int[count];
        int found = 0;
        for (int i = 0; i < count; i++)
        {
            if (wanted(i))
                indices[found++] = i;
        }
        return found == count ? indices : indices[..found];
    }

    /// <summary>At most <paramref name="most"/> indices, evenly spread over <paramref name="count"/>.</summary>
    public static int[] Spread(int count, int most)
    {
        if (count <= most)
            return Indices(count);

        var indices = new int[most];
        for (int i = 0; i < most; i++)
            indices[i] = (int)((i + 0.5) * count / most);
        return indices;
    }

    /// <summary>Shares from 0 to 1, of which any run of turns is evenly spread: steps of the golden ratio.</summary>
    public static double GoldenShare(int turn) => (0.5 + turn * (Constants.GoldenRatio - 1)) % 1;

    /// <summary>Where a value stands in ascending values, or else where it would go.</summary>
    public static int PlaceOf(this double[] ascending, double value)
    {
        int found = Array.BinarySearch(ascending, value);
        return found >= 0 ? found : ~found;
    }

    public static double[] Filled(int count, double value)
    {
        var values = GC.AllocateUninitializedArray<double>(count);
        Array.Fill(values, value);
        return values;
    }

    /// <summary>The values at the indices, in that order.</summary>
    public static T[] Take<T>(this T[] values, int[] indices)
    {
        var taken = GC.AllocateUninitializedArray<T>(indices.Length);
        for (int i = 0; i < taken.Length; i++)
            taken[i] = values[indices[i]];
        return taken;
    }

    public static double WeightedMean(this double[] values, double[] weights) =>
        TensorPrimitives.Dot<double>(values, weights) / TensorPrimitives.Sum<double>(weights);

    /// <summary>The standard deviation, or 1 for constant values: a unit to divide by.</summary>
    public static double Spread(this double[] values)
    {
        double deviation = ArrayStatistics.PopulationStandardDeviation(values);
        return deviation > 0 ? deviation : 1;
    }

    /// <summary>The least and the greatest, passing over NaN.</summary>
    public static (double Min, double Max) Range(this double[] values)
    {
        double min = double.PositiveInfinity;
        double max = double.NegativeInfinity;
        foreach (double value in values)
        {
            if (value < min)
                min = value;
            if (value > max)
                max = value;
        }
        return (min, max);
    }
}
