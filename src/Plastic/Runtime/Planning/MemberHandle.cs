using System.Reflection;
using System.Runtime.CompilerServices;
using Plastic.Model;
using Plastic.Plans;
using Plastic.Runtime;

namespace Plastic.Planning;

/// <summary>Finds a member's loaded form on first use, once for each closed type of a generic class.</summary>
internal abstract class MemberHandle<TMember>(Planner planner, ClassPlan owner, string member, bool isStatic)
    where TMember : class
{
    protected const BindingFlags Declared =
        BindingFlags.DeclaredOnly
        | BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Instance
        | BindingFlags.Static;

    // The table is weak, because a subclass may be in an assembly that can be unloaded.
    private readonly ConditionalWeakTable<Type, object> _byInstanceType = [];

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

        var type = isStatic ? typeof(void) : instance!.GetType();
        if (!_byInstanceType.TryGetValue(type, out var found))
        {
            found = Find(Declaring(type));
            _byInstanceType.TryAdd(type, found);
        }

        return (TMember)found;
    }

    protected abstract TMember Find(Type declaring);

    protected void RequireFit(Type wanted, object? value, string what)
    {
        if (!Values.Fits(wanted, value))
        {
            throw new ArgumentException(
                $"{what} of {Name} is {ReflectedTypes.Describe(wanted)}, "
                    + $"and cannot take {Values.Describe(value, wanted)}."
            );
        }
    }

    private Type Declaring(Type instanceType)
    {
        var definition = planner.Runtime.Load(owner.Type);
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
