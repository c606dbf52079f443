using Mono.Cecil;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Reading;

/// <summary>Walks an assembly for its exact API.</summary>
internal sealed class ApiReader
{
    public ApiReader(AssemblyDefinition assembly)
    {
        // A caller cannot tell a forwarded type from one that never moved, so it stays in the API with all its members.
        var forwarded = assembly
            .MainModule.ExportedTypes.Where(type => type.IsForwarder)
            .Select(Follow)
            .Where(type => type.IsVisible())
            .ToList();
        TopLevelTypes = [.. assembly.MainModule.Types.Where(type => type.IsVisible()), .. forwarded];

        var types = TopLevelTypes.SelectMany(WithNested).ToList();
        var seen = types.DistinctBy(type => type.Id()).ToDictionary(type => type.Id(), TypeReference (type) => type);
        var writer = new DeclarationWriter(seen);
        var written = types
            .SelectMany(type =>
                DeclarationWriter
                    .VisibleMembers(type)
                    .Where(member => !DeclarationWriter.IsImplied(member))
                    .Prepend(type)
            )
            .Select(writer.Write)
            .ToList();

        var oblivious = ObliviousContainers(written);
        var demands = assembly
            .CustomAttributes.Concat(assembly.MainModule.CustomAttributes)
            .Where(attribute => AttributeWriter.EffectOf(attribute) == AttributeEffect.Demand);
        Catalog = new TypeCatalog(seen, writer);
        Api = new ApiModel(
            assembly.Name.Name,
            [
                .. written
                    .Select(entry => entry.Declaration)
                    .Select(declaration =>
                        oblivious.Contains(Declaration.Global) || oblivious.Contains(declaration.Container)
                            ? declaration with
                            {
                                IsOblivious = false,
                            }
                            : declaration
                    ),
            ],
            [
                .. oblivious.Select(container => new Fact(container, Fact.Oblivious)),
                .. demands.Select(attribute => new Fact(Declaration.Global, $"[{AttributeWriter.Write(attribute)}]")),
                .. forwarded.Select(type => new Fact(type.Id(), Fact.Forwarded)),
                .. types.SelectMany(type => HiddenFacts.Of(type).Select(fact => new Fact(type.Id(), fact))),
            ]
        );
    }

    public IReadOnlyList<TypeDefinition> TopLevelTypes { get; }

    /// <summary>The API as a trailer states it: a declaration is marked oblivious only where no fact says so for its container.</summary>
    public ApiModel Api { get; }

    public ITypeCatalog Catalog { get; }

    private static TypeDefinition Follow(ExportedType type) =>
        type.Resolve()
        ?? throw new InputException(
            $"The type {type.FullName} is forwarded to {type.Scope.Name}, which does not have it."
        );

    private static IEnumerable<TypeDefinition> WithNested(TypeDefinition type) =>
        type.NestedTypes.Where(nested => nested.IsVisible()).SelectMany(WithNested).Prepend(type);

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
        return oblivious.Count > 0 && annotated.Count == 0
            ? [Declaration.Global]
            : [.. oblivious.Except(annotated).Except([Declaration.Global])];
    }
}
