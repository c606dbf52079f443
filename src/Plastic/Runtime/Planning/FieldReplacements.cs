using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Planning;

/// <summary>
/// Finds the methods that replace field accesses. This runs after the class's last worker, since a worker may name a
/// method before it is introduced.
/// </summary>
internal static class FieldReplacements
{
    public static IEnumerable<TransformationProblem> Resolve(PlasticClass owner)
    {
        var resolver = owner.Planner.Resolver;
        foreach (var field in owner.Plan.Fields)
        {
            var type = field.Facts.Type;
            bool CanRead(MethodFacts method) =>
                method.Parameters is [] && resolver.IsAssignable(method.ReturnType, type);
            bool CanWrite(MethodFacts method) =>
                method.Parameters is [var value] && resolver.IsAssignable(type, value.Type);

            if (field.Reader is { } reader && !TryBind(owner, reader, CanRead))
            {
                yield return Missing(field, reader, $"{type} {reader.MethodName}()");
            }

            if (field.Writer is { } writer && !TryBind(owner, writer, CanWrite))
            {
                yield return Missing(field, writer, $"void {writer.MethodName}({type})");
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

    private static bool TryBind(PlasticClass owner, Replacement replacement, Func<MethodFacts, bool> fits)
    {
        replacement.Method = owner
            .Finder.Methods(owner.Plan.Type.Self)
            .Where(found => found.Method.Name == replacement.MethodName)
            .Where(found => found.Method is { IsStatic: false, TypeParameters: [] })
            .FirstOrDefault(found => owner.Finder.CanAccess(found.Owner, (int)found.Method.Access) && fits(found.Seen));
        return replacement.Method is not null;
    }

    private static TransformationProblem Missing(FieldPlan field, Replacement replacement, string wanted) =>
        (field.Site with { Worker = replacement.Worker }).Problem(
            Codes.BadMember,
            $"Access to the field is replaced by '{replacement.MethodName}', "
                + $"but the class has no instance method {wanted}.",
            "Add that method."
        );
}
