using System.Reflection.Emit;
using Plastic.Model;

namespace Plastic.Plans;

internal sealed class CodeLabel;

/// <summary>
/// An IL instruction. The operand is a constant, the index of a local or of a parameter (-1 for this), a label or an
/// array of them, a <see cref="TypeRef"/>, a <see cref="MethodRef"/> or a <see cref="FieldRef"/>.
/// </summary>
internal sealed record Op(OpCode Code, object? Operand)
{
    /// <summary>The labels that stand at this instruction.</summary>
    public CodeLabel[] Labels { get; init; } = [];

    /// <summary>Whether a field access goes through the field's conduit.</summary>
    public bool Intercepted { get; init; }
}

/// <summary>A catch, or a finally if it has no type. Each end is exclusive.</summary>
internal sealed record Handler(
    CodeLabel TryStart,
    CodeLabel TryEnd,
    CodeLabel Start,
    CodeLabel End,
    TypeRef? ExceptionType
);

/// <summary>A body as instructions.</summary>
internal sealed record InstructionBody : Body
{
    /// <summary>As the operand of a call: the rest of the advised method, with the arguments as they are now.</summary>
    public static readonly object Proceed = new();

    private readonly List<CodeLabel> _pending = [];

    public List<Op> Ops { get; } = [];

    public List<TypeRef> Locals { get; } = [];

    /// <summary>Innermost first.</summary>
    public List<Handler> Handlers { get; } = [];

    public InstructionBody Emit(OpCode code, object? operand = null, bool intercepted = false)
    {
        Ops.Add(new Op(code, operand) { Labels = [.. _pending], Intercepted = intercepted });
        _pending.Clear();
        return this;
    }

    public CodeLabel Mark(CodeLabel? label = null)
    {
        label ??= new CodeLabel();
        _pending.Add(label);
        return label;
    }

    public int AddLocal(TypeRef type)
    {
        Locals.Add(type);
        return Locals.Count - 1;
    }

    public InstructionBody LoadThis() => Emit(OpCodes.Ldarg, -1);

    public InstructionBody LoadArguments(MethodFacts method)
    {
        for (var i = 0; i < method.Parameters.Length; i++)
        {
            Emit(OpCodes.Ldarg, i);
        }

        return this;
    }

    public InstructionBody Throw(TypeRef exceptionType, string message)
    {
        var constructor = new MethodFacts(
            ".ctor",
            System.Reflection.MethodAttributes.Public,
            TypeRef.Void,
            [new("message", TypeRef.String, RefKind.None, [])]
        );
        return Emit(OpCodes.Ldstr, message)
            .Emit(OpCodes.Newobj, new MethodRef(exceptionType, constructor, []))
            .Emit(OpCodes.Throw);
    }

    /// <summary>
    /// Sets the out parameters to their defaults, and pushes the default result. A reference has no default, so that
    /// throws.
    /// </summary>
    public InstructionBody LoadDefaultResult(MethodFacts method)
    {
        for (var i = 0; i < method.Parameters.Length; i++)
        {
            if (method.Parameters[i].RefKind == RefKind.Out)
            {
                Emit(OpCodes.Ldarg, i).Emit(OpCodes.Initobj, method.Parameters[i].Type.Element);
            }
        }

        if (method.ReturnType.IsVoid)
        {
            return this;
        }

        if (method.ReturnType.IsByRef)
        {
            return Throw(
                TypeRef.Core("InvalidOperationException", false),
                $"{method.ShortText} returns a reference, which has no default. Give it an implementation."
            );
        }

        // A new local holds the default.
        return Emit(OpCodes.Ldloc, AddLocal(method.ReturnType));
    }
}
