namespace Plastic.Tool.Cli;

/// <summary>Makes users' text safe to print.</summary>
internal static class PlainText
{
    /// <summary>Spells out line breaks and other control characters.</summary>
    public static string OneLine(string text) =>
        text.Any(IsControl) ? string.Concat(text.Select(c => IsControl(c) ? $"\\u{(int)c:X4}" : c.ToString())) : text;

    /// <summary>Splits text that is meant to have several lines.</summary>
    public static string[] Lines(string text) => text.TrimEnd().Split(["\r\n", "\n"], StringSplitOptions.None);

    /// <summary>A number with the word that fits it.</summary>
    public static string Count(int number, string one, string many) => $"{number} {(number == 1 ? one : many)}";

    /// <summary>Quotes a path for a command that the user may paste: for PowerShell on Windows, and a POSIX shell elsewhere.</summary>
    public static string ShellPath(string path)
    {
        var text = path.StartsWith('-') ? "./" + path : path;
        var windows = OperatingSystem.IsWindows();
        return
            text.Length > 0
            && text.All(c =>
                char.IsAsciiLetterOrDigit(c) || c is '.' or '/' or '_' or '-' or ':' || (windows && c == '\\')
            )
            ? text
            : $"'{text.Replace("'", windows ? "''" : @"'\''", StringComparison.Ordinal)}'";
    }

    private static bool IsControl(char c) => (char.IsControl(c) && c != '\t') || c is '\u2028' or '\u2029';
}
