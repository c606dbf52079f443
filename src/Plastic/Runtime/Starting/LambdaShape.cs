using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;
using Plastic.Model;
using Plastic.Runtime;

namespace Plastic.Starting;

/// <summary>
/// Recognises a lambda in a later build of its assembly. Its name cannot do that: the compiler numbers lambdas, so a
/// new one takes the name of the one after it. The shape is a hash of its strings and of the methods that it calls.
/// </summary>
internal static class LambdaShape
{
    private const byte Call = 0x28;
    private const byte CallVirtual = 0x6F;
    private const byte LoadString = 0x72;
    private const byte NewObject = 0x73;
    private const string Justification = "Where the code cannot be read, the shape is empty and matches no other.";

    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = Justification)]
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = Justification)]
    public static string Of(MethodInfo lambda)
    {
        try
        {
            var stateMachine = lambda.GetCustomAttribute<StateMachineAttribute>()?.StateMachineType;
            var method = stateMachine?.GetMethod("MoveNext", BindingFlags.Instance | BindingFlags.NonPublic) ?? lambda;
            var code = method.GetMethodBody()?.GetILAsByteArray() ?? [];

            // An operand's bytes may look like an instruction, but hardly ever like one with a valid token.
            var mentions = Enumerable
                .Range(0, Math.Max(code.Length - sizeof(int), 0))
                .Select(offset => Mention(method, code[offset], BitConverter.ToInt32(code, offset + 1)));
            var hash = new StableHash();
            hash.Add(Encoding.UTF8.GetBytes(string.Join('\n', mentions.OfType<string>())));
            return hash.ToString();
        }
        catch (Exception e) when (e is NotSupportedException or InvalidOperationException)
        {
            return "";
        }
    }

    [RequiresUnreferencedCode("Reads metadata by token.")]
    private static string? Mention(MethodInfo method, byte instruction, int token)
    {
        const int MethodTable = 0x06;
        const int MemberTable = 0x0A;
        const int GenericMethodTable = 0x2B;
        const int StringHeap = 0x70;
        try
        {
            return (instruction, token >>> 24) switch
            {
                (LoadString, StringHeap) => method.Module.ResolveString(token),
                (Call or CallVirtual or NewObject, MethodTable or MemberTable or GenericMethodTable) => Callee(
                    method,
                    token
                ),
                _ => null,
            };
        }
        catch (Exception e) when (e is ArgumentException or IOException or TypeLoadException or MissingMemberException)
        {
            return null;
        }
    }

    [RequiresUnreferencedCode("Reads metadata by token.")]
    private static string Callee(MethodInfo caller, int token)
    {
        var classArguments = caller.DeclaringType?.GetGenericArguments();
        var callee = caller.Module.ResolveMethod(token, classArguments, caller.GetGenericArguments());

        // The build sees a lambda before the weave, and start-up after it.
        var owner = callee?.DeclaringType == typeof(AttributeCalls) ? typeof(IAttributeAccess) : callee?.DeclaringType;
        var name = $"{owner?.Name}.{callee?.Name}";

        // A name that the compiler made has a number in it, which other edits change.
        return name.Contains('<') ? "" : name;
    }
}
