using Variogrid.Algorithms.Dates;
using Variogrid.Algorithms.Driving;
using Variogrid.Algorithms.Predicting;

namespace Variogrid.Algorithms.Validation;

/// <summary>A split of the samples. A method, with all its choices, is fitted again without each fold.</summary>
internal sealed class Folds
{
    // Ten folds is the custom: each fit still sees nine tenths of the samples.
    private const int UsualCount = 10;

    // Fits to a large set are slow, and it can better spare a fifth of itself. The border is a round number.
    private const int CountForLargeSets = 5;
    private const int LargeSet = 3000;

    // Fewer would leave one sample to fit to.
    private const int FewestSamples = 3;

    // Fewer squares to a fold make wider gaps, but let one odd corner of the map decide a fold.
    private const int SquaresPerFold = 3;

    // The first square is a little wider than the samples' box, so that those on its far edge fall inside.
    private const double EdgeMargin = 1.0001;

    // Each step gives at most about 1.2² = 1.44 times as many squares, so the search overshoots little.
    private const double Shrinkage = 1.2;

    // Ends the search among tight clusters, when a square is 1/56,000 of the box.
    private const int MostShrinkings = 60;

    // A week of daily readings, as when a logger fails. Short records lose shorter runs, a tenth of their samples each.
    private const int LongestRun = 7;
    private const int FewestRuns = 10;

    private readonly Samples samples;
    private readonly int[] foldOf;

    private Folds(Samples samples, int[] foldOf)
    {
        this.samples = samples;
        this.foldOf = foldOf;
        Count = foldOf.Max() + 1;
    }

    public int Count { get; }

    private bool AreLines { get; init; }

    /// <summary>The same split of the same samples in another frame.</summary>
    public Folds Of(Samples reframed) => new(reframed, foldOf) { AreLines = AreLines };

    public static Folds OnePerSample(Samples samples) => new(samples, Arrays.Indices(samples.Count));

    /// <summary>Samples dealt out at random.</summary>
    public static Folds AtRandom(Samples samples, int? folds, int seed) =>
        new(samples, Deal(samples.Count, CountFor(samples, folds), seed));

    /// <summary>Whole squares dealt out at random, which tests how a method fills gaps.</summary>
    public static Folds OfBlocks(Samples samples, int? folds, double? width, int seed)
    {
        if (width is <= 0 or double.NaN)
            throw new ArgumentOutOfRangeException(nameof(width), width, "The width must be above 0.");
        int count = CountFor(samples, folds);

        var flat = samples.Space.Flatten(samples.Points);
        int wantedSquares = Math.Min(SquaresPerFold * count, samples.Count);
        double side = width ?? SideGiving(wantedSquares, flat.X, flat.Y);
        var (squareOf, squareCount) = NumberSquares(flat.X, flat.Y, side);
        if (squareCount < 2)
            throw new InputException(
                "All the samples fall in one block, which leaves none to predict from. Give a smaller --fold-width."
            );

        var foldOfSquare = Deal(squareCount, count, seed);
        return new Folds(samples, foldOfSquare.Take(squareOf));
    }

    /// <summary>Whole survey lines dealt out at random, since a sample's neighbours on its line give it away.</summary>
    public static Folds OfLines(Samples samples, int[] lines, int? folds, int seed)
    {
        var foldOfLine = Deal(lines.Max() + 1, CountFor(samples, folds), seed);
        return new Folds(samples, foldOfLine.Take(lines)) { AreLines = true };
    }

    /// <summary>Whole stations, with all their dates, dealt out at random.</summary>
    public static Folds OfStations(Samples samples, int? folds, int seed)
    {
        var network = new Network(samples.Places);
        if (network.Stations.Count < FewestSamples)
            throw new InputException("Holding out whole stations needs at least three. Use --validate dates.");

        var foldOfStation = Deal(network.Stations.Count, CountFor(samples, folds), seed);
        return new Folds(samples, foldOfStation.Take(network.StationOf));
    }

