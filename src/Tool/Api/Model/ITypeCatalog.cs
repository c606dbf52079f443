namespace Plastic.Tool.Api.Model;

/// <summary>A base class or an interface, with its type arguments filled in.</summary>
internal sealed record Supertype(TypeShape Type, bool IsInterface, IReadOnlyList<Declaration> Members);

/// <summary>What the checked assembly and its dependencies say about the types that its API names. Types go by their ids.</summary>
internal interface ITypeCatalog
{
    bool IsValueType(string id);

    /// <summary>"in", "out" or empty, for one type parameter of a generic type.</summary>
    string VarianceOf(string id, int position);

    /// <summary>The base classes, nearest first, and every interface.</summary>
    IReadOnlyList<Supertype> SupertypesOf(string id);

    /// <summary>The members that the compiler gives a record, which baselines leave to the <c>record</c> keyword.</summary>
    IReadOnlyList<Declaration> ImpliedMembersOf(string id);
}
