using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Where a declaration stands: both APIs, the type around it, and the type parameters that it can use.</summary>
internal sealed record Scope(ApiModel Before, ApiModel After, ITypeCatalog Types)
{
    /// <summary>The enclosing type as the baseline has it, or null in a namespace.</summary>
    public Declaration? Owner { get; private init; }

    /// <summary>The new name of each of the baseline's type parameters. Only their positions matter.</summary>
    public IReadOnlyDictionary<string, string> Renames { get; private init; } = new Dictionary<string, string>();

    /// <summary>Whether a program written against the baseline can have derived from the enclosing type.</summary>
    public bool IsExtended => Owner is not null && Before.CanBeExtended(Owner);

    /// <summary>Whether such a program has to supply the enclosing type's abstract members.</summary>
    public bool IsImplemented => Owner is not null && Before.CanBeImplemented(Owner);

    public bool InInterface => Owner?.Kind == DeclarationKind.Interface;

    private IReadOnlyList<TypeParameter> TypeParameters { get; init; } = [];

    public static bool IsAbstract(Declaration member, bool inInterface) =>
        member.Has("abstract")
        || (
            inInterface
            && IsCallable(member)
            && !member.Has("virtual")
            && !member.Has("sealed")
            && !member.Has("static")
        );

    public bool IsAbstract(Declaration member) => !member.IsType && IsAbstract(member, InInterface);

    public bool IsVirtual(Declaration member) =>
        IsAbstract(member) || member.Has("virtual") || (member.Has("override") && !member.Has("sealed"));

    /// <summary>Whether other programs have methods that must match the declaration's signature.</summary>
    public bool IsOverridden(Declaration member) =>
        member.Kind == DeclarationKind.Delegate || (IsVirtual(member) && IsExtended);

    /// <summary>Adds the type parameters of a declaration that both sides have.</summary>
    public Scope With(Declaration before, Declaration after)
    {
        if (after.TypeParameters.Count == 0)
        {
            return this;
        }

        var renames = new Dictionary<string, string>(Renames);
        foreach (var (old, current) in before.TypeParameters.Zip(after.TypeParameters))
        {
            renames[old.Name] = current.Name;
        }

        return this with
        {
            Renames = renames,
            TypeParameters = [.. after.TypeParameters, .. TypeParameters],
        };
    }

    /// <summary>The scope of a type's members.</summary>
    public Scope Inside(Declaration before, Declaration after) => With(before, after) with { Owner = before };

    public TypeParameter? FindTypeParameter(string name) =>
        TypeParameters.FirstOrDefault(parameter => parameter.Name == name);

    public bool IsValueType(string name) =>
        FindTypeParameter(name) is { } parameter
            ? parameter.Constraints.Any(constraint => constraint is "struct" or "unmanaged")
            : Types.IsValueType(name);

    public string Identity(TypeShape type) => type.Identity(IsValueType);

    /// <summary>Whether two declarations are the same overload, whatever their type parameters are called.</summary>
    public bool SameSignature(Declaration before, Declaration after)
    {
        if (before.Name != after.Name || before.TypeParameters.Count != after.TypeParameters.Count)
        {
            return false;
        }

        var inner = With(before, after);
        return before.IsType || after.IsType
            ? before.IsType == after.IsType
            : before.Parameters.Count == after.Parameters.Count
                && before.Substitute(inner.Renames).Signature(inner.Identity) == after.Signature(inner.Identity);
    }

    private static bool IsCallable(Declaration member) =>
        member.Kind is DeclarationKind.Method or DeclarationKind.Property or DeclarationKind.Event;
}
