using Mono.Cecil;
using Plastic.Model;
using Plastic.Reading.Addresses;

namespace Plastic.Reading;

/// <summary>
/// Answers planning's questions from the assemblies' files. If it is asked more after <see cref="Dispose"/>, it opens
/// them again.
/// </summary>
internal sealed class CecilTypeSource(IReadOnlyList<AssemblyFile> files, AssemblyLocator locator)
    : ITypeSource,
        IDisposable
{
    private AssemblyCatalog? _catalog;
    private Describer _describer = new();
    private FieldUsages? _usages;

    public AssemblyCatalog Catalog => _catalog ??= new AssemblyCatalog(files, locator);

    /// <summary>Refuses inputs that cannot be transformed, and lists the types that people wrote in them.</summary>
    public List<TypeRef> ReadInputs()
    {
        var problems = new List<TransformationProblem>();
        foreach (var (module, file) in Catalog.Inputs.Zip(files))
        {
            CheckKind(module, file.Path, problems);
            CheckDependencies(module, file.Path, problems);
        }

        if (problems.Count > 0)
        {
            throw new TransformationException(problems);
        }

        return [.. Catalog.Inputs.SelectMany(module => module.GetTypes()).Where(IsWritten).Select(_describer.Type)];
    }

    public TypeFacts? Find(string name, string? assembly) =>
        Catalog.FindType(name, assembly) is { } type ? _describer.Header(type) : null;

    public MemberFacts MembersOf(TypeFacts type) => _describer.Members(Definition(type));

    public FieldUsage UsageOf(TypeFacts type, FieldFacts field)
    {
        _usages ??= new FieldUsages(Catalog, workersRunIn: _ => true);
        return _usages.Of(Definition(type).Fields.First(found => found.Name == field.StorageName));
    }

    /// <summary>Frees the memory that describing the inputs took. They are read again if more is asked.</summary>
    public void ForgetInputs()
    {
        _catalog?.ReopenInputs();
        _usages = null;
        _describer = new Describer();
    }

    public void Dispose()
    {
        _catalog?.Dispose();
        _catalog = null;
        _usages = null;
        _describer = new Describer();
    }

    /// <summary>Whether a person wrote the type, and not the compiler.</summary>
    private static bool IsWritten(TypeDefinition type)
    {
        var hasGeneratedName = type.Name.StartsWith('<') && !type.IsFileLocal();
        if (hasGeneratedName || Describer.Has(type, "CompilerGeneratedAttribute"))
        {
            return false;
        }

        // The class of top-level statements is marked as generated, but a person may nest classes in it.
        return type.DeclaringType is null || type.DeclaringType.Name == "Program" || IsWritten(type.DeclaringType);
    }

    private static void CheckKind(ModuleDefinition module, string path, List<TransformationProblem> problems)
    {
        var attributes = module.Assembly.CustomAttributes;
        if (Describer.Has(module.Assembly, "ReferenceAssemblyAttribute"))
        {
            const string Remedy = "Give the one from the output folder, not from ref/.";
            problems.AddRange(
                AssemblyFile.Refuse(path, "it is a reference assembly, which has no code", Remedy).Problems
            );
        }
        else if (attributes.Any(attribute => attribute.AttributeType.FullName == GeneratedNames.WovenAttribute))
        {
            const string Remedy = "Reference it as it is, or give the compiler's own output.";
            problems.Add(
                new ProblemSite().Problem(Codes.AlreadyWoven, $"The assembly '{path}' is already woven.", Remedy)
            );
        }
    }

    private void CheckDependencies(ModuleDefinition module, string path, List<TransformationProblem> problems)
    {
        foreach (var name in module.AssemblyReferences.Select(reference => reference.Name))
        {
            if (!files.Any(file => file.Name == name) && locator.Find(name) is null)
            {
                var cause = $"The assembly '{path}' has a missing dependency: '{name}' was not found.";
                var remedy = $"Put {name}.dll beside it, or reference it from the host.";
                problems.Add(new ProblemSite().Problem(Codes.MissingDependency, cause, remedy));
            }
        }
    }

    private TypeDefinition Definition(TypeFacts type) => Catalog.FindType(type.Name, type.Assembly)!;
}
