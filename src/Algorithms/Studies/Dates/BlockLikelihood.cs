using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Dates;

/// <summary>
/// The Gaussian likelihood of one block of samples, and how it changes with the covariance. Each part is a table over
/// stations times one over dates, so one inverse gives the slopes along all the parameters.
/// </summary>
internal sealed class BlockLikelihood
{
    private readonly Places stations;
    private readonly double[] days;
    private readonly int[] stationOf;
    private readonly int[] dayOf;
    private readonly double[] residuals;
    private readonly double[] errors;
    private readonly double[] spreads;
    private readonly double[] ones;
    private readonly double[][] terms;

    public BlockLikelihood(DatedRecord record, DateEffects effects, int[] samples)
    {
        var network = record.Network;
        int[] ownStations = [.. network.StationOf.Take(samples).Distinct().Order()];
        int[] ownDates = [.. network.DateOf.Take(samples).Distinct().Order()];
        stations = network.Stations.Take(ownStations);
        days = network.Dates.Take(ownDates);
        stationOf = Array.ConvertAll(samples, sample => Array.BinarySearch(ownStations, network.StationOf[sample]));
        dayOf = Array.ConvertAll(samples, sample => Array.BinarySearch(ownDates, network.DateOf[sample]));

        var atSamples = record.Terms.AtSamples;
        double ResidualOf(int sample) =>
            record.Scores[sample] - TensorPrimitives.Dot<double>(atSamples.Row(sample), effects.Mean);
        residuals = Array.ConvertAll(samples, ResidualOf);
        errors = record.Errors.Take(samples);
        spreads = effects.Spreads.Take(network.DateOf.Take(samples));
        ones = Arrays.Filled(samples.Length, 1);
        terms =
        [
            .. Arrays
                .Indices(atSamples.Columns)
                .Select(term => Array.ConvertAll(samples, sample => atSamples[sample, term])),
        ];
    }

    private int Count => residuals.Length;

    /// <summary>
    /// Minus the log likelihood, and to first order how much each of some nearby covariances adds to it.
    /// </summary>
    public (double Value, double[] Changes) At(SpaceTimeCovariance covariance, SpaceTimeCovariance[] nearby)
    {
        var tables = new Tables(
            Array.ConvertAll(covariance.Fields, part => InSpace(part.Space)),
            Array.ConvertAll(covariance.Fields, part => part.Time.Among(days)),
            Array.ConvertAll(covariance.Trends, part => part.Time.Among(days))
        );
        var factor = SmallMatrices.Factor(Matrix(covariance, tables), errors);
        var duals = SmallMatrices.Solve(factor, residuals);
        double value = (factor.LogDeterminant + TensorPrimitives.Dot<double>(residuals, duals)) / 2;

        // The slope along each entry of the matrix is half of this.
        var slopes = SmallMatrices.Inverse(factor);
        for (int row = 0; row < Count; row++)
            DenseProduct.AddMultiple(slopes.Row(row), -duals[row], duals);

        var sensitivities = SensitivitiesOf(covariance, tables, slopes);
        return (value, Array.ConvertAll(nearby, other => Change(covariance, other, tables, sensitivities)));
    }

    private Strided InSpace(Variogram variogram) => StationTables.Of(variogram, stations);

    private double[] FactorsOf(FieldPart part) => part.Time.IsLasting ? ones : spreads;

