namespace Plastic.Abstractions;

/// <summary>More members of the component interfaces. String bodies can call them too.</summary>
public static class ComponentExtensions
{
    /// <summary>Whether the class has no transformed base.</summary>
    public static bool IsRootClass(this IComponentModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return model.ParentModel is null;
    }

    /// <summary>
    /// Adds a parameter, and says whether a host may keep the value that it has read from the binding.
    /// </summary>
    public static void AddParameter(
        this IMutableComponentModel model,
        string name,
        bool required,
        bool allowNull,
        string? defaultBindingPrefix,
        bool cached
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        model.AddParameter(name, required, allowNull, defaultBindingPrefix);
        model.GetParameterModel(name)?.IsCached = cached;
    }

    /// <summary>The values that came with the event.</summary>
    public static EventContext GetEventContext(this IComponentEvent componentEvent)
    {
        ArgumentNullException.ThrowIfNull(componentEvent);
        return new EventContext(componentEvent);
    }

    /// <summary>Removes a listener, which may be the one that is being told. An unknown one is ignored.</summary>
    /// <exception cref="NotSupportedException">The resources are no <see cref="ComponentResources"/>.</exception>
    public static void RemovePageLifecycleListener(this IComponentResources resources, IPageLifecycleListener listener)
    {
        ArgumentNullException.ThrowIfNull(listener);
        Require(resources, nameof(RemovePageLifecycleListener)).Remove(listener);
    }

    /// <summary>Forgets every field value that is stored under the component's id.</summary>
    /// <exception cref="NotSupportedException">
    /// The resources are no <see cref="ComponentResources"/>, or their store is no <see cref="IDiscardingFieldStore"/>.
    /// </exception>
    public static void DiscardPersistentFieldChanges(this IComponentResources resources) =>
        Require(resources, nameof(DiscardPersistentFieldChanges)).Discard();

    private static ComponentResources Require(IComponentResources resources, string member)
    {
        ArgumentNullException.ThrowIfNull(resources);
        return resources as ComponentResources
            ?? throw new NotSupportedException(
                $"{resources.GetType()} cannot do {member}. Derive it from {nameof(ComponentResources)}."
            );
    }
}
