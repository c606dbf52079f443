namespace Shop.Contracts;

/// <summary>The naming rule of <see cref="PropertyAttribute"/>.</summary>
public static class PropertyNames
{
    /// <summary>Turns <c>_name</c> into <c>Name</c>.</summary>
    public static string Of(string fieldName)
    {
        var stem = fieldName.TrimStart('_');
        return char.ToUpperInvariant(stem[0]) + stem[1..];
    }
}
