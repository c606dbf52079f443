using Mono.Cecil;
using Plastic.Reading;

namespace Plastic.Weaving;

/// <summary>
/// Keeps a component's methods from becoming endpoints. ASP.NET Core lets clients call each public method of a
/// controller or hub, unless it has a special name.
/// <code>
/// public virtual void PostRenderCleanup()   becomes   [SpecialName] public virtual void PostRenderCleanup()
/// </code>
/// </summary>
internal static class EndpointPass
{
    public static void Run(WeaveContext weave)
    {
        var exposed = weave
            .Classes.Select(woven => woven.Type.Lineage().ToList())
            .Where(lineage => lineage.Exists(IsEndpoint))
            .SelectMany(lineage => lineage)
            .ToHashSet();
        foreach (var woven in weave.Classes.Where(woven => exposed.Contains(woven.Type)))
        {
            foreach (var (plan, method) in woven.Methods)
            {
                if (plan.IsIntroduced && method.IsPublic && woven.Plan.ComponentMethods.Contains(method.Name))
                {
                    method.IsSpecialName = true;
                }
            }
        }
    }

    private static bool IsEndpoint(TypeDefinition type) =>
        type.FullName == "Microsoft.AspNetCore.SignalR.Hub"
        || type.Name.EndsWith("Controller", StringComparison.OrdinalIgnoreCase)
        || Describer.Has(type, "ControllerAttribute")
        || Describer.Has(type, "ApiControllerAttribute");
}
