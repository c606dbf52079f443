using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Planning;

/// <summary>Finds the methods that replace field accesses. That waits for the class's last worker, since one may add them later.</summary>
internal static class FieldReplacements
{
    public static IEnumerable<TransformationProblem> Resolve(PlasticClass owner)
    {
        var resolver = owner.Planner.Resolver;
        foreach (var field in owner.Plan.Fields)
        {
            var type = field.Facts.Type;
            if (
                Bind(owner, field, field.Reader, $"{type} {field.Reader?.MethodName}()", method =>
                    method.Parameters is [] && resolver.IsAssignable(method.ReturnType, type)
                ) is
                { } noReader
            )
            {
                yield return noReader;
            }

            if (
                Bind(owner, field, field.Writer, $"void {field.Writer?.MethodName}({type})", method =>
                    method.Parameters is [var value] && resolver.IsAssignable(type, value.Type)
                ) is
                { } noWriter
            )
            {
                yield return noWriter;
            }

            if (field.RemovedBy is not null && field.Injection is not null)
            {
                yield return (field.Site with { Worker = field.RemovedBy }).Problem(
                    Codes.LeftoverAccess,
                    "The field is removed, but its injected value is stored in it.",
                    "Do not remove an injected field."
                );
            }
        }
    }

    private static TransformationProblem? Bind(
        PlasticClass owner,
        FieldPlan field,
        Replacement? replacement,
        string wanted,
        Func<MethodFacts, bool> fits
    )
    {
        if (replacement is null)
        {
            return null;
        }

        replacement.Method = owner
            .Finder.Methods(owner.Plan.Type.Self)
            .FirstOrDefault(found =>
                found.Method.Name == replacement.MethodName
                && found.Method is { IsStatic: false, TypeParameters: [] }
                && owner.Finder.CanAccess(found.Owner, (int)found.Method.Access)
                && fits(found.Seen)
            );
        return replacement.Method is not null
            ? null
            : (field.Site with { Worker = replacement.Worker }).Problem(
                Codes.BadMember,
                $"Access to the field is replaced by '{replacement.MethodName}', but the class has no instance method {wanted}.",
                "Add that method."
            );
    }
}
