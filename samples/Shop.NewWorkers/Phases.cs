using Plastic;
using Plastic.Abstractions;

namespace Shop.NewWorkers;

/// <summary>The methods that a host calls on a component.</summary>
internal static class Phases
{
    public static MethodDescription Load { get; } = new("void", nameof(IComponentInstance.ContainingPageDidLoad));

    public static MethodDescription Attach { get; } = new("void", nameof(IComponentInstance.ContainingPageDidAttach));

    public static MethodDescription Cleanup { get; } = new("void", nameof(IComponentInstance.PostRenderCleanup));

    public static MethodDescription Detach { get; } = new("void", nameof(IComponentInstance.ContainingPageDidDetach));
}
