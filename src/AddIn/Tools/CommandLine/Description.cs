using Variogrid.Tools.Reporting;
using Facts = System.Collections.Generic.OrderedDictionary<string, object?>;

namespace Variogrid.Tools.CommandLine;

/// <summary>What <c>variogrid describe</c> prints: all that a host needs to build its tools.</summary>
internal static class Description
{
    public static string Json(IReadOnlyList<Tool> tools)
    {
        var description = new Facts { ["version"] = Product.Version, ["tools"] = tools.Select(Describe) };
        return JsonText.Of(description, indented: true);
    }

    private static Facts Describe(Tool tool) =>
        new()
        {
            ["name"] = tool.Name,
            ["title"] = tool.Title,
            ["group"] = tool.Group,
            ["help"] = tool.Help,
            ["usual_names"] = UsualNames.Of(tool.Name),
            ["order_of_need"] = OrderOfNeed.Sort(tool.Parameters).Select(parameter => parameter.Name),
            ["parameters"] = tool.Parameters.Select(parameter => Describe(parameter, tool)),
            ["results"] = tool.Results.Select(Describe),
        };

    private static Facts Describe(Result result) =>
        new()
        {
            ["name"] = result.Name,
            ["label"] = result.Label,
            ["kind"] = Declare.Spelling(result.Kind),
        };

    private static Facts Describe(Parameter parameter, Tool tool) =>
        new()
        {
            ["name"] = parameter.Name,
            ["kind"] = Declare.Spelling(parameter.Kind),
            ["label"] = parameter.Label,
            ["help"] = parameter.Help,
            ["visibility"] = Declare.Spelling(parameter.Visibility),
            ["required"] = parameter.Required,
            ["repeats"] = parameter.Repeats,
            ["default"] = parameter.Default,
            ["choices"] = parameter.Choices,
            ["choice_words"] = ChoiceWords.Of(parameter),
            ["minimum"] = parameter.Minimum,
            ["above_minimum"] = parameter.AboveMinimum,
            ["maximum"] = parameter.Maximum,
            ["form"] = parameter.Form is { } form ? Declare.Spelling(form) : null,
            ["geometries"] = parameter.Geometries,
            ["is_template"] = parameter.IsTemplate,
            ["carries"] = parameter.Carries,
            ["column_of"] = parameter.ColumnOf,
            ["lists_columns"] = parameter.ListsColumns,
            ["extensions"] = parameter.Extensions,
            ["style"] = parameter.Style,
            ["created_by_default"] = parameter.CreatedByDefault,
            ["needs"] = parameter.Needs,
            ["excludes"] = parameter.Excludes,
            ["is_added"] = tool.AddedParameters.Any(added => added.Name == parameter.Name),
        };
}
