using System.Runtime.CompilerServices;
using Plastic.Abstractions;
using Plastic.Scopes;

namespace Plastic.Runtime;

// The part of a context that serves one component: its resources, and whether it is being constructed.
//
// Most components never use either, so a new one gets a stand-in that all instances share. There is a stand-in for each
// number of running constructors. The first use replaces it, in the field of the component's root class, with a context
// of the component's own. The fields of subclasses keep their stand-in, which leads to the root's field.
internal sealed partial class InstanceContext : IConstructionState
{
    /// <summary>The resources, or the component until they exist. One field keeps the context small.</summary>
    private object? _resourcesOrComponent;

    /// <summary>How many constructors of the component have begun and not ended.</summary>
    private int _constructors;

    private volatile Role _role;

    private enum Role : byte
    {
        /// <summary>The context belongs to no component.</summary>
        Plain,

        /// <summary>It belongs to one component, and has its resources.</summary>
        Complete,

        /// <summary>It belongs to one component, whose resources are not made yet.</summary>
        Reserved,

        /// <summary>It is shared by components that have no context of their own yet.</summary>
        StandIn,
    }

    public bool IsConstructing => _constructors > 0;

    /// <summary>Whether the component's resources are left to their first use.</summary>
    public bool IsWaiting => _role >= Role.Reserved;

    private object? Resources => _role == Role.Reserved ? MakeResources() : _resourcesOrComponent;

    /// <summary>
    /// What a component's resources field is to hold: nothing, unless some class reads it without asking here.
    /// </summary>
    public static T? ForResourcesField<T>(T resources, InstanceContext context)
        where T : class => context._origin.Class.AsksContextForResources ? null : resources;

    /// <summary>What woven code uses in place of a component's resources field.</summary>
    public static T ResourcesOr<T>(T? stored, InstanceContext context)
        where T : class => stored ?? (T)context.Resources!;

    /// <summary>A context for one component, with the resources that the host gave or else the default ones.</summary>
    public InstanceContext ForComponent(object instance) => NewComplete(instance, FindGivenResources());

    /// <summary>As <see cref="ForComponent"/>, but makes nothing now that can be made on first use.</summary>
    /// <param name="instance">The component.</param>
    /// <param name="rootField">The field in which the component's root class is about to store the result.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public InstanceContext ForComponentLazily(object instance, ref InstanceContext? rootField)
    {
        var isUsual = _role == Role.Plain && !_hasOwnScope && AmbientScope.Innermost is null;
        return isUsual && _origin.UsualStandIn is { } standIn ? standIn : ChooseForComponent(instance, ref rootField);
    }

    /// <summary>The context that workers see, for the instance that holds this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public InstanceContext Of(object instance) => _role == Role.StandIn ? OwnContextOf(instance) : this;

    /// <summary>Called as a constructor of the component starts. This context may be a stand-in.</summary>
    public void BeginConstructionOf(object instance) => CountConstructors(instance, 1);

    /// <summary>Called as that constructor returns.</summary>
    public void EndConstructionOf(object instance) => CountConstructors(instance, -1);

    /// <summary>Makes the stand-in for components that have this many constructors running.</summary>
    public static InstanceContext NewStandIn(ContextOrigin origin, int constructors) =>
        new(origin, origin.Class.Services, hasOwnScope: false) { _role = Role.StandIn, _constructors = constructors };

    private InstanceContext ChooseForComponent(object instance, ref InstanceContext? rootField)
    {
        // A service may be gone by the first use, so resources that are one are always fetched now.
        var given = FindGivenResources();
        var instanceClass = _origin.Class;

        // A context that is not plain comes from a record's original, which may be of a subclass.
        var isOfThisClass = _role == Role.Plain || instance.GetType() == InstanceType;
        if (given is not null || !isOfThisClass || !instanceClass.CanWaitForResources)
        {
            return NewComplete(instance, given);
        }

        if (_hasOwnScope)
        {
            // AddTransformed made a plain context for this instance alone.
            var own = _role == Role.Plain ? this : new InstanceContext(_origin, _services, hasOwnScope: true);
            return own.Reserve(instance);
        }

        instanceClass.NoteRootField(instance, ref rootField);
        var standIn = _origin.StandIn(0);
        if (instanceClass.ServicesLackResources)
        {
            _origin.UsualStandIn = standIn;
        }

        return standIn;
    }

    private IComponentResources? FindGivenResources()
    {
        if (Given is null || !Given.TryGetValue(typeof(IComponentResources), out var given))
        {
            given = FindService(typeof(IComponentResources), toKeep: true);
        }

        return given as IComponentResources;
    }

    private InstanceContext NewComplete(object instance, IComponentResources? given)
    {
        var own = new InstanceContext(_origin, _services, _hasOwnScope) { _role = Role.Complete };
        own._resourcesOrComponent = given ?? own.NewResources(instance);
        return own;
    }

    private InstanceContext Reserve(object instance)
    {
        _resourcesOrComponent = instance;
        _role = Role.Reserved;
        return this;
    }

    private IComponentResources NewResources(object instance) =>
        WovenAssemblies.CreateResources((IComponentInstance)instance, InstanceType, this);

    // Only the default resources are made here. Making them has no effect, so a thread that loses a race drops its own.
    private object MakeResources()
    {
        var found = Volatile.Read(ref _resourcesOrComponent)!;
        if (found.GetType() == InstanceType)
        {
            Interlocked.CompareExchange(ref _resourcesOrComponent, NewResources(found), found);
            _role = Role.Complete;
        }

        return _resourcesOrComponent!;
    }

    private InstanceContext OwnContextOf(object instance)
    {
        ref var rootField = ref _origin.Class.RootField(instance);
        while (true)
        {
            var current = Volatile.Read(ref rootField);
            if (current is { _role: not Role.StandIn })
            {
                return current;
            }

            var own = new InstanceContext(_origin, _services, hasOwnScope: false).Reserve(instance);
            own._constructors = current?._constructors ?? 0;
            Interlocked.CompareExchange(ref rootField, own, current);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountConstructors(object instance, int change)
    {
        if (_role != Role.StandIn)
        {
            _constructors += change;
            return;
        }

        ref var rootField = ref _origin.Class.RootField(instance);
        var current = rootField!;
        if (current._role == Role.StandIn)
        {
            var next = _origin.StandIn(current._constructors + change);
            if (current._constructors == 0)
            {
                // The first constructor is starting, so no other thread has the component.
                rootField = next;
                return;
            }

            // A constructor may have handed the component to a thread that is now using it for the first time.
            if (Interlocked.CompareExchange(ref rootField, next, current) == current)
            {
                return;
            }
        }

        rootField!._constructors += change;
    }
}
