namespace Variogrid.Algorithms.Volumes;

/// <summary>The part of a hole that lies near a section, or one scattered sample.</summary>
/// <param name="Samples">From the top down.</param>
/// <param name="Along">The distance along the line to each.</param>
internal sealed record NearHole(int[] Samples, double[] Along);

/// <summary>The samples that are near enough to a section to be drawn on it.</summary>
/// <param name="Width">That of the strip whose middle is the line.</param>
/// <param name="Holes">What lies in it.</param>
/// <param name="AreHoles">False where the samples are scattered.</param>
internal sealed record SectionCorridor(double Width, NearHole[] Holes, bool AreHoles)
{
    // As shares of the line's length. A line that was drawn from hole to hole misses each by up to about so much.
    private const double Miss = 0.005;

    // More would hide the section.
    private const int MostUsualHoles = 25;

    /// <param name="line">That of the section.</param>
    /// <param name="places">All the samples.</param>
    /// <param name="width">Null for one that takes in as many holes as a row of a square pattern has.</param>
    public static SectionCorridor Of(SectionLine line, Places places, double? width)
    {
        var sites = places.Sites;
        int[]? holes = Search.Holes.Of(places);
        (double Along, double Away)[] located = [.. sites.X.Zip(sites.Y, line.Locate)];

        int HoleOf(int sample) => holes?[sample] ?? sample;
        bool IsAbreast(int sample) => Math.Abs(located[sample].Along / line.Length - 0.5) <= 0.5 + Miss;
        int[][] abreast = [.. Arrays.IndicesWhere(sites.Count, IsAbreast).GroupBy(HoleOf, (_, hole) => hole.ToArray())];

        // An inclined hole counts from its middle, so that the corridor takes in a good part of it.
        double[] distances = [.. abreast.Select(hole => hole.Average(sample => located[sample].Away)).Order()];
        width ??= UsualWidth(distances, line.Length, areHoles: holes is not null);

        NearHole Near(int[] hole)
        {
            int[] near = [.. hole.Where(i => located[i].Away <= width / 2).OrderByDescending(i => sites.Z![i])];
            return new NearHole(near, Array.ConvertAll(near, sample => located[sample].Along));
        }
        return new(width.Value, [.. abreast.Select(Near).Where(hole => hole.Samples.Length > 0)], holes is not null);
    }

    private static double UsualWidth(double[] distances, double length, bool areHoles)
    {
        // Scattered samples fill a cube, and a sheet of them is wanted.
        double wanted = areHoles
            ? Math.Min(MostUsualHoles, Math.Sqrt(distances.Length))
            : Math.Min(MostUsualHoles * MostUsualHoles, Math.Pow(distances.Length, 2.0 / 3));
        double reach = distances.Length == 0 ? 0 : distances[(int)Math.Ceiling(wanted) - 1];
        double width = 2 * Math.Max(reach, Miss * length);

        // Up, to two digits.
        double step = Math.Pow(10, Math.Floor(Math.Log10(width)) - 1);
        return Wording.Rounded((Math.Floor(width / step) + 1) * step, significantDigits: 2);
    }
}
