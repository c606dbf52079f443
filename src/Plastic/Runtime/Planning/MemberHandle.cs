using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using Plastic.Model;
using Plastic.Plans;
using Plastic.Runtime;

namespace Plastic.Planning;

/// <summary>Finds a member's loaded form on first use, once for each closed type of a generic class.</summary>
[System.Diagnostics.StackTraceHidden]
internal abstract class MemberHandle<TMember>(Planner planner, ClassPlan owner, string member, bool isStatic)
    where TMember : class
{
    // The table is weak, because the class or a subclass may be in an assembly that can be unloaded.
    private readonly ConditionalWeakTable<Type, object> _byInstanceType = [];

    private WeakReference<Type>? _definition;

    protected string Name => $"{owner.Name}.{member}";

    protected TMember For(object? instance)
    {
        if (!planner.IsLoaded)
        {
            throw new ProblemSite(owner.Name, member).Invalid(
                Codes.WrongTime,
                "The handle is used before its class has loaded.",
                "Keep it, and use it from advice or a conduit."
            );
        }

        if (!isStatic && instance is null)
        {
            throw new ArgumentNullException(nameof(instance), $"{Name} needs an instance.");
        }

        var type = isStatic ? Definition() : instance!.GetType();
        if (!_byInstanceType.TryGetValue(type, out var found))
        {
            found = Find(Declaring(type));
            _byInstanceType.TryAdd(type, found);
        }

        return (TMember)found;
    }

    /// <summary>The code that the weaver wrote for this handle. Null if the class was woven without it.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = Trimming.KeptByWeaver)]
    protected static object? FindGenerated(Type declaring, string factory)
    {
        try
        {
            var method = declaring.GetMethod(factory, ReflectedTypes.AllDeclared);
            return method?.Invoke(null, BindingFlags.DoNotWrapExceptions, null, null, null);
        }
        catch (TypeInitializationException)
        {
            // The class's static constructor has failed. Reflection reports that as part of each use.
            return null;
        }
    }

    /// <summary>Whether the handle may hold on to generated code, without keeping an assembly from unloading.</summary>
    protected static bool MayKeep(object? generated) => generated?.GetType().IsCollectible == false;

    protected abstract TMember Find(Type declaring);

    protected ArgumentException Misfit(Type wanted, object? value, string what) =>
        new(
            $"{what} of {Name} is {ReflectedTypes.Describe(wanted)}, and cannot take {Values.Describe(value, wanted)}."
        );

    private Type Definition()
    {
        if (_definition is null || !_definition.TryGetTarget(out var definition))
        {
            definition = planner.Runtime.Load(owner.Type);
            _definition = new WeakReference<Type>(definition);
        }

        return definition;
    }

    private Type Declaring(Type instanceType)
    {
        var definition = Definition();
        if (isStatic && definition.IsGenericTypeDefinition)
        {
            throw new InvalidOperationException(
                $"{Name} is static in a generic class, so a handle cannot know which one is meant."
            );
        }

        if (isStatic)
        {
            return definition;
        }

        for (var type = instanceType; type is not null; type = type.BaseType)
        {
            if ((type.IsGenericType ? type.GetGenericTypeDefinition() : type) == definition)
            {
                return type;
            }
        }

        throw new ArgumentException(
            $"{Name} needs an instance of its class, and was given {Values.Describe(instanceType, definition)}."
        );
    }
}
