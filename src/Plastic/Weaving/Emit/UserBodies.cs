using System.Reflection;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Plastic.Weaving.Emit;

/// <summary>Moves the user's code out of its method, so that it behaves and debugs as it did there.</summary>
internal static class UserBodies
{
    private const Mono.Cecil.MethodImplAttributes Travelling =
        Mono.Cecil.MethodImplAttributes.NoInlining
        | Mono.Cecil.MethodImplAttributes.NoOptimization
        | Mono.Cecil.MethodImplAttributes.Synchronized
        | Mono.Cecil.MethodImplAttributes.AggressiveInlining
        | Mono.Cecil.MethodImplAttributes.AggressiveOptimization;

    /// <summary>Returns a private method that has the body. The class does not list it yet.</summary>
    public static MethodDefinition Detach(WovenClass woven, MethodDefinition method, string name)
    {
        var moved = Members.Like(method, name);
        Move(woven, method, moved);
        var current = moved
            .Body.Instructions.Where(instruction =>
                instruction.Operand
                    is MethodReference
                    {
                        Name: nameof(MethodBase.GetCurrentMethod),
                        DeclaringType.FullName: "System.Reflection.MethodBase"
                    }
            )
            .ToList();
        if (current.Count > 0)
        {
            var fromHandles = woven.Importer.Method(
                typeof(MethodBase).GetMethod(
                    nameof(MethodBase.GetMethodFromHandle),
                    [typeof(RuntimeMethodHandle), typeof(RuntimeTypeHandle)]
                )!
            );
            BodyEdits.Edit(moved, () =>
                current.ForEach(call =>
                    Emitter
                        .Replacing(moved, call)
                        .Op(OpCodes.Ldtoken, method)
                        .Op(OpCodes.Ldtoken, woven.Type)
                        .Call(fromHandles)
                )
            );
        }

        return moved;
    }

    public static void Move(WovenClass woven, MethodDefinition from, MethodDefinition to)
    {
        BodyEdits.Move(from, to);
        to.ImplAttributes |= from.ImplAttributes & Travelling;
        foreach (var attribute in from.HasCustomAttributes ? from.CustomAttributes.Where(Describes).ToList() : [])
        {
            if (!to.CustomAttributes.Contains(attribute))
            {
                to.CustomAttributes.Add(attribute);
            }

            foreach (
                var step in woven.Type.Module.HasSymbols && IsStateMachine(attribute)
                    ? woven
                        .Type.NestedTypes.SelectMany(nested => nested.Methods)
                        .Where(method => method.Name == "MoveNext")
                    : []
            )
            {
                step.DebugInformation.StateMachineKickOffMethod =
                    step.DebugInformation.StateMachineKickOffMethod == from
                        ? to
                        : step.DebugInformation.StateMachineKickOffMethod;
            }
        }
    }

    public static bool IsStateMachine(CustomAttribute attribute) =>
        attribute.AttributeType.Name.EndsWith("StateMachineAttribute", StringComparison.Ordinal);

    // These are about the code, not the signature.
    private static bool Describes(CustomAttribute attribute) =>
        IsStateMachine(attribute)
        || attribute.AttributeType.Name
            is "StackTraceHiddenAttribute"
                or "DebuggerHiddenAttribute"
                or "DebuggerStepThroughAttribute"
                or "DebuggerNonUserCodeAttribute";
}
