using System.Numerics.Tensors;

namespace Variogrid.Algorithms.Dates;

/// <summary>The correlation between two dates: exp(-lag / memory), or else a cycle that never fades.</summary>
/// <param name="Memory">In days. With 0 each date is new, and with infinity nothing changes.</param>
/// <param name="Period">The days that a cycle takes; 0 for none.</param>
internal sealed record Persistence(double Memory, double Period = 0)
{
    // exp(-40) is nothing beside 1, and products of smaller numbers would be subnormal and slow.
    private const double ForgottenAfter = 40;

    public static Persistence None { get; } = new(0);

    public static Persistence Lasting { get; } = new(double.PositiveInfinity);

    public bool IsLasting => this == Lasting;

    public static Persistence Cycle(double period) => new(double.PositiveInfinity, period);

    public double At(double lag)
    {
        if (Period > 0)
            return double.CosPi(2 * lag / Period);
        if (lag == 0)
            return 1;
        return Math.Abs(lag) < ForgottenAfter * Memory ? Math.Exp(-Math.Abs(lag) / Memory) : 0;
    }

    /// <summary>The correlations among some days.</summary>
    public Strided Among(double[] days)
    {
        var table = Strided.Zeros(days.Length, days.Length);
        for (int a = 0; a < days.Length; a++)
        {
            for (int b = 0; b <= a; b++)
                table[a, b] = table[b, a] = At(days[a] - days[b]);
        }
        return table;
    }

    /// <summary><see cref="Among"/> times a matrix with a row for each day, in a pass or two over it.</summary>
    /// <param name="days">Ascending.</param>
    /// <param name="weights">It is left as it is.</param>
    public Strided Spread(double[] days, Strided weights)
    {
        var spread = Strided.Zeros(weights.Rows, weights.Columns);
        if (Period > 0)
        {
            // The cosine of a difference is a sum of two products.
            AddWave(spread, weights, Array.ConvertAll(days, day => double.CosPi(2 * day / Period)));
            AddWave(spread, weights, Array.ConvertAll(days, day => double.SinPi(2 * day / Period)));
            return spread;
        }

        // What all the earlier days leave, and then what all the later ones do.
        for (int day = 0; day < days.Length; day++)
        {
            weights.Row(day).CopyTo(spread.Row(day));
            if (day > 0)
                DenseProduct.AddMultiple(spread.Row(day), At(days[day] - days[day - 1]), spread.Row(day - 1));
        }

        var later = new double[weights.Columns];
        for (int day = days.Length - 2; day >= 0; day--)
        {
            DenseProduct.AddMultiple(later, 1, weights.Row(day + 1));
            TensorPrimitives.Multiply(later, At(days[day + 1] - days[day]), later);
            DenseProduct.AddMultiple(spread.Row(day), 1, later);
        }
        return spread;
    }

    private static void AddWave(Strided spread, Strided weights, double[] wave)
    {
        var amplitudes = new double[weights.Columns];
        for (int day = 0; day < wave.Length; day++)
            DenseProduct.AddMultiple(amplitudes, wave[day], weights.Row(day));
        for (int day = 0; day < wave.Length; day++)
            DenseProduct.AddMultiple(spread.Row(day), wave[day], amplitudes);
    }
}
