namespace Variogrid.Interop.Files;

/// <summary>
/// The files of one run. They are written in a hidden folder beside their destination and moved into place
/// together at the end, so that a run that fails or is stopped leaves earlier outputs as they were.
/// </summary>
internal sealed class OutputSet : IDisposable
{
    private readonly Lock gate = new();
    private readonly List<StagedFile> staged = [];
    private readonly List<(string Path, IChangeInPlace Change)> changes = [];
    private readonly HashSet<string> kept = [];
    private readonly HashSet<string> swept = [];
    private bool closed;

    /// <summary>The full paths of the files that are staged.</summary>
    public IReadOnlyList<string> Destinations => [.. staged.Select(file => file.Destination)];

    /// <summary>Refuses, before any work, a destination that could not be written.</summary>
    public static void RequireWritable(string destination)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(destination))!;
        RequireNoFolder(destination);
        if (!Directory.Exists(folder))
            throw new InputException($"The folder of {destination} does not exist. Create it, or choose another.");

        using var trial = new OutputSet();
        trial.Stage(destination);
    }

    public static void RequireNoFolder(string destination)
    {
        if (Directory.Exists(destination))
            throw new InputException($"{destination} is a folder. Give the name of a file to write.");
    }

    /// <summary>Whether two paths lead to one file, through links too.</summary>
    public static bool AreSameFile(string first, string second) => KeyOf(first) == KeyOf(second);

    /// <summary>A text that is the same for all the paths that lead to one file.</summary>
    public static string KeyOf(string path) =>
        OperatingSystem.IsLinux() ? Resolved(path) : Resolved(path).ToUpperInvariant();

    /// <summary>Where to write the file until it is committed. Sidecars written beside it move with it.</summary>
    public string Stage(string destination)
    {
        destination = Path.GetFullPath(destination);
        StagedFile file;
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(closed, this);

            // Several layers may go into one new package.
            if (staged.Find(other => other.Destination == destination) is { } earlier)
                return earlier.PartialPath;
            file = StagedFile.Create(destination);
            staged.Add(file);

            // A run may write thousands of files in one folder.
            if (!swept.Add(Path.GetDirectoryName(destination)!))
                return file.PartialPath;
        }
        file.SweepAbandonedNeighbours();
        return file.PartialPath;
    }

    /// <summary>The one change that the run makes to a file that stays where it is.</summary>
    public T ChangeOf<T>(string path, Func<T> begin)
        where T : IChangeInPlace
    {
        int found = changes.FindIndex(earlier => AreSameFile(earlier.Path, path));
        if (found >= 0)
            return (T)changes[found].Change;

        var change = begin();
        changes.Add((path, change));
        return change;
    }

    /// <summary>Marks a sidecar as another file's, so that it is neither replaced nor removed.</summary>
    public void Keep(string path) => kept.Add(KeyOf(path));

    public bool IsKept(string path) => kept.Count > 0 && kept.Contains(KeyOf(path));

    /// <summary>
    /// Refuses, before any work, a file that another program holds open, or one of whose sidecars it does.
    /// </summary>
    public void RequireReplaceable(string destination)
    {
        FileLocks.RequireFree(destination);
        foreach (string sidecar in Sidecars.Of(destination).Where(sidecar => !IsKept(sidecar)))
            FileLocks.RequireFree(sidecar);
    }

    /// <summary>Puts all the outputs in place, or none. A signal waits for that to end.</summary>
    public void Commit()
    {
        try
        {
            foreach (var (_, change) in changes)
                change.Prepare();
            lock (gate)
                Finish();
        }
        finally
        {
            foreach (var (_, change) in changes)
                change.Dispose();
        }
    }

    /// <summary>Removes whatever was not committed. Any thread may call this, as on a signal.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            closed = true;
            foreach (var file in staged)
                file.Discard();
        }
    }

    // Whatever is likely to fail comes while all can still be taken back.
    private void Finish()
    {
        ObjectDisposedException.ThrowIf(closed, this);
        foreach (var (_, change) in changes)
            change.Flush();

        var swap = new FileSwap();
        try
        {
            // First, because what is stale to one output may be new to another of the same name.
            foreach (var file in staged)
                file.RemoveStaleSidecars(swap, IsKept);
            foreach (var file in staged)
                file.MoveIntoPlace(swap, IsKept);
            foreach (var (_, change) in changes)
                change.Commit();
        }
        catch (Exception exception)
        {
            if (!swap.TryUndo())
                throw Stranded(exception);
            throw;
        }
    }

    private InputException Stranded(Exception cause)
    {
        string folders = string.Join(", ", staged.Select(file => file.RescueBackups()).OfType<string>());
        return new InputException(
            $"The outputs could be neither all replaced nor all put back. The earlier files are in {folders}.",
            cause
        );
    }

    /// <summary>The full path, with every link along it followed.</summary>
    private static string Resolved(string path)
    {
        path = Path.GetFullPath(path);
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;

        var entry = new FileInfo(Path.Combine(Resolved(parent), Path.GetFileName(path)));
        if (entry.LinkTarget is null)
            return entry.FullName;
        var target = entry.ResolveLinkTarget(returnFinalTarget: true)!;
        return Resolved(target.FullName);
    }
}
