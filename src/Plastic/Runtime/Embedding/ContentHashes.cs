using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using Plastic.Model;

namespace Plastic.Embedding;

/// <summary>
/// Hashes that change with an assembly's code, even when no version number does. The module's version id would also
/// change with the folder that it was built in, and then equal sources would not weave to equal bytes.
/// </summary>
internal static class ContentHashes
{
    /// <summary>A trimmer rewrites assemblies, so their hashes no longer say whether they are another build.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "This asks whether the type was removed.")]
    private static bool IsTrimmed =>
        typeof(ContentHashes).Assembly.GetType(typeof(ContentHashes).FullName + "+Unused") is null;

    public static unsafe string OfMetadata(Assembly assembly)
    {
        if (IsTrimmed || !assembly.TryGetRawMetadata(out var start, out var length))
        {
            return "";
        }

        var reader = new MetadataReader(start, length);
        var hash = new StableHash();
        foreach (var heap in new[] { HeapIndex.String, HeapIndex.UserString, HeapIndex.Blob })
        {
            hash.Add(new ReadOnlySpan<byte>(start + reader.GetHeapMetadataOffset(heap), reader.GetHeapSize(heap)));
        }

        GC.KeepAlive(assembly);
        return hash.ToString();
    }

    [UnconditionalSuppressMessage("SingleFile", "IL3000", Justification = "Without a file, the hash is empty.")]
    public static string OfCode(Assembly assembly)
    {
        if (IsTrimmed || !File.Exists(assembly.Location))
        {
            return "";
        }

        using var image = new PEReader(File.OpenRead(assembly.Location));
        var reader = image.GetMetadataReader();
        var hash = new StableHash();
        foreach (var method in reader.MethodDefinitions)
        {
            var address = reader.GetMethodDefinition(method).RelativeVirtualAddress;
            if (address != 0)
            {
                hash.Add(image.GetMethodBody(address).GetILContent().AsSpan());
            }
        }

        var resources = image.PEHeaders.CorHeader!.ResourcesDirectory;
        hash.Add(image.GetSectionData(resources.RelativeVirtualAddress).GetContent(0, resources.Size).AsSpan());
        return hash.ToString();
    }

    /// <summary>Nothing refers to this class, so a trimmer removes it.</summary>
    internal static class Unused;
}
