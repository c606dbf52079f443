using System.Text.RegularExpressions;

namespace Plastic.Build;

/// <summary>
/// Undoes the compiler's <c>PathMap</c>, so that an error in a deterministic build names a file that exists.
/// </summary>
/// <param name="option">
/// Pairs such as <c>real=recorded</c> between commas. A doubled comma or equals sign stands for itself.
/// </param>
internal sealed partial class PathMap(string option)
{
    public string Restore(string recorded) =>
        Pair()
            .Matches(option)
            .Select(pair => (Real: Unescape(pair.Groups[1].Value), Recorded: Unescape(pair.Groups[2].Value)))
            .Where(pair => recorded.StartsWith(pair.Recorded, StringComparison.Ordinal))
            .Select(pair => Path.GetFullPath(Path.Join(pair.Real, recorded[pair.Recorded.Length..])))
            .FirstOrDefault(File.Exists)
        ?? recorded;

    private static string Unescape(string path) =>
        path.Replace(",,", ",", StringComparison.Ordinal).Replace("==", "=", StringComparison.Ordinal);

    [GeneratedRegex("((?:[^,=]|,,|==)+)=((?:[^,=]|,,|==)+)")]
    private static partial Regex Pair();
}
