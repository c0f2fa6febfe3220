using MathNet.Numerics.Statistics;
using Variogrid.Algorithms.Predicting;

namespace Variogrid.Algorithms.Screening;

/// <summary>
/// Tells when a map smooths away a reading that towers over the rest, which may be what the survey is for.
/// </summary>
internal static class HotSpots
{
    // A reading towers if it is four times as far above the median as nine in ten of them are. The greatest of a
    // million normal values is not.
    private const double Ordinary = 0.9;
    private const double Towering = 4;

    // The map is read this share of the way to the next sample, and should keep this share of the reading's excess.
    private const double StepAside = 0.05;
    private const double LeastKept = 1.0 / 3;

    // As many as a notice can name.
    private const int MostReviewed = 3;

    public static void Review(FittedModel model, Samples samples, Job job)
    {
        double median = samples.Values.Median();
        int[] highest = HighestTowering(samples, median);
        if (highest.Length == 0)
            return;

        var quiet = job.Quiet();
        var mapped = model.PredictorFor(samples, quiet).Predict(Beside(highest, samples), Request.Predictions, quiet);
        var losses = new List<string>();
        foreach (var (sample, onMap) in highest.Zip(mapped.Prediction))
        {
            double value = samples.Values[sample];
            string place = Wording.Place(samples.Sites.X[sample], samples.Sites.Y[sample]);
            if (onMap - median < LeastKept * (value - median))
                losses.Add($"{Wording.Brief(value)} at {place} is mapped as {Wording.Brief(onMap)}");
        }

        if (losses.Count > 0)
            job.Notice(
                "The map smooths away what may be a hot spot, since the samples around do not bear it out: "
                    + $"{string.Join("; ", losses)}. If it is real, sample around it, or use natural-neighbour, "
                    + "which passes through every reading."
            );
    }

    private static int[] HighestTowering(Samples samples, double median)
    {
        var values = samples.Values;
        double ordinaryExcess = values.QuantileCustom(Ordinary, QuantileDefinition.EmpiricalInvCDF) - median;
        bool IsTowering(int sample) =>
            values[sample] - median > Towering * ordinaryExcess && samples.BelowLimit?[sample] != true;

        var towering = Arrays.IndicesWhere(values.Length, IsTowering);
        return [.. towering.OrderByDescending(sample => values[sample]).Take(MostReviewed)];
    }

    // At a sample itself the map has the reading, but only in a point that no cell shows.
    private static Sites Beside(int[] chosen, Samples samples)
    {
        var finder = new NeighboursInSight(samples.Places, count: 1).NewFinder();
        var beside = samples.Sites.Take(chosen);
        for (int k = 0; k < chosen.Length; k++)
        {
            if (finder.Find(chosen[k], leftOut: chosen[k]) is not [int next])
                continue;
            beside.X[k] = double.Lerp(beside.X[k], samples.Sites.X[next], StepAside);
            beside.Y[k] = double.Lerp(beside.Y[k], samples.Sites.Y[next], StepAside);
            beside.Z?[k] = double.Lerp(beside.Z[k], samples.Sites.Z![next], StepAside);
        }
        return beside;
    }
}
