using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace Plastic.Tool.Explaining;

/// <summary>
/// An assembly's types under the names that plans use: <c>Shop.Outer.Inner</c>, <c>Shop.Box&lt;T&gt;</c>.
/// </summary>
internal static class ClassNames
{
    public static ILookup<string, TypeDefinitionHandle> Of(MetadataReader metadata) =>
        metadata.TypeDefinitions.ToLookup(handle => NameOf(metadata, handle));

    /// <summary>
    /// The class with that full name; failing that, those whose names end in it, with or without type parameters.
    /// </summary>
    /// <exception cref="InputException">There is none.</exception>
    public static List<string> Find(string assemblyPath, string wanted)
    {
        using var image = new PEReader(new MemoryStream(InputFile.Read(assemblyPath, "assembly")));
        var names = Of(image.GetMetadataReader()).Select(group => group.Key).ToList();
        var found = names.Contains(wanted) ? [wanted] : names.FindAll(name => IsShortFor(wanted, name));
        if (found.Count == 0)
        {
            throw new InputException(
                $"'{assemblyPath}' has no class '{wanted}'. Leave out --class to see those that workers changed."
            );
        }

        return found;
    }

    private static bool IsShortFor(string wanted, string fullName)
    {
        var open = fullName.EndsWith('>') ? fullName.LastIndexOf('<') : -1;
        string[] spellings = open > 0 ? [fullName, fullName[..open]] : [fullName];
        return spellings.Any(name => $".{name}".EndsWith($".{wanted}", StringComparison.Ordinal));
    }

    private static string NameOf(MetadataReader metadata, TypeDefinitionHandle handle)
    {
        var type = metadata.GetTypeDefinition(handle);
        var outer = type.GetDeclaringType();
        var container = outer.IsNil ? metadata.GetString(type.Namespace) : NameOf(metadata, outer);

        // A nested type repeats the type parameters of those around it.
        var parameters = type.GetGenericParameters()
            .Skip(outer.IsNil ? 0 : metadata.GetTypeDefinition(outer).GetGenericParameters().Count)
            .Select(parameter => metadata.GetString(metadata.GetGenericParameter(parameter).Name))
            .ToList();
        var name =
            metadata.GetString(type.Name).Split('`')[0]
            + (parameters.Count == 0 ? "" : $"<{string.Join(", ", parameters)}>");
        return container.Length == 0 ? name : $"{container}.{name}";
    }
}
