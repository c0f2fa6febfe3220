using Variogrid.Algorithms.Driving;
using Variogrid.Algorithms.Predicting;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Kriging;

/// <summary>
/// Under a smooth model without a nugget, two close samples that differ imply a steep slope, and the surface
/// shoots far beyond the data while its variance stays tiny. This finds such samples and, if the surface
/// beside them does overshoot, gives the model the least nugget that calms it. The system is solvable throughout: it
/// is the model that is mended.
/// </summary>
internal sealed class Conditioning(Samples samples, KrigingMean mean, double sill, Job quiet)
{
    // A nugget or an error of this share of the sill already keeps close samples from implying a steep slope.
    private const double SufficientNugget = 1e-3;

    // A sample contradicts the model if its leave-one-out error is this many standard errors. A normal error is
    // so large twice in a billion.
    private const double Contradiction = 6;

    // Overshoots, as shares of the range of the values: one that calls for repair, and one that may remain.
    private const double Wild = 0.5;
    private const double Calm = 0.1;

    // Nuggets are tried in steps of half a decade, from 1e-8 of the sill up to all of it.
    private const int NuggetSteps = 16;

    // These two bound the cost of the check, whatever the number of samples.
    private const int MostProbedSamples = 20_000;
    private const int MostSuspects = 40;

    // Around each suspect, probes lie on rings that shrink from about the range to a six-hundredth of it.
    private const int Rings = 8;
    private const int Spokes = 6;
    private const double RingRatio = 0.4;

    // Keeps the probes of a worldwide model from circling the globe.
    private const double MostDegrees = 45;

    // A variogram without a sill has no scale of its own, so it is judged at this fraction of the samples' span.
    private const double SpansPerScale = 10;

    // The trouble is local, and a small system finds it quickly.
    private static readonly Neighbourhood Nearby = new() { Count = 16 };

    /// <summary>The errors as they are, or with a larger nugget and a notice.</summary>
    public static FittedErrors Repair(FittedErrors errors, Samples samples, KrigingMean mean, Job job)
    {
        // Among walls, what is too fine for the mesh is a nugget already.
        if (samples.Space.Walls is not null)
            return errors;

        var model = errors.Model;
        if (errors.Predict == Predictand.Trend || samples.Count < 2 || !model.Structures.Any(part => part.IsSmooth))
            return errors;

        double sill = SillWithin(model, samples.Points.Diameter());
        if (model.Nugget + (samples.ErrorVariances?.Min() ?? 0) >= SufficientNugget * sill)
            return errors;

        var check = new Conditioning(samples, mean, sill, job.Quiet());
        int[] suspects = check.Suspects(errors);
        if (suspects.Length == 0)
            return errors;

        var probes = check.ProbesAround(suspects, model);
        if (check.Overshoot(errors, probes) <= Wild)
            return errors;

        var repaired = check.WithLeastNugget(errors, probes);
        job.Notice(
            "The variogram is ill-conditioned here: it is smooth and has next to no nugget, but close samples differ, "
                + $"as near {SampleChecks.Place(samples.Sites, suspects[0])}, and predictions would swing far beyond "
                + $"the data. A nugget was added: {repaired.Model}"
        );
        return repaired;
    }

    // Of a range far beyond the samples' span, they see only the start of the rise.
    private static double SillWithin(Variogram model, double span)
    {
        if (!model.IsBounded)
            return model.Semivariance(span / SpansPerScale);

        bool levelsOff = model.Structures.All(part => !part.HasRange || part.Range <= span);
        return levelsOff ? model.Sill : model.Semivariance(span / 2);
    }

    private FittedErrors WithLeastNugget(FittedErrors errors, Sites probes)
    {
        for (int halfDecades = -NuggetSteps; ; halfDecades++)
        {
            double added = sill * Math.Pow(10, halfDecades / 2.0);
            double nugget = Wording.Rounded(errors.Model.Nugget + added, significantDigits: 2);
            var trial = errors with { Model = errors.Model.WithNugget(nugget) };
            if (halfDecades == 0 || Overshoot(trial, probes) <= Calm || Suspects(trial).Length == 0)
                return trial;
        }
    }

    // The samples that their neighbours all but determine, and determine wrongly; the worst first.
    private int[] Suspects(FittedErrors errors)
    {
        int[] probed = samples.Count <= MostProbedSamples ? Arrays.Indices(samples.Count) : ClosestToNext();
        var kriging = LocalKriging.Within(Nearby, errors.At(samples.Places), mean).For(samples.Values);
        var estimates = Driver.LeaveOut(kriging, samples.Places, probed, Request.Variances, quiet);

        // A sill in the wrong units changes no prediction, and must not pass for a contradiction.
        double average = samples.Values.Average();
        double units = samples.Values.Average(value => (value - average) * (value - average)) / sill;
        double StandardErrorsOff(int i) =>
            Math.Abs(estimates.Prediction[i] - samples.Values[probed[i]]) / Math.Sqrt(units * estimates.Variance![i]);

        var contradicting = Arrays.IndicesWhere(probed.Length, i => StandardErrorsOff(i) > Contradiction);
        return probed.Take([.. contradicting.OrderByDescending(StandardErrorsOff).Take(MostSuspects)]);
    }

    // The samples nearest to their successor along the Hilbert curve, which is where close pairs mostly lie.
    private int[] ClosestToNext()
    {
        int[] order = Arrays.Indices(samples.Count - 1);
        var gaps = Array.ConvertAll(order, i => (samples.Points[i + 1] - samples.Points[i]).SquaredLength);
        Array.Sort(gaps, order);
        return [.. order[..MostProbedSamples].Order()];
    }

    private Sites ProbesAround(int[] suspects, Variogram model)
    {
        double reach = model.IsBounded
            ? model.Structures.Where(part => part.IsSmooth).Max(part => part.Range) / 2
            : samples.Points.Diameter() / SpansPerScale;
        if (samples.Space.Globe is { } globe)
            reach = Math.Min(reach / globe.Radius * 180 / Math.PI, MostDegrees);

        var x = new List<double>();
        var y = new List<double>();
        foreach (int suspect in suspects)
        {
            for (int probe = 0; probe < Rings * Spokes; probe++)
            {
                var (ring, spoke) = Math.DivRem(probe, Spokes);
                double radius = reach * Math.Pow(RingRatio, ring);
                double halfTurns = spoke / (Spokes / 2.0);
                x.Add(samples.Sites.X[suspect] + radius * double.CosPi(halfTurns));
                y.Add(samples.Sites.Y[suspect] + radius * double.SinPi(halfTurns));
            }
        }
        var heights = samples.Sites.Z?.Take(suspects).SelectMany(height => Enumerable.Repeat(height, Rings * Spokes));
        return new Sites([.. x], [.. y]) { Z = heights?.ToArray() };
    }

    // Judged around a constant mean, because a trend may leave the range of the values with good reason.
    private double Overshoot(FittedErrors errors, Sites probes)
    {
        var plan = LocalKriging.Within(Nearby, errors.At(samples.Places.WithoutCovariates()), KrigingMean.Unknown);
        var predicted = Driver.Drive(plan.For(samples.Values), probes, Request.Predictions, quiet).Prediction.Range();
        var sampled = samples.Values.Range();
        return Math.Max(sampled.Min - predicted.Min, predicted.Max - sampled.Max) / (sampled.Max - sampled.Min);
    }
}
