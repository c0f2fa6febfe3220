using System.Globalization;
using System.Text.RegularExpressions;
using Variogrid.Interop.Files;
using Variogrid.Interop.Tables;
using Variogrid.Tools.CommandLine;
using Variogrid.Tools.Running;

namespace Variogrid.Tests.Support;

/// <summary>A scratch folder, with spaces and an accent in its path, in which commands run in this process.</summary>
internal sealed partial class Folder : IDisposable
{
    private readonly string root = Directory.CreateTempSubdirectory("variogrid tést ").FullName;

    public string this[string name] => Path.Combine(root, name);

    public string[] Entries =>
        [.. Directory.GetFileSystemEntries(root).Select(entry => Path.GetFileName(entry)).Order()];

    public void Write(string name, string text) => File.WriteAllText(this[name], text);

    public void Write(string name, Sites sites, double[] values)
    {
        var rows = values.Select(
            (value, i) => FormattableString.Invariant($"{sites.X[i]:R},{sites.Y[i]:R},{value:R}\n")
        );
        Write(name, "x,y,z\n" + string.Concat(rows));
    }

    /// <summary>Words are split at spaces outside single quotes, and file names are in this folder.</summary>
    public (int Code, string Output, string Messages) Run(string command)
    {
        var unquoted = Word().Matches(command).Select(match => match.Value.Trim('\''));
        string[] words = [.. unquoted.Select(WithFullPaths)];

        using var output = new StringWriter();
        using var error = new StringWriter();
        using var outputs = new OutputSet();
        int code = new Application(output, error).Run(words, new RunContext(outputs));
        return (code, output.ToString(), error.ToString());
    }

    /// <summary>The messages of a run that must succeed.</summary>
    public string Succeeds(string command)
    {
        var (code, _, messages) = Run(command);
        Assert.True(code == 0, messages);
        return messages;
    }

    /// <summary>The one error of a run that must be refused and leave nothing behind.</summary>
    public string Refuses(string command)
    {
        var before = Entries;
        var (code, _, messages) = Run(command);
        Assert.True(code == 2, $"Exit {code}: {messages}");
        Assert.Equal(before, Entries);
        return Assert.Single(messages.Split('\n'), line => line.StartsWith("Error: ", StringComparison.Ordinal));
    }

    public double[] Column(string file, string name)
    {
        var rows = File.ReadAllLines(this[file]).Select(line => line.Split(',')).ToArray();

        // Counted from the end, because earlier cells may hold quoted commas.
        int fromEnd = rows[0].Length - Array.IndexOf(rows[0], name);
        return [.. rows.Skip(1).Select(row => NumberIn(row[^fromEnd]))];
    }

    public void Dispose() => Directory.Delete(root, recursive: true);

    private static double NumberIn(string cell) =>
        cell == "" ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture);

    private string WithFullPaths(string word) => FileName().Replace(word, name => this[name.Value]);

    [GeneratedRegex(@"'[^']*'|\S+")]
    private static partial Regex Word();

    [GeneratedRegex(@"[\w/{}-]+\.(csv|txt|xyz|tif|asc|nc|gpkg|geojson|json|shp|html|prj|png)\b")]
    private static partial Regex FileName();
}
