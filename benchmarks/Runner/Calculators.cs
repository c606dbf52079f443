using Castle.DynamicProxy;
using Plastic.Abstractions;
using Plastic.Benchmarks.Aspects;
using Plastic.Benchmarks.Start;
using Plastic.Benchmarks.Subjects;
using Plastic.Bridge;
using Plastic.LegacyApi;

namespace Plastic.Benchmarks;

/// <summary>Each case, with how often one call of Add(1, 2) counts and what it returns.</summary>
internal static class Calculators
{
    private const string Count = "Plastic.Benchmarks.Counter.Calls++;";

    private static readonly TransformMethodSignature Add = new(Modifiers.Public, "int", "Add", ["int", "int"], null);

    public static Dictionary<string, (Func<ICalculator> Make, int Counts, int Sum)> All { get; } =
        new()
        {
            ["By hand"] = (() => new Peers.ByHand(), 1, 3),
            ["By hand, NoInlining"] = (() => new Peers.UninlinedByHand(), 1, 3),
            ["By hand, three"] = (() => new Peers.ThreeByHand(), 3, 3),
            ["By hand, property"] = (() => new Peers.PropertyByHand(), 2, 3),
            ["Plastic"] = (() => Advised(new CountingAdvice()), 1, 3),
            ["Plastic, three"] = (
                () => Advised(new CountingAdvice(), new CountingAdvice(), new CountingAdvice()),
                3,
                3
            ),
            ["Plastic, typed"] = (() => Advised(new TypedAdvice()), 1, 4),
            ["Plastic, conduit"] = (
                () =>
                    Transform(nameof(Accumulator), plasticClass => plasticClass.AllFields[0].SetConduit(new Conduit()))
                        .NewInstance(),
                2,
                3
            ),
            ["Old advice"] = (() => Old(nameof(Calculator), old => old.Advise(Add, new OldAdvice())), 1, 3),
            ["Old prefix"] = (() => Old(nameof(Calculator), old => old.PrefixMethod(Add, Count)), 1, 3),
            ["Old suffix"] = (() => Old(nameof(Calculator), old => old.ExtendMethod(Add, Count)), 1, 3),
            ["Old suffix, NoInlining"] = (() => Old(nameof(Uninlined), old => old.ExtendMethod(Add, Count)), 1, 3),
            ["Old field"] = (() => Old(nameof(Accumulator), ReplaceField), 2, 3),
            ["Castle"] = (() => Castle(new CountingInterceptor()), 1, 3),
            ["Castle, typed"] = (() => Castle(new Peers.TypedInterceptor()), 1, 4),
            ["DispatchProxy"] = (System.Reflection.DispatchProxy.Create<ICalculator, Peers.Dispatching>, 1, 3),
            ["AspectInjector"] = (() => new AspectCalculator(), 1, 3),
            ["Harmony"] = (Peers.Patched.Create, 1, 3),
        };

    public static IClassInstantiator<ICalculator> Transform(string name, Action<IPlasticClass> transform) =>
        Create(name, builder =>
            builder.AddTransformer(plasticClass =>
                (plasticClass.ClassName.EndsWith("." + name, StringComparison.Ordinal) ? transform : null)?.Invoke(
                    plasticClass
                )
            )
        );

    private static IClassInstantiator<ICalculator> Create(
        string name,
        Func<PlasticManagerBuilder, PlasticManagerBuilder> configure
    ) =>
        configure(PlasticManager.CreateBuilder().AddAssembly(typeof(Calculator).Assembly.Location))
            .Create()
            .GetClassInstantiator<ICalculator>($"{typeof(Calculator).Namespace}.{name}");

    private static ICalculator Advised(params IMethodAdvice[] layers) =>
        Transform(nameof(Calculator), plasticClass =>
                Array.ForEach(layers, advice => plasticClass.Methods[0].AddAdvice(advice))
            )
            .NewInstance();

    private static ICalculator Old(string name, Action<IClassTransformation> transform) =>
        Create(name, builder => builder.AddWorker("Old", new OldWorker(name, transform))).NewInstance();

    private static ICalculator Castle(IInterceptor interceptor) =>
        new ProxyGenerator().CreateInterfaceProxyWithTarget<ICalculator>(new Calculator(), interceptor);

    private static void ReplaceField(IClassTransformation old)
    {
        old.AddMethod(new(Modifiers.Private, "int", "Read", null, null), Count + " return _last;");
        old.AddMethod(new(Modifiers.Private, "void", "Write", ["int"], null), Count + " _last = $1;");
        old.ReplaceReadAccess("_last", "Read");
        old.ReplaceWriteAccess("_last", "Write");
    }

    private sealed class OldWorker(string name, Action<IClassTransformation> transform) : IComponentClassTransformWorker
    {
        public void Transform(IClassTransformation transformation, IMutableComponentModel model) =>
            (transformation.ClassName.EndsWith("." + name, StringComparison.Ordinal) ? transform : null)?.Invoke(
                transformation
            );
    }

    private sealed class OldAdvice : IComponentMethodAdvice
    {
        public void Advise(IComponentMethodInvocation invocation)
        {
            Counter.Calls++;
            invocation.Proceed();
        }
    }

    private sealed class TypedAdvice : IMethodAdvice
    {
        public void Advise(IMethodInvocation invocation)
        {
            try
            {
                var first = invocation.GetParameter<int>(0);
                invocation.Proceed();
                invocation.SetReturnValue(invocation.GetReturnValue<int>() + first);
            }
            finally
            {
                Counter.Calls++;
            }
        }
    }

    private sealed class Conduit : IFieldConduit<int>
    {
        private int _value;

        public int Get(object instance, IInstanceContext context)
        {
            Counter.Calls++;
            return _value;
        }

        public void Set(object instance, IInstanceContext context, int value)
        {
            Counter.Calls++;
            _value = value;
        }
    }
}
