using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Model;
using Plastic.Plans;
using Plastic.Reading;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving;

/// <summary>What the passes share.</summary>
internal sealed class WeaveContext : IDisposable
{
    private readonly HashSet<WovenClass> _failed = [];

    public WeaveContext(
        AssemblyCatalog catalog,
        AssemblyCatalog read,
        TypeResolver resolver,
        IReadOnlyList<ClassPlan> plans,
        TransformationOptions options
    )
    {
        Catalog = catalog;
        Read = read;
        Resolver = resolver;
        Plans = plans;
        Options = options;
        Modules = catalog.Inputs.ConvertAll(module => new Importer(module, catalog));
        var importers = Modules.ToDictionary(importer => importer.Module.Assembly.Name.Name);
        Classes = [.. plans.Select(plan => new WovenClass(plan, importers[plan.Type.Assembly]))];
    }

    /// <summary>The assemblies being changed.</summary>
    public AssemblyCatalog Catalog { get; }

    /// <summary>The assemblies as they were read for planning.</summary>
    public AssemblyCatalog Read { get; }

    public TypeResolver Resolver { get; }

    public IReadOnlyList<ClassPlan> Plans { get; }

    public TransformationOptions Options { get; }

    public List<Importer> Modules { get; }

    /// <summary>Bases before subclasses.</summary>
    public List<WovenClass> Classes { get; }

    public List<TransformationProblem> Problems { get; } = [];

    /// <summary>Warnings that only the weave can give. The cache keeps them with the woven assemblies.</summary>
    public List<TransformationProblem> Warnings { get; } = [];

    /// <summary>Field accesses that reach the storage, whatever stands in for the field.</summary>
    public HashSet<Instruction> RawAccesses { get; } = [];

    /// <summary>The method that each text body compiled to. One that did not compile is missing.</summary>
    public Dictionary<SourceCode, MethodDefinition> Compiled { get; } = new(ReferenceEqualityComparer.Instance);

    public void Dispose() => Catalog.Dispose();

    /// <summary>
    /// Runs a pass over each class. If it throws, the problem names the class, the other classes go on, and later
    /// passes skip that class.
    /// </summary>
    public void ForEachClass(Action<WovenClass> pass)
    {
        foreach (var woven in Classes.Where(woven => !_failed.Contains(woven)))
        {
            try
            {
                pass(woven);
            }
            catch (Exception e) when (e is not OutOfMemoryException)
            {
                _failed.Add(woven);
                const string Remedy = "Mark the class [NotTransformed], and report this as a fault in Plastic.";
                Problems.Add(woven.Plan.Site.Explain(e, Codes.WeaveFailed, "The weaver", Remedy));
            }
        }
    }
}
