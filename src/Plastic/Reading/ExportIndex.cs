using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace Plastic.Reading;

/// <summary>Lists which assembly defines or forwards each public top-level type.</summary>
internal static class ExportIndex
{
    /// <summary>Assembly names by type name. The runtime's private assemblies are left out.</summary>
    public static Dictionary<string, string> Of(IEnumerable<string> paths)
    {
        var files = paths
            .Select(path => (Path: path, Name: Path.GetFileNameWithoutExtension(path)))
            .Where(file => !file.Name.StartsWith("System.Private.", StringComparison.Ordinal))
            .OrderBy(file => Rank(file.Name))
            .ThenBy(file => file.Name, StringComparer.Ordinal);
        var index = new Dictionary<string, string>();
        foreach (var (path, assembly) in files)
        {
            foreach (var type in TypesIn(path))
            {
                index.TryAdd(type, assembly);
            }
        }

        return index;
    }

    /// <summary>Where several assemblies export a type, the lowest rank wins. The old facades come last.</summary>
    private static int Rank(string assembly) =>
        assembly switch
        {
            "System.Runtime" => 0,
            "System" or "System.Core" or "System.Xml" or "mscorlib" or "netstandard" => 2,
            _ => 1,
        };

    private static IEnumerable<string> TypesIn(string path)
    {
        using var file = new PEReader(File.OpenRead(path));
        if (!file.HasMetadata)
        {
            yield break;
        }

        var metadata = file.GetMetadataReader();
        foreach (var handle in metadata.TypeDefinitions)
        {
            var type = metadata.GetTypeDefinition(handle);
            if ((type.Attributes & TypeAttributes.VisibilityMask) == TypeAttributes.Public)
            {
                yield return FullName(metadata, type.Namespace, type.Name);
            }
        }

        foreach (var handle in metadata.ExportedTypes)
        {
            var type = metadata.GetExportedType(handle);
            if (type.IsForwarder)
            {
                yield return FullName(metadata, type.Namespace, type.Name);
            }
        }
    }

    private static string FullName(MetadataReader metadata, StringHandle space, StringHandle name) =>
        space.IsNil ? metadata.GetString(name) : $"{metadata.GetString(space)}.{metadata.GetString(name)}";
}
