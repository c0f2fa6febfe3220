namespace Variogrid.Algorithms.Kriging;

/// <summary>The patches that were last used, up to a bound on their memory. Threads share it.</summary>
/// <param name="factor">Makes a cell's patch, the same each time.</param>
internal sealed class PatchCache(Func<Partition.Cell, Patch> factor)
{
    // About 300 usual patches. A strip of a tile uses half as many where there is a sample to every cell, and the next
    // strip needs most of them again.
    private const long MostBytes = 36 << 20;

    private readonly BoundedCache<Cuboid, Patch> patches = new(MostBytes, BytesOf);

    public Patch For(Partition.Cell cell) => patches.For(cell.Box, () => factor(cell));

    // The triangular factor is nearly all of a patch.
    private static long BytesOf(Patch patch)
    {
        long rows = Panel.Padded(patch.Members.Length);
        return rows * rows / 2 * sizeof(double);
    }
}
