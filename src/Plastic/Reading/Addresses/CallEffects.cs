using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Model;

namespace Plastic.Reading.Addresses;

/// <summary>Judges what a call does with an address that it is given, and whether a copy of the field can stand in for it.</summary>
internal sealed class CallEffects(CodeIndex index)
{
    private readonly Dictionary<(MethodDefinition, int), AddressFate?> _summaries = [];

    public bool IsOwner(TypeReference type, FieldDefinition field) =>
        type.Bare()
            is { IsValueType: false } bare
                and (GenericInstanceType or not (TypeSpecification or GenericParameter))
        && (
            (index.IsInput(bare) && bare.Resolve()?.Lineage().Contains(field.DeclaringType) == true)
            || field
                .DeclaringType.Lineage()
                .Any(owner => owner.Interfaces.Any(implemented => implemented.InterfaceType.FullName == bare.FullName))
        );

    /// <summary>The field is null when the address is a callee's own argument.</summary>
    public (bool Reads, WriteBack WriteBack, Escape? Escape) Of(
        Instruction call,
        HeldException[] operands,
        FieldDefinition? field
    )
    {
        var reference = (MethodReference)call.Operand;
        var hasReceiver = operands.Length > reference.Parameters.Count;
        var constrained =
            call.Previous?.OpCode.Code == Code.Constrained && hasReceiver ? (TypeReference)call.Previous.Operand : null;
        var callee = (constrained is null ? null : Implementation(constrained, reference)) ?? reference.Resolve();
        var name = $"{reference.DeclaringType.Name.Split('`')[0]}.{GeneratedNames.Original(reference.Name)}";
        if (callee is null || callee.CallingConvention == MethodCallingConvention.VarArg)
        {
            return (false, WriteBack.Never, new Escape(call, $"is passed to {name}, which cannot be examined"));
        }

        var writeBack = WriteBack.Never;
        for (var i = 0; i < operands.Length; i++)
        {
            if ((operands[i] & HeldException.Address) != 0)
            {
                var parameter = i - (hasReceiver ? 1 : 0);
                var (effect, cause, needsSharing) =
                    parameter < 0
                        ? OfReceiver(callee, constrained ?? reference.DeclaringType)
                        : OfParameter(callee, parameter, call.OpCode.Code == Code.Newobj);
                if (cause is not null)
                {
                    return (
                        false,
                        WriteBack.Never,
                        new Escape(call, $"is passed to {name}, which {cause}", needsSharing)
                    );
                }

                writeBack = effect > writeBack ? effect : writeBack;
            }
        }

        // A type parameter's value is most often a reference, which the call cannot change whatever it is handed.
        var handed =
            writeBack == WriteBack.Always && Array.Exists(operands, value => (value & HeldException.Owner) != 0);
        var givenDelegate = callee.Parameters.Any(IsDelegate);
        var callsBack = givenDelegate || callee.IsVirtual || index.IsInput(callee.DeclaringType);
        if (
            field is not null
            && (
                handed
                || (
                    callsBack
                    && index.Calls.Reaches(callee, givenDelegate, field, onlyWrites: writeBack != WriteBack.Always)
                )
            )
        )
        {
            return (
                false,
                WriteBack.Never,
                new Escape(
                    call,
                    $"is passed to {name}, which can also reach the instance and could see the field stale"
                )
            );
        }

        return (!(callee.IsConstructor && hasReceiver && operands[0] == HeldException.Whole), writeBack, null);
    }

    private static bool IsDelegate(ParameterDefinition parameter) =>
        parameter.ParameterType.Bare()
            is { IsValueType: false } type
                and (GenericInstanceType or not (TypeSpecification or GenericParameter))
        && CallGraph.IsDelegate(type.Resolve());

    private static MethodDefinition? Implementation(TypeReference type, MethodReference called) =>
        type is GenericParameter ? null
        : type.Resolve()
            ?.Methods.Where(method =>
                method.IsVirtual
                && method.Parameters.Count == called.Parameters.Count
                && (method.Name == called.Name || method.Name.EndsWith("." + called.Name, StringComparison.Ordinal))
            )
            .ToList()
            is [var only]
            ? only
        : null;

    private static bool IsImmutable(TypeReference type) =>
        type is GenericInstanceType { Name: "Nullable`1" } nullable
            ? IsImmutable(nullable.GenericArguments[0])
            : type is not GenericParameter
                && type.Resolve() is { } found
                && (found.IsEnum || !found.IsValueType || Describer.Has(found, "IsReadOnlyAttribute"));

    private static bool MayReturnAddress(MethodDefinition callee) =>
        callee.ReturnType.Bare() is ByReferenceType or PointerType
        || callee.ReturnType.IsStackOnly()
        || callee.Parameters.Any(parameter =>
            parameter.IsOut
            && parameter.ParameterType.Bare() is ByReferenceType result
            && result.ElementType.IsStackOnly()
        );

