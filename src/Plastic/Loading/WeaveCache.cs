using System.Security.Cryptography;
using System.Text;
using Plastic.Hosting;
using Plastic.Model;
using Plastic.Planning;
using Plastic.Reading;

namespace Plastic.Loading;

/// <summary>
/// One cache entry: the woven inputs and the weave's warnings, under a <see cref="CacheKey"/>. The file ends with a
/// hash of its key and contents, so one that is damaged or renamed is never run.
/// </summary>
internal sealed class WeaveCache
{
    private readonly Planner _planner;
    private readonly IReadOnlyList<AssemblyFile> _inputs;
    private readonly byte[] _key;
    private readonly string _path;

    public WeaveCache(string directory, Planner planner, AssemblyCatalog catalog)
    {
        _planner = planner;
        _inputs = catalog.Files;
        _key = CacheKey.Of(planner, catalog);
        _path = Path.Combine(directory, Convert.ToHexString(_key) + CacheEviction.Extension);
    }

    /// <summary>The entry; null if it is missing, unreadable or damaged.</summary>
    public WovenFiles? Read()
    {
        if (ReadFile() is not { } entry || !IsWhole(entry))
        {
            return null;
        }

        CacheEviction.Touch(_path);
        using var reader = new BinaryReader(new MemoryStream(entry));
        var woven = new WovenFiles([], []);
        foreach (var input in _inputs)
        {
            var image = reader.ReadBytes(reader.ReadInt32());
            var symbols = reader.ReadBytes(reader.ReadInt32());
            woven.Files.Add(input with { Image = image, Symbols = symbols.Length > 0 ? symbols : null });
        }

        for (var count = reader.ReadInt32(); count > 0; count--)
        {
            woven.Warnings.Add(ReadWarning(reader));
        }

        return woven;
    }

    public void Write(WovenFiles woven)
    {
        using var contents = new MemoryStream();
        using var writer = new BinaryWriter(contents, Encoding.UTF8);
        foreach (var part in woven.Files.SelectMany(file => new[] { file.Image, file.Symbols ?? [] }))
        {
            writer.Write(part.Length);
            writer.Write(part);
        }

        writer.Write(woven.Warnings.Count);
        foreach (var warning in woven.Warnings)
        {
            WriteWarning(writer, warning);
        }

        writer.Write(Seal(contents.ToArray()));
        WriteFile(contents.ToArray());
    }

    private static void WriteWarning(BinaryWriter writer, TransformationProblem warning)
    {
        writer.Write(warning.ClassName ?? "");
        writer.Write(warning.Member ?? "");
        writer.Write(warning.Worker ?? "");
        writer.Write(warning.Location?.File ?? "");
        writer.Write(warning.Location?.Line ?? 0);
        writer.Write(warning.Code);
        writer.Write(warning.Cause);
        writer.Write(warning.Remedy);
    }

    private static TransformationProblem ReadWarning(BinaryReader reader)
    {
        var className = ReadOptional(reader);
        var member = ReadOptional(reader);
        var worker = ReadOptional(reader);
        var file = ReadOptional(reader);
        var line = reader.ReadInt32();
        var site = new ProblemSite(className, member, file is null ? null : new SourceLocation(file, line), worker);
        return site.Problem(code: reader.ReadString(), cause: reader.ReadString(), remedy: reader.ReadString());
    }

    private static string? ReadOptional(BinaryReader reader)
    {
        var text = reader.ReadString();
        return text.Length == 0 ? null : text;
    }

    private byte[]? ReadFile()
    {
        try
        {
            return File.Exists(_path) ? File.ReadAllBytes(_path) : null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private void WriteFile(byte[] entry)
    {
        try
        {
            AtomicFile.Write(_path, entry);
            CacheEviction.MakeRoomFor(_path);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = $"The cache '{Path.GetDirectoryName(_path)}' cannot be written: {e.Message}";
            const string Remedy = "Until it can, each start weaves again.";
            _planner.Warnings.Add(new ProblemSite().Problem(Codes.Cache, cause, Remedy));
        }
    }

    private bool IsWhole(byte[] entry)
    {
        var length = entry.Length - SHA256.HashSizeInBytes;
        return length >= 0 && entry.AsSpan(length).SequenceEqual(Seal(entry.AsSpan(0, length)));
    }

    private byte[] Seal(ReadOnlySpan<byte> contents) => HMACSHA256.HashData(_key, contents);
}
