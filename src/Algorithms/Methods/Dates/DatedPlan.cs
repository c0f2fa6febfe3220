using Variogrid.Algorithms.Predicting;

namespace Variogrid.Algorithms.Dates;

/// <summary>Kriging across dates: a system for each district and date, made when a target first needs it.</summary>
internal sealed class DatedPlan(DatedDomain domain) : Plan
{
    // A year of a hundred stations. A period's map asks for all its dates in every batch of cells.
    private const long MostBytes = 128 << 20;

    private readonly BoundedCache<(District, double), ReadingSystem> systems = new(MostBytes, system => system.Bytes);

    public DatedDomain Domain => domain;

    public Districts Districts { get; } = new(domain.Network);

    public ReadingSystem SystemFor(District district, double day) =>
        systems.For((district, day), () => NewSystem(district, day));

    /// <summary>One that is not kept.</summary>
    public ReadingSystem NewSystem(District district, double day) =>
        new(domain, new ReadingChoice(domain, district).For(day), TimeProfile.Of(day));

    public override DatedPredictor For(double[] values) => new(this, values);

    /// <summary>
    /// What each district makes of the targets, blended by their weights. Neighbouring districts err alike, so the
    /// blend of their variances is hardly more than the variance of the blend.
    /// </summary>
    /// <param name="targets">With their covariates.</param>
    /// <param name="withVariance">Whether the parts have one.</param>
    /// <param name="predict">What one district makes of its share.</param>
    public Estimates Blend(Sites targets, bool withVariance, Func<District, DistrictTargets, Estimates> predict)
    {
        var points = domain.Network.Places.Space.Embed(targets);
        var blend = new Estimates(new double[targets.Count], withVariance ? new double[targets.Count] : null);
        foreach (var (district, some, weights) in Districts.SharesOf(points))
        {
            var part = predict(
                district,
                new DistrictTargets(some, points.Take(some), domain.Terms.At(targets.Take(some)))
            );
            for (int i = 0; i < some.Length; i++)
            {
                blend.Prediction[some[i]] += weights[i] * part.Prediction[i];
                blend.Variance?[some[i]] += weights[i] * part.Variance![i];
            }
        }
        return blend;
    }

    /// <summary>The error variance of each sum, from the system for its district and its index.</summary>
    public double[] VariancesOf(Sums sums, Func<District, int, ReadingSystem> systemFor, Job job)
    {
        var embedded = new EmbeddedSums(sums, domain);
        var shared = sums.IsOneArea ? Districts.Around(embedded.Points) : (District?)null;
        double VarianceOf(int sum)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            int[] own = [.. Enumerable.Range(sums.Starts[sum], sums.Starts[sum + 1] - sums.Starts[sum])];
            return own.Length == 0
                ? 0
                : systemFor(shared ?? Districts.Around(embedded.Points.Take(own)), sum).VarianceOf(embedded, sum);
        }

        return Array.ConvertAll(Arrays.Indices(sums.Count), VarianceOf);
    }
}

/// <summary>Those targets of a batch at which one district has weight.</summary>
/// <param name="Indices">In the batch.</param>
/// <param name="Points">Embedded.</param>
/// <param name="Terms">A row for each.</param>
internal sealed record DistrictTargets(int[] Indices, Points Points, Strided Terms);
