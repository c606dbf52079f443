using Mono.Cecil;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Reading;

/// <summary>
/// Writes the parts that types and members share: parameters, type parameters, constraints and return types.
/// </summary>
internal sealed class SignatureWriter(
    TypeNameWriter names,
    AttributeWriter attributes,
    Constants constants,
    BaselineFormat format
)
{
    public TypeNameWriter Names => names;

    /// <summary>Writes a member's type, with <c>ref</c> or <c>ref readonly</c>.</summary>
    public string Result(TypeReference type, ICustomAttributeProvider owner)
    {
        var name = names.Write(type, owner);
        if (!type.WithoutModifiers().IsByReference)
        {
            return name;
        }

        return owner.HasMarker("IsReadOnly") ? $"ref readonly {name}" : $"ref {name}";
    }

    public string Parameters(IEnumerable<ParameterDefinition> parameters, bool isExtension = false) =>
        string.Join(", ", parameters.Select(parameter => Parameter(parameter, isExtension && parameter.Index == 0)));

    public string TypeParameters(IReadOnlyList<GenericParameter> parameters) =>
        parameters.Count == 0 ? "" : $"<{string.Join(", ", parameters.Select(TypeParameter))}>";

    public string Constraints(IEnumerable<GenericParameter> parameters) =>
        string.Concat(
            from parameter in parameters
            let constraints = string.Join(", ", ConstraintsOf(parameter))
            where constraints != ""
            select $" where {Literals.Identifier(parameter.Name)} : {constraints}"
        );

    private static string RefKind(ParameterDefinition parameter) =>
        parameter switch
        {
            _ when !parameter.ParameterType.WithoutModifiers().IsByReference => "",
            _ when parameter.HasMarker("RequiresLocation") => "ref readonly ",
            _ when parameter.HasMarker("IsReadOnly") => "in ",
            { IsOut: true, IsIn: false } => "out ",
            _ => "ref ",
        };

    private string TypeParameter(GenericParameter parameter)
    {
        var variance = parameter switch
        {
            { IsCovariant: true } => "out ",
            { IsContravariant: true } => "in ",
            _ => "",
        };
        return attributes.WriteAll(parameter) + variance + Literals.Identifier(parameter.Name);
    }

    private IEnumerable<string> ConstraintsOf(GenericParameter parameter)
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

        foreach (var constraint in parameter.Constraints)
        {
            if (constraint.ConstraintType.WithoutModifiers().FullName != "System.ValueType")
            {
                yield return names.Write(constraint.ConstraintType, constraint);
            }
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

    private string Parameter(ParameterDefinition parameter, bool isReceiver)
    {
        var text = attributes.WriteAll(parameter);
        var hasValue =
            parameter.HasConstant || parameter.HasMarker("DecimalConstant") || parameter.HasMarker("DateTimeConstant");
        if (parameter.IsOptional && !hasValue)
        {
            text += $"[{KnownAttributes.Optional}] ";
        }

        if (isReceiver)
        {
            text += "this ";
        }
        else if (parameter.FindAttribute("System.ParamArrayAttribute") is not null)
        {
            text += "params ";
        }

        var name = string.IsNullOrEmpty(parameter.Name) ? "_" : Literals.Identifier(parameter.Name);
        text += $"{RefKind(parameter)}{names.Write(parameter.ParameterType, parameter)} {name}";
        if (parameter is { IsOptional: true, HasConstant: true })
        {
            text += $" = {DefaultValue(constants.Of(parameter), parameter.ParameterType.WithoutModifiers())}";
        }

        return text;
    }

    private string DefaultValue(object? value, TypeReference type) =>
        (value, type) switch
        {
            (_, ByReferenceType reference) => DefaultValue(value, reference.ElementType),
            (null, { IsValueType: true } or GenericParameter { HasReferenceTypeConstraint: false }) => "default",
            (_, { IsValueType: false }) when format >= BaselineFormat.Second => Literals.Typed(value),
            _ => Literals.Of(value),
        };
}
