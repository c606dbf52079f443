using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace Plastic.Escapes;

/// <summary>Finds the method that a virtual call runs on an object of a known class.</summary>
[RequiresUnreferencedCode(EscapeProof.ReadsCode)]
internal static class CallTargets
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    public static bool IsOverridable(MethodBase method) =>
        method is { IsVirtual: true, IsFinal: false, DeclaringType.IsSealed: false };

    /// <summary>Returns null where reflection cannot tell.</summary>
    public static MethodInfo? Resolve(MethodInfo called, Type receiver)
    {
        if (called.IsConstructedGenericMethod)
        {
            // What a method does with the invocation does not depend on its type arguments.
            called = called.GetGenericMethodDefinition();
        }

        var owner = called.DeclaringType!;
        if (owner.IsInterface)
        {
            var map = receiver.GetInterfaceMap(owner);
            var index = Array.IndexOf(map.InterfaceMethods, called);
            return index < 0 ? null : map.TargetMethods[index];
        }

        // An override with a narrower return type is not linked to its base in a way that reflection shows.
        return called.ReturnType.IsValueType ? FindOverride(called.GetBaseDefinition(), receiver) : null;
    }

    private static MethodInfo? FindOverride(MethodInfo root, Type receiver)
    {
        for (var type = receiver; type is not null; type = type.BaseType)
        {
            foreach (var method in type.GetMethods(Declared))
            {
                if (method.IsVirtual && method.GetBaseDefinition() == root)
                {
                    return method;
                }
            }
        }

        return null;
    }
}
