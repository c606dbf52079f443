namespace Plastic.Tool.Api.Model;

/// <summary>Something about a type, or about the assembly, that no declaration shows.</summary>
internal sealed record Fact(string Container, string Text)
{
    /// <summary>The container's members were compiled without nullable annotations.</summary>
    public const string Oblivious = "nullable-oblivious";

    /// <summary>The type has an abstract member that other assemblies cannot see, and so cannot implement.</summary>
    public const string InternalAbstract = "internal-abstract";

    /// <summary>The struct holds no references.</summary>
    public const string Unmanaged = "unmanaged";

    /// <summary>Callers can initialise the struct field by field.</summary>
    public const string PublicFieldsOnly = "public-fields-only";

    /// <summary>The type lives in another assembly.</summary>
    public const string Forwarded = "forwarded";

    /// <summary>Precedes the member of a base interface that this interface gives a body.</summary>
    public const string Implements = "implements ";

    /// <summary>Precedes the member of a base interface that this interface makes abstract again.</summary>
    public const string Reabstracts = "reabstracts ";
}

/// <summary>A public API, exactly.</summary>
internal sealed class ApiModel(string assemblyName, IReadOnlyList<Declaration> declarations, IReadOnlyList<Fact> facts)
{
    private readonly ILookup<string, Declaration> _members = declarations.ToLookup(declaration =>
        declaration.Container
    );
    private readonly ILookup<string, Declaration> _types = declarations
        .Where(declaration => declaration.IsType)
        .ToLookup(type => type.Id);
    private readonly ILookup<string, string> _facts = facts.ToLookup(fact => fact.Container, fact => fact.Text);

    private readonly ILookup<string, Declaration> _subclasses = declarations
        .Where(declaration => declaration is { Kind: DeclarationKind.Class, Bases.Count: > 0 })
        .ToLookup(type => type.Bases[0].Name);

    public string AssemblyName => assemblyName;

    public IReadOnlyList<Declaration> Declarations => declarations;

    public IReadOnlyList<Fact> Facts => facts;

    public IEnumerable<Declaration> In(string container) => _members[container];

    public IEnumerable<string> FactsOf(string container) => _facts[container];

    public Declaration? FindType(string id) => _types[id].FirstOrDefault();

    /// <summary>Whether another assembly can derive from the type, directly or through one of its public subclasses.</summary>
    public bool CanBeExtended(Declaration type) => Family(type, _ => true).Any(IsOpen);

    /// <summary>Whether a class in another assembly can be the one that has to implement the type's abstract members.</summary>
    public bool CanBeImplemented(Declaration type) => Family(type, subclass => subclass.Has("abstract")).Any(IsOpen);

    private bool IsOpen(Declaration type) =>
        !FactsOf(type.Id).Contains(Fact.InternalAbstract)
        && type.Kind switch
        {
            DeclarationKind.Interface => true,
            DeclarationKind.Class => !type.Has("sealed")
                && (type.Has("record") || In(type.Id).Any(member => member.Kind == DeclarationKind.Constructor)),
            _ => false,
        };

    private IEnumerable<Declaration> Family(Declaration root, Func<Declaration, bool> include)
    {
        var seen = new HashSet<string> { root.Id };
        var pending = new Queue<Declaration>([root]);
        while (pending.TryDequeue(out var type))
        {
            yield return type;
            foreach (var subclass in _subclasses[type.Id].Where(subclass => include(subclass) && seen.Add(subclass.Id)))
            {
                pending.Enqueue(subclass);
            }
        }
    }
}
