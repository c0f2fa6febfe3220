namespace Variogrid.Tools.Running;

/// <summary>Room on disk for what is too large to keep in memory. It leaves no trace, however the run ends.</summary>
internal static class ScratchFile
{
    /// <summary>Beside an output, since the folder for temporary files may itself lie in memory.</summary>
    public static FileStream Beside(string output)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(output))!;
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            Options = FileOptions.DeleteOnClose,
        };
        var file = new FileStream(Path.Combine(folder, $".variogrid-{Guid.NewGuid():N}.cells"), options);

        // Only Windows deletes it for a process that is killed. Elsewhere an open file needs no name.
        if (!OperatingSystem.IsWindows())
            File.Delete(file.Name);
        return file;
    }
}
