using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Plastic.Reading;

/// <summary>
/// Finds the methods whose tail calls may form a loop. Advice turns a tail call into an ordinary one, which matters
/// only there. F# is the one compiler that writes tail calls, so no other assembly's code is read.
/// </summary>
internal sealed class TailCalls
{
    private readonly Dictionary<ModuleDefinition, ILookup<string, MethodDefinition>?> _overridesByModule = [];

    public bool IsInCycle(MethodDefinition method)
    {
        if (OverridesIn(method.Module) is not { } overrides)
        {
            return false;
        }

        var reached = new HashSet<MethodDefinition>();
        var pending = new Queue<MethodDefinition>([method]);
        while (pending.TryDequeue(out var caller))
        {
            foreach (var callee in TailCallees(caller, overrides).Where(reached.Add))
            {
                pending.Enqueue(callee);
            }
        }

        return reached.Contains(method);
    }

    private static IEnumerable<MethodDefinition> TailCallees(
        MethodDefinition caller,
        ILookup<string, MethodDefinition> overrides
    )
    {
        var calls = caller.HasBody ? caller.Body.Instructions.Where(IsTailCall) : [];
        foreach (var call in calls)
        {
            var callee = (MethodReference)call.Operand;

            // F# calls a function of several arguments through InvokeFast, which ends in a tail call of its Invoke.
            var isDispatched = call.OpCode.Code == Code.Callvirt || callee.Name == "InvokeFast";
            foreach (var candidate in isDispatched ? overrides[callee.Name.Replace("InvokeFast", "Invoke")] : [])
            {
                yield return candidate;
            }

            if (callee.DeclaringType.Scope == caller.Module && callee.Resolve() is { } named)
            {
                yield return named;
            }
        }
    }

    // The JIT also makes a tail call of a call that is followed by a return, and F# counts on that in simple cases.
    private static bool IsTailCall(Instruction instruction) =>
        instruction.OpCode.Code is Code.Call or Code.Callvirt
        && (instruction.Previous?.OpCode.Code == Code.Tail || IsPlainLastCall(instruction));

    private static bool IsPlainLastCall(Instruction call) =>
        call is { OpCode.Code: Code.Call, Next.OpCode.Code: Code.Ret, Operand: MethodReference { Name: not ".ctor" } };

    /// <summary>The module's virtual methods by their simple names; null if it is not F#.</summary>
    private ILookup<string, MethodDefinition>? OverridesIn(ModuleDefinition module)
    {
        if (!_overridesByModule.TryGetValue(module, out var overrides))
        {
            var names = module.AssemblyReferences.Append(module.Assembly.Name);
            if (names.Any(assembly => assembly.Name == "FSharp.Core"))
            {
                var methods = module.GetTypes().SelectMany(type => type.Methods);
                overrides = methods.Where(method => method.IsVirtual).ToLookup(method => method.Name.Split('.')[^1]);
            }

            _overridesByModule[module] = overrides;
        }

        return overrides;
    }
}
