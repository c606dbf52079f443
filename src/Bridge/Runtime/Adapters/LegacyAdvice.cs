using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Plastic.LegacyApi;

namespace Plastic.Bridge.Adapters;

/// <summary>Old advice as new advice.</summary>
internal static class LegacyAdvice
{
    /// <summary>
    /// For sealed advice, the adapter is made for its very class. The JIT can then inline the advice, and keep the old
    /// invocation off the heap.
    /// </summary>
    public static IMethodAdvice Adapt(IComponentMethodAdvice advice)
    {
        if (advice.GetType() is { IsSealed: true, IsValueType: false } && RuntimeFeature.IsDynamicCodeSupported)
        {
            return Specialise(advice);
        }

        return new Adapter<IComponentMethodAdvice>(advice);
    }

    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "This runs only where dynamic code is supported.")]
    private static IMethodAdvice Specialise(IComponentMethodAdvice advice) =>
        (IMethodAdvice)Activator.CreateInstance(typeof(Adapter<>).MakeGenericType(advice.GetType()), advice)!;

    [StackTraceHidden]
    private sealed class Adapter<T>(IComponentMethodAdvice advice) : IMethodAdvice
        where T : class, IComponentMethodAdvice
    {
        // The cast tells the JIT the advice's class. A field of type T would not: all classes share that code.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Advise(IMethodInvocation invocation) => ((T)advice).Advise(new LegacyInvocation(invocation));
    }
}
