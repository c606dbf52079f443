using System.Reflection;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Extensibility;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Weaving.Emit;

/// <summary>Writes planned instructions into a method.</summary>
internal static class CodeEmitter
{
    private static readonly Dictionary<short, OpCode> ByValue = typeof(OpCodes)
        .GetFields(BindingFlags.Public | BindingFlags.Static)
        .Select(field => (OpCode)field.GetValue(null)!)
        .ToDictionary(code => code.Value);

    public static void Write(
        InstructionBody code,
        MethodDefinition method,
        WovenClass woven,
        HashSet<Instruction> rawAccesses
    )
    {
        var importer = woven.Importer;
        var il = new Emitter(method);
        var locals = code.Locals.ConvertAll(type => il.Local(importer.Type(type.With(type.Arguments, []))));
        var instructions = code.Ops.ConvertAll(op => il.Op(ByValue[op.Code.Value]).Last);
        var labels = code.Ops.SelectMany((op, i) => op.Labels.Select(label => (label, instructions[i]))).ToDictionary();
        foreach (var (op, instruction) in code.Ops.Zip(instructions))
        {
            instruction.Operand = op.Operand switch
            {
                int index when instruction.OpCode.OperandType == OperandType.InlineArg => index < 0
                    ? il.Body.ThisParameter
                    : method.Parameters[index],
                int index when instruction.OpCode.OperandType == OperandType.InlineVar => locals[index],
                CodeLabel label => labels[label],
                CodeLabel[] table => Array.ConvertAll(table, label => labels[label]),
                TypeRef type => importer.Type(type.With(type.Arguments, [])),
                MethodRef target => importer.Method(target),
                FieldRef field => importer.Field(field),
                var other when other == InstructionBody.Proceed => Members.Reference(
                    woven.Type,
                    SourceUnit.ProceedName,
                    hasThis: false,
                    method.ReturnType
                ),
                var other => other,
            };
            if (op is { Operand: FieldRef, Intercepted: false })
            {
                rawAccesses.Add(instruction);
            }
        }

        foreach (var handler in code.Handlers)
        {
            il.Body.ExceptionHandlers.Add(
                new ExceptionHandler(
                    handler.ExceptionType is null ? ExceptionHandlerType.Finally : ExceptionHandlerType.Catch
                )
                {
                    TryStart = labels[handler.TryStart],
                    TryEnd = labels[handler.TryEnd],
                    HandlerStart = labels[handler.Start],
                    HandlerEnd = labels[handler.End],
                    CatchType = handler.ExceptionType is null ? null : importer.Type(handler.ExceptionType),
                }
            );
        }

        BodyEdits.Shorten(method);
    }
}
