using Plastic;
using Plastic.Abstractions;
using Plastic.Bridge;
using Plastic.LegacyApi;

[assembly: PlasticModule(typeof(Format1.Setup))]

namespace Format1;

[AttributeUsage(AttributeTargets.Method)]
public sealed class AdvisedAttribute(int bonus) : Attribute
{
    public int Bonus { get; } = bonus;
}

public sealed class Setup : IPlasticModule, IComponentClassTransformWorker, IComponentMethodAdvice
{
    public void Configure(PlasticManagerBuilder builder) =>
        builder
            .AddNamespace("Format1.Parts")
            .AddWorker("Methods", Methods)
            .AddWorker("State", State)
            .AddWorker("Old", this);

    public void Transform(IClassTransformation transformation, IMutableComponentModel model)
    {
        foreach (var method in transformation.FindMethods(method => method.MethodName == "Old"))
        {
            transformation.ExtendExistingMethod(
                method,
                $"$_ = $_ + {transformation.AddInjectedField(typeof(string), "suffix", " extended")};"
            );
            transformation.Advise(method, this);
        }
    }

    public void Advise(IComponentMethodInvocation invocation)
    {
        invocation.Override(0, "advised");
        invocation.Proceed();
    }

    private static void Methods(IPlasticClass type, ITransformationSupport support, IMutableComponentModel model)
    {
        static void AddBonus(IMethodCall call) =>
            call.SetReturnValue(call.GetReturnValue<int>() + call.GetAttribute<AdvisedAttribute>()!.Bonus);
        foreach (var method in type.GetMethodsWithAttribute<AdvisedAttribute>())
        {
            if (method.ReturnsTask)
            {
                method.AddAsyncAdvice(async call =>
                {
                    await call.ProceedAsync();
                    AddBonus(call);
                });
            }
            else
            {
                method.AddAdvice(call => AddBonus(call.Proceed()));
            }

            if (method.Description.MethodName == "Split")
            {
                method.AddAdvice(call => call.Proceed().SetParameter(0, -call.GetParameter<int>(0)));
            }
        }
    }

    private static void State(IPlasticClass type, ITransformationSupport support, IMutableComponentModel model)
    {
        if (!support.IsRootTransformation)
        {
            return;
        }

        var (fields, stored) = (type.AllFields.ToDictionary(field => field.Name), 0);
        fields["_name"].Inject("injected");
        fields["_computed"].InjectComputed(context => context.InstanceType.Name.Length);
        fields["_doubled"].SetConduit((_, _) => stored, (_, _, value) => stored = 2 * value);
        var name = fields["_name"].GetHandle();
        type.OnConstruct(
            (instance, _) => Console.WriteLine($"constructed {instance.GetType().Name} {name.Get(instance)}")
        );
        support.AddEventHandler("ring", 0, "Ring", (component, _) =>
            Console.WriteLine($"rang {component.ComponentResources.Id}")
        );
    }
}
