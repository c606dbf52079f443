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
        (Catalog, Read, Resolver, Plans, Options) = (catalog, read, resolver, plans, options);
        Modules = catalog.Inputs.ConvertAll(module => new Importer(module, catalog));
        Classes =
        [
            .. plans.Select(plan => new WovenClass(
                plan,
                Modules.Find(module => module.Module.Assembly.Name.Name == plan.Type.Assembly)!
            )),
        ];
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

    /// <summary>Field accesses that reach the storage, whatever stands in for the field.</summary>
    public HashSet<Instruction> RawAccesses { get; } = [];

    /// <summary>The method that each text body compiled to. One that did not compile is missing.</summary>
    public Dictionary<SourceCode, MethodDefinition> Compiled { get; } = new(ReferenceEqualityComparer.Instance);

    public void Dispose() => Catalog.Dispose();

    /// <summary>Runs a pass over each class, so that a fault in one names it, and does not hide those in others. Later passes leave a half-done class alone.</summary>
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
                Problems.Add(
                    woven.Plan.Site.Explain(
                        e,
                        Codes.WeaveFailed,
                        "The weaver",
                        "Mark the class [NotTransformed], and report this as a fault in Plastic."
                    )
                );
            }
        }
    }
}
