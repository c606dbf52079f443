using Mono.Cecil;
using Plastic.Model;

namespace Plastic.Reading.Addresses;

/// <summary>What a call means for other threads.</summary>
internal enum Synchronisation
{
    None,
    Acquires,
    Releases,
    Waits,
}

/// <summary>What is known of the framework's methods, whose code a build cannot read.</summary>
internal static class FrameworkCalls
{
    public static bool IsAtomic(MethodReference method) =>
        method.DeclaringType.FullName switch
        {
            "System.Threading.Thread" => method.Name.StartsWith("Volatile", StringComparison.Ordinal),
            "System.Threading.Interlocked" or "System.Threading.Volatile" or "System.Threading.LazyInitializer" => true,
            var name => name == "System.Collections.Immutable.ImmutableInterlocked",
        };

    /// <summary>Whether a method is one that code which makes a lock of its own takes or releases that lock with.</summary>
    public static bool SetsFlag(MethodReference method) =>
        IsAtomic(method) && method.Name is "CompareExchange" or "Exchange" or "Write";

    public static bool WorksOnRawMemory(TypeReference type) =>
        type.FullName is "System.Runtime.CompilerServices.Unsafe" or "System.Runtime.InteropServices.MemoryMarshal";

    /// <summary>Whether a struct that can be changed, such as a <c>SpinLock</c>, is one that threads share.</summary>
    public static bool IsSharedStruct(TypeDefinition type) =>
        type.IsValueType && (IsThreading(type) || type.Namespace == "System.Runtime.CompilerServices");

    public static Synchronisation SynchronisationOf(MethodReference method)
    {
        var type = method.DeclaringType.GetElementType();
        var name = method.Name.StartsWith("Try", StringComparison.Ordinal) ? method.Name[3..] : method.Name;
        if (!IsThreading(type))
        {
            var awaits = type.Namespace == "System.Runtime.CompilerServices" && name == "GetResult";
            var takes = type.Name == "BlockingCollection`1" && name == "Take";
            return awaits || takes ? Synchronisation.Waits : Synchronisation.None;
        }

        var isExclusive = type.Name is "Mutex" or "Semaphore" or "SemaphoreSlim";
        return name switch
        {
            _ when StartsWithAny(name, "Enter", "Acquire") => Synchronisation.Acquires,
            _ when StartsWithAny(name, "Exit", "Release") => Synchronisation.Releases,
            "Dispose" when type.Name == "Scope" => Synchronisation.Releases,
            "Wait" when isExclusive => Synchronisation.Acquires,
            "Sleep" or "Yield" or "Join" or "SignalAndWait" or "get_Result" => Synchronisation.Waits,
            _ when StartsWithAny(name, "Wait", "Spin", "MemoryBarrier") => Synchronisation.Waits,
            _ => Synchronisation.None,
        };
    }

    /// <summary>
    /// Whether a method of the framework only computes, such as <c>int.TryParse</c>. It then neither waits, nor is
    /// given anything through which it could call the program back.
    /// </summary>
    public static bool OnlyComputes(CallSite call)
    {
        var callee = call.Callee!;
        var owner = call.ReceiverType;
        var readsStruct = callee.IsGetter && owner.IsValueType && !IsThreading(callee.DeclaringType);
        var isNullableMember = callee.DeclaringType.Name == "Nullable`1" && !callee.IsVirtual;
        if (readsStruct || isNullableMember)
        {
            return true;
        }

        var isPlainOwner =
            IsPlainData(owner)
            || owner.FullName is "System.Math" or "System.MathF" or "System.BitConverter" or "System.Convert"
            || (callee.IsStatic && callee.Name is "TryParse" or "TryCreate")
            || (
                callee.IsConstructor
                && (owner.Name == "Object" || owner.Name.EndsWith("Exception", StringComparison.Ordinal))
            );
        return isPlainOwner
            && callee.Parameters.All(parameter =>
                Describer.RefKindOf(parameter) == RefKind.Out || IsPlainData(parameter.ParameterType)
            );
    }

    /// <summary>Whether no value of the type can lead to the program's own code.</summary>
    private static bool IsPlainData(TypeReference type) =>
        type.Bare() switch
        {
            GenericParameter => false,
            GenericInstanceType generic => IsPlainStruct(generic.ElementType)
                && generic.GenericArguments.All(IsPlainData),
            ArrayType or ByReferenceType => IsPlainData(((TypeSpecification)type.Bare()).ElementType),
            TypeSpecification => false,
            var named => named.IsPrimitive || named.FullName == "System.String" || IsPlainStruct(named),
        };

    private static bool IsPlainStruct(TypeReference type)
    {
        if (type.Resolve() is not { IsValueType: true } found)
        {
            return false;
        }

        var isFramework = AssemblyNames.IsFramework(Describer.AssemblyOf(found));
        return found.IsEnum || (isFramework && found.Namespace is "System" or "System.Numerics" or "System.Drawing");
    }

    private static bool IsThreading(TypeReference type) =>
        (type.DeclaringType ?? type).Namespace.StartsWith("System.Threading", StringComparison.Ordinal);

    private static bool StartsWithAny(string name, params string[] starts) =>
        Array.Exists(starts, start => name.StartsWith(start, StringComparison.Ordinal));
}
