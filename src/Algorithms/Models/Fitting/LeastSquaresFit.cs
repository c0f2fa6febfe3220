using System.Numerics.Tensors;

namespace Variogrid.Algorithms.Variography;

/// <summary>
/// Fits a variogram to lags by least squares, weighting each by its pairs over its squared distance. For any
/// ranges the best sills follow exactly, so only the ranges and shapes are searched, from several starts.
/// </summary>
internal sealed class LeastSquaresFit
{
    // One close pair must not outweigh every other lag, so no lag counts as closer than a quarter of their spacing.
    private const double SpacingOverClosest = 4;

    // To the lags, a shorter range looks like a nugget, and a longer one like no sill at all.
    private const double ShortestRangeInLags = 0.5;
    private const double LongestRangeInLags = 10;

    // A misfit below this share of the lags' own sum of squares is a perfect fit, whose logarithm must stay finite.
    private const double NegligibleMisfit = 1e-16;

    // The misfit has several valleys. Trying a start costs one evaluation, and following it costs hundreds.
    private const int RangeSteps = 12;
    private const int StartsFollowed = 3;

    // An evaluation visits only the lags, so the search can afford to be thorough.
    private const double LogMisfitTolerance = 1e-7;
    private const int EvaluationsPerParameter = 300;

    private readonly double[] distances;
    private readonly double[] azimuths;
    private readonly double[] dips;
    private readonly double[] stretchedDistances;
    private readonly double stretch;
    private readonly double[] rootWeights;
    private readonly double[] weightedSemivariances;

    /// <param name="lags">At least one.</param>
    /// <param name="statedErrors">The part of each lag's semivariance that the model is not to explain.</param>
    /// <param name="sets">How many variograms the lags come from.</param>
    public LeastSquaresFit(IReadOnlyList<Lag> lags, double[] statedErrors, int sets = 1)
    {
        distances = [.. lags.Select(lag => lag.Distance)];
        azimuths = [.. lags.Select(lag => lag.Azimuth ?? 0)];
        dips = [.. lags.Select(lag => lag.Dip ?? 0)];
        stretchedDistances = [.. lags.Select(lag => lag.StretchedDistance)];
        stretch = lags[0].Stretch;

        rootWeights = lags[0].Dip is null ? RootWeights(lags, sets) : RootWeightsInVolume(lags, sets);
        weightedSemivariances = [.. lags.Select((lag, i) => rootWeights[i] * (lag.Semivariance - statedErrors[i]))];
    }

    /// <summary>Whether an open shape must be one that kriging among walls can follow.</summary>
    public bool IsAmongWalls { get; init; }

    /// <summary>The best model; a shape with one more parameter must earn it, by Akaike's criterion.</summary>
    public Variogram Best(Variogram template, Job job)
    {
        var choices = ShapeChoices.Of(template.Structures, isMaternOnly: IsAmongWalls);
        var fits = new (Variogram Model, double Aic)[choices.Length];
        job.For(choices.Length, i => fits[i] = Fit(choices[i]));
        return fits.MinBy(fit => fit.Aic).Model;
    }

    private static double[] RootWeights(IReadOnlyList<Lag> lags, int sets)
    {
        int curves = lags.DistinctBy(lag => (lag.Azimuth, lag.Dip)).Count() * sets;
        double closest = lags.Max(lag => lag.StretchedDistance) / (SpacingOverClosest * lags.Count / curves);
        return [.. lags.Select(lag => Math.Sqrt(lag.Pairs) / Math.Max(lag.StretchedDistance, closest) * closest)];
    }

    // The vertical lags weigh as much as all the others. Else whichever are shorter would set the sills alone.
    private static double[] RootWeightsInVolume(IReadOnlyList<Lag> lags, int sets)
    {
        var weights = new double[lags.Count];
        foreach (var kind in lags.Index().GroupBy(lag => lag.Item.IsVertical))
        {
            double[] own = RootWeights([.. kind.Select(lag => lag.Item)], sets);
            double norm = TensorPrimitives.Norm<double>(own);
            foreach (var (lag, weight) in kind.Zip(own))
                weights[lag.Index] = weight / norm;
        }
        return weights;
    }

    private (Variogram Model, double Aic) Fit(Structure[] template)
    {
        double[] reaches = VerticalStretch.IsOpenIn(template) ? stretchedDistances : distances;
        double shortestRange = reaches.Min() * ShortestRangeInLags;
        double longestRange = reaches.Max() * LongestRangeInLags;
        var free = new FreeParameters(template, shortestRange, longestRange) { Stretch = stretch };
        if (IsAmongWalls)
            free.Smoothest = FreeParameters.SmoothestAmongWalls;

        var (best, logMisfit) = Search(free);
        var structures = WithBestSills(free.Apply(best)).Structures;
        double aic = distances.Length * logMisfit + 2 * free.Count;
        return (free.Rounded(structures), aic);
    }

    private (double[] Vector, double LogMisfit) Search(FreeParameters free)
    {
        double floor = NegligibleMisfit * TensorPrimitives.SumOfSquares<double>(weightedSemivariances) + double.Epsilon;
        double LogMisfit(double[] vector) => Math.Log(WithBestSills(free.Apply(vector)).Misfit + floor);

        int evaluations = EvaluationsPerParameter * free.Count;
        var promising = Starts(free).OrderBy(LogMisfit).Take(StartsFollowed);
        var minima = promising.Select(start => Optimiser.Minimise(LogMisfit, start, LogMisfitTolerance, evaluations));
        return minima.MinBy(minimum => minimum.Value);
    }

    private static IEnumerable<double[]> Starts(FreeParameters free)
    {
        foreach (double azimuth in free.StartingAzimuths)
        {
            for (int step = 1; step < RangeSteps; step++)
                yield return free.Start((double)step / RangeSteps, azimuth);
        }
    }

    /// <summary>
    /// Settles the open sills by non-negative least squares, on what the given sills leave unexplained.
    /// </summary>
    private (Structure[] Structures, double Misfit) WithBestSills(Structure[] structures)
    {
        var unexplained = (double[])weightedSemivariances.Clone();
        var openColumns = new List<double[]>();
        foreach (var structure in structures)
        {
            double[] column = WeightedUnitSemivariances(structure);
            if (double.IsNaN(structure.Sill))
                openColumns.Add(column);
            else
                TensorPrimitives.MultiplyAdd(column, -structure.Sill, unexplained, unexplained);
        }

        var (sills, misfit) = NonNegativeLeastSquares.Solve(openColumns, unexplained);
        return (WithOpenSills(structures, sills), misfit);
    }

    private double[] WeightedUnitSemivariances(Structure structure)
    {
        var unit = new Variogram(structure with { Sill = 1 });
        double[] column = new Covariance(unit).Semivariances(distances, azimuths, dips);
        TensorPrimitives.Multiply(column, rootWeights, column);
        return column;
    }

    private static Structure[] WithOpenSills(Structure[] structures, double[] sills)
    {
        var unused = new Queue<double>(sills);
        return Array.ConvertAll(structures, structure =>
            double.IsNaN(structure.Sill) ? structure with { Sill = unused.Dequeue() } : structure
        );
    }
}
