using Mono.Cecil;
using Plastic.Model;
using Plastic.Reading.Addresses;

namespace Plastic.Reading;

/// <summary>Answers planning's questions from the assemblies. After <see cref="Dispose"/> it opens them again if it is asked more.</summary>
internal sealed class CecilTypeSource(IReadOnlyList<AssemblyFile> files, AssemblyLocator locator)
    : ITypeSource,
        IDisposable
{
    private AssemblyCatalog? _catalog;
    private Describer _describer = new();
    private FieldUsages? _usages;

    public AssemblyCatalog Catalog => _catalog ??= new AssemblyCatalog(files, locator);

    /// <summary>Refuses inputs that cannot be transformed, and lists the types that people wrote in them.</summary>
    public List<TypeRef> ReadInputs(bool requireDependencies)
    {
        var problems = Catalog
            .Inputs.Zip(files)
            .SelectMany(input => Check(input.First, input.Second.Path, requireDependencies))
            .ToList();
        return problems.Count > 0
            ? throw new TransformationException(problems)
            : [.. Catalog.Inputs.SelectMany(module => module.GetTypes()).Where(IsWritten).Select(_describer.Type)];
    }

    public TypeFacts? Find(string name, string? assembly) =>
        Catalog.FindType(name, assembly) is { } type ? _describer.Header(type) : null;

    public MemberFacts MembersOf(TypeFacts type) => _describer.Members(Definition(type));

    public FieldUsage UsageOf(TypeFacts type, FieldFacts field) =>
        (_usages ??= new FieldUsages(Catalog)).Of(
            Definition(type).Fields.First(found => found.Name == field.StorageName)
        );

    public void Dispose()
    {
        _catalog?.Dispose();
        (_catalog, _usages, _describer) = (null, null, new Describer());
    }

    // A file-local class has a generated name, and so has the class of top-level statements, but only that one is marked.
    private static bool IsWritten(TypeDefinition type) =>
        !Describer.Has(type, "CompilerGeneratedAttribute")
        && (!type.Name.StartsWith('<') || type.IsFileLocal())
        && (type.DeclaringType is null || IsWritten(type.DeclaringType) || type.DeclaringType.Name == "Program");

    private TypeDefinition Definition(TypeFacts type) => Catalog.FindType(type.Name, type.Assembly)!;

    private IEnumerable<TransformationProblem> Check(ModuleDefinition module, string path, bool requireDependencies)
    {
        if (Describer.Has(module.Assembly, "ReferenceAssemblyAttribute"))
        {
            yield return AssemblyFile
                .Refuse(
                    path,
                    "it is a reference assembly, which has no code",
                    "Give the one from the output folder, not from ref/."
                )
                .Problems[0];
        }
        else if (
            module.Assembly.CustomAttributes.Any(attribute =>
                attribute.AttributeType.FullName == "Plastic.Runtime.WovenAttribute"
            )
        )
        {
            yield return new ProblemSite().Problem(
                Codes.AlreadyWoven,
                $"The assembly '{path}' is already woven.",
                "Reference it as it is, or give the compiler's own output."
            );
        }

        foreach (
            var reference in module.AssemblyReferences.Where(reference =>
                requireDependencies
                && !files.Any(file => file.Name == reference.Name)
                && locator.Find(reference.Name) is null
            )
        )
        {
            yield return new ProblemSite().Problem(
                Codes.MissingDependency,
                $"The assembly '{path}' has a missing dependency: '{reference.Name}' was not found.",
                $"Put {reference.Name}.dll beside it, or reference it from the host."
            );
        }
    }
}
