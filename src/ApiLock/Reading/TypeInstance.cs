using Mono.Cecil;

namespace Plastic.Tool.Api.Reading;

/// <summary>A type with its type arguments filled in, as one of its subtypes sees it.</summary>
internal sealed record TypeInstance(TypeDefinition Type, IReadOnlyList<string> Arguments)
{
    /// <summary>A name that is equal for equal instances.</summary>
    public string Key => $"{Type.FullName}<{string.Join(',', Arguments)}>";

    /// <summary>Resolves a type that this one names.</summary>
    public TypeInstance? Instantiate(TypeReference? reference)
    {
        if (reference?.Resolve() is not { } definition)
        {
            return null;
        }

        return new(
            definition,
            reference is GenericInstanceType generic ? [.. generic.GenericArguments.Select(Spell)] : []
        );
    }

    /// <summary>A method's name and parameter types, which its overrides and implementations share.</summary>
    public string SignatureOf(MethodReference method)
    {
        var parameters = method.Parameters.Select(parameter => Spell(parameter.ParameterType));
        return $"{method.Name}`{method.GenericParameters.Count}({string.Join(',', parameters)})";
    }

    private string Spell(TypeReference type)
    {
        var name = type.WithoutModifiers() switch
        {
            GenericParameter { Type: GenericParameterType.Method } parameter => $"!!{parameter.Position}",
            GenericParameter parameter => Arguments.ElementAtOrDefault(parameter.Position) ?? $"!{parameter.Position}",
            GenericInstanceType generic =>
                $"{generic.ElementType.FullName}<{string.Join(',', generic.GenericArguments.Select(Spell))}>",
            ArrayType array => $"{Spell(array.ElementType)}[{array.Rank}]",
            ByReferenceType reference => Spell(reference.ElementType) + "&",
            PointerType pointer => Spell(pointer.ElementType) + "*",
            var other => other.FullName,
        };
        Limits.CheckTypeName(name);
        return name;
    }
}
