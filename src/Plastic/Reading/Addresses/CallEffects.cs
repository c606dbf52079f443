using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Model;

namespace Plastic.Reading.Addresses;

/// <summary>Judges what a call does with an address that it is given.</summary>
internal sealed class CallEffects(CodeIndex index, ContainedCode contained, ThreadHazards hazards)
{
    private const string Shares = "shares the very location between threads";
    private const string KeepsInResult = "may keep it in its result";

    private readonly CallTargets _targets = new(index);
    private readonly Dictionary<(MethodDefinition, int), Borrower> _borrowers = [];

    public AddressUse Of(Instruction instruction, Content[] operands)
    {
        var call = new CallSite(instruction);
        if (call.Callee is null || call.Callee.CallingConvention == MethodCallingConvention.VarArg)
        {
            return AddressUse.Escaping(instruction, $"is passed to {call.Name}, which cannot be examined");
        }

        var writeBack = WriteBack.Never;
        var borrowers = new List<Borrower>();
        for (var i = 0; i < operands.Length; i++)
        {
            if ((operands[i] & Content.Address) == 0)
            {
                continue;
            }

            var parameter = call.HasReceiver ? i - 1 : i;
            var effect = parameter < 0 ? OfReceiver(call) : OfParameter(call, parameter);
            if (effect.Refusal is { } refusal)
            {
                var cause = $"is passed to {call.Name}, which {refusal}";
                return AddressUse.Escaping(instruction, cause, effect.NeedsSharing);
            }

            writeBack = effect.WriteBack > writeBack ? effect.WriteBack : writeBack;
            borrowers.AddRange(effect.Borrowers);
        }

        var replacesWhole = call.Callee.IsConstructor && call.HasReceiver && operands[0] == Content.Whole;
        return new AddressUse(instruction, Loads: !replacesWhole, writeBack)
        {
            Borrowers = borrowers,
            NeedsLoan = !contained.IsContained(call) || borrowers.Exists(MayWaitForChange),
        };
    }

    private static bool IsImmutable(TypeReference type)
    {
        if (type is GenericInstanceType { Name: "Nullable`1" } nullable)
        {
            return IsImmutable(nullable.GenericArguments[0]);
        }

        return type is not GenericParameter
            && type.Resolve() is { } found
            && (found.IsEnum || !found.IsValueType || Describer.Has(found, "IsReadOnlyAttribute"));
    }

    private static bool MayReturnAddress(MethodDefinition callee) =>
        callee.ReturnType.Bare() is ByReferenceType or PointerType
        || callee.ReturnType.IsStackOnly()
        || callee.Parameters.Any(parameter =>
            parameter.IsOut
            && parameter.ParameterType.Bare() is ByReferenceType result
            && result.ElementType.IsStackOnly()
        );

    private static bool HasUnscopedReceiver(MethodDefinition callee) =>
        Describer.Has(callee, "UnscopedRefAttribute")
        || callee.DeclaringType.Properties.Any(property =>
            property.GetMethod == callee && Describer.Has(property, "UnscopedRefAttribute")
        );

    private static bool UsesAtomics(MethodDefinition method) =>
        method.Body.Instructions.Any(instruction =>
            instruction.Operand is MethodReference call && FrameworkCalls.IsAtomic(call)
        );

    private static WriteBack DeclaredFor(CallSite call)
    {
        var callee = call.Callee!;
        if (Describer.Has(callee, "IsReadOnlyAttribute"))
        {
            return WriteBack.Never;
        }

        var looksPure = callee.IsGetter || callee.Name is "ToString" or "Equals" or "GetHashCode" or "CompareTo";
        return looksPure || call.ReceiverType is GenericParameter ? WriteBack.IfChanged : WriteBack.Likely;
    }

    /// <summary>
    /// What the code of a borrower that is being woven shows, which is more exact than its declaration.
    /// </summary>
    private static WriteBack SeenIn(Borrower borrower, WriteBack declared)
    {
        if (borrower is not { IsEditable: true, Fate.Escape: null } || declared == WriteBack.Always)
        {
            return declared;
        }

        var most = borrower.Fate!.Uses.Select(use => use.WriteBack).DefaultIfEmpty().Max();
        if (most < declared)
        {
            return most;
        }

        var hasOnePath = borrower.Method.Body.Instructions.All(found =>
            found.OpCode.FlowControl != FlowControl.Cond_Branch
        );
        return hasOnePath && declared == WriteBack.Likely ? most : declared;
    }

    private bool MayWaitForChange(Borrower borrower) =>
        borrower.Fate is null || borrower.Fate.Uses.Any(use => use.NeedsLoan) || hazards.Polls(borrower);

