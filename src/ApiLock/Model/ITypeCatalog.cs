namespace Plastic.Tool.Api.Model;

/// <summary>A type with its visible members.</summary>
/// <param name="Header">The type's own declaration.</param>
/// <param name="TypeParameters">Its type parameters, after those of the types around it.</param>
/// <param name="Members">Its members by name. They are written on first use.</param>
internal sealed record TypeEntry(
    Declaration Header,
    IReadOnlyList<TypeParameter> TypeParameters,
    Lazy<ILookup<string, Declaration>> Members
);

/// <summary>
/// What an assembly and its dependencies say about the types that an API names. Types go by their ids.
/// </summary>
internal interface ITypeCatalog
{
    bool IsValueType(string id);

    /// <summary>The type, or null if no assembly that was found has it.</summary>
    TypeEntry? Find(string id);

    /// <summary>Whether the type has or inherits an abstract member that other assemblies cannot see.</summary>
    bool HasInternalAbstractMember(string id);

    /// <summary>The id of the type that a record's hidden copy method returns. Null for any other type.</summary>
    string? CopyTypeOf(string id);

    /// <summary>
    /// The members that the compiler gives a record, which baselines leave to the <c>record</c> keyword.
    /// </summary>
    ILookup<string, Declaration> ImpliedMembersOf(string id);
}
