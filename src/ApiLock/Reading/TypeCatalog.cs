using Mono.Cecil;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Reading;

/// <summary>Answers from metadata, on demand: most checks find few changes, and ask about few types.</summary>
/// <param name="assembly">The assembly whose API is read.</param>
/// <param name="resolver">Finds its dependencies.</param>
/// <param name="namedTypes">The types that its declarations name, by id.</param>
/// <param name="writer">Writes the declarations of the types that are asked about.</param>
internal sealed class TypeCatalog(
    AssemblyDefinition assembly,
    DependencyResolver resolver,
    Dictionary<string, TypeReference> namedTypes,
    DeclarationWriter writer
) : ITypeCatalog
{
    private readonly Dictionary<string, TypeEntry?> _entries = [];
    private readonly Dictionary<string, ILookup<string, Declaration>> _impliedMembers = [];
    private Dictionary<string, Func<TypeDefinition?>>? _reachableTypes;

    public bool IsValueType(string id) => (namedTypes.GetValueOrDefault(id) ?? Definition(id))?.IsValueType == true;

    public TypeEntry? Find(string id)
    {
        if (!_entries.TryGetValue(id, out var entry))
        {
            entry = Definition(id) is { } type && !MissingTypes.IsPlaceholder(type) ? Describe(type) : null;
            _entries.Add(id, entry);
        }

        return entry;
    }

    public bool HasInternalAbstractMember(string id) =>
        Definition(id) is { } type && HiddenFacts.HasInternalAbstractMember(type);

    public string? CopyTypeOf(string id) =>
        Definition(id)?.Methods.FirstOrDefault(method => method.Name == "<Clone>$")?.ReturnType.GetElementType().Id();

    public ILookup<string, Declaration> ImpliedMembersOf(string id)
    {
        if (!_impliedMembers.TryGetValue(id, out var implied))
        {
            var members = Definition(id) is { } type ? DeclarationWriter.VisibleMembers(type) : [];
            implied = ByName(members.Where(DeclarationWriter.IsImplied));
            _impliedMembers.Add(id, implied);
        }

        return implied;
    }

    private static IEnumerable<TypeDefinition> WithNested(TypeDefinition type) =>
        type.NestedTypes.SelectMany(WithNested).Prepend(type);

    private TypeDefinition? Definition(string id)
    {
        if (namedTypes.TryGetValue(id, out var named))
        {
            return named.Resolve();
        }

        // A baseline may name a type that the assembly no longer does.
        _reachableTypes ??= IndexReachableTypes();
        return _reachableTypes.GetValueOrDefault(id)?.Invoke();
    }

    private Dictionary<string, Func<TypeDefinition?>> IndexReachableTypes()
    {
        var index = new Dictionary<string, Func<TypeDefinition?>>();
        var names = assembly.MainModule.AssemblyReferences.Select(reference => reference.Name).Append("System.Runtime");
        var modules = names.Select(name => resolver.Find(name)?.MainModule).OfType<ModuleDefinition>();
        foreach (var module in modules.Prepend(assembly.MainModule))
        {
            foreach (
                var type in module
                    .Types.Where(type => type.IsPublic || module == assembly.MainModule)
                    .SelectMany(WithNested)
            )
            {
                index.TryAdd(type.KeywordOrId(), () => type);
            }

            foreach (var exported in module.ExportedTypes.Where(exported => exported.IsForwarder))
            {
                var reference = new TypeReference(exported.Namespace, exported.Name, module, exported.Scope);
                index.TryAdd(reference.KeywordOrId(), () =>
                    resolver.Find(exported.Scope.Name) is null ? null : reference.Resolve()
                );
            }
        }

        return index;
    }

    private TypeEntry Describe(TypeDefinition type)
    {
        var header = writer.Write(type).Declaration;
        var outer = type.IsNested ? Describe(type.DeclaringType).TypeParameters : [];
        return new TypeEntry(
            header,
            [.. outer, .. header.TypeParameters],
            new(() => ByName(DeclarationWriter.VisibleMembers(type)))
        );
    }

    private ILookup<string, Declaration> ByName(IEnumerable<IMemberDefinition> members) =>
        members.Select(member => writer.Write(member).Declaration).ToLookup(member => member.Name);
}
