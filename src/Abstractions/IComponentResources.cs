using Microsoft.Extensions.Logging;

namespace Plastic.Abstractions;

/// <summary>What belongs to one component instance. A host may put its own in the instance context.</summary>
public interface IComponentResources
{
    /// <summary>The instance that these resources belong to.</summary>
    IComponentInstance Component { get; }

    /// <summary>The model of the instance's class.</summary>
    IComponentModel ComponentModel { get; }

    /// <summary>The name under which the instance's fields are persisted.</summary>
    string Id { get; }

    /// <summary>The logger of the instance's class.</summary>
    ILogger Logger { get; }

    /// <summary>The values and services of the instance's context.</summary>
    IServiceProvider Services { get; }

    /// <summary>
    /// Whether the host's call of <see cref="IComponentInstance.ContainingPageDidLoad"/> has ended; or has begun, in a
    /// class that a worker for Tapestry 5.0 or 5.1 has seen.
    /// </summary>
    bool IsLoaded { get; }

    /// <summary>
    /// Stores a field's value for later requests. While the component is being constructed, a value that another
    /// instance has stored is kept.
    /// </summary>
    void PersistFieldChange(string fieldName, object? newValue);

    /// <summary>Whether a value, null included, is stored for the field.</summary>
    bool HasFieldChange(string fieldName);

    /// <summary>The value stored for the field, or null.</summary>
    object? GetFieldChange(string fieldName);

    /// <summary>Adds a listener. Listeners are told in the order added, after the component's own method.</summary>
    void AddPageLifecycleListener(IPageLifecycleListener listener);

    /// <summary>
    /// Tells the listeners. The component calls this at the end of each call of <see cref="IComponentInstance"/> that
    /// has a phase.
    /// </summary>
    void NotifyPageLifecycle(PageLifecyclePhase phase);
}
