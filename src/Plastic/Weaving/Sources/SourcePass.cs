using Mono.Cecil;
using Plastic.Extensibility;
using Plastic.Model;
using Plastic.Plans;
using Plastic.Reading;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Sources;

/// <summary>A text body with the class and method that it belongs to. A construction step has no method.</summary>
internal sealed record SourceJob(WovenClass Class, MethodPlan? Method, SourceCode Code, SourceUnit Unit)
{
    public ProblemSite Site =>
        (Method?.Site ?? Class.Plan.Site with { Member = "<constructor>" }) with
        {
            Worker = Code.Worker,
        };
}

/// <summary>
/// Has each compiler compile all its text in an assembly at once, and moves the results into their classes.
/// <code>
/// "$_ += 1;"   becomes
/// private int Add$after$Worker(int a, int b) { var result = __Proceed(); result += 1; return result; }
/// </code>
/// </summary>
internal static class SourcePass
{
    public static void Run(WeaveContext weave)
    {
        var jobs = new List<SourceJob>();
        foreach (var woven in weave.Classes.Where(woven => BodiesOf(woven.Plan).Any()))
        {
            AddJobs(woven, jobs);
        }

        // A reference image makes a class's private members public, which only its own bodies may see. So each
        // assembly, and each level of inheritance in it, is compiled against an image of its own.
        var opened = jobs.Select(job => job.Class.Type).ToHashSet();
        var levels = jobs.GroupBy(job => (job.Class.Importer, job.Class.Type.Lineage().Count(opened.Contains)));
        foreach (var level in levels.ToList())
        {
            Compile(weave, level.Key.Importer, [.. level]);
        }
    }

    private static void AddJobs(WovenClass woven, List<SourceJob> jobs)
    {
        var className = FileLocalNames.InImage(woven.Plan.Type.Name);
        var usualAliases = Aliases(woven.Plan.Fields.Where(field => IsAliased(woven.Type, field)));
        var allAliases = Aliases(woven.Plan.Fields);
        foreach (var (method, code) in BodiesOf(woven.Plan))
        {
            var aliases = code.Source.NamesStorage ? allAliases : usualAliases;
            var unit = new SourceUnit(code.Source, code.Worker, className, $"__Body{jobs.Count}", aliases);
            jobs.Add(new SourceJob(woven, method, code, unit));
        }
    }

    private static Dictionary<string, string> Aliases(IEnumerable<FieldPlan> fields) =>
        fields
            .Select(field => field.Facts)
            .Where(field => field.Name != field.StorageName)
            .DistinctBy(field => field.Name)
            .ToDictionary(field => field.Name, field => field.StorageName);

    private static IEnumerable<(MethodPlan? Method, SourceCode Code)> BodiesOf(ClassPlan plan)
    {
        foreach (var step in plan.ConstructorSteps)
        {
            yield return (null, step);
        }

        foreach (var method in plan.Methods.Where(method => method.HasNewBody))
        {
            var parts = method.Inline.Select(advice => advice.Code).Prepend(method.Body);
            foreach (var code in parts.OfType<SourceCode>())
            {
                yield return (method, code);
            }
        }
    }

    /// <summary>
    /// Whether a property's name means its field in a body. It does not if the user wrote an accessor, unless a worker
    /// has replaced the field.
    /// </summary>
    private static bool IsAliased(TypeDefinition type, FieldPlan field)
    {
        if (field.Facts.Name == field.Facts.StorageName)
        {
            return false;
        }

        var accessors = type
            .Properties.Where(property => property.Name == field.Facts.Name)
            .SelectMany(property => new[] { property.GetMethod, property.SetMethod })
            .OfType<MethodDefinition>();
        return field.IsIntercepted || accessors.All(accessor => Describer.Has(accessor, "CompilerGeneratedAttribute"));
    }

    private static void Compile(WeaveContext weave, Importer importer, List<SourceJob> jobs)
    {
        var dependencies = weave.Read.Dependencies();
        var images = ReferenceImages.Create(weave, jobs, dependencies);
        var own = importer.Module.Assembly.Name.Name;
        var ownImageFirst = images
            .OrderBy(image => image.Key != own)
            .Select(image => new ReadOnlyMemory<byte>(image.Value))
            .ToList();
        var paths = weave
            .Catalog.Locator.Visible.Concat(dependencies.Values)
            .DistinctBy(Path.GetFileName)
            .Where(path => !images.ContainsKey(Path.GetFileNameWithoutExtension(path)))
            .ToList();
        foreach (var group in jobs.GroupBy(job => job.Code.Source.Compiler))
        {
            var batch = new SourceBatch([.. group.Select(job => job.Unit)], ownImageFirst, paths);
            group.Key.Compile(batch);
            if (group.All(job => job.Unit.Errors.Count == 0))
            {
                Import(weave, importer, batch, [.. group]);
            }

            foreach (var job in group)
            {
                foreach (var cause in job.Unit.Errors)
                {
                    weave.Problems.Add(job.Site.Problem(Codes.BadBody, cause, "Correct the body in the worker."));
                }
            }
        }
    }

    private static void Import(WeaveContext weave, Importer importer, SourceBatch batch, List<SourceJob> jobs)
    {
        if (batch.Image is null)
        {
            jobs[0].Unit.ReportError("Its compiler gave neither an assembly nor an error.");
            return;
        }

        var parameters = new ReaderParameters { AssemblyResolver = weave.Catalog };
        using var compiled = ModuleDefinition.ReadModule(new MemoryStream(batch.Image), parameters);
        new CompiledBodies(weave, importer, compiled).Import(jobs);
    }
}
