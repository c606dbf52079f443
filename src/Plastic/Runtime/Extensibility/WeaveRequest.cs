namespace Plastic.Extensibility;

/// <summary>What <see cref="AssemblyWeaver.Weave"/> is to weave, and where its dependencies are.</summary>
/// <param name="assemblyPath">The compiler's output. It is not changed.</param>
public sealed class WeaveRequest(string assemblyPath)
{
    /// <summary>The compiler's output.</summary>
    public string AssemblyPath { get; } = assemblyPath ?? throw new ArgumentNullException(nameof(assemblyPath));

    /// <summary>Assemblies whose modules are used in place of those that the target names.</summary>
    public IReadOnlyList<string> ModuleFiles { get; init; } = [];

    /// <summary>The files that the target was compiled against; null for the running framework.</summary>
    public IReadOnlyList<string>? References { get; init; }

    /// <summary>The files that the workers need in order to run.</summary>
    public IReadOnlyList<string> RuntimeFiles { get; init; } = [];

    /// <summary>Where other dependencies are looked for, after the folders of the target and the modules.</summary>
    public IReadOnlyList<string> SearchDirectories { get; init; } = [];

    /// <summary>
    /// The key pair that signs the result. Without one, the assembly keeps its public key, as if public-signed.
    /// </summary>
    public string? KeyFile { get; init; }
}
