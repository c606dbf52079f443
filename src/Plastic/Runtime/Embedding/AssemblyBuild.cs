using System.Reflection;

namespace Plastic.Embedding;

/// <summary>One build of an assembly.</summary>
/// <param name="Name">The assembly's simple name.</param>
/// <param name="Version">The version that users know.</param>
/// <param name="Metadata">A hash of its names, strings and attributes; empty if they cannot be read.</param>
/// <param name="Code">A hash of its method bodies and resources; empty if it has no file.</param>
internal sealed record AssemblyBuild(string Name, string Version, string Metadata, string Code)
{
    /// <summary>
    /// Tells releases of Plastic apart. A hash cannot, because the weaver and the program use the builds for
    /// different frameworks.
    /// </summary>
    public static string PlasticVersion => FullVersionOf(typeof(AssemblyBuild).Assembly);

    public static AssemblyBuild Of(Assembly assembly) =>
        new(
            assembly.GetName().Name!,
            WithoutCommit(FullVersionOf(assembly)),
            ContentHashes.OfMetadata(assembly),
            ContentHashes.OfCode(assembly)
        );

    /// <summary>Whether the two are the same build, as far as both tell.</summary>
    public bool IsSameAs(AssemblyBuild other) =>
        Version == other.Version && Agree(Metadata, other.Metadata) && Agree(Code, other.Code);

    /// <summary>Turns <c>1.1.0+4f2a</c> into <c>1.1.0</c>.</summary>
    public static string WithoutCommit(string version) => version.Split('+')[0];

    private static bool Agree(string hash, string other) => hash == other || hash.Length == 0 || other.Length == 0;

    private static string FullVersionOf(Assembly assembly)
    {
        // The attribute is read as data, since making an instance could start the assembly's module initialiser.
        var attribute = assembly.CustomAttributes.FirstOrDefault(data =>
            data.AttributeType == typeof(AssemblyInformationalVersionAttribute)
        );
        return attribute?.ConstructorArguments[0].Value as string ?? $"{assembly.GetName().Version}";
    }
}
