using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Model;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving;

/// <summary>
/// Lets a component's resources know when it is being constructed, so that an initialiser does not replace a persisted
/// value. The calls surround each constructor, and the set-up that computes conduits and injected values.
/// <code>
/// Page() { $Begin().BeginConstructionOf(this); /* initialisers, base(), body */ $Begin().EndConstructionOf(this); }
/// </code>
/// </summary>
internal static class ComponentConstruction
{
    /// <summary>Takes the context from the stack.</summary>
    public static void Begin(WovenClass woven, Emitter il) =>
        il.This().Call(woven.Importer.Method(typeof(InstanceContext), nameof(InstanceContext.BeginConstructionOf)));

    /// <summary>Takes the context from the stack.</summary>
    public static void End(WovenClass woven, Emitter il) =>
        il.This().Call(woven.Importer.Method(typeof(InstanceContext), nameof(InstanceContext.EndConstructionOf)));

    /// <summary>
    /// Whether a constructor needs the calls. One that only stores values runs no code that could persist a field.
    /// </summary>
    public static bool IsNeeded(WovenClass woven, MethodDefinition constructor)
    {
        var plan = woven.Plan;
        if (!plan.IsComponent)
        {
            return false;
        }

        var runsWorkers = plan.OnConstruct.Count > 0 || plan.Constructors.Exists(found => found.Advice.Count > 0);
        return runsWorkers || constructor.Body.Instructions.Any(instruction => MayRunCode(woven, instruction));
    }

    public static void EndAtEachReturn(WovenClass woven, MethodDefinition constructor)
    {
        var exits = constructor.Body.Instructions.Where(instruction => instruction.OpCode.Code == Code.Ret).ToList();
        foreach (var exit in exits)
        {
            var il = Emitter.Replacing(constructor, exit);
            End(woven, il.This().Call(woven.Own(woven.Begin!)));
            il.Return();
        }
    }

    private static bool MayRunCode(WovenClass woven, Instruction instruction) =>
        instruction switch
        {
            { Operand: MethodReference method } => !IsHarmless(woven, instruction.OpCode.Code, method),

            // Reaching a static field may run a static constructor.
            { OpCode.Code: Code.Ldsfld or Code.Ldsflda or Code.Stsfld, Operand: FieldReference field } => !IsFramework(
                field.DeclaringType
            ),
            _ => instruction.OpCode.Code == Code.Calli,
        };

    private static bool IsHarmless(WovenClass woven, Code code, MethodReference method)
    {
        if (method.Name != ".ctor")
        {
            return false;
        }

        var owner = method.DeclaringType.GetElementType();
        if (code == Code.Newobj)
        {
            return !method.HasParameters && owner.Namespace == "System.Collections.Generic" && IsFramework(owner);
        }

        // The constructors of a component in this weave make the calls themselves, if they need them.
        var isComponentBase =
            woven.Plan.Base is { IsComponent: true } basePlan && owner.FullName == basePlan.Type.Name.Replace('+', '/');
        return owner == woven.Type || isComponentBase || owner.FullName == typeof(object).FullName;
    }

    private static bool IsFramework(TypeReference type) =>
        type.Scope is AssemblyNameReference assembly && AssemblyNames.IsFramework(assembly.Name);
}
