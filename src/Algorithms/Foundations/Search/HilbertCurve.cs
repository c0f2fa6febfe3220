using System.Runtime.CompilerServices;

namespace Variogrid.Algorithms.Search;

/// <summary>Orders places along a Hilbert curve: places close in the order are close on the map.</summary>
internal static class HilbertCurve
{
    // The first bits of a key choose a bucket, and threads sort the buckets. 4,096 counters stay in cache.
    private const int BucketBits = 12;
    private const int BucketCount = 1 << BucketBits;
    private const int BucketShift = 64 - BucketBits;

    // A key takes nanoseconds, so a thread needs many at a time to repay the handing out.
    private const int KeysPerTask = 1 << 16;

    // One look-up descends four levels of the curve, which keeps the table to 2 KB.
    private const int LevelsPerStep = 4;
    private const int CoordinateMask = (1 << LevelsPerStep) - 1;
    private const int KeyBitsPerStep = 2 * LevelsPerStep;
    private const int KeyMask = (1 << KeyBitsPerStep) - 1;

    // Within a square, the curve may be transposed, mirrored, both or neither.
    private const int Orientations = 4;
    private const int OrientationMask = (Orientations - 1) << KeyBitsPerStep;

    // Indexed by (orientation, 4 bits of x, 4 bits of y); gives (next orientation, 8 bits of the key).
    private static readonly ushort[] Steps = BuildSteps();

    /// <summary>The order of the sites and their keys in that order. Equal keys go by x, then y, then height.</summary>
    public static (int[] Order, ulong[] Keys) Sort(Sites sites, Job job)
    {
        var unsorted = KeysOf(sites, Box.Around(sites.X, sites.Y), job);
        var starts = BucketStarts(unsorted);
        var (order, keys) = Distribute(unsorted, starts);

        (double, double, double) PlaceOf(int site) => (sites.X[site], sites.Y[site], sites.Z?[site] ?? 0);
        Comparison<int> byPlace = (a, b) => PlaceOf(a).CompareTo(PlaceOf(b));
        job.For(BucketCount, bucket => SortBucket(keys, order, starts[bucket], starts[bucket + 1], byPlace));
        return (order, keys);
    }

    // The curve fills the square around the sites, in 2^32 steps a side.
    /// <summary>Each site's position along the curve that fills a box around them.</summary>
    public static ulong[] KeysOf(Sites sites, Box box, Job job)
    {
        double side = Math.Max(box.Width, box.Height);
        double scale = side > 0 ? uint.MaxValue / side : 0;

        var keys = GC.AllocateUninitializedArray<ulong>(sites.Count);
        job.ForRanges(sites.Count, KeysPerTask, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                uint x = (uint)((sites.X[i] - box.MinX) * scale);
                uint y = (uint)((sites.Y[i] - box.MinY) * scale);
                keys[i] = Key(x, y);
            }
        });
        return keys;
    }

    // With one more entry, for the end of the last bucket.
    private static int[] BucketStarts(ulong[] keys)
    {
        var starts = new int[BucketCount + 1];
        foreach (ulong key in keys)
            starts[(key >> BucketShift) + 1]++;
        for (int i = 1; i < starts.Length; i++)
            starts[i] += starts[i - 1];
        return starts;
    }

    private static (int[] Order, ulong[] Keys) Distribute(ulong[] unsorted, int[] starts)
    {
        var order = new int[unsorted.Length];
        var keys = new ulong[unsorted.Length];
        var nextFree = (int[])starts.Clone();
        for (int i = 0; i < unsorted.Length; i++)
        {
            int slot = nextFree[unsorted[i] >> BucketShift]++;
            order[slot] = i;
            keys[slot] = unsorted[i];
        }
        return (order, keys);
    }

    private static void SortBucket(ulong[] keys, int[] order, int start, int end, Comparison<int> breakTie)
    {
        Array.Sort(keys, order, start, end - start);

        int runStart = start;
        while (runStart < end)
        {
            int runEnd = runStart + 1;
            while (runEnd < end && keys[runEnd] == keys[runStart])
                runEnd++;
            if (runEnd - runStart > 1)
                order.AsSpan(runStart..runEnd).Sort(breakTie);
            runStart = runEnd;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Key(uint x, uint y)
    {
        ulong key = 0;
        uint step = 0;
        for (int shift = 32 - LevelsPerStep; shift >= 0; shift -= LevelsPerStep)
        {
            uint xBits = (x >> shift) & CoordinateMask;
            uint yBits = (y >> shift) & CoordinateMask;
            step = Steps[(step & OrientationMask) | (xBits << LevelsPerStep) | yBits];
            key = (key << KeyBitsPerStep) | (step & KeyMask);
        }
        return key;
    }

    private static ushort[] BuildSteps()
    {
        var steps = new ushort[Orientations << KeyBitsPerStep];
        for (int entry = 0; entry < steps.Length; entry++)
        {
            int x = (entry >> LevelsPerStep) & CoordinateMask;
            int y = entry & CoordinateMask;
            steps[entry] = Descend(orientation: entry >> KeyBitsPerStep, x, y);
        }
        return steps;
    }

    private static ushort Descend(int orientation, int x, int y)
    {
        int transposed = orientation & 1;
        int mirrored = orientation >> 1;
        int key = 0;
        for (int bit = LevelsPerStep - 1; bit >= 0; bit--)
        {
            int right = ((x >> bit) & 1) ^ mirrored;
            int upper = ((y >> bit) & 1) ^ mirrored;
            if (transposed == 1)
                (right, upper) = (upper, right);

            // The curve visits the lower left, upper left, upper right and lower right, and turns in the lower two.
            int quadrant = (3 * right) ^ upper;
            key = (key << 2) | quadrant;
            if (upper == 0)
            {
                transposed ^= 1;
                mirrored ^= right;
            }
        }

        int nextOrientation = (mirrored << 1) | transposed;
        return (ushort)((nextOrientation << KeyBitsPerStep) | key);
    }
}
