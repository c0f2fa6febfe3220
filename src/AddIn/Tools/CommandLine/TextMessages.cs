using System.Diagnostics;

namespace Variogrid.Tools.CommandLine;

/// <summary>Messages for a person. On a terminal, a run that lasts shows a progress bar.</summary>
internal sealed class TextMessages(TextWriter output, TextWriter error, bool isTerminal) : IMessages
{
    // Leaves room, within 80 columns, for the stage's name and the time that is left.
    private const int BarCells = 30;

    // A run that ends sooner than this shows no bar, which would only flicker.
    private const double SecondsBeforeBar = 0.5;

    // Often enough to look alive, and seldom enough that drawing costs nothing.
    private const double SecondsBetweenDraws = 0.1;

    // The pace at the very start of a stage says little about the rest.
    private const double SecondsBeforeEstimate = 1;

    // Seconds are shown while they take two digits, and minutes beyond.
    private const double LongestInSeconds = 100;

    // Of one output. More no longer fit a line or two.
    private const int MostFilesListed = 5;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private string stage = "";
    private double stageStart;
    private double nextDraw = SecondsBeforeBar;
    private int barLength;

    public void Progress(string name, double share)
    {
        double now = clock.Elapsed.TotalSeconds;
        if (name != stage)
        {
            stage = name;
            stageStart = now;
        }
        if (!isTerminal || now < nextDraw)
            return;

        string bar = Bar(name, share, now - stageStart);
        error.Write('\r' + bar.PadRight(barLength));
        barLength = bar.Length;
        nextDraw = now + SecondsBetweenDraws;
    }

    public void Notice(string message) => Line(error, $"Notice: {message}");

    public void Information(string message) => Line(error, message);

    public void Error(string message) => Line(error, $"Error: {message}");

    public void Answer(string text) => Line(output, text);

    public void Finished(IReadOnlyList<WrittenOutput> written, IReadOnlyDictionary<string, object> results)
    {
        if (written.Count > 0)
            Line(
                error,
                $"Wrote {string.Join(", ", written.GroupBy(file => file.Name, file => file.Path).Select(Listed))}"
            );
    }

    internal static string Bar(string name, double share, double seconds)
    {
        string cells = new string('#', (int)(share * BarCells)).PadRight(BarCells, '.');
        int percent = (int)(100 * share);
        return $"{name} [{cells}] {percent, 3}%{TimeLeft(share, seconds)}";
    }

    private static string Listed(IEnumerable<string> paths) =>
        paths.Count() <= MostFilesListed
            ? string.Join(", ", paths)
            : $"{Wording.Count(paths.Count(), "file")} from {paths.First()} to {paths.Last()}";

    private static string TimeLeft(double share, double seconds)
    {
        if (seconds < SecondsBeforeEstimate || share <= 0)
            return "";

        double left = seconds * (1 - share) / share;
        return left < LongestInSeconds ? $", {left:0} s left" : $", {left / 60:0} min left";
    }

    private void Line(TextWriter writer, string text)
    {
        EraseBar();
        writer.WriteLine(text);
    }

    private void EraseBar()
    {
        if (barLength > 0)
            error.Write($"\r{new string(' ', barLength)}\r");
        barLength = 0;
    }
}
