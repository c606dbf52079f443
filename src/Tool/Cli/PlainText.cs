namespace Plastic.Tool.Cli;

/// <summary>Makes users' text safe to print.</summary>
internal static class PlainText
{
    /// <summary>
    /// Spells out line breaks, other control characters, and whatever a CI runner would take for a command.
    /// </summary>
    public static string OneLine(string text) => SafeText.OneLine(text);

    /// <summary>Splits text that is meant to have several lines.</summary>
    public static string[] Lines(string text) => text.TrimEnd().Split(["\r\n", "\n"], StringSplitOptions.None);

    /// <summary>A number with the word that fits it.</summary>
    public static string Count(int number, string one, string many) => $"{number} {(number == 1 ? one : many)}";

    /// <summary>
    /// Quotes a path for a command that the user may paste: for PowerShell on Windows, and a POSIX shell elsewhere.
    /// </summary>
    public static string ShellPath(string path)
    {
        var text = path.StartsWith('-') ? "./" + path : path;
        if (text.Length > 0 && text.All(NeedsNoQuotes))
        {
            return text;
        }

        var quote = OperatingSystem.IsWindows() ? "''" : @"'\''";
        return $"'{text.Replace("'", quote, StringComparison.Ordinal)}'";
    }

    private static bool NeedsNoQuotes(char character)
    {
        var isSeparator = character == '/' || character == Path.DirectorySeparatorChar;
        return isSeparator || char.IsAsciiLetterOrDigit(character) || character is '.' or '_' or '-' or ':';
    }
}
