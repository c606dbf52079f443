namespace Plastic.Tool.Cli;

/// <summary>The workflow commands of GitHub Actions.</summary>
internal static class GitHubAnnotation
{
    /// <summary>
    /// Formats an error. GitHub places it on the file only when the path is relative to the workspace.
    /// </summary>
    public static string Error(string title, string message, string? file, int? line, string? workspace)
    {
        var place = "";
        if (file is not null)
        {
            var path = string.IsNullOrEmpty(workspace) ? file : Path.GetRelativePath(workspace, file);
            place =
                $"file={Property(path.Replace(Path.DirectorySeparatorChar, '/'))},"
                + (line is null ? "" : $"line={line},");
        }

        return $"::error {place}title={Property(title)}::{Data(message)}";
    }

    /// <summary>Breaks up a "::" at the start of an ordinary line, which the runner would take for a command.</summary>
    public static string Defuse(string line) =>
        line.TrimStart().StartsWith("::", StringComparison.Ordinal) ? line.Insert(line.IndexOf(':') + 1, " ") : line;

    private static string Data(string text) =>
        PlainText.OneLine(text.Replace("%", "%25").Replace("\r", "%0D").Replace("\n", "%0A"));

    private static string Property(string text) => Data(text).Replace(":", "%3A").Replace(",", "%2C");
}
