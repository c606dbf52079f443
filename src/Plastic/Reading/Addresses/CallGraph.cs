using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Plastic.Reading.Addresses;

/// <summary>
/// Who may call whom in the input assemblies. A virtual call may reach any method of that name and number of parameters,
/// and a delegate's call any method that a delegate is made of.
/// </summary>
internal sealed class CallGraph
{
    private const string AnyDelegate = "delegate";

    // A node is a method, the slot of a virtual call, or AnyDelegate.
    private readonly Dictionary<object, List<object>> _callers = [];
    private readonly Dictionary<(FieldDefinition, bool), HashSet<object>> _reaching = [];
    private readonly ILookup<string, MethodDefinition> _implementations;
    private readonly CodeIndex _index;

    public CallGraph(CodeIndex index)
    {
        _index = index;
        _implementations = index.Methods.Where(method => method.IsVirtual && method.HasBody).ToLookup(Slot);
        foreach (var method in index.Methods.Where(method => method.HasBody))
        {
            // Nearly everything calls these on something, and hardly ever on the object that is calling it.
            if (method.IsVirtual && method.Name is not ("ToString" or "Equals" or "GetHashCode"))
            {
                Add(method, Slot(method));
            }

            foreach (var instruction in method.Body.Instructions)
            {
                if (
                    instruction.Operand is MethodReference call
                    && (index.IsInput(call.DeclaringType) || instruction.OpCode.Code == Code.Callvirt)
                    && call.Resolve() is { } callee
                )
                {
                    Add(
                        Node(callee, instruction.OpCode.Code is Code.Callvirt or Code.Ldvirtftn),
                        instruction.OpCode.Code is Code.Ldftn or Code.Ldvirtftn ? AnyDelegate : method
                    );
                }
            }
        }
    }

    public static bool IsDelegate(TypeDefinition? type) => type?.BaseType?.Name == "MulticastDelegate";

    /// <summary>The bodies that a call of this method may run.</summary>
    public IEnumerable<MethodDefinition> Targets(MethodDefinition callee) =>
        IsDispatched(callee) ? _implementations[Slot(callee)].Prepend(callee) : [callee];

    /// <summary>Whether a call, or a delegate that it is given, may come to touch the field of some instance.</summary>
    public bool Reaches(MethodDefinition callee, bool givenDelegate, FieldDefinition field, bool onlyWrites)
    {
        if (!_reaching.TryGetValue((field, onlyWrites), out var reaching))
        {
            // A constructor's accesses are to a new object. A delegate may come from outside, and read the field through a property.
            var queue = new Queue<object>(
                _index
                    .AccessesOf(field)
                    .Where(site =>
                        !site.Method.IsConstructor
                        && (
                            !onlyWrites
                            || site.Instruction.OpCode.Code == Code.Stfld
                            || IsChangedInPlace(site.Instruction)
                        )
                    )
                    .Select(site => site.Method)
                    .Concat<object>(onlyWrites ? [] : [AnyDelegate])
            );
            reaching = _reaching[(field, onlyWrites)] = [];
            while (queue.TryDequeue(out var next))
            {
                (reaching.Add(next) ? _callers.GetValueOrDefault(next) : null)?.ForEach(queue.Enqueue);
            }
        }

        return reaching.Contains(callee)
            || reaching.Contains(Node(callee, isVirtualCall: true))
            || (givenDelegate && reaching.Contains(AnyDelegate));
    }

    private static bool IsDispatched(MethodDefinition method) =>
        method.IsVirtual && !method.IsFinal && !method.DeclaringType.IsValueType;

    private static string Slot(MethodDefinition method) =>
        $"{method.Name[(method.Name.LastIndexOf('.') + 1)..]}/{method.Parameters.Count}";

    private static object Node(MethodDefinition callee, bool isVirtualCall) =>
        callee.Name == "Invoke" && IsDelegate(callee.DeclaringType) ? AnyDelegate
        : isVirtualCall && IsDispatched(callee) ? Slot(callee)
        : callee;

    // A cheap guess that errs towards yes: the full answer would need the analysis that is asking.
    private static bool IsChangedInPlace(Instruction instruction) =>
        instruction.OpCode.Code == Code.Ldflda
        && instruction.Next switch
        {
            { OpCode.Code: Code.Ldfld } => false,
            { Operand: MethodReference { HasThis: true } call } => !call.Name.StartsWith(
                "get_",
                StringComparison.Ordinal
            )
                && call.Name != "ToString",
            { Operand: MethodReference call } => call.Resolve()?.Parameters.LastOrDefault() is not { } last
                || Describer.RefKindOf(last) != Model.RefKind.In,
            _ => true,
        };

    private void Add(object callee, object caller) =>
        (_callers.TryGetValue(callee, out var list) ? list : _callers[callee] = []).Add(caller);
}
