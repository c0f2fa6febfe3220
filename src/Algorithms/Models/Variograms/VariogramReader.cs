using System.Globalization;

namespace Variogrid.Algorithms.Variography;

/// <summary>Reads structures from text, left to right, and says where it stops making sense.</summary>
/// <remarks>
/// <code>
/// variogram = structure { "+" structure }
/// structure = shape [ "(" [ argument { "," argument } ] ")" ]
/// argument  = [ name "=" ] ( number | "?" )
/// </code>
/// </remarks>
internal sealed class VariogramReader(string text)
{
    private const string Example = "nugget(0.05) + spherical(0.59, 900)";

    private int position;

    public List<Structure> ReadAll()
    {
        List<Structure> structures = [ReadStructure()];
        while (Skip('+'))
            structures.Add(ReadStructure());

        SkipSpaces();
        if (position < text.Length)
            throw Fault("expected + or the end");
        return structures;
    }

    private static string[] Positional(Shape shape) =>
        shape switch
        {
            Shape.Nugget => ["sill"],
            Shape.Linear => ["slope"],
            Shape.Power => ["slope", "exponent"],
            _ => ["sill", "range"],
        };

    private static string[] NamedOnly(Shape shape) =>
        shape switch
        {
            Shape.Nugget => [],
            Shape.Matern => ["smoothness", "azimuth", "dip", "ratio", "vertical"],
            _ => ["azimuth", "dip", "ratio", "vertical"],
        };

    private Structure ReadStructure()
    {
        var shape = ReadShape();
        var given = ReadArguments(shape);
        double GivenOrOpen(string parameter) => given.GetValueOrDefault(parameter, double.NaN);

        string sillOrSlope = Positional(shape)[0];
        var structure = new Structure(shape, GivenOrOpen(sillOrSlope));
        if (structure.HasRange)
            structure = structure with { Range = GivenOrOpen("range") };
        if (shape == Shape.Matern)
            structure = structure with { Smoothness = GivenOrOpen("smoothness") };
        if (shape == Shape.Power)
            structure = structure with { Exponent = GivenOrOpen("exponent") };
        return structure with { Anisotropy = AnisotropyOf(given) };
    }

    // An azimuth or a ratio leaves the other to a fit, and so does a dip. Unless it is named, nothing dips, and the
    // third range is the first.
    private static Anisotropy? AnisotropyOf(Dictionary<string, double> given)
    {
        bool hasDirection = given.ContainsKey("azimuth") || given.ContainsKey("ratio") || given.ContainsKey("dip");
        if (!hasDirection && !given.ContainsKey("vertical"))
            return null;

        var level = hasDirection
            ? new Anisotropy(
                given.GetValueOrDefault("azimuth", double.NaN),
                given.GetValueOrDefault("ratio", double.NaN)
            )
            : Anisotropy.None;
        return level with { Dip = given.GetValueOrDefault("dip"), Vertical = given.GetValueOrDefault("vertical", 1) };
    }

    private Shape ReadShape()
    {
        string name = ReadWord().Replace('é', 'e');
        var shapes = Enum.GetValues<Shape>();
        foreach (var shape in shapes)
        {
            if (VariogramText.Name(shape) == name)
                return shape;
        }

        position -= name.Length;
        throw Fault($"expected one of {Wording.List(shapes.Select(VariogramText.Name))}");
    }

    private Dictionary<string, double> ReadArguments(Shape shape)
    {
        var given = new Dictionary<string, double>();
        if (!Skip('(') || Skip(')'))
            return given;

        do
        {
            string name = ReadParameterName(shape) ?? NameByPosition(shape, given.Count);
            if (!given.TryAdd(name, ReadNumber()))
                throw Fault($"{name} is given twice");
        } while (Skip(','));

        if (!Skip(')'))
            throw Fault("expected , or )");
        return given;
    }

    /// <summary>Reads <c>name =</c>; null where the argument has no name.</summary>
    private string? ReadParameterName(Shape shape)
    {
        string name = ReadWord();
        if (name.Length == 0)
            return null;

        string[] accepted = [.. Positional(shape), .. NamedOnly(shape)];
        if (!accepted.Contains(name))
            throw Fault($"{VariogramText.Name(shape)} takes {Wording.List(accepted)}, but not {Wording.Quoted(name)}");
        if (!Skip('='))
            throw Fault($"expected = after {name}");
        return name;
    }

    private string NameByPosition(Shape shape, int argument)
    {
        string[] names = Positional(shape);
        if (argument < names.Length)
            return names[argument];
        throw Fault(
            $"{VariogramText.Name(shape)} takes only {string.Join(" and ", names)} without a name "
                + "(decimals take a point, not a comma)"
        );
    }

    private double ReadNumber()
    {
        if (Skip('?'))
            return double.NaN;

        int start = position;
        string digits = ReadWhile(symbol => char.IsAsciiDigit(symbol) || "+-.eE".Contains(symbol));
        if (double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
            return value;

        position = start;
        throw Fault("expected a number, or ? for one to be fitted");
    }

    private string ReadWord()
    {
        SkipSpaces();
        return ReadWhile(char.IsLetter).ToLowerInvariant();
    }

    /// <summary>Passes over the symbol if it comes next, and says whether it did.</summary>
    private bool Skip(char symbol)
    {
        SkipSpaces();
        if (position == text.Length || text[position] != symbol)
            return false;
        position++;
        return true;
    }

    private void SkipSpaces() => ReadWhile(char.IsWhiteSpace);

    private string ReadWhile(Func<char, bool> belongs)
    {
        int start = position;
        while (position < text.Length && belongs(text[position]))
            position++;
        return text[start..position];
    }

    private InputException Fault(string problem) =>
        new(
            $"Cannot read the variogram {Wording.Quoted(text)} at character {position + 1}: {problem}. "
                + $"A variogram looks like '{Example}'."
        );
}
