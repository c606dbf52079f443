using Plastic;

namespace Workers;

public sealed class Setup : IPlasticModule
{
    public void Configure(PlasticManagerBuilder builder) =>
        builder
            .AddNamespace("Parts")
            .AddWorker("Trace", (type, _, _) =>
            {
                foreach (var method in type.Methods.Where(method => method.Description.MethodName == "Describe"))
                {
                    method.AddAdvice(call => call.Proceed().SetReturnValue($"[{call.ReturnValue}]"));
                }

                foreach (var field in type.AllFields.Where(field => field.Name == "_origin"))
                {
                    field.Inject("injected").CreateAccessors(PropertyAccess.ReadOnly, "Origin");
                }

                type.AddToString("first");
            });
}
