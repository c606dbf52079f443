using Mono.Cecil;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Reading;

/// <summary>Finds the ways in which a type's private parts limit what other assemblies can do with it.</summary>
internal static class HiddenFacts
{
    public static IEnumerable<string> Of(TypeDefinition type)
    {
        if (
            type.Methods.Any(method =>
                method is { IsAbstract: true, HasOverrides: false, Name: not "<Clone>$" } && !method.IsVisible()
            )
        )
        {
            yield return Fact.InternalAbstract;
        }

        if (type is { IsValueType: true, IsEnum: false })
        {
            if (!type.HasMarker("IsByRefLike") && IsUnmanaged(type, []))
            {
                yield return Fact.Unmanaged;
            }

            if (type.Fields.All(field => field.IsStatic || field is { IsPublic: true, IsInitOnly: false }))
            {
                yield return Fact.PublicFieldsOnly;
            }
        }

        foreach (var method in type.Methods.Where(method => type.IsInterface && method.HasOverrides))
        {
            foreach (
                var target in method.Overrides.Where(target => target.DeclaringType.Resolve()?.IsVisible() != false)
            )
            {
                var parameters = string.Join(
                    ", ",
                    method.Parameters.Select(parameter => AttributeWriter.TypeName(parameter.ParameterType))
                );
                yield return $"{(method.IsAbstract ? Fact.Reabstracts : Fact.Implements)}{AttributeWriter.TypeName(target.DeclaringType)}.{target.Name}({parameters})";
            }
        }
    }

    // A type parameter counts as unmanaged: the caller chooses it.
    private static bool IsUnmanaged(TypeReference reference, HashSet<string> visited)
    {
        var type = reference.WithoutModifiers();
        if (type.IsPrimitive || type.IsPointer || type.IsFunctionPointer || type.IsGenericParameter)
        {
            return true;
        }

        if (!type.IsValueType || type.Resolve() is not { } definition)
        {
            return false;
        }

        // A reference assembly drops the struct behind a fixed buffer.
        var fields = definition
            .Fields.Where(field => !field.IsStatic && !field.HasMarker("FixedBuffer"))
            .Select(field => field.FieldType)
            .ToList();
        var arguments =
            type is GenericInstanceType instance && fields.Any(field => field.ContainsGenericParameter)
                ? instance.GenericArguments
                : [];
        return !visited.Add(type.FullName) || fields.Concat(arguments).All(part => IsUnmanaged(part, visited));
    }
}
