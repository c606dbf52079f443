using System.Diagnostics;
using Plastic.Extensibility;
using Plastic.LegacyApi;

namespace Plastic.Bridge.Adapters;

/// <summary>Old advice as new advice.</summary>
[StackTraceHidden]
internal sealed class LegacyAdvice(IComponentMethodAdvice advice) : IMethodAdvice
{
    // Plastic looks through a read-only field when it decides whether to reuse invocations.
    private readonly IComponentMethodAdvice _advice = advice;

    public void Advise(IMethodInvocation invocation) => _advice.Advise(invocation.GetView(LegacyInvocation.Create));
}
