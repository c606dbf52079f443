using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Extensibility;
using Plastic.Reading;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving;

/// <summary>
/// Connects a piece of inline advice to the code inside it. A suffix sees what the method left in its arguments, so
/// those that the inner code changes, and only those, are passed by reference.
/// </summary>
internal static class InlineArguments
{
    public static void Connect(WovenClass woven, MethodDefinition wrapper, MethodDefinition inner, bool showChanges)
    {
        var exposed = showChanges ? Expose(inner) : [];
        BodyEdits.Edit(wrapper, () =>
        {
            var captures = Captures(wrapper);
            foreach (
                var marker in wrapper
                    .Body.Instructions.Where(instruction =>
                        instruction.Operand is MethodReference { Name: SourceUnit.ProceedName }
                    )
                    .ToList()
            )
            {
                var il = Emitter.Replacing(wrapper, marker);
                if (wrapper.HasThis)
                {
                    il.This();
                }

                foreach (var parameter in wrapper.Parameters)
                {
                    var byReference = exposed.Contains(parameter.Index);
                    _ = captures.TryGetValue(parameter, out var capture)
                        ? il.Op(OpCodes.Ldloc, capture.Closure)
                            .Op(byReference ? OpCodes.Ldflda : OpCodes.Ldfld, capture.Field)
                        : il.Op(byReference ? OpCodes.Ldarga : OpCodes.Ldarg, parameter);
                }

                il.Call(woven.Own(inner));
            }
        });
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
            foreach (
                var parameter in method.Parameters.Where(parameter =>
                    parameter.ParameterType.Bare()
                        is { IsByReference: false, MetadataType: not MetadataType.TypedByReference }
                )
            )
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
            _ = code switch
            {
                Code.Ldarg => il.Op(OpCodes.Ldarg, parameter).Op(OpCodes.Ldobj, type),
                Code.Ldarga => il.Op(OpCodes.Ldarg, parameter),
                _ => il.Store(value ??= il.Local(type))
                    .Op(OpCodes.Ldarg, parameter)
                    .Load(value)
                    .Op(OpCodes.Stobj, type),
            };
        }
    }

    /// <summary>Copies captured parameters out of their closures in a finally block, since a catch must see them too.</summary>
    private static void CopyBack(MethodDefinition method, List<KeyValuePair<ParameterDefinition, Capture>> captures)
    {
        if (captures.Count == 0)
        {
            return;
        }

        var body = method.Body;
        var (handler, end) = (Emitter.Label(), Emitter.Label());
        var exits = body.Instructions.Where(instruction => instruction.OpCode.Code == Code.Ret).ToList();
        body.Instructions.Add(handler);
        var il = Emitter.After(method, handler);
        var result =
            method.ReturnType.Bare().MetadataType == MetadataType.Void ? null : il.Local(method.ReturnType.Bare());
        foreach (var (parameter, capture) in captures)
        {
            var skip = Emitter.Label();
            il.Load(capture.Closure)
                .Op(OpCodes.Brfalse, skip)
                .Op(OpCodes.Ldarg, parameter)
                .Load(capture.Closure)
                .Op(OpCodes.Ldfld, capture.Field)
                .Op(OpCodes.Stobj, ((ByReferenceType)parameter.ParameterType).ElementType)
                .Mark(skip);
        }

        il.Op(OpCodes.Endfinally).Mark(end);
        (result is null ? il : il.Load(result)).Return();
        foreach (var exit in exits)
        {
            var leaving = Emitter.Replacing(method, exit);
            (result is null ? leaving : leaving.Store(result)).Op(OpCodes.Leave, end);
        }

        body.InitLocals = true;
        body.ExceptionHandlers.ToList().ForEach(inner => inner.HandlerEnd ??= handler);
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

    /// <summary>
    /// A parameter that a lambda captures lives in a closure, to which C# copies it at the start of the method.
    /// This keeps that closure in a local.
    /// </summary>
    private static Dictionary<ParameterDefinition, Capture> Captures(MethodDefinition method)
    {
        var captures = new Dictionary<ParameterDefinition, Capture>();
        foreach (
            var store in method.Body.Instructions.Where(instruction => instruction.OpCode.Code == Code.Stfld).ToList()
        )
        {
            var field = (FieldReference)store.Operand;
            if (
                store.Previous is { OpCode.Code: Code.Ldarg, Operand: ParameterDefinition parameter } load
                && field.Name == parameter.Name
                && field.DeclaringType.Name.StartsWith("<>c__DisplayClass", StringComparison.Ordinal)
                && !captures.ContainsKey(parameter)
            )
            {
                var il = Emitter.Replacing(method, load);
                var closure = il.Local(
                    field.DeclaringType.IsValueType ? new ByReferenceType(field.DeclaringType) : field.DeclaringType
                );
                il.Op(OpCodes.Dup).Store(closure).Op(OpCodes.Ldarg, parameter);
                captures[parameter] = new Capture(closure, field);
            }
        }

        return captures;
    }

    private sealed record Capture(VariableDefinition Closure, FieldReference Field);
}
