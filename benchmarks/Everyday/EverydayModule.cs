using Microsoft.Extensions.DependencyInjection;
using Plastic;
using Plastic.Abstractions;
using Plastic.Benchmarks.Everyday;
using Plastic.Bridge;
using Plastic.LegacyApi;

[assembly: PlasticModule(typeof(EverydayModule))]

namespace Plastic.Benchmarks.Everyday;

/// <summary>Advises the classes in Woven.cs as the docs teach. The old worker makes each of them a component.</summary>
public sealed class EverydayModule : IPlasticModule
{
    public static IServiceProvider Services { get; } =
        new ServiceCollection().AddSingleton<Tally>().BuildServiceProvider();

    public static IFieldAccess TextAccess { get; private set; } = null!;

    public static IMethodAccess KeepAccess { get; private set; } = null!;

    public void Configure(PlasticManagerBuilder builder) =>
        builder
            .AddNamespace("Plastic.Benchmarks.Woven")
            .UseServices(Services)
            .AddWorker("Old", new OldWorker())
            .AddTransformer(Transform);

    private static string NameOf(string className) => className[(className.LastIndexOf('.') + 1)..];

    private static void Transform(IPlasticClass plasticClass)
    {
        IPlasticMethod Method(string name) =>
            plasticClass.Methods.Single(method => method.Description.MethodName == name);

        switch (NameOf(plasticClass.ClassName))
        {
            case "Lambda" or "WithOut" or "WithSpan":
                AddCounting(Method("Add"));
                break;
            case "Looped":
                plasticClass.StaticMethods.Single().AddAdvice(new SmallAdvice());
                break;
            case "SmallWithOut":
                Method("Add").AddAdvice(new SmallAdvice());
                break;
            case "Generic":
                AddCounting(Method("First"));
                break;
            case "Constructed":
                AddCounting(plasticClass.Constructors[0]);
                break;
            case "Logged":
                AddLogging(Method("Add"));
                break;
            case "Observed":
                Method("Add").AddObserver(_ => _ => Counter.Calls++);
                break;
            case "Retried":
                AddRetry(Method("Add"));
                break;
            case "Named":
                AddCountByName(Method("Add"));
                break;
            case "Attributed":
                AddCountByAttribute(Method("Add"));
                break;
            case "Typed":
                AddTyped(Method("Add"));
                break;
            case "Served":
                AddCountInService(Method("Add"));
                break;
            case "Complete" or "Pending":
                AddAsyncCounting(Method("AddAsync"));
                break;
            case "Streamed":
                AddStreamCounting(Method("Both"));
                break;
            case "RawConduit":
                AddConduit(plasticClass.AllFields.Single(field => field.Name == "_last"));
                break;
        }
    }

    private static void AddCounting(IPlasticMethod method) =>
        method.AddAdvice(call =>
        {
            Counter.Calls++;
            call.Proceed();
        });

    private static void AddLogging(IPlasticMethod method)
    {
        var name = method.Description.MethodName;
        method.AddAdvice(call =>
        {
            Counter.Calls++;
            Log.Calling(Log.SwitchedOff, name);
            call.Proceed();
        });
    }

    private static void AddRetry(IPlasticMethod method) =>
        method.AddAdvice(call =>
        {
            for (var attempt = 1; ; attempt++)
            {
                try
                {
                    Counter.Calls++;
                    call.Proceed();
                    return;
                }
                catch (TimeoutException) when (attempt < 3)
                {
                    // The next turn of the loop tries again.
                }
            }
        });

    private static void AddCountByName(IPlasticMethod method) =>
        method.AddAdvice(call =>
        {
            Counter.Calls += call.Method.Name.Length - 2;
            call.Proceed();
        });

    private static void AddCountByAttribute(IPlasticMethod method) =>
        method.AddAdvice(call =>
        {
            Counter.Calls += call.GetAttribute<WeightAttribute>()!.Value;
            call.Proceed();
        });

    private static void AddTyped(IPlasticMethod method) =>
        method.AddAdvice(call =>
        {
            try
            {
                var first = call.GetParameter<int>(0);
                call.Proceed();
                call.SetReturnValue(call.GetReturnValue<int>() + first - 1);
            }
            finally
            {
                Counter.Calls++;
            }
        });

    private static void AddCountInService(IPlasticMethod method) =>
        method.AddAdvice(call =>
        {
            call.InstanceContext.Get<Tally>().Count();
            call.Proceed();
        });

    private static void AddAsyncCounting(IPlasticMethod method) =>
        method.AddAsyncAdvice(async call =>
        {
            Counter.Calls++;
            await call.ProceedAsync();
        });

    private static void AddStreamCounting(IPlasticMethod method) =>
        method.AddStreamAdvice(async call =>
        {
            Counter.Calls++;
            await call.ProceedAsync();
        });

    private static void AddConduit(IPlasticField field)
    {
        var raw = field.GetRawHandle();
        field.SetConduit(
            (instance, _) => raw.Get(instance),
            (instance, _, value) =>
            {
                Counter.Calls++;
                raw.Set(instance, value);
            }
        );
    }

    private sealed class SmallAdvice : IMethodAdvice
    {
        public void Advise(IMethodInvocation invocation)
        {
            Counter.Calls++;
            invocation.Proceed();
        }
    }

    private sealed class OldWorker : IComponentClassTransformWorker
    {
        public void Transform(IClassTransformation transformation, IMutableComponentModel model)
        {
            switch (NameOf(transformation.ClassName))
            {
                case "OldAdvised":
                    transformation.MatchMethods(method => method.Name == "Add")[0].AddAdvice(new OldAdvice());
                    break;
                case "Accessed":
                    TextAccess = transformation.GetField("_text").GetAccess();
                    KeepAccess = transformation.MatchMethods(method => method.Name == "Keep")[0].GetAccess();
                    break;
            }
        }
    }

    private sealed class OldAdvice : IComponentMethodAdvice
    {
        public void Advise(IComponentMethodInvocation invocation)
        {
            try
            {
                invocation.Proceed();
            }
            finally
            {
                Counter.Calls++;
            }
        }
    }
}
