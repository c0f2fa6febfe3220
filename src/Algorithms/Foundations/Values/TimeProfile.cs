namespace Variogrid.Algorithms.Dates;

/// <summary>A weighted sum over time: one date, the change between two, or the mean of many.</summary>
/// <param name="Days">Ascending.</param>
/// <param name="Weights">One for each.</param>
internal sealed record TimeProfile(double[] Days, double[] Weights)
{
    public static TimeProfile Of(double day) => new([day], [1]);
}
