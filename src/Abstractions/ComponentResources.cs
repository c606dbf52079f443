using Microsoft.Extensions.Logging;

namespace Plastic.Abstractions;

/// <summary>
/// The default resources. They take a <see cref="ComponentId"/> and an
/// <see cref="IPersistentFieldStore"/> from the services, where those have one. A host may derive its own.
/// </summary>
public class ComponentResources : IComponentResources
{
    private readonly List<IPageLifecycleListener> _listeners = [];
    private IPersistentFieldStore? _store;
    private string? _id;

    /// <summary>The fields whose first value the component's own construction has stored.</summary>
    private HashSet<string>? _initialised;

    /// <summary>Makes the resources of one instance.</summary>
    public ComponentResources(IComponentInstance component, IComponentModel model, IServiceProvider services)
    {
        ArgumentNullException.ThrowIfNull(component);
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(services);
        Component = component;
        ComponentModel = model;
        Services = services;
    }

    /// <inheritdoc />
    public IComponentInstance Component { get; }

    /// <inheritdoc />
    public IComponentModel ComponentModel { get; }

    /// <inheritdoc />
    public IServiceProvider Services { get; }

    /// <inheritdoc />
    public string Id =>
        _id ??= (Services.GetService(typeof(ComponentId)) as ComponentId)?.Value ?? ComponentModel.ComponentClassName;

    /// <inheritdoc />
    public ILogger Logger => ComponentModel.Logger;

    /// <inheritdoc />
    public bool IsLoaded { get; private set; }

    private IPersistentFieldStore Store =>
        _store
        ?? LazyInitializer.EnsureInitialized(ref _store, () =>
            Services.GetService(typeof(IPersistentFieldStore)) as IPersistentFieldStore ?? new MemoryFieldStore()
        )!;

    /// <inheritdoc />
    public void PersistFieldChange(string fieldName, object? newValue)
    {
        if (Services is IConstructionState { IsConstructing: true })
        {
            _initialised ??= [];
            if (!_initialised.Contains(fieldName) && HasFieldChange(fieldName))
            {
                return;
            }

            _initialised.Add(fieldName);
        }

        Store.Store(Id, fieldName, newValue);
    }

    /// <inheritdoc />
    public bool HasFieldChange(string fieldName) => Store.TryRetrieve(Id, fieldName, out _);

    /// <inheritdoc />
    public object? GetFieldChange(string fieldName) => Store.TryRetrieve(Id, fieldName, out var value) ? value : null;

    /// <inheritdoc />
    public void AddPageLifecycleListener(IPageLifecycleListener listener)
    {
        ArgumentNullException.ThrowIfNull(listener);
        lock (_listeners)
        {
            _listeners.Add(listener);
        }
    }

    /// <inheritdoc />
    public void NotifyPageLifecycle(PageLifecyclePhase phase)
    {
        if (phase == PageLifecyclePhase.BeforeLoad)
        {
            IsLoaded = true;
            return;
        }

        Action<IPageLifecycleListener> tell = phase switch
        {
            PageLifecyclePhase.Load => listener => listener.ContainingPageDidLoad(),
            PageLifecyclePhase.Restore => listener => listener.RestoreStateBeforePageAttach(),
            PageLifecyclePhase.Attach => listener => listener.ContainingPageDidAttach(),
            PageLifecyclePhase.Detach => listener => listener.ContainingPageDidDetach(),
            _ => throw new ArgumentOutOfRangeException(nameof(phase), phase, "This is no lifecycle phase."),
        };
        IsLoaded |= phase == PageLifecyclePhase.Load;

        // A copy, because a listener may add or remove one.
        List<IPageLifecycleListener> listeners;
        lock (_listeners)
        {
            listeners = [.. _listeners];
        }

        foreach (var listener in listeners)
        {
            tell(listener);
        }
    }

    internal void Remove(IPageLifecycleListener listener)
    {
        lock (_listeners)
        {
            _listeners.Remove(listener);
        }
    }

    internal void Discard()
    {
        if (Store is not IDiscardingFieldStore store)
        {
            throw new NotSupportedException(
                $"The persistent fields of {Id} cannot be discarded: their store, {Store.GetType()}, cannot forget. "
                    + $"Implement {nameof(IDiscardingFieldStore)} in it."
            );
        }

        store.Discard(Id);
    }
}
