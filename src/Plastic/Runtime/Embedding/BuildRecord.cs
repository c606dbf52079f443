using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Embedding;

/// <summary>What a build embeds in the assembly, for its start-up.</summary>
/// <param name="Modules">The modules that start-up runs.</param>
/// <param name="Settings">The settings that decided what was woven, as text.</param>
/// <param name="Classes">The selected classes, bases first.</param>
/// <param name="Types">The answers to the questions that planning asked.</param>
/// <param name="Builds">Which Plastic and which workers made the assembly. Format 1 does not say.</param>
internal sealed record BuildRecord(
    List<TypeRef> Modules,
    string Settings,
    List<RecordedClass> Classes,
    RecordedTypes Types,
    RecordedBuilds? Builds
)
{
    /// <summary>The format that is written. Every earlier one must stay readable.</summary>
    public const int Version = 2;
}

/// <summary>
/// A class, the workers' calls on it, and what kind of object filled each slot (unknown in format 1).
/// </summary>
internal sealed record RecordedClass(TypeRef Type, List<WorkerCall> Calls, Dictionary<string, ObjectIdentity> Objects);

/// <summary>The answers of a <see cref="TypeResolver"/>, under its keys.</summary>
internal sealed record RecordedTypes(
    Dictionary<string, TypeFacts?> Types,
    Dictionary<TypeFacts, MemberFacts> Members,
    Dictionary<string, FieldUsage> Usages
);

/// <summary>The code that made a build's calls.</summary>
/// <param name="PlasticVersion">Plastic's informational version.</param>
/// <param name="WorkerAssemblies">The name of each worker's assembly, by the worker's id.</param>
/// <param name="Assemblies">The assemblies of the modules and workers, and the libraries that they used.</param>
internal sealed record RecordedBuilds(
    string PlasticVersion,
    Dictionary<string, string> WorkerAssemblies,
    List<AssemblyBuild> Assemblies
);
