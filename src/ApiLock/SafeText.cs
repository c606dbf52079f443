using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Plastic.Tool;

/// <summary>Escapes text so that neither a terminal nor a CI runner takes any of it for a command.</summary>
internal static partial class SafeText
{
    /// <summary>
    /// Spells out line breaks, control and invisible characters, and the start of a runner's command.
    /// </summary>
    public static string OneLine(string text) => Escape(text, keepsLineBreaks: false);

    /// <summary>
    /// Does the same for a JSON document. Its strings keep their values, as the escapes are JSON's too.
    /// </summary>
    public static string Json(string document) => Escape(document, keepsLineBreaks: true);

    private static string Escape(string text, bool keepsLineBreaks)
    {
        var escaped = new StringBuilder(text.Length);
        foreach (var character in text)
        {
            var isKept = character == '\t' || (keepsLineBreaks && character is '\r' or '\n');
            if (IsInvisible(character) && !isKept)
            {
                escaped.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:X4}");
            }
            else
            {
                escaped.Append(character);
            }
        }

        return RunnerCommand().Replace(escaped.ToString(), @"#\u0023");
    }

    // The format characters include those that reverse the direction of the text.
    private static bool IsInvisible(char character) =>
        char.GetUnicodeCategory(character)
            is UnicodeCategory.Control
                or UnicodeCategory.Format
                or UnicodeCategory.LineSeparator
                or UnicodeCategory.ParagraphSeparator;

    // "##[" for GitHub Actions, "##vso[" for Azure Pipelines and "##teamcity[", anywhere in a line.
    [GeneratedRegex(@"##(?=[A-Za-z]*\[)")]
    private static partial Regex RunnerCommand();
}
