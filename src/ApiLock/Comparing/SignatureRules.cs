using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Judges the type and the parameter list of a member or a delegate.</summary>
internal static class SignatureRules
{
    public static IEnumerable<Finding> Compare(Declaration before, Declaration after, Scope scope)
    {
        var annotations = new AnnotationRules(before.IsOblivious, after.IsOblivious, scope.IsOverridden(before), scope);
        var findings = Result(before, after, scope, annotations).ToList();
        if (before.Parameters.Count != after.Parameters.Count)
        {
            var counts = $"from {before.Parameters.Count} to {after.Parameters.Count}";
            return
            [
                .. findings,
                Finding.Breaking($"Its number of parameters changed {counts}, so compiled callers no longer find it."),
            ];
        }

        foreach (var (old, current) in before.Parameters.Zip(after.Parameters))
        {
            findings.AddRange(ParameterRules.Compare(old, current, before, after, scope, annotations));
        }

        return findings;
    }

    private static IEnumerable<Finding> Result(
        Declaration before,
        Declaration after,
        Scope scope,
        AnnotationRules annotations
    )
    {
        if (before.Type is not { } old || after.Type is not { } current)
        {
            return [];
        }

        var subject = before.Kind is DeclarationKind.Method or DeclarationKind.Delegate
            ? "Its return type"
            : "Its type";
        if (scope.Identity(old) != scope.Identity(current) || before.RefKind != after.RefKind)
        {
            var was = $"{before.RefKind} {old.Text}".TrimStart();
            var now = $"{after.RefKind} {current.Text}".TrimStart();
            return
            [
                Finding.Breaking(
                    $"{subject} changed from {was} to {now}, so existing code no longer compiles or loads."
                ),
            ];
        }

        var flow = FlowOf(before);

        // [MaybeNull] T is the older way to say T? of a result.
        if (flow == Flow.Out && current.IsNullable && before.HasAttribute(KnownAttributes.Analysis + "MaybeNull"))
        {
            old = old with { IsNullable = true };
        }

        return annotations.Compare(subject, old, current, flow);
    }

    private static Flow FlowOf(Declaration member) =>
        member switch
        {
            { RefKind: "ref" } => Flow.Both,
            { Kind: DeclarationKind.Event } => Flow.In,
            { Kind: DeclarationKind.Field } => member.Has("readonly") || member.Has("const") ? Flow.Out : Flow.Both,
            { Accessors: [{ Name: "set" or "init" }] } => Flow.In,
            { Accessors.Count: > 1 } => Flow.Both,
            _ => Flow.Out,
        };
}