    private static bool IsAtomic(TypeReference type) =>
        (type.Namespace, type.Name)
            is
                ("System.Threading", "Interlocked" or "Volatile" or "LazyInitializer" or "Thread")
                or
                ("System.Collections.Immutable", "ImmutableInterlocked");

    private (WriteBack, string?, bool) OfReceiver(MethodDefinition callee, TypeReference type)
    {
        var unscoped =
            Describer.Has(callee, "UnscopedRefAttribute")
            || callee.DeclaringType.Properties.Any(property =>
                property.GetMethod == callee && Describer.Has(property, "UnscopedRefAttribute")
            );
        if (unscoped && MayReturnAddress(callee))
        {
            return (WriteBack.Never, "may return it", false);
        }

        if (
            IsImmutable(type)
            || (callee.DeclaringType.Name == "Nullable`1" && !callee.IsVirtual && !callee.IsConstructor)
        )
        {
            return MayReturnAddress(callee)
                ? Examine(callee, 0, WriteBack.Never, mayLower: false)
                : (callee.IsConstructor ? WriteBack.Always : WriteBack.Never, null, false);
        }

        var space = callee.DeclaringType.Namespace;
        if (
            callee.DeclaringType.IsValueType
            && (
                space.StartsWith("System.Threading", StringComparison.Ordinal)
                || space == "System.Runtime.CompilerServices"
            )
        )
        {
            return (WriteBack.Never, "shares the very location between threads", true);
        }

        var looksPure =
            type is GenericParameter
            || callee.IsGetter
            || callee.Name is "ToString" or "Equals" or "GetHashCode" or "CompareTo";
        return Examine(
            callee,
            0,
            Describer.Has(callee, "IsReadOnlyAttribute") ? WriteBack.Never
                : looksPure ? WriteBack.IfChanged
                : WriteBack.Always,
            mayLower: true
        );
    }

    private (WriteBack, string?, bool) OfParameter(MethodDefinition callee, int position, bool constructs)
    {
        var parameter = callee.Parameters[position];
        var kind = Describer.RefKindOf(parameter);
        return (callee.DeclaringType.Namespace, callee.DeclaringType.Name) switch
        {
            _ when IsAtomic(callee.DeclaringType) => (
                WriteBack.Never,
                "shares the very location between threads",
                true
            ),
            ("System.Runtime.CompilerServices", "Unsafe") or ("System.Runtime.InteropServices", "MemoryMarshal") => (
                WriteBack.Never,
                "works on raw memory",
                false
            ),
            _ when kind == RefKind.None => (WriteBack.Never, "takes it as a pointer", false),
            _ when Describer.Has(parameter, "UnscopedRefAttribute") => (WriteBack.Never, "may keep it", false),
            _ when kind != RefKind.Out
                    && !Describer.Has(parameter, "ScopedRefAttribute")
                    && (MayReturnAddress(callee) || (constructs && callee.DeclaringType.IsStackOnly())) => (
                WriteBack.Never,
                "may keep it in its result",
                false
            ),
            _ => (callee.IsVirtual ? index.Calls.Targets(callee) : [callee])
                .Where(target => target.Parameters[position].ParameterType.Bare().IsByReference)
                .Select(target =>
                    Examine(
                        target,
                        position + (callee.HasThis ? 1 : 0),
                        kind == RefKind.In ? WriteBack.Never : WriteBack.Always,
                        mayLower: false
                    )
                )
                .MaxBy(effect => effect.Item2 is not null),
        };
    }

    /// <summary>Looks into a callee's body, where there is one to trust, for atomic operations and for a method that only reads.</summary>
    private (WriteBack, string?, bool) Examine(MethodDefinition callee, int argument, WriteBack declared, bool mayLower)
    {
        if (
            !callee.HasBody
            || AssemblyLocator.IsFramework(callee.Module.Assembly.Name.Name)
            || (callee.IsVirtual && !callee.DeclaringType.IsValueType && argument == 0)
        )
        {
            return (declared, null, false);
        }

        // The null stands while a recursive method is being examined.
        if (_summaries.TryAdd((callee, argument), null))
        {
            _summaries[(callee, argument)] = AddressFlow.OfArgument(callee, argument, this);
        }

        return _summaries[(callee, argument)] switch
        {
            // Where the address goes out of sight, the rest of the callee tells what may become of it.
            { Escape: { } escape }
                when escape.NeedsSharing
                    || callee.Body.Instructions.Any(instruction =>
                        instruction.Operand is MethodReference call && IsAtomic(call.DeclaringType)
                    ) => (declared, "uses it in an atomic or volatile operation", true),
            { Escape: not null } when MayReturnAddress(callee) => (declared, "may keep it in its result", false),
            { Escape: null } fate when mayLower && index.IsInput(callee.DeclaringType) => (
                fate.Uses.Select(use => use.WriteBack).DefaultIfEmpty().Max() is var most && most < declared
                    ? most
                    : declared,
                null,
                false
            ),
            _ => (declared, null, false),
        };
    }
}