    private Effect OfReceiver(CallSite call)
    {
        var callee = call.Callee!;
        if (HasUnscopedReceiver(callee) && MayReturnAddress(callee))
        {
            return Effect.Refuse("may return it");
        }

        if (callee.IsConstructor)
        {
            return new Effect(WriteBack.Always, []);
        }

        var isNullableMember = callee.DeclaringType.Name == "Nullable`1" && !callee.IsVirtual;
        if (IsImmutable(call.ReceiverType) || isNullableMember)
        {
            var effect = ExamineReceiver(call, WriteBack.Never);
            return MayReturnAddress(callee) ? effect : effect with { Refusal = null };
        }

        if (FrameworkCalls.IsSharedStruct(callee.DeclaringType))
        {
            return Effect.Refuse(Shares, needsSharing: true);
        }

        return ExamineReceiver(call, DeclaredFor(call));
    }

    private Effect ExamineReceiver(CallSite call, WriteBack declared)
    {
        var kind = declared == WriteBack.Never ? RefKind.In : RefKind.Ref;
        if (!call.IsDispatched)
        {
            return Examine(call.Callee!, 0, kind, declared);
        }

        // The receiver may be any struct that has such a method. Another struct's faults are no reason to refuse.
        var candidates = _targets.Of(call).Where(target => target.DeclaringType.IsValueType);
        var isOpen = call.ReceiverType is GenericParameter && call.Callee!.DeclaringType.IsInterface;
        var effects = isOpen ? candidates.Select(target => Examine(target, 0, kind, declared)) : [];
        return new Effect(
            declared,
            [.. effects.SelectMany(effect => effect.Borrowers).Where(found => found.CanBeExact)]
        );
    }

    private Effect OfParameter(CallSite call, int position)
    {
        var callee = call.Callee!;
        var parameter = callee.Parameters[position];
        var kind = Describer.RefKindOf(parameter);
        var targets = _targets
            .Of(call)
            .Where(target => target.Parameters.Count == callee.Parameters.Count)
            .Where(target => target.Parameters[position].ParameterType.Bare().IsByReference)
            .ToList();
        if (targets.Prepend(callee).Any(FrameworkCalls.IsAtomic))
        {
            return Effect.Refuse(Shares, needsSharing: true);
        }

        if (WhyParameterEscapes(call, parameter, kind) is { } refusal)
        {
            return Effect.Refuse(refusal);
        }

        var declared = kind switch
        {
            RefKind.In => WriteBack.Never,
            RefKind.Out => WriteBack.Always,
            _ => WriteBack.Likely,
        };
        var effects = targets.ConvertAll(target =>
            Examine(target, position + (target.HasThis ? 1 : 0), kind, declared)
        );
        if (!call.IsDispatched && effects is [var only])
        {
            return only;
        }

        return effects.Find(effect => effect.Refusal is not null)
            ?? new Effect(declared, [.. effects.SelectMany(effect => effect.Borrowers)]);
    }

    private static string? WhyParameterEscapes(CallSite call, ParameterDefinition parameter, RefKind kind)
    {
        var callee = call.Callee!;
        var isScoped = kind == RefKind.Out || Describer.Has(parameter, "ScopedRefAttribute");
        var hasRoomForIt = MayReturnAddress(callee) || (call.Constructs && callee.DeclaringType.IsStackOnly());
        return kind switch
        {
            _ when FrameworkCalls.WorksOnRawMemory(callee.DeclaringType) => "works on raw memory",
            RefKind.None => "takes it as a pointer",
            _ when Describer.Has(parameter, "UnscopedRefAttribute") => "may keep it",
            _ when hasRoomForIt && !isScoped => KeepsInResult,
            _ => null,
        };
    }

    /// <summary>Follows the address through a callee's body, where there is one to read.</summary>
    private Effect Examine(MethodDefinition callee, int argument, RefKind kind, WriteBack declared)
    {
        if (!index.HasReadableBody(callee))
        {
            return new Effect(declared, []);
        }

        if (!_borrowers.TryGetValue((callee, argument), out var borrower))
        {
            borrower = new Borrower(callee, argument, kind, index.IsInput(callee.DeclaringType));
            _borrowers[(callee, argument)] = borrower;
            borrower.Fate = AddressFlow.OfArgument(callee, argument, this);
        }

        // Where the address goes out of sight, the rest of the callee tells what may become of it.
        return borrower.Fate?.Escape switch
        {
            { } escape when escape.NeedsSharing || UsesAtomics(callee) => Effect.Refuse(
                "uses it in an atomic or volatile operation",
                needsSharing: true
            ),
            not null when MayReturnAddress(callee) => Effect.Refuse(KeepsInResult),
            _ => new Effect(SeenIn(borrower, declared), [borrower]),
        };
    }

    /// <summary>
    /// What a call does with one operand. <c>Refusal</c> continues the sentence "It is passed to M, which".
    /// </summary>
    private sealed record Effect(
        WriteBack WriteBack,
        List<Borrower> Borrowers,
        string? Refusal = null,
        bool NeedsSharing = false
    )
    {
        public static Effect Refuse(string refusal, bool needsSharing = false) =>
            new(WriteBack.Never, [], refusal, needsSharing);
    }
}
