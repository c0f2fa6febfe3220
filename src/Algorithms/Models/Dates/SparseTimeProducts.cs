using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Variogrid.Algorithms.Dates;

/// <summary>The weight that one profile gives one day.</summary>
internal readonly record struct DayShare(int Day, int Profile, double Weight);

/// <summary>
/// The covariances in time among profiles that share few days, as those of loggers that are not synchronised do. One
/// sweep over their weights takes the place of a table of days by profiles, which would be huge and nearly empty.
/// </summary>
internal static class SparseTimeProducts
{
    // What is left of a weight is dropped below this, once in so many days. A day leaves nothing or at least exp(-40),
    // so no number becomes subnormal and slow in between.
    private const double Negligible = 1e-20;
    private const int DaysBetweenDrops = 16;

    /// <param name="products">Its lower triangle is added to. It has a row and a column for each profile.</param>
    /// <param name="time">The correlation.</param>
    /// <param name="days">Ascending.</param>
    /// <param name="shares">In the order of their days.</param>
    public static void Add(Strided products, Persistence time, double[] days, DayShare[] shares)
    {
        if (time.Period > 0)
        {
            // The cosine of a difference is a sum of two products.
            AddWave(products, shares, Array.ConvertAll(days, day => double.CosPi(2 * day / time.Period)));
            AddWave(products, shares, Array.ConvertAll(days, day => double.SinPi(2 * day / time.Period)));
            return;
        }

        var withEarlier = WithEarlier(products.Rows, time, days, shares);
        for (int a = 0; a < products.Rows; a++)
        {
            for (int b = 0; b <= a; b++)
                products[a, b] += withEarlier[a, b] + withEarlier[b, a];
        }
    }

    // Each share times what is left of all those before it, and half of its product with itself.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Strided WithEarlier(int profiles, Persistence time, double[] days, DayShare[] shares)
    {
        var sums = Strided.Zeros(profiles, profiles);
        var left = new double[profiles];
        int today = 0;
        int daysPassed = 0;
        foreach (var (day, profile, weight) in shares)
        {
            if (day > today)
            {
                TensorPrimitives.Multiply(left, time.At(days[day] - days[today]), left);
                today = day;
                if (++daysPassed % DaysBetweenDrops == 0)
                    DropNegligible(left);
            }

            DenseProduct.AddMultiple(sums.Row(profile), weight, left);
            sums[profile, profile] += weight * weight / 2;
            left[profile] += weight;
        }
        return sums;
    }

    private static void DropNegligible(double[] weights)
    {
        for (int i = 0; i < weights.Length; i++)
            weights[i] = Math.Abs(weights[i]) < Negligible ? 0 : weights[i];
    }

    private static void AddWave(Strided products, DayShare[] shares, double[] wave)
    {
        var amplitudes = new double[products.Rows];
        foreach (var (day, profile, weight) in shares)
            amplitudes[profile] += weight * wave[day];
        for (int row = 0; row < products.Rows; row++)
            DenseProduct.AddMultiple(products.Row(row), amplitudes[row], amplitudes);
    }
}
