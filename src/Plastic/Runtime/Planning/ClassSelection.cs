using Plastic.Abstractions;
using Plastic.Model;

namespace Plastic.Planning;

/// <summary>Decides which classes workers see.</summary>
internal static class ClassSelection
{
    /// <summary>
    /// The selected classes, in name order. At build time one module may serve several assemblies, so there a
    /// namespace that selects nothing is only a warning, as long as another selects something.
    /// </summary>
    public static List<TypeFacts> Select(
        IEnumerable<TypeRef> written,
        List<string> namespaces,
        TypeResolver resolver,
        List<TransformationProblem>? warnings
    )
    {
        var selected = written
            .Where(type => namespaces.Count == 0 || namespaces.Exists(name => IsIn(type.Name, name)))
            .Select(resolver.Require)
            .Where(type => IsSubject(type, resolver))
            .OrderBy(type => type.Name, StringComparer.Ordinal)
            .ToList();
        var problems = namespaces
            .FindAll(name => !selected.Exists(type => IsIn(type.Name, name)))
            .ConvertAll(name =>
                new ProblemSite().Problem(
                    Codes.EmptyNamespace,
                    $"The namespace '{name}' selects no class in the added assemblies.",
                    "Check its spelling and case. Structs, interfaces, attributes and workers are never selected."
                )
            );
        warnings?.AddRange(problems);
        var mayOnlyWarn = warnings is not null && selected.Count > 0;
        if (problems.Count > 0 && !mayOnlyWarn)
        {
            throw new TransformationException(problems);
        }

        return selected;
    }

    private static bool IsIn(string typeName, string space) =>
        typeName.StartsWith(space + ".", StringComparison.Ordinal);

    private static bool IsSubject(TypeFacts type, TypeResolver resolver) =>
        !type.IsInterface
        && !type.IsValueType
        && !resolver
            .Lineage(type.Self)
            .Concat(resolver.InterfacesOf(type.Self))
            .Any(related =>
                related.Name is "System.Delegate" or "System.Attribute"
                || AttributeFacts.Has(resolver.Require(related).Attributes, typeof(NotTransformedAttribute).FullName!)
            );
}
