using Variogrid.Algorithms.Predicting;

namespace Variogrid.Algorithms.Volumes;

/// <summary>Ordinary surfaces, whose targets need no heights, from one that was fitted in a volume.</summary>
internal static class VolumeSurfaces
{
    public static Surface Slice(Surface volume, Levels levels, int level)
    {
        var slice = new Lifted(volume.Predictor, targets => targets with { Z = levels.HeightsAt(level, targets) });
        return new PreparedSurface(slice, volume.Model, new Job(), new Lazy<Grain>(() => volume.Grain!));
    }

    /// <summary>A surface whose x is the distance along a line, and whose y is the height.</summary>
    /// <param name="volume">With all its wrappers.</param>
    /// <param name="line">Where it is cut.</param>
    /// <param name="ground">Above it there are no answers.</param>
    /// <param name="footprint">Nor are there at the places that this does not hold.</param>
    public static Surface Section(
        Surface volume,
        SectionLine line,
        Func<Sites, double[]>? ground,
        Func<Sites, bool[]>? footprint
    )
    {
        Sites Lift(Sites targets)
        {
            var places = line.At(targets.X);
            double[] heights = Levels.Underground(targets.Y, ground?.Invoke(places));
            if (footprint is not null)
                heights = [.. heights.Zip(footprint(places), (height, isHeld) => isHeld ? height : double.NaN)];
            return places with { Z = heights };
        }

        return new PreparedSurface(new Lifted(volume.Predictor, Lift), volume.Model, new Job());
    }

    /// <param name="inner">Predicts in the volume.</param>
    /// <param name="lift">Gives the targets' places there, with a height of NaN for those that get no answer.</param>
    private sealed class Lifted(Predictor inner, Func<Sites, Sites> lift) : WrapperPredictor(inner)
    {
        public override Estimates Predict(Sites targets, Request request, Job job)
        {
            var places = lift(targets);
            if (!places.Z.AsSpan().Contains(double.NaN))
                return Inner.Predict(places, request, job);

            int[] kept = Arrays.IndicesWhere(places.Count, target => !double.IsNaN(places.Z![target]));
            var estimates = new Estimates(places.Count, request.WithVariance && HasVariance);
            if (kept.Length > 0)
                estimates.Place(Inner.Predict(places.Take(kept), request.Take(kept), job), kept);
            return estimates;
        }

        public override double[] VariancesOf(Sums sums, Job job) =>
            Inner.VariancesOf(sums with { Points = lift(sums.Points) }, job);
    }
}
