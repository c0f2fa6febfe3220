namespace Variogrid.Tools.Reporting;

/// <summary>
/// The JSON of <c>--summary</c>. Users store it: members may be added, but changing one needs a new format version.
/// </summary>
internal static class Summary
{
    public const int FormatVersion = 1;

    public static string Of(ToolRun run)
    {
        var summary = new OrderedDictionary<string, object?>
        {
            ["format_version"] = FormatVersion,
            ["variogrid"] = Product.Version,
            ["tool"] = run.Tool.Name,
            ["options"] = Options(run.Arguments),
            ["command"] = RepeatCommand.Of(run),
        };
        foreach (var (name, value) in run.Facts)
            summary[name] = value;
        if (SeriesFacts.Of(run) is { } series)
            summary["series"] = series;
        summary["notices"] = run.Notices;
        return JsonText.Of(summary, indented: true) + "\n";
    }

    /// <summary>Each option's text as it was given, in a list if the option can be repeated.</summary>
    private static OrderedDictionary<string, object> Options(Arguments arguments)
    {
        var options = new OrderedDictionary<string, object>();
        foreach (var texts in arguments.Given.GroupBy(given => given.Parameter, given => given.Text))
        {
            var parameter = texts.Key;
            if (parameter != CommonParameters.Messages)
                options[parameter.Name] = parameter.Repeats ? texts.ToArray() : texts.First();
        }
        return options;
    }
}
