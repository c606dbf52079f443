using Mono.Cecil;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Reading;

/// <summary>Walks an assembly for its exact API, as far as one format records it.</summary>
internal sealed class ApiReader
{
    private readonly AssemblyDefinition _assembly;
    private readonly DependencyResolver _resolver;
    private readonly BaselineFormat _format;
    private readonly bool _keepsSurrogates;
    private readonly DeclarationWriter _writer;

    public ApiReader(
        AssemblyDefinition assembly,
        DependencyResolver resolver,
        BaselineFormat format,
        bool keepsSurrogates
    )
    {
        _assembly = assembly;
        _resolver = resolver;
        _format = format;
        _keepsSurrogates = keepsSurrogates;

        // A caller cannot tell a forwarded type from one that never moved, so it stays in the API with its members.
        var forwarded = assembly
            .MainModule.ExportedTypes.Where(type => type.IsForwarder)
            .Select(Follow)
            .Where(type => type.IsVisible())
            .ToList();
        TopLevelTypes = [.. assembly.MainModule.Types.Where(type => type.IsVisible()), .. forwarded];
        var types = TopLevelTypes.SelectMany(WithNested).ToList();
        var namedTypes = types
            .DistinctBy(type => type.Id())
            .ToDictionary(type => type.Id(), TypeReference (type) => type);
        Attributes = new AttributeWriter(format);
        _writer = new DeclarationWriter(namedTypes, Attributes, new Constants(keepsSurrogates), format);
        Catalog = new TypeCatalog(assembly, resolver, namedTypes, _writer);
        Api = Read(types, forwarded);
    }

    public IReadOnlyList<TypeDefinition> TopLevelTypes { get; }

    public AttributeWriter Attributes { get; }

    /// <summary>
    /// The API as a trailer states it. A declaration is marked oblivious only if no fact marks its container.
    /// </summary>
    public ApiModel Api { get; }

    public ITypeCatalog Catalog { get; }

    private static TypeDefinition Follow(ExportedType type) =>
        type.Resolve()
        ?? throw new InputException(
            $"The type {type.FullName} is forwarded to {type.Scope.Name}, which does not have it."
        );

    private static IEnumerable<TypeDefinition> WithNested(TypeDefinition type) =>
        type.NestedTypes.Where(nested => nested.IsVisible()).SelectMany(WithNested).Prepend(type);

    private static IEnumerable<IMemberDefinition> WithMembers(TypeDefinition type) =>
        DeclarationWriter.VisibleMembers(type).Where(member => !DeclarationWriter.IsImplied(member)).Prepend(type);

    // One line can stand for a whole type, or the whole assembly, that has no nullable annotations.
    private static HashSet<string> ObliviousContainers(List<WrittenDeclaration> written)
    {
        var oblivious = written
            .Where(entry => entry.Declaration.IsOblivious)
            .Select(entry => entry.Declaration.Container)
            .ToHashSet();
        var annotated = written
            .Where(entry => entry.IsAnnotated)
            .Select(entry => entry.Declaration.Container)
            .ToHashSet();
        if (oblivious.Count > 0 && annotated.Count == 0)
        {
            return [Declaration.Global];
        }

        return [.. oblivious.Except(annotated).Except([Declaration.Global])];
    }

    // The base classes of the classes and the base interfaces of the interfaces, where a dependency declares them.
    private static IEnumerable<TypeDefinition> BasesInDependencies(List<TypeDefinition> types)
    {
        var visited = types.ToHashSet();
        var pending = new Queue<TypeDefinition>(types);
        while (pending.TryDequeue(out var type))
        {
            var bases = type.IsInterface ? type.Interfaces.Select(entry => entry.InterfaceType) : [type.BaseType];
            foreach (var definition in bases.Select(reference => reference?.Resolve()).OfType<TypeDefinition>())
            {
                var isRecorded =
                    definition.IsVisible()
                    && !MissingTypes.IsPlaceholder(definition)
                    && !SharedFrameworks.MaySupply(definition.Module.Assembly.Name.Name);
                if (isRecorded && visited.Add(definition))
                {
                    pending.Enqueue(definition);
                    yield return definition;
                }
            }
        }
    }

    private ApiModel Read(List<TypeDefinition> types, List<TypeDefinition> forwarded)
    {
        var written = types.SelectMany(WithMembers).Select(_writer.Write).ToList();
        var oblivious = ObliviousContainers(written);
        var declarations = written
            .Select(entry => entry.Declaration)
            .Select(one => one.IsIn(oblivious) ? one with { IsOblivious = false } : one)
            .ToList();
        var demands = _assembly
            .CustomAttributes.Concat(_assembly.MainModule.CustomAttributes)
            .Where(attribute => AttributeWriter.EffectOf(attribute) == AttributeEffect.Demand);
        List<Fact> facts =
        [
            .. oblivious.Select(container => new Fact(container, Fact.Oblivious)),
            .. demands.Select(attribute => new Fact(Declaration.Global, $"[{Attributes.Write(attribute)}]")),
            .. forwarded.Select(type => new Fact(type.Id(), Fact.Forwarded)),
            .. types.SelectMany(FactsOf),
        ];
        if (_format >= BaselineFormat.Second)
        {
            var inherited = BasesInDependencies(types).SelectMany(WithMembers).Where(member => member.Name != ".ctor");
            declarations.AddRange(
                inherited.Select(member => _writer.Write(member).Declaration with { IsFromDependency = true })
            );
            facts.AddRange(AssemblyFacts().Select(text => new Fact(Declaration.Global, text)));
        }

        if (_keepsSurrogates && declarations.Exists(ApiModel.HasReplacementCharacter))
        {
            facts.Add(new Fact(Declaration.Global, Fact.ExactStrings));
        }

        return new ApiModel(_format, _assembly.Name.Name, declarations, facts);
    }

    private IEnumerable<Fact> FactsOf(TypeDefinition type)
    {
        var guessesSoFar = _resolver.Missing.Uses;
        var facts = HiddenFacts.Of(type, _format).Distinct().ToList();
        var readsLineage =
            _format >= BaselineFormat.Second
            && !type.IsInterface
            && !type.IsValueType
            && !MissingTypes.IsPlaceholder(type);
        if (_resolver.Missing.Uses > guessesSoFar || (readsLineage && Lineage.Of(type).IsPartlyUnknown))
        {
            facts.Add(Fact.PartlyUnknown);
        }

        if (MissingTypes.IsPlaceholder(type))
        {
            facts.Add(Fact.Unknown);
        }

        return facts.Select(text => new Fact(type.Id(), text));
    }

    private IEnumerable<string> AssemblyFacts()
    {
        yield return $"{Fact.Version} {_assembly.Name.Version}";
        if (_assembly.Name.HasPublicKey)
        {
            yield return $"{Fact.Key} {Convert.ToHexString(_assembly.Name.PublicKeyToken).ToLowerInvariant()}";
        }

        foreach (var name in _resolver.Missing.Names)
        {
            yield return $"{Fact.MissingAssembly} {name}";
        }
    }
}
