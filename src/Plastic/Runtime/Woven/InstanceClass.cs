using System.Runtime.CompilerServices;
using Microsoft.Extensions.DependencyInjection;
using Plastic.Abstractions;

namespace Plastic.Runtime;

/// <summary>What all the contexts of one class's instances have in common.</summary>
internal sealed class InstanceClass(Type type, IServiceProvider? services)
{
    private bool? _asksContext;
    private bool? _canWait;
    private bool? _servicesLackResources;
    private nint _rootFieldOffset;

    public Type Type { get; } = type;

    /// <summary>The provider given to <c>UseServices</c>.</summary>
    public IServiceProvider? Services { get; } = services;

    /// <summary>
    /// Whether all the code of a component reads its resources through its context. Unwoven code cannot.
    /// </summary>
    public bool AsksContextForResources =>
        _asksContext ??= Components.All(component => component is { ReadsResourcesField: false });

    /// <summary>
    /// Whether nothing can tell when a component's resources are made. A host's own factory could.
    /// </summary>
    public bool CanWaitForResources => _canWait ??= AsksContextForResources && !HasHostResources();

    /// <summary>Whether <see cref="Services"/> is known never to supply a component's resources.</summary>
    public bool ServicesLackResources =>
        _servicesLackResources ??=
            Services is null
            || (
                Services.GetService(typeof(IServiceProviderIsService)) is IServiceProviderIsService registrations
                && !registrations.IsService(typeof(IComponentResources))
            );

    /// <summary>The class and its bases that are components. One that is not woven is null.</summary>
    private IEnumerable<ClassRuntime?> Components =>
        Values.Lineage(Type).TakeWhile(typeof(IComponentInstance).IsAssignableFrom).Select(WovenAssemblies.Find);

    /// <summary>
    /// Notes where an instance of exactly this class has the context field of its root component class. A subclass in
    /// another assembly cannot name that field, and its place is the same in every instance.
    /// </summary>
    public void NoteRootField(object instance, ref InstanceContext? rootField) =>
        Volatile.Write(ref _rootFieldOffset, Unsafe.ByteOffset(ref FirstField(instance), ref rootField));

    /// <summary>The field that <see cref="NoteRootField"/> was shown, in another instance of this class.</summary>
    public ref InstanceContext? RootField(object instance) =>
        ref Unsafe.AddByteOffset(ref FirstField(instance), _rootFieldOffset);

    private bool HasHostResources() => Components.Any(component => component?.CreateResources is not null);

    private static ref InstanceContext? FirstField(object instance) =>
        ref Unsafe.As<byte, InstanceContext?>(ref Unsafe.As<StrongBox<byte>>(instance).Value);
}
