using System.Diagnostics.CodeAnalysis;
using System.Reflection.Metadata;
using System.Runtime.CompilerServices;
using Plastic.Escapes;

namespace Plastic.Runtime;

/// <summary>What <see cref="Reuse"/> must know of a layer. Woven code holds these numbers.</summary>
internal enum ReuseTest
{
    /// <summary>Plain advice, with an invocation that the JIT cannot keep on the stack.</summary>
    ForPlain = 0,

    /// <summary>Plain advice, with an invocation that the JIT can keep on the stack.</summary>
    UnlessOnStack = 1,

    ForAsync = 2,

    /// <summary>As <see cref="UnlessOnStack"/>, for a <see cref="ScopedInvocation"/>.</summary>
    UnlessScopedOnStack = 3,

    /// <summary>Plain advice, with an invocation that must outlast the call if the advice sets a value in it.</summary>
    IfOnlyProceeding = 4,
}

/// <summary>
/// Decides, once for each layer of advice, whether its calls use <see cref="Spares"/>. They do if the advice is proved
/// to have no hold on its invocation once it has ended. The proof reads the very object that is bound in this process,
/// so it holds for a class or a build that the weaver never saw.
/// </summary>
[UnconditionalSuppressMessage(
    "Trimming",
    "IL2026",
    Justification = "The proof reads the code as it is after trimming."
)]
internal static class Reuse
{
    private const string Switch = "Plastic.ReuseInvocations";

    // The tables are weak, so they keep no assembly from unloading.
    private static readonly ConditionalWeakTable<object, object> PlainAnswers = [];
    private static readonly ConditionalWeakTable<object, object> AsyncAnswers = [];
    private static readonly ConditionalWeakTable<object, object> ProceedingAnswers = [];

    // NativeAOT has no IL to read, and Hot Reload may change the IL after it was read.
    private static readonly bool IsPossible =
        RuntimeFeature.IsDynamicCodeSupported
        && !MetadataUpdater.IsSupported
        && (!AppContext.TryGetSwitch(Switch, out var isOn) || isOn);

    /// <summary>Fetches a layer's advice and decides for it, in one call, which keeps woven assemblies small.</summary>
    public static InvocationKind Load(ClassRuntime runtime, long slot, out object advice, ReuseTest test)
    {
        advice = runtime.SlotAt(slot);
        if (!IsPossible || (test == ReuseTest.UnlessOnStack && StaysOnStack(advice)))
        {
            return InvocationKind.New;
        }

        if (!IsProved(advice, test))
        {
            return InvocationKind.New;
        }

        var isOnStack = test == ReuseTest.UnlessScopedOnStack && StaysOnStack(advice);
        return isOnStack ? InvocationKind.Unshared : InvocationKind.Spare;
    }

    /// <summary>
    /// From .NET 10 the JIT keeps the new invocation of small advice on the stack, which is faster still than a spare.
    /// </summary>
    private static bool StaysOnStack(object advice) =>
        Environment.Version.Major >= 10 && SmallAdvice.OnlyProceeds(advice);

    /// <summary>Many methods may share one advice object, so each answer is kept.</summary>
    private static bool IsProved(object advice, ReuseTest test)
    {
        var answers = test switch
        {
            ReuseTest.ForAsync => AsyncAnswers,
            ReuseTest.IfOnlyProceeding => ProceedingAnswers,
            _ => PlainAnswers,
        };
        if (!answers.TryGetValue(advice, out var answer))
        {
            var contract = test == ReuseTest.ForAsync ? typeof(IAsyncMethodAdvice) : typeof(IMethodAdvice);
            answer = EscapeProof.Holds(advice, contract, mayOnlyProceed: test == ReuseTest.IfOnlyProceeding);
            answers.TryAdd(advice, answer);
        }

        return (bool)answer;
    }
}
