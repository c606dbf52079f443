using Mono.Cecil;

namespace Plastic.Tool.Api.Reading;

/// <summary>
/// Resolves types, and stops where forwarders lead in a circle. A build for .NET Framework may forward a type to an
/// assembly of that framework, whose installed namesake forwards it back. The assembly that was meant is then missing.
/// </summary>
internal class TypeResolver(IAssemblyResolver assemblies) : MetadataResolver(assemblies)
{
    private readonly HashSet<(IMetadataScope Scope, string Namespace, string Name)> _following = [];

    public override TypeDefinition? Resolve(TypeReference type)
    {
        if (type.GetElementType() is not { IsNested: false, Scope: AssemblyNameReference assembly } named)
        {
            return base.Resolve(type);
        }

        var step = (assembly, named.Namespace, named.Name);
        if (!_following.Add(step))
        {
            throw new AssemblyResolutionException(assembly);
        }

        try
        {
            return base.Resolve(type);
        }
        finally
        {
            _following.Remove(step);
        }
    }
}
