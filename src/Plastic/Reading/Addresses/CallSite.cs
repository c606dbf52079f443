using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Model;

namespace Plastic.Reading.Addresses;

/// <summary>A call instruction, with the method that it names resolved.</summary>
internal sealed class CallSite
{
    public CallSite(Instruction call)
    {
        Instruction = call;
        Reference = (MethodReference)call.Operand;
        Constraint = call.Previous?.OpCode.Code == Code.Constrained ? (TypeReference)call.Previous.Operand : null;
        Callee = FindImplementation() ?? Reference.Resolve();
    }

    public Instruction Instruction { get; }

    public MethodReference Reference { get; }

    /// <summary>The type of a <c>constrained.</c> prefix.</summary>
    public TypeReference? Constraint { get; }

    /// <summary>Null if its assembly or the method is not found.</summary>
    public MethodDefinition? Callee { get; }

    public bool Constructs => Instruction.OpCode.Code == Code.Newobj;

    public bool HasReceiver => Reference.HasThis && !Constructs;

    public TypeReference ReceiverType => Constraint ?? Reference.DeclaringType;

    /// <summary>
    /// Whether the method that runs may be an override of <see cref="Callee"/>, or a delegate's target.
    /// </summary>
    public bool IsDispatched =>
        Callee is { IsVirtual: true, IsFinal: false, DeclaringType.IsValueType: false }
        && (Instruction.OpCode.Code == Code.Callvirt || Constraint is not null);

    public bool InvokesDelegate => Reference.Name == "Invoke" && Callee?.DeclaringType.IsDelegate() == true;

    /// <summary>The callee as users know it: <c>Interlocked.Increment</c>.</summary>
    public string Name => $"{Reference.DeclaringType.Name.Split('`')[0]}.{GeneratedNames.Original(Reference.Name)}";

    /// <summary>The call that an instruction makes; null if it makes none, or an indirect one.</summary>
    public static CallSite? At(Instruction instruction) =>
        instruction.OpCode.Code is Code.Call or Code.Callvirt or Code.Newobj ? new CallSite(instruction) : null;

    /// <summary>The constraint's own method for the call, if exactly one fits.</summary>
    private MethodDefinition? FindImplementation()
    {
        if (Constraint is null or GenericParameter || Constraint.Resolve() is not { } type)
        {
            return null;
        }

        var candidates = type
            .Methods.Where(method => method.IsVirtual && method.Parameters.Count == Reference.Parameters.Count)
            .Where(method => method.Name.Split('.')[^1] == Reference.Name)
            .ToList();
        return candidates.Count == 1 ? candidates[0] : null;
    }
}
