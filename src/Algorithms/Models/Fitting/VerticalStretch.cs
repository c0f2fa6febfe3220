using MathNet.Numerics.Statistics;
using Variogrid.Algorithms.Drifts;
using Variogrid.Algorithms.Systems;

namespace Variogrid.Algorithms.Variography;

/// <summary>
/// The factor on heights after which a field varies as fast upward as sideways. With it in their frame, samples in any
/// unit of height can be searched and fitted like those of a map.
/// </summary>
internal static class VerticalStretch
{
    // The first guess makes the samples' box this much lower than it is wide. It need only be within a factor of 100.
    private const double FirstHeightOverWidth = 0.5;

    // The second fit has neighbours that were chosen under the first one's stretch.
    private const int Rounds = 2;

    // Enough to fix one ratio.
    private const int MostTerms = 1500;

    // Fewer samples cannot show it, and keep the first guess.
    private const int FewestSamples = 10;

    // More would suggest a precision that no fit has.
    private const int Digits = 3;

    private static readonly Variogram Template = Variogram.Parse("nugget + exponential(vertical=?)");

    /// <summary>
    /// It is fitted to the ranks of the values, less a trend with height, so that no outlier decides it.
    /// </summary>
    public static double Of(Samples samples, Job job)
    {
        var bare = samples.WithoutCovariates().WithBelowLimit(null);
        var ranks = bare.With(samples.Values.Ranks(), errorVariances: null);
        double stretch = FirstGuess(bare.In(samples.Space.Stretched(1)).Points);
        var (least, greatest) = samples.Values.Range();
        for (int round = 0; round < Rounds && samples.Count >= FewestSamples && least < greatest; round++)
        {
            var stretched = ranks.In(samples.Space.Stretched(stretch));
            var drift = new Drift(stretched.Places, degree: 0, new HeightTerm());
            var whitener = Whitener.For(stretched.Places, job, MostTerms);
            var fit = new LikelihoodFit(stretched, drift, whitener) { IsPenalised = true }.Fit(Template.Structures);
            stretch /= fit?.Model.Metric?.Vertical ?? 1;
        }
        return Wording.Rounded(stretch, Digits);
    }

    /// <summary>The same as a factor on heights that the samples' frame may have stretched already.</summary>
    public static double Further(Samples samples, Job job) => Of(samples, job) / samples.Space.Stretch!.Value;

    /// <summary>The samples with a further factor on their heights. Those of a map stay as they are.</summary>
    public static Samples Applied(Samples samples, double factor) =>
        samples.Space.Stretch is double own && factor != 1
            ? samples.In(samples.Space.Stretched(own * factor))
            : samples;

    /// <summary>The samples in a frame where the model reaches about as far upward as it does on the level.</summary>
    public static Samples Levelled(Samples samples, Variogram model) =>
        Applied(samples, 1 / (model.Metric?.Vertical ?? 1));

    /// <summary>The search metric that puts a factor on heights; null for 1.</summary>
    public static Anisotropy? AsMetric(double factor) =>
        factor == 1 ? null : Anisotropy.None with { Vertical = 1 / factor };

    /// <summary>
    /// A template in which the structures that say nothing of direction leave their vertical range open.
    /// </summary>
    /// <param name="template">For a volume.</param>
    /// <param name="isOpened">Which of those.</param>
    public static Variogram Opened(Variogram template, Func<Structure, bool> isOpened)
    {
        var open = Anisotropy.None with { Vertical = double.NaN };
        Structure Open(Structure part) =>
            part is { Shape: not Shape.Nugget, Anisotropy: null } && isOpened(part)
                ? part with
                {
                    Anisotropy = open,
                }
                : part;
        return new Variogram(template.Structures.Select(Open));
    }

    /// <summary>Whether the places differ on the map, and whether in height. A stretch shows only with both.</summary>
    public static (bool HasWidth, bool HasDepth) Spans(Places places)
    {
        var (low, high) = places.Points.Z!.Range();
        return (places.Space.Flatten(places.Points).Diameter() > 0, low < high);
    }

    public static bool IsOpenIn(IEnumerable<Structure> template) =>
        template.Any(structure => structure.Anisotropy is { Vertical: double.NaN } or { Dip: double.NaN });

    /// <summary>
    /// A variogram without any dip, for heights that are this many times as great as those that it was for.
    /// </summary>
    public static Variogram Rescaled(Variogram model, double factor)
    {
        Structure Rescale(Structure structure)
        {
            if (structure.Shape == Shape.Nugget)
                return structure;

            var anisotropy = structure.Anisotropy ?? Anisotropy.None;
            double vertical = Wording.Rounded(factor * anisotropy.Vertical, FreeParameters.FittedDigits);
            return structure with { Anisotropy = anisotropy with { Vertical = vertical } };
        }
        return new Variogram(model.Structures.Select(Rescale));
    }

    /// <summary>The factor that the shape of the samples' box suggests, whatever their values.</summary>
    public static double FirstGuess(Points points)
    {
        var box = Box.Around(points.X, points.Y);
        var (low, high) = points.Z!.Range();
        double width = Math.Max(box.Width, box.Height);
        return width > 0 && high > low ? FirstHeightOverWidth * width / (high - low) : 1;
    }

    private sealed class HeightTerm : ITerms
    {
        public IReadOnlyList<string> Names { get; } = ["height"];

        public void Evaluate(Point point, Sites sites, int index, Span<double> values) => values[0] = point.Z;
    }
}
