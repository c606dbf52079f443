using System.Text.RegularExpressions;

namespace Plastic.Tool.Tests;

/// <summary>Writes out a line of Fixtures/Scale.txt.</summary>
internal static class ApiShape
{
    /// <param name="line">The line.</param>
    /// <param name="count">How often to repeat its parts.</param>
    /// <param name="side">"$1" for the library before the change, or "$2" for after.</param>
    public static string Source(string line, int count, string side)
    {
        string Repeat(string part) =>
            string.Concat(
                from index in Enumerable.Range(0, count)
                select part.Replace("#", $"{index}").Replace("@", $"{index + 1}").Replace("¤", $"{count - index}")
            );

        var columns = line.Split(" ⇒ ");
        var source = columns[0]
            .Replace("…", Repeat(columns[1]))
            .Replace("‥", Repeat(columns[^1]))
            .Replace("§", $"{count}");
        return Regex.Replace(source, @"«([^|«»]*)\|([^«»]*)»", side);
    }
}
