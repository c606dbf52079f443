using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Plastic.Extensibility;
using Plastic.Runtime;

namespace Plastic.Escapes;

/// <summary>
/// Proves that advice has no hold on its invocation once it has ended. It follows the invocation through the advice's
/// IL, and into each method that is given it. The invocation may be held in variables, compared, and asked for its
/// members. Anything else, and any call whose target is not certain, fails the proof.
/// </summary>
[RequiresUnreferencedCode(ReadsCode)]
internal sealed class EscapeProof(bool mayOnlyProceed)
{
    public const string ReadsCode = "Reads the IL of advice.";

    /// <summary>Ends the search in code that is recursive, or passes the invocation on without end.</summary>
    private const int MostMethods = 100;

    /// <summary>Marks a method that the runtime suspends by itself. Its IL looks as if it never did.</summary>
    private const MethodImplAttributes RuntimeAsync = (MethodImplAttributes)0x2000;

    private int _methodsRead;

    public bool HasFailed { get; private set; }

    /// <summary>False if the advice may keep its invocation, or its code cannot be followed.</summary>
    /// <param name="advice">The advice.</param>
    /// <param name="contract">The interface through which it is called.</param>
    /// <param name="mayOnlyProceed">Whether using any member of the invocation but <c>Proceed</c> fails too.</param>
    public static bool Holds(object advice, Type contract, bool mayOnlyProceed)
    {
        try
        {
            return new EscapeProof(mayOnlyProceed).Run(advice, contract);
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // Reflection fails in many ways on code that is generated, or that names a missing assembly.
            return false;
        }
    }

    public Tracked Fail()
    {
        HasFailed = true;
        return Tracked.Other;
    }

    /// <summary>Follows a call that is given the invocation, and says what it returns.</summary>
    /// <param name="called">The method that the instruction names.</param>
    /// <param name="isVirtual">Whether the receiver's class chooses the method.</param>
    /// <param name="arguments">The receiver, if there is one, and the arguments.</param>
    /// <param name="isAwaited">Whether the call's result is the task that ends the advice.</param>
    public Tracked Call(MethodInfo called, bool isVirtual, Tracked[] arguments, bool isAwaited)
    {
        var first = arguments[0];
        var isPassedOn = Array.FindIndex(arguments, 1, argument => argument.IsCall) >= 0;
        if (first is { IsCall: true, View: null } && !isPassedOn && OwnMember(called) is { } result)
        {
            return mayOnlyProceed && called.Name != nameof(IMethodInvocation.Proceed) ? Fail() : result;
        }

        if (!called.IsStatic && first.Known is Delegate callback && called.Name == nameof(Action.Invoke))
        {
            return Invoke(callback, arguments[1..], isAwaited);
        }

        if (!CallTargets.IsOverridable(called) || !(isVirtual || called.IsStatic))
        {
            return Read(called, arguments, isAwaited);
        }

        var receiver = first.View is { IsSealed: true } ? first.View : first.Known?.GetType();
        var target = receiver is null || called.IsStatic ? null : CallTargets.Resolve(called, receiver);
        return target is null ? Fail() : Read(target, arguments, isAwaited);
    }

    /// <summary>What a member of the invocation returns; null if the method is none that is known to be safe.</summary>
    private static Tracked? OwnMember(MethodInfo called)
    {
        var owner = called.DeclaringType!;
        if (owner == typeof(ArgumentNullException))
        {
            return Tracked.Other;
        }

        if (owner.Assembly != typeof(Call).Assembly)
        {
            return null;
        }

        if (owner.IsInterface)
        {
            return called.ReturnType == typeof(IMethodInvocation) ? Tracked.Call : Tracked.Other;
        }

        if (owner == typeof(AdapterExtensions) && called.Name == nameof(AdapterExtensions.GetView))
        {
            return Tracked.ViewOfCall(called.ReturnType);
        }

        return called.IsDefined(typeof(KeepsNoCallAttribute), inherit: false) ? Tracked.Other : null;
    }

    private bool Run(object advice, Type contract)
    {
        if (CallTargets.Resolve(contract.GetMethods()[0], advice.GetType()) is not { } advise)
        {
            return false;
        }

        Read(advise, [Tracked.Exactly(advice), Tracked.Call], isAwaited: contract == typeof(IAsyncMethodAdvice));
        return !HasFailed;
    }

    private Tracked Invoke(Delegate callback, Tracked[] arguments, bool isAwaited)
    {
        var method = callback.Method;
        if (callback.GetInvocationList().Length > 1)
        {
            return Fail();
        }

        var count = method.GetParameters().Length + (method.IsStatic ? 0 : 1);
        Tracked[] all = count > arguments.Length ? [Tracked.Exactly(callback.Target), .. arguments] : arguments;

        // A delegate does not tell whether it was bound to a virtual method or to the receiver's override of it.
        var isCertain =
            !CallTargets.IsOverridable(method)
            || (all[0].Known is { } target && CallTargets.Resolve(method, target.GetType()) == method);
        return isCertain ? Read(method, all, isAwaited) : Fail();
    }

    private Tracked Read(MethodInfo method, Tracked[] arguments, bool isAwaited)
    {
        // The runtime replaces the IL of some of the core library's methods, such as Unsafe.As.
        var isAsWritten =
            method.Module != typeof(object).Module && (method.MethodImplementationFlags & RuntimeAsync) == 0;
        if (HasFailed || !isAsWritten || ++_methodsRead > MostMethods)
        {
            return Fail();
        }

        return new MethodFlow(this, method, arguments, isAwaited).Follow();
    }
}
