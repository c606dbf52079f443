using System.Reflection;
using Plastic.Model;
using Plastic.Planning;

namespace Plastic.Hosting;

/// <summary>Finds the weaver by name, since a program that was woven at build time ships without it.</summary>
internal static class WeaverAssembly
{
    private const string Package = "Plastic.Core";

    /// <summary>The key of the assembly metadata in which an adapter names the package that weaves for it.</summary>
    private const string AdapterPackageKey = "Plastic.LoadTimePackage";

    /// <summary>The weaver. Without it, the error names the package that these participants need.</summary>
    public static IWeaver Require(IEnumerable<Participant> participants)
    {
        var type = Type.GetType("Plastic.Loading.CecilWeaver, Plastic.Weaver", throwOnError: false);
        if (type is null)
        {
            throw new ProblemSite().Failure(
                Codes.NoWeaver,
                "The program has no weaver, so it cannot transform classes while it runs.",
                $"Add the package {PackageFor(participants)}, or let Plastic.Build weave in the build."
            );
        }

        return (IWeaver)Activator.CreateInstance(type)!;
    }

    private static string PackageFor(IEnumerable<Participant> participants)
    {
        var named = participants
            .Where(participant => participant.IsLegacy)
            .SelectMany(participant =>
                participant.Worker!.GetType().Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            )
            .FirstOrDefault(metadata => metadata.Key == AdapterPackageKey);
        return named?.Value ?? Package;
    }
}
