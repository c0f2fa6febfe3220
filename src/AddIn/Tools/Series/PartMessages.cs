using System.Text.RegularExpressions;

namespace Variogrid.Tools.Series;

/// <summary>Tells what the parts of a run had to say. What recurs is told once, with whom it is about.</summary>
internal static partial class PartMessages
{
    // Beyond this many messages that differ only in their figures, one stands for all. The summary has each.
    private const int MostAlike = 4;

    // A laboratory's twenty analytes each get their line of scores, and a year of days does not.
    private const int MostMapsToListFindings = 25;

    private const int MostNames = 4;

    /// <summary>Where all fail alike, as for a missing file, the message is the one that a single run gives.</summary>
    public static void RequireAnyMap(RunPart[] parts)
    {
        if (parts.Any(part => part.Failure is null))
            return;
        if (parts.All(part => part.Failure == parts[0].Failure))
            throw new InputException(parts[0].Failure!);

        var commonest = parts.GroupBy(part => Shape(part.Failure!)).MaxBy(alike => alike.Count())!.First();
        throw new InputException(
            $"None of the {Wording.Count(parts.Length, "map")} could be made. "
                + $"For {commonest.Name.Caption}: {commonest.Failure}"
        );
    }

    public static void Tell(RunPart[] parts, Job job)
    {
        RunPart[] mapped = Array.FindAll(parts, part => part.Failure is null);
        bool areFew = mapped.Length <= MostMapsToListFindings;
        Func<string, string> kindOfFinding = areFew ? text => text : Opening;
        foreach (string message in Gathered(mapped, part => part.Information.Distinct(), kindOfFinding))
            job.Inform(message);
        foreach (string message in Failures(parts))
            job.Notice(message);
        foreach (string message in Gathered(mapped, part => part.Notices, Shape))
            job.Notice(message);
    }

    private static string Shape(string message) => Figures().Replace(message, "#");

    // Fitted variograms differ in more than their figures.
    private static string Opening(string message) => string.Join(' ', Shape(message).Split(' ').Take(2));

    private static IEnumerable<string> Failures(RunPart[] parts)
    {
        foreach (var alike in parts.Where(part => part.Failure is not null).GroupBy(part => Shape(part.Failure!)))
        {
            var first = alike.First();
            if (alike.Count() == 1)
            {
                yield return $"{first.Name.Caption} could not be mapped. {first.Failure}";
                continue;
            }

            string names = Wording.List(alike.Select(part => part.Name.Caption));
            string whose = alike.All(part => part.Failure == first.Failure) ? "" : $"For {first.Name.Caption}: ";
            yield return $"{alike.Count()} of {parts.Length} could not be mapped ({names}). {whose}{first.Failure}";
        }
    }

    private static IEnumerable<string> Gathered(
        RunPart[] parts,
        Func<RunPart, IEnumerable<string>> of,
        Func<string, string> kindOf
    )
    {
        var all = parts.SelectMany(of, (part, text) => (part.Name, Text: text));
        foreach (var alike in all.GroupBy(message => kindOf(message.Text)))
        {
            var byText = alike.ToLookup(message => message.Text, message => message.Name);
            if (byText.Count <= MostAlike)
            {
                foreach (var same in byText)
                    yield return $"For {Whom([.. same], parts.Length)}: {same.Key}";
                continue;
            }

            var (name, text) = alike.First();
            int others = alike.DistinctBy(message => message.Name).Count() - 1;
            yield return $"For {Called(name)}, and likewise for {Wording.Count(others, "other map")}: {text}";
        }
    }

    // A date's message goes through its subject, which puts its own name in front.
    private static string Called(MapName name) => name.Time?.Name ?? name.Caption;

    private static string Whom(MapName[] names, int all)
    {
        if (names.Length <= MostNames)
            return Wording.List(names.Select(Called));
        if (names.Length == all)
            return $"all {Wording.Count(all, "map")}";
        return $"{Called(names[0])} and {Wording.Count(names.Length - 1, "other map")}";
    }

    // A number, with the noun that it may turn into a plural.
    [GeneratedRegex(@"-?\d([\d.,:T-]*\d)?(e[-+]?\d+)?( (row|sample|place|target|value|prediction|cell)s?\b)?")]
    private static partial Regex Figures();
}
