namespace Plastic.Tool.Api.Model;

/// <summary>A public API, exactly as far as its format records it.</summary>
internal sealed class ApiModel
{
    public const char ReplacementCharacter = '\uFFFD';

    private readonly ILookup<string, Declaration> _members;
    private readonly ILookup<string, Declaration> _types;
    private readonly ILookup<string, string> _facts;
    private readonly HashSet<Fact> _factSet;

    public ApiModel(
        BaselineFormat format,
        string assemblyName,
        IReadOnlyList<Declaration> declarations,
        IReadOnlyList<Fact> facts
    )
    {
        Format = format;
        AssemblyName = assemblyName;
        Declarations = declarations;
        Facts = facts;
        _members = declarations.ToLookup(declaration => declaration.Container);
        _types = declarations.Where(declaration => declaration.IsType).ToLookup(type => type.Id);
        _facts = facts.ToLookup(fact => fact.Container, fact => fact.Text);
        _factSet = [.. facts];
    }

    public BaselineFormat Format { get; }

    public string AssemblyName { get; }

    public IReadOnlyList<Declaration> Declarations { get; }

    public IReadOnlyList<Fact> Facts { get; }

    /// <summary>Whether it has a U+FFFD that may have been written for an unpaired surrogate.</summary>
    public bool MayLackSurrogates =>
        !HasFact(Declaration.Global, Fact.ExactStrings) && Declarations.Any(HasReplacementCharacter);

    public static bool HasReplacementCharacter(Declaration declaration) =>
        declaration.Text.Contains(ReplacementCharacter);

    public IEnumerable<Declaration> In(string container) => _members[container];

    public Declaration? FindType(string id) => _types[id].FirstOrDefault();

    public IEnumerable<string> FactsOf(string container) => _facts[container];

    public bool HasFact(string container, string text) => _factSet.Contains(new Fact(container, text));

    /// <summary>The values of the container's facts that start with a keyword.</summary>
    public IEnumerable<string> FactValues(string container, string keyword) =>
        _facts[container].Where(text => Fact.KeywordOf(text) == keyword).Select(Fact.ValueOf);
}
