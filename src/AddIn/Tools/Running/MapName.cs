using Variogrid.Algorithms.Volumes;
using Variogrid.Interop.Tables;

namespace Variogrid.Tools.Running;

/// <summary>The date or the period that a map is of.</summary>
/// <param name="Start">As <paramref name="Scale"/> counts time.</param>
/// <param name="Scale">Says whether that is a date, and how to write it.</param>
internal sealed record MapDate(double Start, Timescale Scale)
{
    /// <summary>Where a period ends; null for a date.</summary>
    public double? End { get; init; }

    /// <summary>What its band, its file and its messages are called.</summary>
    public string Name { get; init; } = Scale.Name(Start);

    /// <summary>How the map sums up its period in the words of CF, such as <c>time: mean</c>.</summary>
    public string? CellMethods { get; init; }
}

/// <summary>The slice, or the layer of voxels, that a map is of.</summary>
internal sealed record MapLevel(Levels Among, int Index)
{
    public double Value => Among.Values[Index];

    public string Name => Among.Name(Index);
}

/// <summary>One value of the column of --group-by.</summary>
/// <param name="Label">As people read it. It tells the groups apart.</param>
/// <param name="Cell">As a table holds it.</param>
/// <param name="Date">Set where the column holds dates.</param>
internal sealed record MapGroup(string Label, object Cell, MapDate? Date = null)
{
    /// <summary>As a sentence has it: a bare number needs its column, as in "horizon 2".</summary>
    public string Caption { get; init; } = Label;
}

/// <summary>Which map of a run this is, or which subject: a field, a group, or a field of a group.</summary>
/// <param name="Field">What the values are called.</param>
internal sealed record MapName(string Field)
{
    public const string Placeholder = "{name}";

    /// <summary>Whether the run has other fields too, so that the name must say which.</summary>
    public bool TellsField { get; init; }

    public MapGroup? Group { get; init; }

    /// <summary>Set for one of the maps that --time makes of a subject.</summary>
    public MapDate? Time { get; init; }

    /// <summary>Set for one of the maps that are cut from a subject's volume.</summary>
    public MapLevel? Level { get; init; }

    /// <summary>What tells it from the subject's other maps: its date or its level. Null for the subject.</summary>
    public string? Step => Time?.Name ?? Level?.Name;

    /// <summary>What stands for the subject in the name of a file; null for the only subject of a run.</summary>
    public string? Stem { get; init; }

    public MapDate? Date => Level is null ? Time ?? Group?.Date : null;

    /// <summary>As in "zinc", "2020-03-04" and "zinc north 2020-03-04".</summary>
    public string Text => Joined(Group?.Label, Step);

    /// <summary>The same for a message or a title.</summary>
    public string Caption => Joined(Group?.Caption, Step);

    /// <summary>The name without the date or level, which all maps of one course or volume share.</summary>
    public string Subject => Joined(GroupApartFromDate?.Label);

    public string SubjectCaption => Joined(GroupApartFromDate?.Caption);

    /// <summary>Null where the group is itself the date of the map.</summary>
    public MapGroup? GroupApartFromDate => Step is null && Group?.Date is not null ? null : Group;

    /// <summary>What takes the place of <see cref="Placeholder"/>.</summary>
    public string FileName =>
        (Stem, Step) switch
        {
            (_, null) => Stem ?? FileNames.Safe(Field),
            (null, _) => FileNames.Safe(Step),
            _ => $"{Stem}_{FileNames.Safe(Step)}",
        };

    // A line break or a bell in a cell would spoil a message, and the XML that names a band.
    private string Joined(params string?[] more)
    {
        string[] words = [.. more.Prepend(TellsField ? Field : null).OfType<string>().DefaultIfEmpty(Field)];
        return string.Concat(string.Join(' ', words).Select(letter => char.IsControl(letter) ? ' ' : letter));
    }
}
