using Mono.Cecil;

namespace Plastic.Tool.Api.Reading;

/// <summary>Writes the parts that types and members share: parameters, type parameters, constraints and return types.</summary>
internal static class SignatureWriter
{
    /// <summary>Writes a member's type, with <c>ref</c> or <c>ref readonly</c>.</summary>
    public static string Result(this TypeNameWriter names, TypeReference type, ICustomAttributeProvider owner) =>
        (
            !type.WithoutModifiers().IsByReference ? ""
            : owner.HasMarker("IsReadOnly") ? "ref readonly "
            : "ref "
        ) + names.Write(type, owner);

    public static string Parameters(
        this TypeNameWriter names,
        IEnumerable<ParameterDefinition> parameters,
        bool isExtension = false
    ) =>
        string.Join(
            ", ",
            parameters.Select(parameter => Parameter(names, parameter, isExtension && parameter.Index == 0))
        );

    public static string TypeParameters(IReadOnlyList<GenericParameter> parameters) =>
        parameters.Count == 0
            ? ""
            : $"<{string.Join(", ", parameters.Select(parameter =>
            AttributeWriter.Write(parameter) + (parameter.IsCovariant ? "out " : parameter.IsContravariant ? "in " : "") + Literals.Identifier(parameter.Name)))}>";

    public static string Constraints(this TypeNameWriter names, IEnumerable<GenericParameter> parameters) =>
        string.Concat(
            from parameter in parameters
            let constraints = string.Join(", ", ConstraintsOf(names, parameter))
            where constraints != ""
            select $" where {Literals.Identifier(parameter.Name)} : {constraints}"
        );

    private static IEnumerable<string> ConstraintsOf(TypeNameWriter names, GenericParameter parameter)
    {
        var nullability = names.NullabilityOf(parameter);
        if (parameter.HasNotNullableValueTypeConstraint)
        {
            yield return parameter.HasMarker("IsUnmanaged") ? "unmanaged" : "struct";
        }
        else if (parameter.HasReferenceTypeConstraint)
        {
            yield return nullability == TypeNameWriter.Nullable ? "class?" : "class";
        }
        else if (nullability == TypeNameWriter.NotNull)
        {
            yield return "notnull";
        }

        foreach (
            var constraint in parameter.Constraints.Where(constraint =>
                constraint.ConstraintType.WithoutModifiers().FullName != "System.ValueType"
            )
        )
        {
            yield return names.Write(constraint.ConstraintType, constraint);
        }

        if (parameter.HasDefaultConstructorConstraint && !parameter.HasNotNullableValueTypeConstraint)
        {
            yield return "new()";
        }

        if (parameter.AllowByRefLikeConstraint)
        {
            yield return "allows ref struct";
        }
    }

    private static string Parameter(TypeNameWriter names, ParameterDefinition parameter, bool isReceiver)
    {
        var type = parameter.ParameterType.WithoutModifiers();
        var refKind =
            !type.IsByReference ? ""
            : parameter.HasMarker("RequiresLocation") ? "ref readonly "
            : parameter.HasMarker("IsReadOnly") ? "in "
            : parameter is { IsOut: true, IsIn: false } ? "out "
            : "ref ";
        var isParams = parameter.CustomAttributes.Any(attribute =>
            attribute.AttributeType.FullName == "System.ParamArrayAttribute"
        );
        var hasValue =
            parameter.HasConstant || parameter.HasMarker("DecimalConstant") || parameter.HasMarker("DateTimeConstant");
        return AttributeWriter.Write(parameter)
            + (parameter.IsOptional && !hasValue ? "[System.Runtime.InteropServices.Optional] " : "")
            + (
                isReceiver ? "this "
                : isParams ? "params "
                : ""
            )
            + $"{refKind}{names.Write(parameter.ParameterType, parameter)} {(parameter.Name is null or "" ? "_" : Literals.Identifier(parameter.Name))}"
            + (
                parameter is { IsOptional: true, HasConstant: true }
                    ? $" = {DefaultValue(parameter.Constant, type)}"
                    : ""
            );
    }

    private static string DefaultValue(object? value, TypeReference type) =>
        (value, type) switch
        {
            (null, ByReferenceType reference) => DefaultValue(null, reference.ElementType),
            (null, { IsValueType: true } or GenericParameter { HasReferenceTypeConstraint: false }) => "default",
            _ => Literals.Of(value),
        };
}
