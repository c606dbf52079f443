using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// An interface's member as a fact names it, such as <c>System.IComparable&lt;int&gt;.CompareTo(int)</c>.
/// </summary>
/// <param name="Interface">The interface.</param>
/// <param name="Name">The member's name in C#: for an accessor, that of its property or event.</param>
/// <param name="ParameterTypes">The types of a method's parameters, or null for an accessor.</param>
internal sealed record InterfaceMemberName(TypeShape Interface, string Name, string? ParameterTypes)
{
    private static readonly string[] AccessorPrefixes = ["get", "set", "add", "remove"];

    public int? ParameterCount { get; } =
        ParameterTypes is null
            ? null
            : TypeShape.Parse($"T<{ParameterTypes}>").Arguments.Count(type => type.Text != "");

    public static InterfaceMemberName Parse(string text)
    {
        var parts = text.Split('(', ')');
        var dot = Math.Max(parts[0].LastIndexOf('.'), 0);
        var owner = TypeShape.Parse(parts[0][..dot]);
        var name = parts[0][dot..].TrimStart('.');
        var parameters = parts.ElementAtOrDefault(1) ?? "";
        if (name.Split('_', 2) is [var prefix, var rest] && AccessorPrefixes.Contains(prefix))
        {
            var isIndexer = rest == "Item" && (prefix == "get" ? parameters != "" : parameters.Contains(','));
            return new(owner, isIndexer ? Declaration.IndexerName : rest, ParameterTypes: null);
        }

        return new(owner, name, parameters);
    }

    /// <summary>Whether a declaration of this name has the number of parameters that the fact shows.</summary>
    public bool CouldBe(Declaration member) => ParameterCount is null || member.Parameters.Count == ParameterCount;
}