    /// <summary>
    /// Each station's record cut into runs of dates, which go to the folds in turn from a random start.
    /// </summary>
    public static Folds OfRuns(Samples samples, int? folds, int seed)
    {
        var network = new Network(samples.Places);
        int count = CountFor(samples, folds);
        int[] firstFolds = Deal(network.Stations.Count, count, seed);
        var random = new Random(seed);
        var foldOf = new int[samples.Count];
        for (int station = 0; station < network.Stations.Count; station++)
        {
            var record = foldOf.AsSpan(network.SamplesAt(station));
            int length = Math.Clamp(record.Length / FewestRuns, 1, LongestRun);
            int shift = random.Next(length);
            for (int i = 0; i < record.Length; i++)
                record[i] = (firstFolds[station] + (i + shift) / length) % count;
        }
        return new Folds(samples, foldOf);
    }

    /// <summary>Each sample's estimate from the fit without its fold.</summary>
    public Estimates Predict(Method method, Job job, string stage)
    {
        if (samples.Count < FewestSamples)
            throw new InputException("Cross-validation needs at least three samples. Leave out --validate.");

        var parts = new Estimates[Count];
        job.For(Count, fold => parts[fold] = PredictFold(method, fold, job.Cancellation), stage);

        var estimates = new Estimates(samples.Count, withVariance: parts.Any(part => part.Variance is not null));
        for (int fold = 0; fold < Count; fold++)
            estimates.Place(parts[fold], Members(fold));
        return estimates;
    }

    private static int CountFor(Samples samples, int? folds)
    {
        if (folds < 2)
            throw new ArgumentOutOfRangeException(nameof(folds), folds, "There must be at least 2 folds.");
        int usual = samples.Count > LargeSet ? CountForLargeSets : UsualCount;
        return Math.Min(samples.Count, folds ?? usual);
    }

    /// <summary>A fold for each item, so that the folds differ in size by one at most.</summary>
    private static int[] Deal(int items, int count, int seed)
    {
        var folds = Array.ConvertAll(Arrays.Indices(items), i => i % count);
        new Random(seed).Shuffle(folds);
        return folds;
    }

    /// <summary>Shrinks the squares until enough of them hold samples.</summary>
    private static double SideGiving(int wantedSquares, double[] x, double[] y)
    {
        var box = Box.Around(x, y);
        double side = Math.Max(box.Width, box.Height) * EdgeMargin;
        for (int step = 0; step < MostShrinkings && NumberSquares(x, y, side).Count < wantedSquares; step++)
            side /= Shrinkage;
        return side;
    }

    /// <summary>Numbers the squares that hold samples, in the order in which they are met.</summary>
    private static (int[] SquareOf, int Count) NumberSquares(double[] x, double[] y, double side)
    {
        var box = Box.Around(x, y);
        var numbers = new Dictionary<(long Column, long Row), int>();
        var squareOf = new int[x.Length];
        for (int i = 0; i < squareOf.Length; i++)
        {
            long column = (long)((x[i] - box.MinX) / side);
            long row = (long)((y[i] - box.MinY) / side);
            numbers.TryAdd((column, row), numbers.Count);
            squareOf[i] = numbers[(column, row)];
        }
        return (squareOf, numbers.Count);
    }

    private Estimates PredictFold(Method method, int fold, CancellationToken cancellation)
    {
        // The folds share out the threads, and their notices are not the user's business.
        var quiet = new Job { Threads = 1, Cancellation = cancellation };
        var others = samples.Take(Arrays.IndicesWhere(samples.Count, i => foldOf[i] != fold));
        var heldOut = samples.Places.Take(Members(fold));
        var surface = new HeldOutPlaces(heldOut, quiet) { AreLines = AreLines }
            .HiddenFrom(method)
            .Fit(others, quiet);
        var ofReadings = Request.Variances with { WithLineError = true };
        return Driver.Drive(surface.Predictor, heldOut.Sites, ofReadings, quiet);
    }

    private int[] Members(int fold) => Arrays.IndicesWhere(samples.Count, i => foldOf[i] == fold);
}
