namespace Variogrid.Tools.Declaration;

/// <summary>The text given for a tool's parameters, checked and typed.</summary>
/// <remarks>
/// Parameters are looked up by name, because a tool may declare a shared one with a default or limits of its own.
/// </remarks>
internal sealed class Arguments
{
    private readonly OrderedDictionary<string, Entry> entries = [];

    public Arguments(IEnumerable<Parameter> parameters, Func<Parameter, string[]> given)
    {
        foreach (var parameter in parameters)
        {
            string[] texts = [.. given(parameter).Where(text => !string.IsNullOrWhiteSpace(text))];
            Check(parameter, texts);
            entries.Add(parameter.Name, new Entry(parameter, texts));
        }
    }

    private Arguments(Arguments original) => entries = new(original.entries);

    /// <summary>Each text that was given, in the order of declaration.</summary>
    public IEnumerable<(Parameter Parameter, string Text)> Given =>
        entries.Values.SelectMany(entry => entry.Texts.Select(text => (entry.Declared, text)));

    /// <summary>Whether it was given, as something other than its default.</summary>
    public bool Has(Parameter parameter) =>
        entries.TryGetValue(parameter.Name, out var entry) && entry.Texts.Any(text => text != entry.Declared.Default);

    /// <summary>The value, or else the default. Shared code may ask for a parameter that this tool lacks.</summary>
    public T Get<T>(Parameter<T> parameter)
    {
        var (declared, texts) = EntryOf(parameter);
        string? text = texts.FirstOrDefault() ?? declared.Default;
        return text is null ? default! : parameter.Parse(declared, text);
    }

    /// <summary>Every value that was given, without the default.</summary>
    public T[] GetAll<T>(Parameter<T> parameter)
    {
        var (declared, texts) = EntryOf(parameter);
        return Array.ConvertAll(texts, text => parameter.Parse(declared, text));
    }

    /// <summary>The items of a text that has commas between them.</summary>
    public string[] GetList(Parameter<string?> parameter) =>
        Get(parameter)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    /// <summary>The same arguments, with another text for one of the tool's parameters.</summary>
    public Arguments With(Parameter parameter, string text)
    {
        var changed = new Arguments(this);
        changed.entries[parameter.Name] = entries[parameter.Name] with { Texts = [text] };
        return changed;
    }

    private static void Check(Parameter parameter, string[] texts)
    {
        if (texts.Length == 0 && parameter.Required)
            throw new InputException($"{parameter.Option} is needed. {parameter.Help}");
        if (texts.Length > 1 && !parameter.Repeats)
            throw new InputException($"{parameter.Option} is given {texts.Length} times. Give it once.");

        foreach (string text in texts)
            parameter.Check(text);
    }

    private Entry EntryOf(Parameter parameter) =>
        entries.TryGetValue(parameter.Name, out var entry) ? entry : new Entry(parameter, []);

    private readonly record struct Entry(Parameter Declared, string[] Texts);
}
