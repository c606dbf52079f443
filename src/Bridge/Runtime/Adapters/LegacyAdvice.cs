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

    /// <summary>An adapter that names a sealed advice class lets the JIT inline that advice, and keep the old invocation off the heap.</summary>
    public static IMethodAdvice Adapt(IComponentMethodAdvice advice) =>
        advice.GetType() is { IsSealed: true, IsValueType: false } type && RuntimeFeature.IsDynamicCodeSupported
            ? (IMethodAdvice)Typed.MakeGenericMethod(type).Invoke(null, [advice])!
            : As(advice);

    private static Adapter<T> As<T>(T advice)
        where T : class, IComponentMethodAdvice => new(advice);

    [StackTraceHidden]
    private sealed class Adapter<T>(IComponentMethodAdvice advice) : IMethodAdvice
        where T : class, IComponentMethodAdvice
    {
        // The JIT takes the class from this cast. It would not from a field of type T, whose code all classes share.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Advise(IMethodInvocation invocation) => ((T)advice).Advise(new LegacyInvocation(invocation));
    }
}
