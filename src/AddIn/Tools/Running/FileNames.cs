using System.Globalization;
using System.Text.RegularExpressions;

namespace Variogrid.Tools.Running;

/// <summary>Turns users' text into part of a file's name, which every system takes and no shell acts on.</summary>
internal static partial class FileNames
{
    // At three bytes a letter, this leaves room within a name's 255 for a date and the rest of the path's last part.
    private const int MostLetters = 50;

    public static string Safe(string text)
    {
        string spaced = string.Concat(text.Select(letter => IsHarmless(letter) ? letter : ' '));
        string joined = string.Join('_', spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        // A dot in front hides a file, and Windows drops one at the end.
        string name = joined[..Math.Min(joined.Length, MostLetters)].Trim('.', '_');
        if (name.Length == 0)
            return "map";
        return Device().IsMatch(name) ? $"_{name}" : name;
    }

    private static bool IsHarmless(char letter) =>
        char.IsLetterOrDigit(letter)
        || letter is '-' or '+' or '.' or '_'
        || char.GetUnicodeCategory(letter) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    // Windows takes these for devices, whatever extension follows.
    [GeneratedRegex(@"^(con|prn|aux|nul|com\d|lpt\d)(\.|$)", RegexOptions.IgnoreCase)]
    private static partial Regex Device();
}
