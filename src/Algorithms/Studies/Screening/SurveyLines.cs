using Variogrid.Algorithms.Domains;

namespace Variogrid.Algorithms.Screening;

/// <summary>
/// Finds the tracks, rows, transects or contours along which samples were taken. It goes by their places alone, so
/// the order of the rows does not matter.
/// </summary>
internal static class SurveyLines
{
    // Fewer lines, or shorter ones, cannot show an error that a line shares, and none of them can be spared.
    private const int FewestLines = 3;
    private const int FewestOnLine = 12;

    // Crossings, turns and the tips of a zigzag lie along no line, so not all the samples need to.
    private const double LeastShareOnLines = 0.4;

    // They settle that share to a few percent.
    private const int MostProbes = 400;

    // Enough to repay a task's own finder.
    private const int SamplesPerTask = 4096;

    // Samples must be about three times as close along a line as across. Where their places are uncertain by as much
    // as their spacing, only a longer run of them looks straight.
    private static readonly int[] RunLengths = [7, 15, 31];

    /// <summary>
    /// Each sample's line, or in a volume its hole, counted from 0; null if the samples do not lie along lines.
    /// </summary>
    public static int[]? Find(Places places, Job job)
    {
        if (places.Space.IsVolume)
            return Holes.Of(places);
        if (places.Count < FewestLines * FewestOnLine)
            return null;

        int[] probes = Arrays.Spread(places.Count, MostProbes);
        double ShareOnLines(int runLength) =>
            HeadingsAt(probes, places, runLength, job).Count(heading => heading.IsAlongLine) / (double)probes.Length;

        var (run, share) = RunLengths.Select(length => (length, ShareOnLines(length))).MaxBy(tried => tried.Item2);
        if (share < LeastShareOnLines)
            return null;

        var headings = HeadingsAt(Arrays.Indices(places.Count), places, run, job);
        int[] lines = new LineTracer(places, headings, run).Trace(job);
        int[] longOnes =
        [
            .. lines.CountBy(line => line).Select(line => line.Value).Where(count => count >= FewestOnLine),
        ];
        return longOnes.Length >= FewestLines && longOnes.Sum() >= LeastShareOnLines * places.Count ? lines : null;
    }

    private static Heading[] HeadingsAt(int[] samples, Places places, int runLength, Job job)
    {
        var index = new Domain(places).Search(new Neighbourhood { Count = runLength });
        var centres = places.Points.Take(samples);
        var headings = new Heading[samples.Length];
        void FindRange(int start, int end)
        {
            var finder = index.FinderFor(centres);
            for (int i = start; i < end; i++)
                headings[i] = Heading.Of(places.Points, samples[i], finder.Find(i));
        }

        job.ForRanges(samples.Length, SamplesPerTask, FindRange);
        return headings;
    }
}
