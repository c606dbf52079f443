using Mono.Cecil;
using Plastic.Model;
using Plastic.Reading;

namespace Plastic.Building;

/// <summary>Gives the problems of a module, or of a rehearsed start-up, their place in the target's source.</summary>
internal sealed class SourcePlaces(CecilTypeSource source, string assembly)
{
    /// <summary>The same problems, each with a location if the symbols have one.</summary>
    public TransformationException Locate(IEnumerable<TransformationProblem> problems)
    {
        var located = problems.ToList();
        foreach (var problem in located)
        {
            problem.Location ??= LocationOf(problem.ClassName);
        }

        return new TransformationException(located);
    }

    /// <summary>Adds the likeliest cause to a problem that only the second run of the workers had.</summary>
    public TransformationProblem ExplainSecondRun(TransformationProblem problem)
    {
        if (problem.Code == Codes.ReachedTooEarly || FindInitialiser() is not { } initialiser)
        {
            return problem;
        }

        var cause =
            $"{problem.Cause} At start-up the workers run before the [ModuleInitializer] {initialiser.Name}, "
            + "which had run before them in the build.";
        const string Remedy =
            "Do not let a module or worker read what a module initialiser sets: set it in the module's Configure, "
            + "or in a static field's initialiser.";
        var site = new ProblemSite(problem.ClassName, problem.Member, initialiser.Location, problem.Worker);
        return site.Problem(problem.Code, cause, Remedy, problem.Exception);
    }

    private MethodFacts? FindInitialiser()
    {
        const string Attribute = "System.Runtime.CompilerServices.ModuleInitializerAttribute";
        return Types()
            .Where(type => type.Methods.Any(method => Describer.Has(method, "ModuleInitializerAttribute")))
            .SelectMany(MethodsOf)
            .FirstOrDefault(method => AttributeFacts.Has(method.Attributes, Attribute));
    }

    private SourceLocation? LocationOf(string? className)
    {
        var wanted = className?.Replace('+', '.').Split('<')[0];
        return Types()
            .Where(type => Describer.ClrName(type).Replace('+', '.').Split('`')[0] == wanted)
            .SelectMany(MethodsOf)
            .Select(method => method.Location)
            .FirstOrDefault(location => location is not null);
    }

    private IEnumerable<TypeDefinition> Types() => source.Catalog.Inputs[0].GetTypes();

    private MethodFacts[] MethodsOf(TypeDefinition type) =>
        source.MembersOf(source.Find(Describer.ClrName(type), assembly)!).Methods;
}
