namespace Plastic.Tool;

/// <summary>Tells whether two paths lead to one file.</summary>
internal static class FileIdentity
{
    public static bool AreSame(string first, string second)
    {
        if (!File.Exists(first) || !File.Exists(second))
        {
            return false;
        }

        var comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        return string.Equals(Resolve(first), Resolve(second), comparison);
    }

    // Any folder on the way may be a link, and so may those on the way to its target.
    private static string Resolve(string path)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } parent)
        {
            return full;
        }

        full = Path.Combine(Resolve(parent), Path.GetFileName(full));
        FileSystemInfo entry = Directory.Exists(full) ? new DirectoryInfo(full) : new FileInfo(full);
        return entry.LinkTarget is null ? full : Resolve(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }
}
