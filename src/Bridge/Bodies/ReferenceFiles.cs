using System.Collections.Concurrent;
using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;
using Microsoft.CodeAnalysis;

namespace Plastic.Bridge.Bodies;

/// <summary>
/// Opens the files that bodies compile against. Those of the running framework cannot change, so they are read once.
/// </summary>
internal static class ReferenceFiles
{
    private static readonly ConcurrentDictionary<string, MetadataReference> Framework = new();

    public static MetadataReference Open(string path) =>
        IsInFramework(path) ? Framework.GetOrAdd(path, Read) : Read(path);

    private static bool IsInFramework(string path) =>
        path.StartsWith(RuntimeEnvironment.GetRuntimeDirectory(), StringComparison.Ordinal)
        && Path.GetFileName(path).StartsWith("System.", StringComparison.Ordinal);

    // Only the metadata is copied, and the file is closed again.
    private static MetadataReference Read(string path)
    {
        using var file = File.OpenRead(path);
        return AssemblyMetadata.CreateFromStream(file, PEStreamOptions.PrefetchMetadata).GetReference(filePath: path);
    }
}
