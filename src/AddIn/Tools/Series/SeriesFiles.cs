using Variogrid.Algorithms.Dates;
using Variogrid.Interop.Files;
using Variogrid.Tools.Options;

namespace Variogrid.Tools.Series;

/// <summary>Joins what the parts of a run hold into its files, one file at a time.</summary>
internal sealed class SeriesFiles(ToolRun run, Grouping? grouping)
{
    // A layer's title names up to so many fields, and counts more.
    private const int MostFieldsInTitle = 3;

    private readonly RunPart[] parts = [.. run.Subjects.SelectMany(subject => subject.Dates.Prepend(subject))];

    private readonly Dictionary<string, LegendHints> hints = run
        .Subjects.Where(subject => subject.Failure is null)
        .GroupBy(subject => subject.Name.Field)
        .ToDictionary(field => field.Key, field => HintsOf([.. field], run));

    public void Write()
    {
        var spans = MapSpans.Of(parts.Select(part => part.Name));
        var all = parts.SelectMany(part => part.Outputs, (part, held) => (part.Name, Held: held)).ToArray();
        var legends = all.GroupBy(each => (each.Held.Output.Name, each.Name.Field), each => each.Held.Classes)
            .ToDictionary(field => field.Key, Classes.Joined);

        Piece<HeldOutput> PieceOf(MapName name, HeldOutput held)
        {
            string title = Retitled(held.Title, name, WithField(name, name.SubjectCaption));
            var map = new WrittenMap(name, title, spans.GetValueOrDefault(name), hints[name.Field]);
            return new(held, map with { Classes = legends[(held.Output.Name, name.Field)] });
        }

        var files = all.GroupBy(each => each.Held.Output.Name)
            .SelectMany(output => output.GroupBy(each => SeriesPaths.Of(run.Get(each.Held.Output)!, each.Name)))
            .Select(file => (Path: file.Key, Pieces: file.Select(each => PieceOf(each.Name, each.Held)).ToArray()))
            .ToArray();

        // Only now are all the names known, which must not meet each other either.
        var named = files.Where(file => IsForEach(file.Pieces[0].Held));
        OutputGuard.CheckNamed(run, named.Select(file => ((Parameter)file.Pieces[0].Held.Output, file.Path)));

        foreach (var (index, (path, pieces)) in files.Index())
        {
            run.Job.Cancellation.ThrowIfCancellationRequested();
            Write(path, pieces);
            run.Job.OnProgress?.Invoke("Writing", (index + 1.0) / files.Length);
        }
    }

    private static LegendHints HintsOf(RunPart[] subjects, ToolRun run)
    {
        var first = subjects[0];

        // The samples do not show how a change or a total is spread.
        bool areLikeSamples = run.Get(TimeParameters.Combine) is null or Combination.Mean;
        double[] values = areLikeSamples ? [.. subjects.SelectMany(subject => subject.Values)] : [];
        return LegendHints.Of(run, first.Facts["field"] as string, values, first.Findings.Circle);
    }

    private static string WithField(MapName name, string text) =>
        name.TellsField || text == name.Field ? text : $"{name.Field} {text}";

    /// <summary>Titles open with the field, as in "zinc variance (kriging)".</summary>
    private static string Retitled(string title, MapName name, string subject)
    {
        if (title.StartsWith(name.Field, StringComparison.Ordinal))
            return subject + title[name.Field.Length..];
        return subject == name.Field ? title : $"{title}: {subject}";
    }

    private static Piece<T>[] As<T>(Piece<HeldOutput>[] pieces)
        where T : HeldOutput => Array.ConvertAll(pieces, piece => new Piece<T>((T)piece.Held, piece.Map));

    private bool IsForEach(HeldOutput held) => SeriesPaths.IsForEach(run.Get(held.Output)!);

    private void Write(LayerPath path, Piece<HeldOutput>[] pieces)
    {
        var (first, map) = pieces[0];
        bool isOneField = pieces.All(piece => piece.Name.Field == map.Name.Field);
        bool isOfSeries =
            run.Subjects is not [{ IsAlone: true }]
            || map.Name.Level is not null
            || run.Findings.TimeColumn is not null;
        var file = new WrittenOutput(first.Output.Name, path.ToString(), TitleOf(pieces))
        {
            Classes = isOneField ? map.Classes : null,
            Hints = isOneField ? map.Hints : map.Hints with { Field = null, Least = null, Skewness = null },
            Series = isOfSeries ? new WrittenSeries([.. pieces.Select(piece => piece.Map)]) : null,
        };

        bool isShared = isOfSeries && !IsForEach(first);
        switch (first)
        {
            case HeldRaster:
                new RasterStack(run, As<HeldRaster>(pieces), isShared).Write(file with { Path = path.File });
                break;
            case HeldLayer:
                new LongTable(run, As<HeldLayer>(pieces), grouping, isShared).Write(file);
                break;
            case HeldFile content:
                File.WriteAllBytes(run.Stage(file), content.Load());
                break;
        }
    }

    private string TitleOf(Piece<HeldOutput>[] pieces)
    {
        var (held, name) = (pieces[0].Held, pieces[0].Name);
        if (IsForEach(held))
            return Retitled(held.Title, name, WithField(name, name.Caption));

        string[] fields = [.. pieces.Select(piece => piece.Name.Field).Distinct()];
        string subject = fields.Length <= MostFieldsInTitle ? Wording.List(fields) : $"{fields.Length} fields";
        return Retitled(held.Title, name, subject);
    }
}
