using System.Runtime.CompilerServices;
using Variogrid.Algorithms.Domains;

namespace Variogrid.Algorithms.Dates;

/// <summary>The covariances of some readings with targets anywhere that share one profile in time.</summary>
internal sealed class TargetCovariances
{
    private const int Target = TimeProducts.OfTarget;

    private readonly Covariances[] inSpace;
    private readonly int[] stationOf;

    // For each field, the product in time of the target with each reading, and with itself.
    private readonly double[][] fieldsWithReadings;
    private readonly double[] fieldsWithItself;

    // The same for each term, summed over the trends and times the reading's own term.
    private readonly Strided termsWithReadings;
    private readonly double[] termsWithItself;

    public TargetCovariances(ReadingCovariances readings, TrendPart[] trends)
    {
        inSpace = readings.InSpace;
        stationOf = readings.StationOf;
        var time = readings.InTime;
        fieldsWithReadings = [.. time.Fields.Select(products => products.Row(Target).ToArray().Take(time.ProfileOf))];
        fieldsWithItself = [.. time.Fields.Select(products => products[Target, Target])];

        var terms = readings.Terms;
        termsWithReadings = Strided.Zeros(terms.Rows, terms.Columns);
        termsWithItself = new double[terms.Columns];
        foreach (var (trend, products) in trends.Zip(time.Trends))
        {
            DenseProduct.AddMultiple(termsWithItself, products[Target, Target], trend.Variances);
            for (int row = 0; row < terms.Rows; row++)
            {
                double product = products[Target, time.ProfileOf[row]];
                for (int term = 0; term < terms.Columns; term++)
                    termsWithReadings[row, term] += trend.Variances[term] * product * terms[row, term];
            }
        }
        FieldVariance = inSpace.Zip(fieldsWithItself, (space, product) => space.AtZero * product).Sum();
    }

    /// <summary>The variance that the fields give a point.</summary>
    public double FieldVariance { get; }

    /// <summary>Overwrites a panel with the covariances of the targets from the first on.</summary>
    /// <param name="targets">Where they are.</param>
    /// <param name="terms">A row for each.</param>
    /// <param name="first">Columns past the last target repeat it.</param>
    /// <param name="panel">A row for each reading.</param>
    /// <param name="scratch">As many rows.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Points targets, Strided terms, int first, Panel panel, Panel scratch)
    {
        panel.Values.Clear();
        for (int part = 0; part < inSpace.Length; part++)
        {
            var products = fieldsWithReadings[part];
            inSpace[part].FillWith(targets, first, inSpace[part].Count, scratch, top: 0);
            for (int row = 0; row < products.Length; row++)
                LaneMath.AddScaled(panel.Row(row), new Lanes(products[row]), scratch.Row(stationOf[row]));
        }

        for (int term = 0; term < terms.Columns; term++)
        {
            for (int column = 0; column < Panel.Width; column++)
                scratch[0, column] = terms[Math.Min(first + column, terms.Rows - 1), term];
            for (int row = 0; row < stationOf.Length; row++)
                LaneMath.AddScaled(panel.Row(row), new Lanes(termsWithReadings[row, term]), scratch.Row(0));
        }
    }

    /// <summary>The variance that the trends give a target with these terms.</summary>
    public double TrendVariance(ReadOnlySpan<double> terms)
    {
        double variance = 0;
        for (int term = 0; term < terms.Length; term++)
            variance += termsWithItself[term] * terms[term] * terms[term];
        return variance;
    }

    /// <summary>The readings' covariances with one sum, without the nuggets.</summary>
    /// <param name="points">Those of all the sums, embedded.</param>
    /// <param name="sums">Their shares.</param>
    /// <param name="sum">Which one.</param>
    /// <param name="terms">Its summed terms.</param>
    public double[] WithSum(Points points, Sums sums, int sum, double[] terms)
    {
        var covariances = termsWithReadings.Times(terms);
        foreach (var (space, products) in inSpace.Zip(fieldsWithReadings))
        {
            var ofSum = space.OfSum(points, sums, sum);
            var atStations = Array.ConvertAll(Arrays.Indices(space.Count), ofSum.WithPlace);
            for (int row = 0; row < covariances.Length; row++)
                covariances[row] += products[row] * atStations[stationOf[row]];
        }
        return covariances;
    }

    /// <summary>The variance of such a sum.</summary>
    public double VarianceOfSum(Points points, Sums sums, int sum, double[] terms) =>
        TrendVariance(terms)
        + inSpace
            .Zip(fieldsWithItself, (space, product) => product * space.OfSum(points, sums, sum).WithItself())
            .Sum();
}
