using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Extensibility;
using Plastic.Reading;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving;

/// <summary>
/// Connects a piece of inline advice to the code inside it. Advice that runs afterwards must see what that code left
/// in its arguments, so each argument that it may change is passed by reference.
/// </summary>
internal static class InlineArguments
{
    public static void Connect(WovenClass woven, MethodDefinition wrapper, MethodDefinition inner, bool showChanges)
    {
        var exposed = showChanges ? Expose(inner) : [];
        BodyEdits.Edit(wrapper, () =>
        {
            var captures = Captures(wrapper);
            foreach (var marker in wrapper.Body.Instructions.Where(IsProceed).ToList())
            {
                var il = Emitter.Replacing(wrapper, marker);
                if (wrapper.HasThis)
                {
                    il.This();
                }

                foreach (var parameter in wrapper.Parameters)
                {
                    Pass(il, parameter, captures.GetValueOrDefault(parameter), exposed.Contains(parameter.Index));
                }

                il.Call(woven.Own(inner));
            }
        });
    }

    private static bool IsProceed(Instruction instruction) =>
        instruction.Operand is MethodReference { Name: SourceUnit.ProceedName };

    private static void Pass(Emitter il, ParameterDefinition parameter, Capture? capture, bool byReference)
    {
        if (capture is null)
        {
            il.Op(byReference ? OpCodes.Ldarga : OpCodes.Ldarg, parameter);
        }
        else
        {
            il.Op(OpCodes.Ldloc, capture.Closure).Op(byReference ? OpCodes.Ldflda : OpCodes.Ldfld, capture.Field);
        }
    }

    /// <summary>Turns the parameters that a method may change into references, and returns their indexes.</summary>
    private static HashSet<int> Expose(MethodDefinition method)
    {
        var exposed = new HashSet<int>();
        BodyEdits.Edit(method, () =>
        {
            var captures = Captures(method);
            var uses = method
                .Body.Instructions.Where(instruction => instruction.Operand is ParameterDefinition { Index: >= 0 })
                .ToLookup(instruction => (ParameterDefinition)instruction.Operand);
            foreach (var parameter in method.Parameters.Where(CanBecomeReference))
            {
                if (captures.ContainsKey(parameter) || uses[parameter].Any(use => use.OpCode.Code != Code.Ldarg))
                {
                    MakeReference(method, parameter, uses[parameter]);
                    exposed.Add(parameter.Index);
                }
            }

            CopyBack(method, [.. captures.Where(capture => exposed.Contains(capture.Key.Index))]);
        });
        return exposed;
    }

    private static bool CanBecomeReference(ParameterDefinition parameter) =>
        parameter.ParameterType.Bare() is { IsByReference: false, MetadataType: not MetadataType.TypedByReference };

    private static void MakeReference(
        MethodDefinition method,
        ParameterDefinition parameter,
        IEnumerable<Instruction> uses
    )
    {
        var type = parameter.ParameterType.Bare();
        parameter.ParameterType = new ByReferenceType(type);
        VariableDefinition? value = null;
        foreach (var use in uses)
        {
            var code = use.OpCode.Code;
            var il = Emitter.Replacing(method, use);
            switch (code)
            {
                case Code.Ldarg:
                    il.Op(OpCodes.Ldarg, parameter).Op(OpCodes.Ldobj, type);
                    break;
                case Code.Ldarga:
                    il.Op(OpCodes.Ldarg, parameter);
                    break;
                default:
                    value ??= il.Local(type);
                    il.Store(value).Op(OpCodes.Ldarg, parameter).Load(value).Op(OpCodes.Stobj, type);
                    break;
            }
        }
    }

    /// <summary>
    /// Copies captured parameters back out of their closures. It does so in a finally block, because advice that
    /// catches an exception must see them too.
    /// </summary>
    private static void CopyBack(MethodDefinition method, List<KeyValuePair<ParameterDefinition, Capture>> captures)
    {
        if (captures.Count == 0)
        {
            return;
        }

        var body = method.Body;
        var handler = Emitter.Label();
        var end = Emitter.Label();
        var exits = body.Instructions.Where(instruction => instruction.OpCode.Code == Code.Ret).ToList();
        body.Instructions.Add(handler);
        var il = Emitter.After(method, handler);
        foreach (var (parameter, capture) in captures)
        {
            CopyBack(il, parameter, capture);
        }

        il.Op(OpCodes.Endfinally).Mark(end);
        var result = method.ReturnType.IsVoid() ? null : il.Local(method.ReturnType.Bare());
        if (result is not null)
        {
            il.Load(result);
        }

        il.Return();
        foreach (var exit in exits)
        {
            var leaving = Emitter.Replacing(method, exit);
            if (result is not null)
            {
                leaving.Store(result);
            }

            leaving.Op(OpCodes.Leave, end);
        }

        // A handler with no end ran to the end of the method, which has now moved.
        foreach (var inner in body.ExceptionHandlers)
        {
            inner.HandlerEnd ??= handler;
        }

        body.InitLocals = true;
        body.ExceptionHandlers.Add(
            new ExceptionHandler(ExceptionHandlerType.Finally)
            {
                TryStart = body.Instructions[0],
                TryEnd = handler,
                HandlerStart = handler,
                HandlerEnd = end,
            }
        );
    }

    /// <summary>Writes <c>if (closure != null) parameter = closure.field;</c>.</summary>
    private static void CopyBack(Emitter il, ParameterDefinition parameter, Capture capture)
    {
        var skip = Emitter.Label();
        il.Load(capture.Closure).Op(OpCodes.Brfalse, skip);
        il.Op(OpCodes.Ldarg, parameter).Load(capture.Closure).Op(OpCodes.Ldfld, capture.Field);
        il.Op(OpCodes.Stobj, ((ByReferenceType)parameter.ParameterType).ElementType);
        il.Mark(skip);
    }

    /// <summary>
    /// Finds the parameters that a lambda captures. C# copies each to a closure at the start of the method, and uses
    /// only that copy afterwards. This edits the method to keep each closure in a local.
    /// </summary>
    private static Dictionary<ParameterDefinition, Capture> Captures(MethodDefinition method)
    {
        var captures = new Dictionary<ParameterDefinition, Capture>();
        var stores = method.Body.Instructions.Where(instruction => instruction.OpCode.Code == Code.Stfld).ToList();
        foreach (var store in stores)
        {
            if (CapturedBy(store) is not { } parameter || captures.ContainsKey(parameter))
            {
                continue;
            }

            var field = (FieldReference)store.Operand;
            var type = field.DeclaringType;
            var il = Emitter.Replacing(method, store.Previous);
            var closure = il.Local(type.IsValueType ? new ByReferenceType(type) : type);
            il.Op(OpCodes.Dup).Store(closure).Op(OpCodes.Ldarg, parameter);
            captures[parameter] = new Capture(closure, field);
        }

        return captures;
    }

    /// <summary>The parameter that a <c>stfld</c> copies to a closure, if it does so.</summary>
    private static ParameterDefinition? CapturedBy(Instruction store)
    {
        if (store.Previous is not { OpCode.Code: Code.Ldarg, Operand: ParameterDefinition parameter })
        {
            return null;
        }

        var field = (FieldReference)store.Operand;
        var isClosure = field.DeclaringType.Name.StartsWith("<>c__DisplayClass", StringComparison.Ordinal);
        return isClosure && field.Name == parameter.Name ? parameter : null;
    }

    private sealed record Capture(VariableDefinition Closure, FieldReference Field);
}
