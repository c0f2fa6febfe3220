using System.CommandLine;
using System.CommandLine.Parsing;

namespace Variogrid.Tools.CommandLine;

/// <summary>Splits a command line among a tool's parameters. The parameters themselves read the values.</summary>
internal static class OptionParser
{
    public static Arguments Parse(Tool tool, string[] words)
    {
        var options = tool.Parameters.ToDictionary(parameter => parameter.Name, OptionFor);
        var command = new Command(tool.Name);
        foreach (var option in options.Values)
            command.Options.Add(option);

        // A value may begin with - or @, so neither bundled flags nor response files are recognised.
        var literal = new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null };
        var result = command.Parse(words, literal);
        if (result.UnmatchedTokens is [var stray, ..])
            throw Unmatched(stray, tool);
        if (result.Errors is [var error, ..])
            throw new InputException(error.Message);

        var texts = tool.Parameters.ToDictionary(
            parameter => parameter.Name,
            parameter => TextsOf(parameter, result.GetResult(options[parameter.Name]))
        );
        GatherFields(texts);
        return new Arguments(tool.Parameters, parameter => texts[parameter.Name]);
    }

    /// <summary>People repeat --field for several, though to the hosts it is one.</summary>
    private static void GatherFields(Dictionary<string, string[]> texts)
    {
        var (one, more) = (SampleParameters.ValueField.Name, SeriesParameters.Fields.Name);
        if (!texts.TryGetValue(more, out string[]? listed))
            return;

        texts[more] = [string.Join(',', texts[one].Skip(1).Concat(listed))];
        texts[one] = [.. texts[one].Take(1)];
    }

    private static Option OptionFor(Parameter parameter)
    {
        Option option =
            parameter.Kind == ParameterKind.Flag
                ? new Option<bool>(parameter.Option) { Arity = ArgumentArity.Zero }
                : new Option<string[]>(parameter.Option) { Arity = ArgumentArity.OneOrMore };

        string american = parameter.Option.Replace("neighbour", "neighbor").Replace("isation", "ization");
        if (american != parameter.Option)
            option.Aliases.Add(american);
        return option;
    }

    private static string[] TextsOf(Parameter parameter, OptionResult? found)
    {
        if (found is null || found.Implicit)
            return [];
        if (parameter.Kind == ParameterKind.Flag)
            return ["true"];
        return [.. found.Tokens.Select(token => token.Value)];
    }

    private static InputException Unmatched(string word, Tool tool)
    {
        if (!word.StartsWith("--", StringComparison.Ordinal))
            return new(
                $"{Wording.Quoted(word)} belongs to no option. Put quotes around a value that has spaces in it."
            );

        string suggestion = Misspelling.Suggestion(word, tool.Parameters.Select(parameter => parameter.Option));
        return new($"{tool.Name} has no option {word}.{suggestion} 'variogrid {tool.Name} --help' lists them.");
    }
}
