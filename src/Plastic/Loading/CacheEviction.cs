namespace Plastic.Loading;

/// <summary>Bounds the load-time cache, by deleting the entries that have gone unused for longest.</summary>
internal static class CacheEviction
{
    public const string Extension = ".plastic";

    private const int MostEntries = 100;
    private const long MostBytes = 500L * 1024 * 1024;

    /// <summary>Notes that an entry was used. Many file systems do not do so by themselves.</summary>
    public static void Touch(string entry) => IgnoringFailure(() => File.SetLastAccessTimeUtc(entry, DateTime.UtcNow));

    /// <summary>Makes room in the folder of an entry that has just been written. That entry always stays.</summary>
    public static void MakeRoomFor(string newest) => IgnoringFailure(() => DeleteOldest(new FileInfo(newest)));

    private static void DeleteOldest(FileInfo newest)
    {
        var others = newest
            .Directory!.EnumerateFiles("*" + Extension)
            .Where(file => file.Name != newest.Name && IsEntry(file))
            .OrderByDescending(file => file.LastAccessTimeUtc)
            .ToList();
        var entries = 1;
        var bytes = newest.Length;
        foreach (var file in others)
        {
            entries++;
            bytes += file.Length;
            if (entries > MostEntries || bytes > MostBytes)
            {
                IgnoringFailure(file.Delete);
            }
        }
    }

    /// <summary>The folder may hold the user's own files too. An entry's name is a SHA-256 hash.</summary>
    private static bool IsEntry(FileInfo file) =>
        Path.GetFileNameWithoutExtension(file.Name) is { Length: 64 } name && name.All(char.IsAsciiHexDigitUpper);

    private static void IgnoringFailure(Action step)
    {
        try
        {
            step();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // Another process has the file, or the cache is read-only. It works all the same.
        }
    }
}
