using System.Diagnostics.CodeAnalysis;
using System.Reflection.Metadata;
using System.Runtime.CompilerServices;
using Plastic.Escapes;

namespace Plastic.Runtime;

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

    // The table is weak, so it keeps no assembly from unloading.
    private static readonly ConditionalWeakTable<object, StrongBox<InvocationUse>> PlainUses = [];

    // NativeAOT has no IL to read, and Hot Reload may change the IL after it was read.
    private static readonly bool IsPossible =
        RuntimeFeature.IsDynamicCodeSupported
        && !MetadataUpdater.IsSupported
        && (!AppContext.TryGetSwitch(Switch, out var isOn) || isOn);

    public static bool ForPlain(object advice) => PlainUse(advice) != InvocationUse.MayKeep;

    /// <summary>
    /// For a layer whose invocation the JIT can keep on the stack. From .NET 10 it does so if the advice is small
    /// enough to inline, which is faster still than a spare.
    /// </summary>
    public static bool UnlessOnStack(object advice) =>
        PlainUse(advice) switch
        {
            InvocationUse.MayKeep => false,
            InvocationUse.OnlyProceeds => Environment.Version.Major < 10,
            _ => true,
        };

    public static bool ForAsync(object advice) =>
        IsPossible && EscapeProof.Of(advice, typeof(IAsyncMethodAdvice)) != InvocationUse.MayKeep;

    private static InvocationUse PlainUse(object advice)
    {
        if (!IsPossible)
        {
            return InvocationUse.MayKeep;
        }

        if (!PlainUses.TryGetValue(advice, out var use))
        {
            use = new StrongBox<InvocationUse>(EscapeProof.Of(advice, typeof(IMethodAdvice)));
            PlainUses.TryAdd(advice, use);
        }

        return use.Value;
    }
}
