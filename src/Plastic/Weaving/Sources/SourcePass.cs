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
/// "$_ += 1;"   becomes   private int Add$after$Worker(int a, int b) { var result = __Proceed(); result += 1; return result; }
/// </code>
/// </summary>
internal static class SourcePass
{
    public static void Run(WeaveContext weave)
    {
        var jobs = new List<SourceJob>();
        foreach (var woven in weave.Classes)
        {
            var aliases = woven
                .Plan.Fields.Where(field => IsAliased(woven.Type, field))
                .Select(field => field.Facts)
                .DistinctBy(field => field.Name)
                .ToDictionary(field => field.Name, field => field.StorageName);
            void Add(MethodPlan? method, SourceCode code) =>
                jobs.Add(
                    new SourceJob(
                        woven,
                        method,
                        code,
                        new SourceUnit(
                            code.Source,
                            code.Worker,
                            FileLocalNames.InImage(woven.Plan.Type.Name),
                            $"__Body{jobs.Count}",
                            aliases
                        )
                    )
                );
            woven.Plan.ConstructorSteps.ForEach(step => Add(null, step));
            foreach (var method in woven.Plan.Methods.Where(method => method.HasNewBody))
            {
                method
                    .Inline.Select(advice => advice.Code)
                    .Prepend(method.Body)
                    .OfType<SourceCode>()
                    .ToList()
                    .ForEach(code => Add(method, code));
            }
        }

        // A class and its assembly are opened for their own bodies, so those of subclasses and of other assemblies need images in which they are not.
        var opened = jobs.Select(job => job.Class.Type).ToHashSet();
        foreach (
            var generation in jobs.GroupBy(job => (job.Class.Importer, job.Class.Type.Lineage().Count(opened.Contains)))
                .ToList()
        )
        {
            Compile(weave, generation.Key.Importer, [.. generation]);
        }
    }

    /// <summary>A property with accessors of its own keeps its name, unless a worker has replaced its field.</summary>
    private static bool IsAliased(TypeDefinition type, FieldPlan field) =>
        field.Facts.Name != field.Facts.StorageName
        && (
            field.IsIntercepted
            || type.Properties.Where(property => property.Name == field.Facts.Name)
                .SelectMany(property => new[] { property.GetMethod, property.SetMethod })
                .All(accessor => accessor is null || Describer.Has(accessor, "CompilerGeneratedAttribute"))
        );

    private static void Compile(WeaveContext weave, Importer importer, List<SourceJob> jobs)
    {
        var dependencies = weave.Read.Dependencies();
        var images = ReferenceImages.Create(weave, jobs, dependencies);
        var own = importer.Module.Assembly.Name.Name;
        var paths = weave
            .Catalog.Locator.Visible.Concat(dependencies.Values)
            .DistinctBy(Path.GetFileName)
            .Where(path => !images.ContainsKey(Path.GetFileNameWithoutExtension(path)))
            .ToList();
        foreach (var group in jobs.GroupBy(job => job.Code.Source.Compiler))
        {
            var batch = new SourceBatch(
                [.. group.Select(job => job.Unit)],
                [.. images.OrderBy(image => image.Key != own).Select(image => new ReadOnlyMemory<byte>(image.Value))],
                paths
            );
            group.Key.Compile(batch);
            if (batch.Image is not null && group.All(job => job.Unit.Errors.Count == 0))
            {
                using var compiled = ModuleDefinition.ReadModule(
                    new MemoryStream(batch.Image),
                    new ReaderParameters { AssemblyResolver = weave.Catalog }
                );
                new CompiledBodies(weave, importer, compiled).Import([.. group]);
            }
            else if (group.All(job => job.Unit.Errors.Count == 0))
            {
                group.First().Unit.ReportError("Its compiler gave neither an assembly nor an error.");
            }

            weave.Problems.AddRange(
                group.SelectMany(job =>
                    job.Unit.Errors.Select(cause =>
                        job.Site.Problem(Codes.BadBody, cause, "Correct the body in the worker.")
                    )
                )
            );
        }
    }

    public static bool Encloses(TypeDefinition outer, TypeDefinition? inner) =>
        inner is not null && (inner == outer || Encloses(outer, inner.DeclaringType));

    public static string NameOf(IMemberDefinition member) =>
        $"{Describer.ClrName(member.DeclaringType).Replace('+', '.')}.{member.Name}";
}
