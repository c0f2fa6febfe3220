using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Search;

/// <summary>
/// The nearest samples, and also the nearest of ever sparser subsets. In a large gap the nearest samples all lie on one
/// shore and say the same thing; the sparser ones reach the other shores and the broad pattern.
/// </summary>
internal sealed class MultiscaleIndex
{
    private const int Thinning = 6, FewestInLevel = 30;

    private readonly List<(NeighbourIndex Index, int Step)> levels = [];

    public MultiscaleIndex(Samples samples, int nearest, int perLevel, Anisotropy? metric)
    {
        for (int step = 1; step == 1 || samples.Count / step >= FewestInLevel; step *= Thinning)
        {
            int[] members = [.. Enumerable.Range(0, (samples.Count + step - 1) / step).Select(i => i * step)];
            levels.Add((new NeighbourIndex(step == 1 ? samples : samples.Take(members), new Neighbourhood { Count = step == 1 ? nearest : perLevel }, metric), step));
        }
    }

    public INeighbourFinder FinderFor(Points targets) => new Finder([.. levels.Select(level => (level.Index.FinderFor(targets), level.Step))]);

    private sealed class Finder((NeighbourFinder Finder, int Step)[] levels) : INeighbourFinder
    {
        private int[] found = new int[256];

        public ReadOnlySpan<int> Find(int target, int leftOut = -1)
        {
            int count = 0;
            foreach (var (finder, step) in levels)
            {
                int before = count;
                foreach (int member in finder.Find(target, leftOut % step == 0 ? leftOut / step : -1))
                {
                    if (count == found.Length) Array.Resize(ref found, 2 * count);
                    if (!found.AsSpan(0, before).Contains(member * step)) found[count++] = member * step;
                }
            }
            return found.AsSpan(0, count);
        }
    }
}
