using System.Diagnostics;
using System.Reflection;
using System.Runtime.CompilerServices;
using Plastic.LegacyApi;

namespace Plastic.Bridge.Adapters;

/// <summary>Old advice as new advice.</summary>
internal static class LegacyAdvice
{
    private static readonly MethodInfo Typed = new Func<IComponentMethodAdvice, IMethodAdvice>(
        As
    ).Method.GetGenericMethodDefinition();

    /// <summary>
    /// For sealed advice, the adapter is made for its very class. The JIT can then inline the advice, and keep the old
    /// invocation off the heap.
    /// </summary>
    public static IMethodAdvice Adapt(IComponentMethodAdvice advice)
    {
        if (advice.GetType() is { IsSealed: true, IsValueType: false } type && RuntimeFeature.IsDynamicCodeSupported)
        {
            return (IMethodAdvice)Typed.MakeGenericMethod(type).Invoke(null, [advice])!;
        }

        return As(advice);
    }

    private static Adapter<T> As<T>(T advice)
        where T : class, IComponentMethodAdvice => new(advice);

    [StackTraceHidden]
    private sealed class Adapter<T>(IComponentMethodAdvice advice) : IMethodAdvice
        where T : class, IComponentMethodAdvice
    {
        // The cast tells the JIT the advice's class. A field of type T would not: all classes share that code.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Advise(IMethodInvocation invocation) => ((T)advice).Advise(new LegacyInvocation(invocation));
    }
}
