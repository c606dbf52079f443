namespace Plastic.Abstractions;

/// <summary>
/// Follows a component's life. Implement the methods that matter; the others do nothing. A project that targets
/// .NET Standard 2.0, which has no default bodies, implements all four.
/// </summary>
[NotTransformed]
public interface IPageLifecycleListener
{
#if NETSTANDARD
    /// <summary>The component has loaded.</summary>
    void ContainingPageDidLoad();

    /// <summary>A request is starting.</summary>
    void RestoreStateBeforePageAttach();

    /// <summary>A request has started.</summary>
    void ContainingPageDidAttach();

    /// <summary>A request has ended.</summary>
    void ContainingPageDidDetach();
#else
    /// <summary>The component has loaded.</summary>
    void ContainingPageDidLoad() { }

    /// <summary>A request is starting.</summary>
    void RestoreStateBeforePageAttach() { }

    /// <summary>A request has started.</summary>
    void ContainingPageDidAttach() { }

    /// <summary>A request has ended.</summary>
    void ContainingPageDidDetach() { }
#endif
}
