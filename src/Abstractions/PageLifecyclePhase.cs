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
}
