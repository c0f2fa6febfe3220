using Variogrid.Interop.Coordinates;
using Variogrid.Interop.Files;

namespace Variogrid.Tools.Running;

/// <summary>One .prj file speaks for every Shapefile, ASCII grid and table of its name.</summary>
internal static class SharedProjections
{
    // The formats that have no other place for their system.
    private static readonly string[] Dependent = [".shp", ".asc"];

    /// <summary>
    /// Keeps a .prj that is still right or still needed, and refuses an output that it would mislabel.
    /// </summary>
    public static void Settle(OutputSet outputs, Crs? crs, Job job)
    {
        var destinations = outputs.Destinations;
        var replaced = destinations.Select(OutputSet.KeyOf).ToHashSet();
        foreach (string destination in destinations)
        {
            string extension = InputFile.Extension(destination);
            bool needsProjection = Dependent.Contains(extension);
            if (!needsProjection && extension != ".csv")
                continue;
            if (InputFile.Sidecar(destination, ".prj") is not { } projection || outputs.IsKept(projection))
                continue;

            bool fits = crs is not null && Crs.Beside(destination, job.Quiet())?.IsSameAs(crs) == true;
            string? owner = OtherOwner(destination, replaced);
            if (owner is not null && needsProjection && !fits)
                throw Refusal(destination, projection, owner);
            if (fits || owner is not null)
                outputs.Keep(projection);
        }
    }

    private static string? OtherOwner(string destination, HashSet<string> replaced)
    {
        var namesakes = Dependent.Select(extension => InputFile.Sidecar(destination, extension)).OfType<string>();
        return namesakes.FirstOrDefault(namesake => !replaced.Contains(OutputSet.KeyOf(namesake)));
    }

    private static InputException Refusal(string destination, string projection, string owner) =>
        new(
            $"{Path.GetFileName(destination)} would share {Path.GetFileName(projection)} with "
                + $"{Path.GetFileName(owner)}, which is in another coordinate system. "
                + "Give the output another name, or delete that file."
        );
}
