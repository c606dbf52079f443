using System.Diagnostics;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using Plastic.Model;

namespace Plastic.Runtime;

/// <summary>
/// Constructs a class. The context reaches the constructor through a thread-static field, so constructors keep
/// their signatures and no new ones appear.
/// </summary>
[StackTraceHidden]
internal sealed class InstanceFactory(Type type)
{
    [ThreadStatic]
    private static InstanceContext? _pending;

    // Reading a thread-static field costs as much as the allocation, so a program that never needs it never does.
    private static bool _everPending;

    private ConstructorInfo[]? _constructors;
    private Func<object>? _parameterless;

    /// <summary>Takes the waiting context, if it is meant for this object.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static InstanceContext? Claim(object instance)
    {
        if (!_everPending)
        {
            return null;
        }

        ref var pending = ref _pending;
        var context = pending;
        if (context is null || !ReferenceEquals(context.InstanceType, instance.GetType()))
        {
            return null;
        }

        pending = null;
        return context;
    }

    /// <summary>A constructor finds its class's default context by itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public object Create(InstanceContext context) =>
        context.IsDefault && _parameterless is { } construct ? construct() : CreateWith(context);

    private object CreateWith(InstanceContext context)
    {
        var construct = _parameterless ?? Choose(context);
        if (context.IsDefault)
        {
            return construct();
        }

        if (!_everPending)
        {
            _everPending = true;
        }

        ref var pending = ref _pending;
        var outer = pending;
        pending = context;
        try
        {
            return construct();
        }
        finally
        {
            pending = outer;
        }
    }

    private Func<object> Choose(InstanceContext context)
    {
        // The first instance is made by reflection. It fills the class's slots, which the JIT can then take for
        // constants.
        var isFirst = _constructors is null;
        var constructors = _constructors ??= Prepare();
        if (
            !isFirst
            && constructors is [var only]
            && only.GetParameters().Length == 0
            && RuntimeFeature.IsDynamicCodeSupported
        )
        {
            // The unused first parameter makes a closed delegate, which is the faster kind to call.
            var method = new DynamicMethod("New", typeof(object), [typeof(object)], type.Module, skipVisibility: true);
            var il = method.GetILGenerator();
            il.Emit(OpCodes.Newobj, only);
            il.Emit(OpCodes.Ret);
            return _parameterless = method.CreateDelegate<Func<object>>(null);
        }

        ParameterInfo? missing = null;
        foreach (var constructor in constructors)
        {
            var parameters = constructor.GetParameters();
            var arguments = new object?[parameters.Length];
            missing = Array.Find(parameters, parameter => !Fill(context, parameter, out arguments[parameter.Position]));
            if (missing is null)
            {
                return () => constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, arguments, null);
            }
        }

        throw context.Missing(missing!.ParameterType, $" for its constructor's parameter '{missing.Name}'");
    }

    private static bool Fill(InstanceContext context, ParameterInfo parameter, out object? value)
    {
        var found = context.TryGet(parameter.ParameterType, out value);
        value = found ? value : Type.Missing;
        return found || parameter.HasDefaultValue;
    }

    /// <summary>The public constructors, or failing those the others, with the most parameters first.</summary>
    private ConstructorInfo[] Prepare()
    {
        if (type.IsAbstract || type.ContainsGenericParameters)
        {
            var kind = type.IsAbstract ? "abstract or static" : "generic";
            throw new InvalidOperationException(
                $"{ReflectedTypes.Describe(type)} is {kind}, so it cannot be instantiated. Ask for a concrete class."
            );
        }

        // A static constructor that makes an instance would otherwise take the waiting context.
        RuntimeHelpers.RunClassConstructor(type.TypeHandle);
        var constructors = type.GetConstructors() is { Length: > 0 } open
            ? open
            : type.GetConstructors(BindingFlags.Instance | BindingFlags.NonPublic);
        return [.. constructors.OrderByDescending(constructor => constructor.GetParameters().Length)];
    }
}
