namespace Plastic.Abstractions;

/// <summary>A step of a component's life that listeners are told of.</summary>
public enum PageLifecyclePhase
{
    /// <summary><see cref="IComponentInstance.ContainingPageDidLoad"/>.</summary>
    Load,

    /// <summary><see cref="IComponentInstance.RestoreStateBeforePageAttach"/>.</summary>
    Restore,

    /// <summary><see cref="IComponentInstance.ContainingPageDidAttach"/>.</summary>
    Attach,

    /// <summary><see cref="IComponentInstance.ContainingPageDidDetach"/>.</summary>
    Detach,

    /// <summary>
    /// Before <see cref="Load"/> and its method, in a class that a worker for Tapestry 5.0 or 5.1 has seen. It sets
    /// <see cref="IComponentResources.IsLoaded"/>, and no listener is told.
    /// </summary>
    BeforeLoad,
}
