namespace Plastic.Model;

/// <summary>An attribute as it is written. <c>Error</c> says why its arguments could not be read.</summary>
internal sealed record AttributeFacts(
    TypeRef Type,
    TypeRef[] ParameterTypes,
    AttributeValue[] Arguments,
    NamedValue[] Named,
    string? Error
)
{
    public static bool Has(AttributeFacts[] attributes, string typeName) => Find(attributes, typeName) is not null;

    public static AttributeFacts? Find(AttributeFacts[] attributes, string typeName)
    {
        foreach (var attribute in attributes)
        {
            if (attribute.Type.Name == typeName)
            {
                return attribute;
            }
        }

        return null;
    }
}

/// <summary>The value is null, a primitive, a string, a <see cref="TypeRef"/> or an array of these records.</summary>
internal sealed record AttributeValue(TypeRef Type, object? Value);

internal sealed record NamedValue(string Name, AttributeValue Value);
