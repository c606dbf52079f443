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
            .Where(type => IsInNamespaces(type.Name, namespaces))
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

    /// <summary>With no namespaces given, every type is in.</summary>
    public static bool IsInNamespaces(string typeName, List<string> namespaces) =>
        namespaces.Count == 0 || namespaces.Exists(name => IsIn(typeName, name));

    /// <summary>Whether the type, a base class or one of its interfaces is marked [NotTransformed].</summary>
    public static bool IsMarkedNotTransformed(TypeFacts type, TypeResolver resolver)
    {
        var mark = typeof(NotTransformedAttribute).FullName!;
        var related = resolver.Lineage(type.Self).Concat(resolver.InterfacesOf(type.Self));
        return related.Any(found => AttributeFacts.Has(resolver.Require(found).Attributes, mark));
    }

    private static bool IsIn(string typeName, string space) =>
        typeName.StartsWith(space + ".", StringComparison.Ordinal);

    private static bool IsSubject(TypeFacts type, TypeResolver resolver) =>
        !type.IsInterface
        && !type.IsValueType
        && !type.IsComImport
        && !resolver.Derives(type.Self, "System.Delegate")
        && !resolver.Derives(type.Self, "System.Attribute")
        && !IsMarkedNotTransformed(type, resolver);
}
