using Plastic;
using Recipes;
using Subjects;

[assembly: PlasticModule(typeof(Plastic.AspNetCore.Tests.Setup))]

namespace Plastic.AspNetCore.Tests;

public sealed class Setup : IPlasticModule
{
    public void Configure(PlasticManagerBuilder builder) =>
        builder
            .AddNamespace("Subjects")
            .AddTransformer(Transform)
            .AddWorker("Components", (_, _, _) => { })
            .AddTransformer(new LogTransformer())
            .AddTransformer(new TraceTransformer())
            .AddTransformer(new RequireRoleTransformer())
            .AddTransformer(new CachedTransformer())
            .AddTransformer(new RetryTransformer())
            .AddTransformer(new TransactionalTransformer())
            .AddTransformer(new NotifyTransformer())
            .AddTransformer(new PerRequestTransformer());

    private static void Transform(IPlasticClass plasticClass)
    {
        foreach (var method in plasticClass.GetMethodsWithAttribute<GivesTicketAttribute>())
        {
            method.AddAdvice(call => call.ReturnValue = call.InstanceContext.Get<Ticket>().ToString());
        }

        foreach (var method in plasticClass.GetMethodsWithAttribute<GivesHostAttribute>())
        {
            method.AddAdvice(call => call.ReturnValue = call.InstanceContext.Get<HostName>().Value);
        }

        foreach (var field in plasticClass.GetFieldsWithAttribute<InjectAttribute>())
        {
            field.InjectFromInstanceContext();
        }

        foreach (var field in plasticClass.GetFieldsWithAttribute<ComputedTicketAttribute>())
        {
            field.InjectComputed(context => context.Get<Ticket>());
        }
    }
}
