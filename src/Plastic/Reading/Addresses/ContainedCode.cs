using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Plastic.Reading.Addresses;

/// <summary>
/// Proves that a call is contained: it cannot reach an intercepted field, and does not deal with other threads. Only
/// then can it work on a plain copy of the field. Whatever is not known counts as not contained.
/// </summary>
/// <param name="index">The input assemblies.</param>
/// <param name="workersRunIn">Whether a field or method will run a worker's code: a conduit, or advice.</param>
internal sealed class ContainedCode(CodeIndex index, Predicate<IMemberDefinition> workersRunIn)
{
    private const int MaxDepth = 8;

    private readonly Dictionary<MethodDefinition, bool> _answers = [];
    private int _depth;

    public bool IsContained(CallSite call)
    {
        if (call.Callee is not { } callee)
        {
            return false;
        }

        if (index.IsFramework(callee.DeclaringType))
        {
            return FrameworkCalls.OnlyComputes(call);
        }

        return !call.IsDispatched && IsContained(callee) && HasContainedInitialiser(callee.DeclaringType);
    }

    private bool IsContained(MethodDefinition method)
    {
        if (_answers.TryGetValue(method, out var known))
        {
            return known;
        }

        // A recursive call finds this answer.
        _answers[method] = false;
        if (_depth == MaxDepth || !index.HasReadableBody(method) || method.IsSynchronized || workersRunIn(method))
        {
            return false;
        }

        _depth++;
        var isContained = method.Body.Instructions.All(instruction => IsContained(instruction, method));
        _depth--;
        _answers[method] = isContained;
        return isContained;
    }

    private bool IsContained(Instruction instruction, MethodDefinition method)
    {
        if (CallSite.At(instruction) is { } call)
        {
            return IsContained(call);
        }

        if (instruction.Operand is not FieldReference reference)
        {
            return instruction.OpCode.Code is not (Code.Calli or Code.Jmp or Code.Volatile);
        }

        if (reference.Resolve() is not { } field || workersRunIn(field))
        {
            return false;
        }

        // A method's own class has been checked for the call of that method.
        var mayInitialise = field.IsStatic && field.DeclaringType != method.DeclaringType;
        return !mayInitialise || index.IsFramework(field.DeclaringType) || HasContainedInitialiser(field.DeclaringType);
    }

    private bool HasContainedInitialiser(TypeDefinition type) =>
        type.Methods.FirstOrDefault(method => method.Name == ".cctor") is not { } initialiser
        || IsContained(initialiser);
}
