using System.Globalization;
using Variogrid.Tools.Reporting;
using Facts = System.Collections.Generic.OrderedDictionary<string, object?>;

namespace Variogrid.Tools.CommandLine;

/// <summary>Messages for a host: one JSON object per line, each with a <c>type</c>.</summary>
internal sealed class JsonMessages(TextWriter error) : IMessages
{
    private (string Stage, int Percent) lastProgress;

    /// <summary>Writes a line only when the stage or its whole percentage changes.</summary>
    public void Progress(string name, double share)
    {
        int percent = (int)(100 * share);
        if (lastProgress == (name, percent))
            return;

        lastProgress = (name, percent);
        Write(
            new Facts
            {
                ["type"] = "progress",
                ["stage"] = name,
                ["percent"] = percent,
            }
        );
    }

    public void Notice(string message) => Write("notice", message);

    public void Information(string message) => Write("information", message);

    public void Error(string message) => Write("error", message);

    public void Answer(string text) => Information(text);

    public void Finished(IReadOnlyList<WrittenOutput> written, IReadOnlyDictionary<string, object> results) =>
        Write(
            new Facts
            {
                ["type"] = "finished",
                ["outputs"] = written.Select(Describe),
                ["results"] = results,
            }
        );

    private static Facts Describe(WrittenOutput file) =>
        new()
        {
            ["name"] = file.Name,
            ["path"] = file.Path,
            ["title"] = file.Title,
            ["column"] = file.Column,
            ["classes"] = Describe(file.Classes),
            ["bands"] = file.Bands,
            ["hints"] = file.Hints is { } hints ? Describe(hints) : null,
            ["series"] = file.Series is { } series ? Describe(series) : null,
        };

    private static IEnumerable<object[]>? Describe(Classes? classes) =>
        classes?.Legend.Select(entry => new object[] { entry.Code, entry.Label });

    private static Facts Describe(WrittenSeries series) =>
        new() { ["maps"] = series.Maps.Select(Describe), ["date_column"] = series.DateColumn };

    private static Facts Describe(WrittenMap map) =>
        new()
        {
            ["name"] = map.Name.Text,
            ["subject"] = map.Name.Subject,
            ["field"] = map.Name.Field,
            ["title"] = map.Title,
            ["start"] = map.Span?.Start.ToString("s", CultureInfo.InvariantCulture),
            ["end"] = map.Span?.End.ToString("s", CultureInfo.InvariantCulture),
            ["level"] = map.Name.Level?.Value,
            ["band"] = map.Band,
            ["variable"] = map.Variable,
            ["classes"] = Describe(map.Classes),
            ["hints"] = Describe(map.Hints),
        };

    private static Facts Describe(LegendHints hints) =>
        new()
        {
            ["field"] = hints.Field,
            ["thresholds"] = hints.Thresholds,
            ["period"] = hints.Period,
            ["least"] = hints.Least,
            ["skewness"] = hints.Skewness,
        };

    private void Write(string type, string message) => Write(new Facts { ["type"] = type, ["message"] = message });

    private void Write(Facts line) => error.WriteLine(JsonText.Of(line, indented: false));
}
