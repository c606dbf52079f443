namespace Plastic.Abstractions;

/// <summary>
/// What a host sees of a component. Each root class that workers transform gets this interface,
/// with empty methods for them to extend. A host calls load once, then restore, attach, cleanup and
/// detach around each request.
/// </summary>
public interface IComponentInstance
{
    /// <summary>The resources of this instance.</summary>
    IComponentResources ComponentResources { get; }

    /// <summary>Called once, before the first request.</summary>
    void ContainingPageDidLoad();

    /// <summary>Called first in each request, to bring back persisted state.</summary>
    void RestoreStateBeforePageAttach();

    /// <summary>Called in each request, when state has been restored.</summary>
    void ContainingPageDidAttach();

    /// <summary>Called last in each request.</summary>
    void ContainingPageDidDetach();

    /// <summary>Called when the work of a request is done, before the component is detached.</summary>
    void PostRenderCleanup();

    /// <summary>Offers an event to the component's handlers.</summary>
    /// <returns>Whether a handler ran.</returns>
    bool DispatchComponentEvent(IComponentEvent componentEvent);
}
