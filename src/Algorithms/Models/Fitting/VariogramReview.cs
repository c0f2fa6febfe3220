using MathNet.Numerics.Statistics;

namespace Variogrid.Algorithms.Variography;

/// <summary>Tells the user of any reason to doubt a fitted variogram.</summary>
internal static class VariogramReview
{
    // The usual rule of thumb for a small sample. A higher bar would warn on most small surveys.
    private const int FewSamples = 30;

    // A model that is this near its far value between close samples gives them hardly any more weight.
    private const double PureNuggetShare = 0.97;

    // Without a pattern, neighbours differ as much as any two samples. Among 30 or more, this share is hardly chance.
    private const double AlikeShare = 0.4;

    /// <param name="model">What was fitted.</param>
    /// <param name="sets">What it was fitted to, less any trend. Only a pooled variogram has several.</param>
    /// <param name="job">Hears the doubts.</param>
    public static void NoticeDoubts(Variogram model, Samples[] sets, Job job)
    {
        if (sets.Where(Varies).MaxBy(set => set.Count) is not { } largest)
        {
            job.Notice(
                "Every sample has the same value, or lies on the trend, so the map has no pattern of its own "
                    + "and its variance says nothing about unsampled places."
            );
            return;
        }

        NoticePureNugget(model, VerticalStretch.Levelled(largest, model), job);

        int count = sets.Sum(set => set.Count);
        if (count < FewSamples)
        {
            job.Notice(
                $"A variogram fitted to {Wording.Count(count, "sample")} is uncertain, "
                    + "and so is any variance that comes from it."
            );
        }
    }

    /// <summary>Tells of what a template for a volume takes for granted, or asks in vain.</summary>
    public static void NoticeDoubtsOfVolume(Variogram template, Places places, Job job)
    {
        var (hasWidth, hasDepth) = VerticalStretch.Spans(places);
        bool isOpen = VerticalStretch.IsOpenIn(template.Structures);
        if (isOpen && !hasDepth)
            job.Notice("All the samples lie at one height, so the vertical range is a guess. Give it in --model.");
        else if (isOpen && !hasWidth)
            job.Notice("All the samples lie in one hole, so the level range is a guess. Give it in --model.");

        bool IsAlikeUpward(Structure part) =>
            double.IsNaN(part.Range) && part.Anisotropy is null or ({ IsSolid: false } and not { Ratio: 1 });
        if (hasDepth && places.Space.Stretch == 1 && template.Structures.Any(IsAlikeUpward))
            job.Notice(
                "This --model reaches as far upward as sideways, which layered ground seldom does. "
                    + "To fit a vertical range, add vertical=? to each structure but the nugget."
            );
    }

    private static bool Varies(Samples samples)
    {
        var (low, high) = samples.Values.Range();
        return low < high;
    }

    private static void NoticePureNugget(Variogram model, Samples samples, Job job)
    {
        // A place between two neighbours is half their distance from each.
        var pairs = ClosePairs.Of(samples.Places);
        if (pairs.Samples.Length == 0)
            return;
        if (!IsLevel(model, from: pairs.Distances.Median() / 2, to: samples.Points.Diameter()))
            return;

        double betweenNeighbours = pairs.Semivariances(samples.Values).Average();
        bool missesPattern = samples.Count >= FewSamples && betweenNeighbours < AlikeShare * samples.Values.Variance();
        string cause = missesPattern
            ? "Yet neighbouring samples are alike, so the fit has missed a pattern: "
                + "look for stray positions or values, or try another --fit or --model."
            : "The samples may be too far apart for the pattern, or outliers or a skewed distribution may hide it.";
        job.Notice(
            "The fitted variogram is pure nugget: it has close samples differ as much as distant ones, "
                + $"so a kriged map will be nearly flat, apart from any trend. {cause}"
        );
    }

    // Judged along the longest range, where structure shows best.
    private static bool IsLevel(Variogram model, double from, double to)
    {
        double azimuth = model.Metric?.Azimuth ?? 0;
        return model.Semivariance(from, azimuth) >= PureNuggetShare * model.Semivariance(to, azimuth);
    }
}
