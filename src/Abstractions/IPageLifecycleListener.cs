namespace Plastic.Abstractions;

/// <summary>Follows a component's life. Implement the methods that matter; the others do nothing.</summary>
[NotTransformed]
public interface IPageLifecycleListener
{
    /// <summary>The component has loaded.</summary>
    void ContainingPageDidLoad() { }

    /// <summary>A request is starting.</summary>
    void RestoreStateBeforePageAttach() { }

    /// <summary>A request has started.</summary>
    void ContainingPageDidAttach() { }

    /// <summary>A request has ended.</summary>
    void ContainingPageDidDetach() { }
}