    private Strided Matrix(SpaceTimeCovariance covariance, Tables tables)
    {
        var matrix = Strided.Zeros(Count, Count);
        foreach (var (k, part) in covariance.Fields.Index())
            AddField(matrix, tables.Space[k], tables.Time[k], FactorsOf(part));

        for (int term = 0; term < terms.Length; term++)
        {
            var inTime = Strided.Zeros(days.Length, days.Length);
            foreach (var (k, part) in covariance.Trends.Index())
                DenseProduct.AddMultiple(inTime.Data, part.Variances[term], tables.Trend[k].Data);
            AddTerm(matrix, inTime, terms[term]);
        }
        return matrix;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddField(Strided matrix, Strided space, Strided time, double[] factors)
    {
        for (int a = 0; a < Count; a++)
        {
            var row = matrix.Row(a);
            var inSpace = space.Row(stationOf[a]);
            var inTime = time.Row(dayOf[a]);
            for (int b = 0; b <= a; b++)
                row[b] += factors[a] * factors[b] * inSpace[stationOf[b]] * inTime[dayOf[b]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTerm(Strided matrix, Strided time, double[] term)
    {
        for (int a = 0; a < Count; a++)
        {
            var row = matrix.Row(a);
            var inTime = time.Row(dayOf[a]);
            for (int b = 0; b <= a; b++)
                row[b] += term[a] * term[b] * inTime[dayOf[b]];
        }
    }

    // The slopes along the entries of each table. Those of the trends have one for each term, and not for each part.
    private Tables SensitivitiesOf(SpaceTimeCovariance covariance, Tables tables, Strided slopes)
    {
        Strided Like(Strided table) => Strided.Zeros(table.Rows, table.Columns);

        var sums = new Tables(
            Array.ConvertAll(tables.Space, Like),
            Array.ConvertAll(tables.Time, Like),
            Array.ConvertAll(terms, term => TermSensitivity(slopes, term))
        );
        foreach (var (k, part) in covariance.Fields.Index())
            AddFieldSensitivity(
                slopes,
                FactorsOf(part),
                (tables.Space[k], tables.Time[k]),
                (sums.Space[k], sums.Time[k])
            );
        return sums;
    }

    // Here and below, an entry under the diagonal stands for its mirror image too, and one on it for half of itself.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddFieldSensitivity(
        Strided slopes,
        double[] factors,
        (Strided Space, Strided Time) tables,
        (Strided Space, Strided Time) sums
    )
    {
        for (int a = 0; a < Count; a++)
        {
            var row = slopes.Row(a);
            var inSpace = tables.Space.Row(stationOf[a]);
            var inTime = tables.Time.Row(dayOf[a]);
            var bySpace = sums.Space.Row(stationOf[a]);
            var byTime = sums.Time.Row(dayOf[a]);
            for (int b = 0; b <= a; b++)
            {
                double slope = (b < a ? 1 : 0.5) * row[b] * factors[a] * factors[b];
                bySpace[stationOf[b]] += slope * inTime[dayOf[b]];
                byTime[dayOf[b]] += slope * inSpace[stationOf[b]];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Strided TermSensitivity(Strided slopes, double[] term)
    {
        var sums = Strided.Zeros(days.Length, days.Length);
        for (int a = 0; a < Count; a++)
        {
            var row = slopes.Row(a);
            var byTime = sums.Row(dayOf[a]);
            for (int b = 0; b <= a; b++)
                byTime[dayOf[b]] += (b < a ? 1 : 0.5) * row[b] * term[a] * term[b];
        }
        return sums;
    }

    // A parameter moves only a table or two, and the others are not made again.
    private double Change(SpaceTimeCovariance from, SpaceTimeCovariance to, Tables tables, Tables sensitivities)
    {
        double change = 0;
        foreach (var (k, part) in to.Fields.Index())
        {
            if (!part.Space.Structures.SequenceEqual(from.Fields[k].Space.Structures))
                change += sensitivities.Space[k].Dot(InSpace(part.Space)) - sensitivities.Space[k].Dot(tables.Space[k]);
            if (part.Time != from.Fields[k].Time)
                change += sensitivities.Time[k].Dot(part.Time.Among(days)) - sensitivities.Time[k].Dot(tables.Time[k]);
        }

        foreach (var (k, part) in to.Trends.Index())
        {
            var old = from.Trends[k];
            var inTime = part.Time == old.Time ? tables.Trend[k] : part.Time.Among(days);
            for (int term = 0; term < terms.Length; term++)
            {
                if (part.Time == old.Time && part.Variances[term] == old.Variances[term])
                    continue;

                var sensitivity = sensitivities.Trend[term];
                change +=
                    part.Variances[term] * sensitivity.Dot(inTime)
                    - old.Variances[term] * sensitivity.Dot(tables.Trend[k]);
            }
        }
        return change;
    }

    /// <param name="Space">For each field, over the stations.</param>
    /// <param name="Time">For each field, over the days.</param>
    /// <param name="Trend">Over the days.</param>
    private sealed record Tables(Strided[] Space, Strided[] Time, Strided[] Trend);
}
