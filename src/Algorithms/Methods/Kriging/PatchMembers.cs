using Variogrid.Algorithms.Domains;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Kriging;

/// <summary>Chooses the samples of each cell's patch.</summary>
internal sealed class PatchMembers
{
    /// <summary>The most samples in the support of a usual cell. The rest of a patch surrounds them.</summary>
    public const int MostInSupport = 100;

    // Whole panels. Among samples the nearest screen the rest, so a thin ring around the support is enough.
    private const int Usual = 168;

    // In a gap nothing screens its shores. With 264, maps strayed about a third farther from global kriging.
    private const int InGaps = 360;

    // In a volume a support has six sides to surround, and its own samples may all be of one hole.
    private const int InVolumes = 312;

    // One tells a class's level, and a second lets the first be left out.
    private const int FewestOfClass = 2;

    private readonly MultiscaleSearch search;
    private readonly int usual;
    private readonly SampleClass[] classes;

    /// <param name="search">Over all the places.</param>
    /// <param name="places">With any classes that the drift has terms for.</param>
    /// <param name="metric">That of the search.</param>
    public PatchMembers(MultiscaleSearch search, Places places, Anisotropy? metric)
    {
        this.search = search;
        usual = places.Space.IsVolume ? InVolumes : Usual;
        classes = [.. places.Sites.WithRole(CovariateRole.Class).SelectMany(each => ClassesOf(each, places, metric))];
    }

    /// <summary>In ascending order. They hold every class, so that a target of any class has an answer.</summary>
    public int[] Of(Partition.Cell cell)
    {
        int[] members = search.Around(cell.Support, cell.Kind == Partition.CellKind.InGap ? InGaps : usual);
        if (classes.Length == 0)
            return members;

        var centre = search.Frame.ToSpace(cell.Box.Centre);
        var scarce = classes.Where(each => members.Count(each.Holds) < FewestOfClass);
        return [.. members.Union(scarce.SelectMany(each => each.Nearest(centre))).Order()];
    }

    private static IEnumerable<SampleClass> ClassesOf(Covariate covariate, Places places, Anisotropy? metric)
    {
        var bare = places.WithoutCovariates();
        foreach (double level in covariate.Levels())
        {
            int[] samples = Arrays.IndicesWhere(places.Count, sample => covariate.Values[sample] == level);
            var index = new Domain(bare.Take(samples)).Search(new Neighbourhood { Count = FewestOfClass }, metric);
            yield return new SampleClass(covariate.Values, level, samples, index, places.Space);
        }
    }

    private sealed class SampleClass(double[] column, double level, int[] samples, NeighbourIndex index, Space space)
    {
        public bool Holds(int sample) => column[sample] == level;

        public int[] Nearest(Point point)
        {
            var finder = index.FinderFor(Points.Of([point], space.HasThreeAxes));
            return samples.Take(finder.Find(0).ToArray());
        }
    }
}
