using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Plastic.Abstractions;
using Plastic.Model;

namespace Plastic.Runtime;

/// <summary>The live half of one class's plan. Woven code copies its slots to static readonly fields.</summary>
[StackTraceHidden]
internal sealed class ClassRuntime(
    string className,
    Dictionary<string, object> slots,
    IComponentModel? model,
    ContextDefaults defaults
)
{
    /// <summary>The default context of the first type that asked. Most classes have no other.</summary>
    private InstanceContext? _first;

    /// <summary>The default contexts of further subclasses and type arguments.</summary>
    private ConcurrentDictionary<Type, InstanceContext>? _byType;
    private Dictionary<long, object>? _slotsByHash;

    public IComponentModel? Model { get; } = model;

    /// <summary>Makes the host's own resources; null for the default ones.</summary>
    public ResourcesFactory? CreateResources { get; init; }

    public ContextDefaults Defaults { get; } = defaults;

    /// <summary>The CLR names of the attributes that reach the accessors of auto-properties.</summary>
    public string[] AutoPropertyAttributes { get; init; } = [];

    /// <summary>
    /// Whether the class's code, or a worker, may read a component's resources straight from their field.
    /// </summary>
    public bool ReadsResourcesField { get; init; }

    /// <summary>Assemblies of format 1 name a slot by its key.</summary>
    public object Slot(string key) => slots.GetValueOrDefault(key) ?? throw NotSupplied($"'{key}'");

    /// <summary>The object in the slot whose key has this <see cref="StableHash"/>.</summary>
    public object SlotAt(long hash)
    {
        _slotsByHash ??= IndexSlots();
        if (!_slotsByHash.TryGetValue(hash, out var found))
        {
            throw NotSupplied("one of the objects");
        }

        return found;
    }

    /// <summary>The context of an object whose constructor is starting.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public InstanceContext ContextFor(object instance) =>
        ContextOffer.Claim(instance) ?? DefaultContext(instance.GetType());

    /// <summary>As <see cref="ContextFor"/>, for a caller that is itself inlined in many places.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public InstanceContext ContextOutOfLine(object instance) => ContextFor(instance);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public InstanceContext DefaultContext(Type type) =>
        _first is { } first && ReferenceEquals(first.InstanceType, type) ? first : FindDefault(type);

    private Dictionary<long, object> IndexSlots()
    {
        var byHash = new Dictionary<long, object>(slots.Count);
        foreach (var slot in slots)
        {
            byHash.Add(StableHash.Of(slot.Key), slot.Value);
        }

        return byHash;
    }

    private TransformationException NotSupplied(string what) =>
        new ProblemSite(className).Failure(
            Codes.StartUpDiffers,
            $"No worker has supplied {what}, which the class was woven with.",
            "Build the assembly again."
        );

    private InstanceContext FindDefault(Type type)
    {
        if (_byType is not null && _byType.TryGetValue(type, out var known))
        {
            return known;
        }

        var context = (WovenAssemblies.Find(type)?.Defaults ?? Defaults).For(type);

        // A subclass or a type argument may be from an assembly that is meant to unload before this class does.
        if (type.IsCollectible)
        {
            return context;
        }

        if (_first is null)
        {
            _first = context;
        }
        else
        {
            _byType ??= new ConcurrentDictionary<Type, InstanceContext>();
            _byType[type] = context;
        }

        return context;
    }
}
