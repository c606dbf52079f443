using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Plastic.Model;

namespace Plastic.Runtime;

/// <summary>The context that each class's instances have unless an instantiator adds to it.</summary>
internal sealed class ContextDefaults(
    IServiceProvider? services,
    IReadOnlyList<Func<Type, IClassInstantiator<object>, IClassInstantiator<object>>> hooks
)
{
    // The table is weak, because a subclass may be in an assembly that can be unloaded.
    private readonly ConditionalWeakTable<Type, InstanceContext> _contexts = [];

    public InstanceContext For(Type type) =>
        _contexts.TryGetValue(type, out var context) ? context : _contexts.GetValue(type, Create);

    [UnconditionalSuppressMessage("Trimming", "IL2067", Justification = Trimming.KeptByWeaver)]
    private InstanceContext Create(Type type)
    {
        var instantiator = new ClassInstantiator<object>(
            new InstanceContext(type, services),
            new InstanceFactory(type)
        );
        foreach (var hook in hooks)
        {
            if (hook(type, instantiator) is not ClassInstantiator<object> configured)
            {
                throw new InvalidOperationException(
                    $"An instantiator hook for {type} must return the instantiator that it was given, "
                        + "or the result of its With."
                );
            }

            instantiator = configured;
        }

        instantiator.Context.IsDefault = true;
        return instantiator.Context;
    }
}
