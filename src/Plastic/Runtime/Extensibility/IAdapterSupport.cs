using Plastic.Abstractions;

namespace Plastic.Extensibility;

/// <summary>
/// What an adapter for an older API needs beyond the new one. The <see cref="ITransformationSupport"/> that Plastic
/// gives to workers implements this.
/// </summary>
public interface IAdapterSupport
{
    /// <summary>
    /// The name under which the class has the described method: declared, inherited or from an interface. For an
    /// explicit implementation it starts with the interface's name. Null if there is no such method.
    /// </summary>
    string? FindMethodName(MethodDescription description);

    /// <summary>Whether the method is <c>extern</c>.</summary>
    bool IsExtern(IPlasticMethod method);

    /// <summary>Makes <see cref="IComponentResources.IsLoaded"/> true as loading begins, not as it ends.</summary>
    void MarkLoadedEarly();

    /// <summary>Reports a warning about a member of the class, once for each worker.</summary>
    void Warn(string code, string member, string cause, string remedy);

    /// <summary>
    /// Refuses the class because of a member. The worker goes on, so that all such members are named.
    /// </summary>
    void Refuse(string code, string member, string cause, string remedy);
}
