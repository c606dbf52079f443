using Plastic.Abstractions;

namespace Plastic.Runtime;

/// <summary>What all the contexts of one class's instances have in common.</summary>
internal sealed class InstanceClass(Type type)
{
    private bool? _asksContext;

    public Type Type { get; } = type;

    /// <summary>
    /// Whether all the code of a component reads its resources through its context. Unwoven code cannot.
    /// </summary>
    public bool AsksContextForResources =>
        _asksContext ??= Values
            .Lineage(Type)
            .TakeWhile(typeof(IComponentInstance).IsAssignableFrom)
            .All(component => WovenAssemblies.Find(component) is { ReadsResourcesField: false });
}
