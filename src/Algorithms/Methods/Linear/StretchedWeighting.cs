using Variogrid.Algorithms.Predicting;

namespace Variogrid.Algorithms.Linear;

/// <summary>
/// Weights that come from distances with the heights stretched. A variogram still takes them as they are.
/// </summary>
internal sealed class StretchedWeighting(IWeighting inner, Space stretched) : IWeighting
{
    /// <summary>What a method's setting comes to: a number for a volume, and null on a map.</summary>
    public static double? Choose(double? given, Samples samples, Job job)
    {
        if (given is not (null or (> 0 and <= Limits.Coordinate)))
            throw new InputException("--vertical-stretch must be auto, or a number above 0 and of a sensible size.");
        if (!samples.Space.IsVolume)
            return null;
        if (given is not null)
            return given;

        double fitted = new StretchTrials(samples, job).Best();
        job.Inform($"Vertical stretch chosen by cross-validation: {Wording.Exact(fitted)}");
        return fitted;
    }

    /// <summary>The places as the weights see them.</summary>
    public static Places Seen(Places places, double? stretch) =>
        stretch is double factor ? places.In(places.Space.Stretched(factor)) : places;

    /// <param name="weighting">Made for the places as they are seen.</param>
    /// <param name="seen">Those places.</param>
    public static IWeighting Around(IWeighting weighting, Places seen) =>
        seen.Space.IsVolume ? new StretchedWeighting(weighting, seen.Space) : weighting;

    public Weigh For(Sites targets, Points points, Request request, Job job) =>
        inner.For(targets, stretched.Embed(targets), request, job);
}
