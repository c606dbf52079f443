using System.Reflection;
using Plastic.Plans;

namespace Plastic.Weaving.Advice;

/// <summary>
/// Recognises advice that the JIT inlines only into a method of which it has a profile. A caller without a branch has
/// no profile, and an advised method always has one. So a method with such advice must not be inlined into its callers.
/// The answer is for the advice of the present weave. If other advice is bound later, that costs only speed.
/// </summary>
internal sealed class LongAdvice
{
    /// <summary>About the size of IL up to which the JIT inlines advice without a profile.</summary>
    private const int MostBytes = 40;

    private readonly Dictionary<object, bool> _answers = new(ReferenceEqualityComparer.Instance);

    public bool IsOutermostOn(MethodPlan method)
    {
        var outermost = method.Advice[0];
        if (outermost.Kind != AdviceKind.Plain)
        {
            return false;
        }

        var advice = method.Owner.Slots[outermost.Slot];
        if (!_answers.TryGetValue(advice, out var isLong))
        {
            isLong = SizeOf(advice) > MostBytes;
            _answers[advice] = isLong;
        }

        return isLong;
    }

    private static int SizeOf(object advice)
    {
        try
        {
            return CodeOf(advice).GetMethodBody()?.GetILAsByteArray()?.Length ?? 0;
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // Reflection fails in many ways on code that is generated, or that names a missing assembly.
            return 0;
        }
    }

    private static MethodInfo CodeOf(object advice)
    {
        if (LambdaExtensions.LambdaOf(advice) is { } lambda)
        {
            return lambda.Method;
        }

        Action<IMethodInvocation> advise = ((IMethodAdvice)advice).Advise;
        return advise.Method;
    }
}
