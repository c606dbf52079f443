using Plastic;
using Plastic.Bridge;

[assembly: PlasticModule(typeof(Greetings.Setup))]

namespace Greetings;

public sealed class Setup : IPlasticModule
{
    public void Configure(PlasticManagerBuilder builder) =>
        builder
            .AddNamespace("Greetings.Parts")
            .AddWorker("Old", new OldWorkers.OldWorker())
            .AddWorker("New", (type, _, _) =>
            {
                var methods = type.Methods.ToDictionary(method => method.Description.MethodName);
                type.AllFields.Single(field => field.Name == "_word").SetConduit((_, _) => "hello", (_, _, _) => { });
                methods["Measure"].AddAdvice(call => call.Proceed().SetReturnValue(call.GetParameter<int>(1)));
                methods["CountAsync"]
                    .AddAsyncAdvice(async call =>
                    {
                        await call.ProceedAsync();
                        call.SetReturnValue(call.GetReturnValue<int>() + 1);
                    });
            });
}
