using Mono.Cecil;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Reading;

/// <summary>Finds what callers can tell about a type's fields, the private ones included.</summary>
internal static class LayoutFacts
{
    public static IEnumerable<string> Of(TypeDefinition type)
    {
        var fields = type.Fields.Where(field => !field.IsStatic).ToList();
        var visible = fields.FindAll(field => field.IsVisible());
        if (type.IsSequentialLayout && visible.Count > 1)
        {
            yield return $"{Fact.FieldOrder} {string.Join(", ", visible.Select(field => field.Name))}";
        }

        if (!type.IsStruct())
        {
            yield break;
        }

        if (fields.TrueForAll(field => field.IsPublic || IsStateless(field.FieldType)))
        {
            yield return Fact.PublicFieldsOnly;
        }

        if (type.HasMarker("InlineArray") && fields is [var element])
        {
            yield return $"{Fact.Element} {new TypeNameWriter(type, []).Write(element.FieldType, element)}";
            foreach (var fact in TupleNames(element))
            {
                yield return fact;
            }
        }

        if (HeldTypeParameters(type, [], depth: 0) is { } positions)
        {
            yield return Fact.Unmanaged;
            foreach (var position in positions)
            {
                yield return $"{Fact.Holds} {position}";
            }
        }
    }

    /// <summary>
    /// The facts as format 1 defines them. They must not change, or its baselines would stop passing.
    /// </summary>
    public static IEnumerable<string> InFirstFormat(TypeDefinition type)
    {
        if (!type.IsStruct())
        {
            yield break;
        }

        if (!type.HasMarker("IsByRefLike") && IsUnmanagedInFirstFormat(type, [], depth: 0))
        {
            yield return Fact.Unmanaged;
        }

        if (type.Fields.All(field => field.IsStatic || field is { IsPublic: true, IsInitOnly: false }))
        {
            yield return Fact.PublicFieldsOnly;
        }
    }

    private static IEnumerable<string> TupleNames(FieldDefinition element)
    {
        var names = element.Marker("TupleElementNames")?.ConstructorArguments[0].Value as CustomAttributeArgument[];
        return from name in (names ?? []).Index()
            where name.Item.Value is not null
            select $"{Fact.ElementName} {name.Index} {Literals.Of(name.Item.Value)}";
    }

    // Whether it is one of the assembly's structs that holds nothing, or only others like it. It needs no assignment.
    private static bool IsStateless(TypeReference type)
    {
        var visited = new HashSet<TypeDefinition>();
        var pending = new Stack<TypeReference>([type]);
        while (pending.TryPop(out var next))
        {
            if (next is not TypeDefinition definition || !definition.IsStruct())
            {
                return false;
            }

            if (visited.Add(definition))
            {
                foreach (var field in definition.Fields.Where(field => !field.IsStatic))
                {
                    pending.Push(field.FieldType);
                }
            }
        }

        return true;
    }

    // A reference assembly drops the struct behind a fixed buffer.
    private static List<TypeReference> FieldTypes(TypeDefinition type) =>
        [
            .. type
                .Fields.Where(field => !field.IsStatic && !field.HasMarker("FixedBuffer"))
                .Select(field => field.FieldType),
        ];

    // Returns the positions of the type parameters that the struct has fields of, or null if it holds a reference.
    private static HashSet<int>? HeldTypeParameters(
        TypeDefinition type,
        Dictionary<TypeDefinition, HashSet<int>?> known,
        int depth
    )
    {
        Limits.CheckInheritance(depth);
        var held = new HashSet<int>();
        if (!known.TryAdd(type, held))
        {
            return known[type];
        }

        var pending = new Stack<TypeReference>(FieldTypes(type));
        while (pending.TryPop(out var next))
        {
            var field = next.WithoutModifiers();
            if (field is GenericParameter parameter)
            {
                held.Add(parameter.Position);
                continue;
            }

            if (field.IsPrimitive || field.IsPointer || field.IsFunctionPointer)
            {
                continue;
            }

            var definition = field.IsValueType ? field.Resolve() : null;
            if (definition is null || HeldTypeParameters(definition, known, depth + 1) is not { } inner)
            {
                known[type] = null;
                return null;
            }

            foreach (var position in inner)
            {
                pending.Push(((GenericInstanceType)field).GenericArguments[position]);
            }
        }

        return held;
    }

    // A type parameter counts as unmanaged: the caller chooses it.
    private static bool IsUnmanagedInFirstFormat(TypeReference reference, HashSet<string> visited, int depth)
    {
        Limits.CheckInheritance(depth);
        var type = reference.WithoutModifiers();
        if (type.IsPrimitive || type.IsPointer || type.IsFunctionPointer || type.IsGenericParameter)
        {
            return true;
        }

        if (!type.IsValueType || type.Resolve() is not { } definition)
        {
            return false;
        }

        var parts = FieldTypes(definition);
        if (type is GenericInstanceType instance && parts.Exists(field => field.ContainsGenericParameter))
        {
            parts.AddRange(instance.GenericArguments);
        }

        return !visited.Add(type.FullName)
            || parts.TrueForAll(part => IsUnmanagedInFirstFormat(part, visited, depth + 1));
    }
}
