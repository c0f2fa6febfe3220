using System.Numerics.Tensors;

namespace Variogrid.Algorithms.Dates;

/// <summary>
/// Looks at each date by itself, after taking out what each station's other dates say of its offset. That gives the
/// <see cref="DateEffects"/> and the stand-ins, and in turn better offsets.
/// </summary>
internal sealed class DateReview
{
    // A date with more samples is looked at in compact parts, which costs little of what it says of its spread.
    private const int MostTogether = 192;

    private readonly DatedRecord record;
    private readonly Network network;
    private readonly Job job;
    private readonly (int Date, int[] Samples)[] parts;

    // What each sample's other dates say of its station's offset: their weighted sum, and the sum of their weights.
    private readonly double[] offsetSums;
    private readonly double[] offsetPrecisions;
    private DateEffects effects;

    public DateReview(DatedRecord record, Job job)
    {
        this.record = record;
        this.job = job;
        network = record.Network;
        parts = [.. Arrays.Indices(network.Dates.Length).SelectMany(PartsOf)];
        offsetSums = new double[record.Scores.Length];
        offsetPrecisions = new double[record.Scores.Length];

        int terms = record.Terms.Count;
        double[] mean = [record.Scores.Average(), .. new double[terms - 1]];
        int dates = network.Dates.Length;
        effects = new DateEffects(mean, new double[dates * terms], Arrays.Filled(dates, 1), SpreadMemory: 0);
    }

    public DateEffects Improve(SpaceTimeCovariance covariance)
    {
        var findings = new DateFindings[parts.Length];
        job.For(parts.Length, part => findings[part] = Look(parts[part], covariance), "Fitting across dates");
        effects = Gathered(findings, covariance);
        FindOffsets(covariance);
        return effects;
    }

    private IEnumerable<(int, int[])> PartsOf(int date)
    {
        int[] samples = network.SamplesOn(date);
        int count = (samples.Length + MostTogether - 1) / MostTogether;
        return samples.Chunk((samples.Length + count - 1) / count).Select(part => (date, part));
    }

    private DateFindings Look((int Date, int[] Samples) part, SpaceTimeCovariance covariance)
    {
        double lastingSill = covariance.Lasting.Sill;
        double UnknownShare(int sample) => 1 / (1 + lastingSill * offsetPrecisions[sample]);
        double Expected(int sample) => MeanAt(sample) + lastingSill * UnknownShare(sample) * offsetSums[sample];

        var expected = Array.ConvertAll(part.Samples, Expected);
        var unknownShares = Array.ConvertAll(part.Samples, UnknownShare);
        return new DateSystem(record, part.Samples, covariance, effects.Spreads[part.Date], unknownShares).Findings(
            expected
        );
    }

    private double MeanAt(int sample) => TensorPrimitives.Dot<double>(record.Terms.AtSamples.Row(sample), effects.Mean);

    private DateEffects Gathered(DateFindings[] findings, SpaceTimeCovariance covariance)
    {
        int terms = record.Terms.Count;
        var step = StepOfMean(findings, covariance);
        var changing = covariance.ChangingVariances;
        var shifts = new double[effects.Shifts.Length];
        var evidence = new SpreadEvidence[network.Dates.Length];
        foreach (var ((date, samples), found) in parts.Zip(findings))
        {
            double share = (double)samples.Length / network.SamplesOn(date).Length;
            var ofStep = found.Information.Times(step);
            for (int term = 0; term < terms; term++)
                shifts[date * terms + term] += share * changing[term] * (found.Gradient[term] - ofStep[term]);
            evidence[date] += found.Spread;
        }

        var greatest = covariance.Fields.Where(part => !part.Time.IsLasting).MaxBy(part => part.Space.Sill)!;
        var (spreads, memory) = SpreadPooling.Of(evidence, network.Dates, greatest.Time);
        TensorPrimitives.Add(effects.Mean, step, step);
        return new DateEffects(step, shifts, spreads, memory);
    }

    // Generalised least squares over all dates. The vague prior only keeps collinear terms solvable.
    private double[] StepOfMean(DateFindings[] findings, SpaceTimeCovariance covariance)
    {
        int terms = record.Terms.Count;
        var information = Strided.Zeros(terms, terms);
        var gradient = new double[terms];
        foreach (var found in findings)
        {
            DenseProduct.AddMultiple(information.Data, 1, found.Information.Data);
            DenseProduct.AddMultiple(gradient, 1, found.Gradient);
        }

        foreach (var (term, variance) in covariance.LastingVariances.Index())
            information[term, term] += 1 / variance;
        return SmallMatrices.Solve(SmallMatrices.Factor(information), gradient);
    }

    private void FindOffsets(SpaceTimeCovariance covariance)
    {
        double sill = covariance.Departures.Sill;
        double levelVariance = covariance.ChangingVariances[0];
        for (int sample = 0; sample < offsetSums.Length; sample++)
        {
            int date = network.DateOf[sample];
            double residual = record.Scores[sample] - MeanAt(sample);
            double variance = sill * Math.Pow(effects.Spreads[date], 2) + record.Errors[sample];
            if (DateEffects.IsSettled(network, date))
                residual -= TensorPrimitives.Dot<double>(record.Terms.AtSamples.Row(sample), effects.ShiftsOn(date));
            else
                variance += levelVariance;
            (offsetSums[sample], offsetPrecisions[sample]) = (residual / variance, 1 / variance);
        }

        for (int station = 0; station < network.Stations.Count; station++)
        {
            ReplaceBySumOfOthers(offsetSums.AsSpan(network.SamplesAt(station)));
            ReplaceBySumOfOthers(offsetPrecisions.AsSpan(network.SamplesAt(station)));
        }
    }

    private static void ReplaceBySumOfOthers(Span<double> values) =>
        TensorPrimitives.Subtract(TensorPrimitives.Sum<double>(values), values, values);
}
