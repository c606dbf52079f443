using Mono.Cecil;

namespace Plastic.Tool.Api.Reading;

/// <summary>The options with which PublicApiGenerator wrote an approved file.</summary>
internal sealed record GeneratorOptions
{
    public bool HasAssemblyAttributes { get; init; }
    public bool ShowsRecords { get; init; }

    /// <summary>The ids of the file's types. A forwarded type is listed again only if it is one of them.</summary>
    public required IReadOnlySet<string> ListedTypes { get; init; }
    public IReadOnlyList<string> ExcludedAttributes { get; init; } = [];

    /// <summary>The starts of the names that are listed although the generator denies them by default.</summary>
    public IReadOnlyList<string> AllowedPrefixes { get; init; } = [];

    /// <summary>Whether a class of extension methods is listed in any namespace.</summary>
    public bool ListsDeniedExtensions { get; init; }

    public static bool IsDeniedByDefault(string fullName) =>
        fullName.StartsWith("System", StringComparison.Ordinal)
        || fullName.StartsWith("Microsoft", StringComparison.Ordinal);

    public bool Lists(TypeDefinition type, AssemblyDefinition assembly)
    {
        if (ListedTypes.Contains(type.Id()))
        {
            return true;
        }

        if (type.Module.Assembly != assembly || type.HasMarker("CompilerGenerated"))
        {
            return false;
        }

        var isAllowed = AllowedPrefixes.Any(prefix => type.FullName.StartsWith(prefix, StringComparison.Ordinal));
        return isAllowed || !IsDeniedByDefault(type.FullName) || (ListsDeniedExtensions && type.HasMarker("Extension"));
    }
}
