using Plastic.Abstractions;

namespace Plastic.LegacyApi;

/// <summary>The signatures of the methods of <see cref="IComponentInstance"/>.</summary>
public static class TransformConstants
{
    /// <summary><see cref="IComponentInstance.ContainingPageDidLoad"/>.</summary>
    public static TransformMethodSignature ContainingPageDidLoadSignature { get; } =
        new(nameof(IComponentInstance.ContainingPageDidLoad));

    /// <summary><see cref="IComponentInstance.RestoreStateBeforePageAttach"/>.</summary>
    public static TransformMethodSignature RestoreStateBeforePageAttachSignature { get; } =
        new(nameof(IComponentInstance.RestoreStateBeforePageAttach));

    /// <summary><see cref="IComponentInstance.ContainingPageDidAttach"/>.</summary>
    public static TransformMethodSignature ContainingPageDidAttachSignature { get; } =
        new(nameof(IComponentInstance.ContainingPageDidAttach));

    /// <summary><see cref="IComponentInstance.ContainingPageDidDetach"/>.</summary>
    public static TransformMethodSignature ContainingPageDidDetachSignature { get; } =
        new(nameof(IComponentInstance.ContainingPageDidDetach));

    /// <summary><see cref="IComponentInstance.PostRenderCleanup"/>.</summary>
    public static TransformMethodSignature PostRenderCleanupSignature { get; } =
        new(nameof(IComponentInstance.PostRenderCleanup));

    /// <summary><see cref="IComponentInstance.DispatchComponentEvent"/>.</summary>
    public static TransformMethodSignature DispatchComponentEvent { get; } =
        new(
            Modifiers.Public,
            "bool",
            nameof(IComponentInstance.DispatchComponentEvent),
            [typeof(IComponentEvent).FullName!],
            null
        );
}
