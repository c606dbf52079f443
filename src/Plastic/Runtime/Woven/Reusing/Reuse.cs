using System.Diagnostics.CodeAnalysis;
using System.Reflection.Metadata;
using System.Runtime.CompilerServices;
using Plastic.Escapes;

namespace Plastic.Runtime;

/// <summary>Which method of <see cref="Reuse"/> decides for a layer. Woven code holds these numbers.</summary>
internal enum ReuseTest
{
    ForPlain = 0,
    UnlessOnStack = 1,
    ForAsync = 2,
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

    // NativeAOT has no IL to read, and Hot Reload may change the IL after it was read.
    private static readonly bool IsPossible =
        RuntimeFeature.IsDynamicCodeSupported
        && !MetadataUpdater.IsSupported
        && (!AppContext.TryGetSwitch(Switch, out var isOn) || isOn);

    /// <summary>Fetches a layer's advice and decides for it, in one call, which keeps woven assemblies small.</summary>
    public static bool Load(ClassRuntime runtime, long slot, out object advice, ReuseTest test)
    {
        advice = runtime.SlotAt(slot);
        return test switch
        {
            ReuseTest.ForPlain => ForPlain(advice),
            ReuseTest.UnlessOnStack => UnlessOnStack(advice),
            _ => ForAsync(advice),
        };
    }

    public static bool ForPlain(object advice) => IsPossible && IsProved(advice, typeof(IMethodAdvice), PlainAnswers);

    /// <summary>
    /// For a layer whose invocation the JIT can keep on the stack. From .NET 10 it does so for small advice, which is
    /// faster still than a spare.
    /// </summary>
    public static bool UnlessOnStack(object advice)
    {
        var isOnStack = IsPossible && Environment.Version.Major >= 10 && SmallAdvice.OnlyProceeds(advice);
        return !isOnStack && ForPlain(advice);
    }

    public static bool ForAsync(object advice) =>
        IsPossible && IsProved(advice, typeof(IAsyncMethodAdvice), AsyncAnswers);

    /// <summary>Many methods may share one advice object, so each answer is kept.</summary>
    private static bool IsProved(object advice, Type contract, ConditionalWeakTable<object, object> answers)
    {
        if (!answers.TryGetValue(advice, out var answer))
        {
            answer = EscapeProof.Holds(advice, contract);
            answers.TryAdd(advice, answer);
        }

        return (bool)answer;
    }
}
