using System.Runtime.CompilerServices;
using Variogrid.Algorithms.Domains;

namespace Variogrid.Algorithms.Dates;

/// <summary>
/// The covariance matrix of some readings, a panel at a time. A station's covariances in space are evaluated once,
/// however many readings it has.
/// </summary>
internal sealed class ReadingCovariances
{
    private readonly DatedDomain domain;
    private readonly Points points;
    private readonly double[] errors;

    public ReadingCovariances(DatedDomain domain, Reading[] readings, TimeProfile target)
    {
        this.domain = domain;
        int[] stations = [.. readings.Select(reading => reading.Station).Distinct().Order()];
        var stationPoints = domain.Network.Stations.Points.Take(stations);
        InSpace = [.. domain.InSpace.Select(covariance => new StationaryCovariances(covariance, stationPoints))];
        StationOf = Array.ConvertAll(readings, reading => Array.BinarySearch(stations, reading.Station));
        points = stationPoints.Take(StationOf);

        InTime = new TimeProducts(domain, readings, target);
        errors = Array.ConvertAll(readings, ErrorOf);
        Terms = TermsOf(readings);
    }

    public int Count => StationOf.Length;

    /// <summary>For each field of the model, over the readings' stations.</summary>
    public Covariances[] InSpace { get; }

    /// <summary>Each reading's index among those stations.</summary>
    public int[] StationOf { get; }

    public TimeProducts InTime { get; }

    /// <summary>A row for each reading.</summary>
    public Strided Terms { get; }

    /// <summary>Overwrites a panel with the matrix's columns from the first on, down to the diagonal.</summary>
    public void Fill(int first, Panel panel)
    {
        int[] columns = [.. Enumerable.Range(first, Panel.Width).Select(column => Math.Min(column, Count - 1))];
        int[] profiles = InTime.ProfileOf.Take(columns);
        int rows = Math.Min(Count, first + Panel.Width);
        int profilesSoFar = InTime.ProfileOf[..rows].Max() + 1;
        using var inSpace = new Panel(Count);
        using var inTime = new Panel(InTime.Fields[0].Rows);

        panel.Values.Clear();
        for (int part = 0; part < InSpace.Length; part++)
        {
            InSpace[part].FillWith(points, first, InSpace[part].Count, inSpace, top: 0);
            Gather(InTime.Fields[part], profiles, profilesSoFar, inTime);
            AddProducts(panel, rows, inSpace, StationOf, inTime);
        }

        int[] ownRows = Arrays.Indices(rows);
        using var columnTerms = new Panel(Terms.Columns);
        Gather(Terms.Transposed, columns, Terms.Columns, columnTerms);
        for (int part = 0; part < InTime.Trends.Length; part++)
        {
            FillTrend(domain.Covariance.Trends[part].Variances, rows, columnTerms, inSpace);
            Gather(InTime.Trends[part], profiles, profilesSoFar, inTime);
            AddProducts(panel, rows, inSpace, ownRows, inTime);
        }

        for (int row = first; row < rows; row++)
            panel[row, row - first] += errors[row];
    }

    // Copies a panel's width of a matrix's columns into it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather(Strided matrix, int[] columns, int rows, Panel panel)
    {
        for (int row = 0; row < rows; row++)
        {
            var entries = panel.Values.Slice(row * Panel.Width, Panel.Width);
            for (int column = 0; column < entries.Length; column++)
                entries[column] = matrix[row, columns[column]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddProducts(Panel panel, int rows, Panel inSpace, int[] placeOf, Panel inTime)
    {
        int[] profileOf = InTime.ProfileOf;
        for (int row = 0; row < rows; row++)
        {
            var sums = panel.Row(row);
            var space = inSpace.Row(placeOf[row]);
            var time = inTime.Row(profileOf[row]);
            for (int group = 0; group < sums.Length; group++)
                sums[group] = LaneMath.MultiplyAdd(space[group], time[group], sums[group]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillTrend(double[] variances, int rows, Panel columnTerms, Panel result)
    {
        result.Values.Clear();
        for (int row = 0; row < rows; row++)
        {
            for (int term = 0; term < variances.Length; term++)
                LaneMath.AddScaled(
                    result.Row(row),
                    new Lanes(variances[term] * Terms[row, term]),
                    columnTerms.Row(term)
                );
        }
    }

    private double ErrorOf(Reading reading)
    {
        double variance = 0;
        for (int i = 0; i < reading.Samples.Length; i++)
            variance += reading.Weights[i] * reading.Weights[i] * domain.Errors[reading.Samples[i]];
        return variance;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Strided TermsOf(Reading[] readings)
    {
        var atSamples = domain.Terms.AtSamples;
        var means = Strided.Zeros(readings.Length, atSamples.Columns);
        for (int row = 0; row < readings.Length; row++)
        {
            var (_, samples, weights, _) = readings[row];
            for (int i = 0; i < samples.Length; i++)
                DenseProduct.AddMultiple(means.Row(row), weights[i], atSamples.Row(samples[i]));
        }
        return means;
    }
}
