using Variogrid.Algorithms.Automatic;
using Variogrid.Algorithms.Domains;
using Variogrid.Algorithms.Drifts;
using Variogrid.Algorithms.Paths;
using Variogrid.Algorithms.Predicting;

namespace Variogrid.Algorithms.Linear;

/// <summary>Inverse distance weighting.</summary>
public sealed record InverseDistanceMethod : LinearMethod
{
    private const double UsualPower = 2;

    // Below the first the surface is a moving average with spikes, and above the second it is the nearest sample's.
    private const double LeastPower = 0.5;
    private const double MostPower = 6;

    // Fewer errors than this would choose a power by chance.
    private const int FewestToValidate = 10;

    // Samples left out to choose the power. The bounds keep it steady for large neighbourhoods, and quick for small.
    private const int LeastProbes = 100;
    private const int MostProbes = 5000;
    private const int MostDistancesKept = 500_000;

    // With gradients, a regression among the neighbours needs several of them for each term.
    private const int NeighboursPerTerm = 6;

    /// <summary>
    /// Weights fall as distance to this power. Null chooses it by leave-one-out cross-validation, or with gradients is
    /// 2.
    /// </summary>
    public double? Power { get; init; }

    /// <summary>By default the nearest 12.</summary>
    public Neighbourhood Neighbourhood { get; init; } = new();

    /// <summary>
    /// Whether the neighbours are first adjusted by their gradients in position and in the covariates (GIDS). With
    /// covariates they always are.
    /// </summary>
    public bool Gradients { get; init; }

    /// <summary>In a volume, the level distance that one unit of height counts as; null fits it.</summary>
    public double? VerticalStretch { get; init; } = 1;

    internal override Drift? DriftOfVariogram(Samples samples, Job job) => LinearModel.CovariateDrift(samples.Places);

    /// <inheritdoc/>
    public override Surface Fit(Samples samples, Job job) => ChooseAndPrepare(samples, job);

    /// <inheritdoc/>
    public override FittedModel Choose(Samples samples, Job job)
    {
        if (Power is not (null or >= 0))
            throw new InputException("--power must be 0 or more.");

        if (samples.Space.Walls is not null && Neighbourhood.Sectors > 1)
            throw new InputException("A path round --barriers has no one direction. Leave out --sectors.");

        var terms = GradientWeighting.TermsAt(samples.Places);
        bool gradients = Gradients || terms.AtSamples.Length > 0;
        var neighbourhood = Neighbourhood.Resolve(
            gradients ? NeighboursPerTerm * terms.Count : Neighbourhood.UsualCount
        );
        neighbourhood = neighbourhood.AcrossHoles(Neighbourhood, samples.Places);
        if (neighbourhood.TakesAll(samples.Count))
            RequireFewEnoughForVariance(samples.Count);

        bool choosesAmongWalls = Power is null && !gradients && samples.Space.Walls is not null;
        var paths = choosesAmongWalls ? new PathIndex(samples.Places, neighbourhood, job) : null;
        double? stretch = StretchedWeighting.Choose(VerticalStretch, samples, job);
        var seen = samples.At(StretchedWeighting.Seen(samples.Places, stretch));
        double power = Power ?? (gradients ? UsualPower : BestPower(seen, Probes(seen, neighbourhood, paths), job));
        return new InverseDistanceModel(power, neighbourhood, gradients, ChooseErrors(samples, job), stretch)
        {
            Paths = paths is null ? null : new Kept<PathIndex>(samples.Places, paths),
        };
    }

    private static double BestPower(Samples samples, List<Probe> probes, Job job)
    {
        if (probes.Count < FewestToValidate)
        {
            job.Notice(
                $"Too few samples have neighbours to choose the power by cross-validation, so it is {UsualPower}."
            );
            return UsualPower;
        }

        var weights = new Weights();
        double SquaredError(double power)
        {
            double sum = 0;
            foreach (var (observed, neighbours, squaredDistances) in probes)
            {
                InverseDistanceModel.SetWeights(weights, neighbours, squaredDistances, power, squaredResolution: 0);
                sum += Math.Pow(weights.Apply(samples.Values) - observed, 2);
            }
            return sum;
        }

        // Steps of a half, halved six times, settle the second decimal.
        double found = Optimiser.MinimiseOver(SquaredError, LeastPower, MostPower, scanSteps: 11, refinements: 6);
        double best = Math.Round(found, digits: 2);
        job.Inform($"Power chosen by cross-validation: {Wording.Exact(best)}");
        return best;
    }

    private static List<Probe> Probes(Samples samples, Neighbourhood neighbourhood, PathIndex? paths)
    {
        int distancesEach = Math.Min(samples.Count, neighbourhood.Count!.Value);
        int count = Math.Clamp(MostDistancesKept / distancesEach, LeastProbes, MostProbes);
        var (neighboursOf, squaredDistances) = FinderAmong(samples.Places, neighbourhood, paths);
        var probes = new List<Probe>();
        foreach (int sample in Arrays.Spread(samples.Count, count))
        {
            // A lone neighbour gets all the weight under any power.
            var neighbours = neighboursOf(sample);
            if (neighbours.Length > 1)
                probes.Add(new Probe(samples.Values[sample], neighbours, squaredDistances()));
        }
        return probes;
    }

    private static (Func<int, int[]>, Func<double[]>) FinderAmong(
        Places places,
        Neighbourhood neighbourhood,
        PathIndex? paths
    )
    {
        if (paths is not null)
        {
            var byPath = paths.FinderFor(places.Points);
            return (sample => byPath.Find(sample, leftOut: sample).ToArray(), () => byPath.SquaredDistances.ToArray());
        }

        // A sample's neighbours in its own hole would give it away, and ask for a power that suits no place between
        // holes.
        if (places.Space.IsVolume)
            neighbourhood = neighbourhood with { PerHole = neighbourhood.PerHole ?? places.Count };

        var straight = new Domain(places).Search(neighbourhood).FinderFor(places.Points);
        return (sample => straight.FindBeyondHole(sample).ToArray(), () => straight.SquaredDistances.ToArray());
    }

    private sealed record Probe(double Observed, int[] Neighbours, double[] SquaredDistances);
}
