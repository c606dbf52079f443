using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving;

/// <summary>
/// Lets a component's resources know when it is being constructed, so that an initialiser does not replace a persisted
/// value. The calls surround each constructor, and the set-up that computes conduits and injected values.
/// <code>
/// Page() { $Context().BeginConstruction(); /* initialisers, base(), the body */ $Context().EndConstruction(); }
/// </code>
/// </summary>
internal static class ComponentConstruction
{
    public static void Begin(WovenClass woven, Emitter il, Action loadContext) =>
        Call(woven, il, loadContext, nameof(InstanceContext.BeginConstruction));

    public static void End(WovenClass woven, Emitter il, Action loadContext) =>
        Call(woven, il, loadContext, nameof(InstanceContext.EndConstruction));

    public static void EndAtEachReturn(WovenClass woven, MethodDefinition constructor)
    {
        if (!woven.Plan.IsComponent)
        {
            return;
        }

        var exits = constructor.Body.Instructions.Where(instruction => instruction.OpCode.Code == Code.Ret).ToList();
        foreach (var exit in exits)
        {
            var il = Emitter.Replacing(constructor, exit);
            End(woven, il, () => il.This().Call(woven.Own(woven.Context!)));
            il.Return();
        }
    }

    private static void Call(WovenClass woven, Emitter il, Action loadContext, string method)
    {
        if (woven.Plan.IsComponent)
        {
            loadContext();
            il.Call(woven.Importer.Method(typeof(InstanceContext), method));
        }
    }
}
