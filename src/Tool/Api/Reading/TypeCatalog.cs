using Microsoft.CodeAnalysis.CSharp;
using Mono.Cecil;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Reading;

/// <summary>Answers from metadata, on demand: most checks find few changes, and ask about few types.</summary>
internal sealed class TypeCatalog(Dictionary<string, TypeReference> seen, DeclarationWriter writer) : ITypeCatalog
{
    // Only damaged metadata, with a cycle in it, gets this far.
    private const int MaxSupertypes = 2000;

    private readonly Dictionary<string, IReadOnlyList<Supertype>> _supertypes = [];

    public bool IsValueType(string id) => seen.TryGetValue(id, out var type) && type.IsValueType;

    public string VarianceOf(string id, int position) =>
        Find(id)?.GenericParameters.ElementAtOrDefault(position) switch
        {
            { IsCovariant: true } => "out",
            { IsContravariant: true } => "in",
            _ => "",
        };

    public IReadOnlyList<Declaration> ImpliedMembersOf(string id) =>
        Find(id) is { } type
            ?
            [
                .. DeclarationWriter
                    .VisibleMembers(type)
                    .Where(DeclarationWriter.IsImplied)
                    .Select(member => writer.Write(member).Declaration),
            ]
            : [];

    public IReadOnlyList<Supertype> SupertypesOf(string id)
    {
        if (!_supertypes.TryGetValue(id, out var supertypes))
        {
            _supertypes[id] = supertypes = Find(id) is { } type ? Collect(type) : [];
        }

        return supertypes;
    }

    private TypeDefinition? Find(string id) => seen.GetValueOrDefault(id)?.Resolve();

    private List<Supertype> Collect(TypeDefinition root)
    {
        var found = new List<Supertype>();
        var visited = new HashSet<string>();
        var pending = new Queue<(TypeDefinition Type, Dictionary<string, string> Arguments)>([(root, [])]);
        while (pending.TryDequeue(out var current))
        {
            var names = new TypeNameWriter(current.Type, seen);
            var direct = current.Type.Interfaces.Select(implemented =>
                (Type: implemented.InterfaceType, Owner: (ICustomAttributeProvider)implemented)
            );
            foreach (
                var (reference, owner) in current.Type.BaseType is { } baseType
                    ? direct.Prepend((baseType, current.Type))
                    : direct
            )
            {
                var name = Tokens.Substitute(names.Write(reference, owner), current.Arguments);
                if (!visited.Add(name) || reference.Resolve() is not { } definition)
                {
                    continue;
                }

                var arguments = definition
                    .GenericParameters.Zip(
                        reference is GenericInstanceType instance ? names.ArgumentsOf(instance, owner) : []
                    )
                    .DistinctBy(pair => pair.First.Name)
                    .ToDictionary(pair => pair.First.Name, pair => Tokens.Substitute(pair.Second, current.Arguments));
                var members = DeclarationWriter
                    .VisibleMembers(definition)
                    .Select(member => writer.Write(member).Declaration.Substitute(arguments));
                found.Add(
                    new Supertype(
                        TypeShape.From(SyntaxFactory.ParseTypeName(name)),
                        definition.IsInterface,
                        [.. members]
                    )
                );
                pending.Enqueue(
                    found.Count < MaxSupertypes
                        ? (definition, arguments)
                        : throw new BadImageFormatException($"{root.FullName} derives from itself.")
                );
            }
        }

        return found;
    }
}
