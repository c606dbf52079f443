using System.Reflection;
using System.Runtime.CompilerServices;
using Castle.DynamicProxy;
using HarmonyLib;
using Plastic.Benchmarks.Subjects;

namespace Plastic.Benchmarks;

/// <summary>The same work, by hand and with other libraries.</summary>
public static class Peers
{
    public sealed class ByHand : ICalculator
    {
        public int Add(int a, int b)
        {
            Counter.Calls++;
            return a + b;
        }
    }

    public sealed class UninlinedByHand : ICalculator
    {
        [MethodImpl(MethodImplOptions.NoInlining)]
        public int Add(int a, int b)
        {
            Counter.Calls++;
            return a + b;
        }
    }

    public sealed class ThreeByHand : ICalculator
    {
        public int Add(int a, int b)
        {
            Counter.Calls++;
            Counter.Calls++;
            Counter.Calls++;
            return a + b;
        }
    }

    public sealed class PropertyByHand : ICalculator
    {
        private int Last
        {
            get
            {
                Counter.Calls++;
                return field;
            }
            set
            {
                Counter.Calls++;
                field = value;
            }
        }

        public int Add(int a, int b)
        {
            Last = a;
            return Last + b;
        }
    }

    public sealed class TypedInterceptor : IInterceptor
    {
        public void Intercept(IInvocation invocation)
        {
            try
            {
                var first = (int)invocation.Arguments[0]!;
                invocation.Proceed();
                invocation.ReturnValue = (int)invocation.ReturnValue! + first;
            }
            finally
            {
                Counter.Calls++;
            }
        }
    }

    public class Dispatching : DispatchProxy
    {
        private readonly Calculator _target = new();

        protected override object? Invoke(MethodInfo? targetMethod, object?[]? args)
        {
            Counter.Calls++;
            return targetMethod!.Invoke(_target, args);
        }
    }

    public sealed class Patched : ICalculator
    {
        public static ICalculator Create()
        {
            new Harmony("benchmark").Patch(
                typeof(Patched).GetMethod(nameof(Add)),
                prefix: new HarmonyMethod(typeof(Patched).GetMethod(nameof(Prefix)))
            );
            return new Patched();
        }

        public static void Prefix() => Counter.Calls++;

        // Harmony cannot patch the copies that inlining makes.
        [MethodImpl(MethodImplOptions.NoInlining)]
        public int Add(int a, int b) => a + b;
    }
}
