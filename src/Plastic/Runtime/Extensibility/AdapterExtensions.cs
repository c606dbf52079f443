using System.Runtime.CompilerServices;
using Plastic.Escapes;
using Plastic.Planning;
using Plastic.Runtime;

namespace Plastic.Extensibility;

/// <summary>For adapters that show methods and calls in another API.</summary>
public static class AdapterExtensions
{
    /// <summary>
    /// The attributes of a method or a call, without those that an accessor takes from its property or event. In an
    /// older API, a method has only the attributes that are written on it.
    /// </summary>
    [KeepsNoCall]
    public static IAttributeAccess WithoutPropertyAttributes(this IAttributeAccess method)
    {
        ArgumentNullException.ThrowIfNull(method);
        return method switch
        {
            PlasticMethod planned => ((PlasticClass)planned.PlasticClass).Accessors.Without(planned.Facts),
            Call call => call.Advised?.Alone ?? new MethodAlone(call.Method),
            _ => method,
        };
    }

    /// <summary>
    /// The adapter's view of an invocation. Plastic makes it once, and reuses it whenever it reuses the invocation, so
    /// adapted advice need allocate nothing.
    /// </summary>
    /// <typeparam name="TView">A sealed class with no state but the invocation.</typeparam>
    /// <param name="invocation">The invocation.</param>
    /// <param name="create">Makes the view. It must keep neither the view nor the invocation anywhere else.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TView GetView<TView>(this IMethodInvocation invocation, Func<IMethodInvocation, TView> create)
        where TView : class
    {
        ArgumentNullException.ThrowIfNull(invocation);
        ArgumentNullException.ThrowIfNull(create);
        if (invocation is not Invocation { IsRented: true } spare)
        {
            return create(invocation);
        }

        if (spare.View is not TView view)
        {
            view = create(invocation);
            spare.View = view;
        }

        return view;
    }
}
