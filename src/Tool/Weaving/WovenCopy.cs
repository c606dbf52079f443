using Plastic.Extensibility;

namespace Plastic.Tool.Weaving;

/// <summary>A woven assembly in a temporary folder, under its original's name, for readers that need a file.</summary>
internal sealed class WovenCopy : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("plastic-");

    private WovenCopy() { }

    /// <summary>Passes the copy's path to <paramref name="read"/>, and deletes the copy afterwards.</summary>
    public static T Read<T>(WeaveResult woven, string originalPath, Func<string, T> read)
    {
        using var copy = new WovenCopy();
        var path = Path.Combine(copy._folder.FullName, Path.GetFileName(originalPath));
        woven.Save(path);
        return read(path);
    }

    public void Dispose() => _folder.Delete(recursive: true);
}
