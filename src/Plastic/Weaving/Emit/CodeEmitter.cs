using System.Reflection;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Extensibility;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Weaving.Emit;

/// <summary>Writes planned instructions into a method.</summary>
internal sealed class CodeEmitter
{
    private static readonly Dictionary<short, OpCode> ByValue = typeof(OpCodes)
        .GetFields(BindingFlags.Public | BindingFlags.Static)
        .Select(field => (OpCode)field.GetValue(null)!)
        .ToDictionary(code => code.Value);

    private readonly MethodDefinition _method;
    private readonly WovenClass _woven;
    private readonly Dictionary<CodeLabel, Instruction> _labels = [];

    private CodeEmitter(MethodDefinition method, WovenClass woven)
    {
        _method = method;
        _woven = woven;
    }

    private Importer Importer => _woven.Importer;

    /// <summary>Fills an empty method, and lists in <paramref name="rawAccesses"/> what bypasses conduits.</summary>
    public static void Write(
        InstructionBody code,
        MethodDefinition method,
        WovenClass woven,
        HashSet<Instruction> rawAccesses
    )
    {
        var emitter = new CodeEmitter(method, woven);

        // Operands come in a second step, because a branch may lead forwards.
        var instructions = emitter.AddWithoutOperands(code);
        foreach (var (op, instruction) in code.Ops.Zip(instructions))
        {
            instruction.Operand = emitter.OperandOf(op, instruction.OpCode.OperandType);
            if (op is { Operand: FieldRef, Intercepted: false })
            {
                rawAccesses.Add(instruction);
            }
        }

        foreach (var handler in code.Handlers)
        {
            emitter.AddHandler(handler);
        }

        BodyEdits.Shorten(method);
    }

    private List<Instruction> AddWithoutOperands(InstructionBody code)
    {
        var il = new Emitter(_method);
        foreach (var type in code.Locals)
        {
            il.Local(WithoutModifiers(type));
        }

        foreach (var op in code.Ops)
        {
            il.Op(ByValue[op.Code.Value]);
            foreach (var label in op.Labels)
            {
                _labels.Add(label, il.Last);
            }
        }

        return [.. il.Body.Instructions];
    }

    private object? OperandOf(Op op, OperandType kind) =>
        op.Operand switch
        {
            int index when kind == OperandType.InlineArg => Argument(index),
            int index when kind == OperandType.InlineVar => _method.Body.Variables[index],
            CodeLabel label => _labels[label],
            CodeLabel[] table => Array.ConvertAll(table, label => _labels[label]),
            TypeRef type => WithoutModifiers(type),
            MethodRef target => Importer.Method(target),
            FieldRef field => Importer.Field(field),
            var marker when marker == InstructionBody.Proceed => ProceedMarker(),
            var constant => constant,
        };

    private void AddHandler(Handler handler)
    {
        var kind = handler.ExceptionType is null ? ExceptionHandlerType.Finally : ExceptionHandlerType.Catch;
        _method.Body.ExceptionHandlers.Add(
            new ExceptionHandler(kind)
            {
                TryStart = _labels[handler.TryStart],
                TryEnd = _labels[handler.TryEnd],
                HandlerStart = _labels[handler.Start],
                HandlerEnd = _labels[handler.End],
                CatchType = handler.ExceptionType is null ? null : Importer.Type(handler.ExceptionType),
            }
        );
    }

    private ParameterDefinition Argument(int index) =>
        index < 0 ? _method.Body.ThisParameter : _method.Parameters[index];

    private TypeReference WithoutModifiers(TypeRef type) => Importer.Type(type.With(type.Arguments, []));

    /// <summary>Stands for the rest of the method, until <see cref="InlineArguments"/> puts the real call in.</summary>
    private MethodReference ProceedMarker() =>
        Members.Reference(_woven.Type, SourceUnit.ProceedName, hasThis: false, _method.ReturnType);
}
