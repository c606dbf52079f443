using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Plastic.Escapes;

namespace Plastic.Runtime;

/// <summary>
/// Recognises advice for which the JIT keeps a new invocation on the stack: a few instructions that only proceed. This
/// is a glance at the bytes and no proof. Such advice gets new invocations, so a wrong guess only costs speed.
/// </summary>
[RequiresUnreferencedCode(EscapeProof.ReadsCode)]
internal static class SmallAdvice
{
    /// <summary>The size of IL up to which the JIT reliably inlines advice.</summary>
    private const int MostBytes = 32;

    private const byte LoadInvocation = 0x03;
    private const byte CallVirtual = 0x6F;
    private const byte Pop = 0x26;

    /// <summary>The length of <c>ldarg.1; callvirt Proceed; pop</c>.</summary>
    private const int ProceedLength = 7;

    public static bool OnlyProceeds(object advice)
    {
        var advise = advice.GetType().GetMethod(nameof(IMethodAdvice.Advise), [typeof(IMethodInvocation)]);
        var mayInline =
            advise?.MethodImplementationFlags is MethodImplAttributes.IL or MethodImplAttributes.AggressiveInlining;
        if (!mayInline || advise!.GetMethodBody() is not { ExceptionHandlingClauses.Count: 0 } body)
        {
            return false;
        }

        var code = body.GetILAsByteArray()!;
        var start = Array.IndexOf(code, LoadInvocation);
        var end = start + ProceedLength;
        var fits = start >= 0 && end < code.Length && code.Length <= MostBytes;

        // Proceed is the one member that takes no argument and whose result anyone would drop.
        return fits
            && code[start + 1] == CallVirtual
            && code[end - 1] == Pop
            && Array.IndexOf(code, LoadInvocation, end) < 0;
    }
}
