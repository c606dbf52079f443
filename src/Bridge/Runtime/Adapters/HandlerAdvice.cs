using System.Diagnostics;
using Plastic.Abstractions;
using Plastic.LegacyApi;

namespace Plastic.Bridge.Adapters;

/// <summary>One event handler as advice on the dispatch method. It runs when the rest of that method has run.</summary>
[StackTraceHidden]
internal sealed class HandlerAdvice(
    string eventType,
    int minContextValues,
    string description,
    IComponentEventHandler handler
) : IMethodAdvice
{
    public void Advise(IMethodInvocation invocation)
    {
        invocation.Proceed();
        var componentEvent = invocation.GetParameter<IComponentEvent>(0);
        if (!componentEvent.IsAborted && componentEvent.Matches(eventType, "", minContextValues))
        {
            componentEvent.SetMethodDescription(description);
            handler.HandleEvent((IComponentInstance)invocation.Instance!, componentEvent);
            invocation.SetReturnValue(true);
        }
    }
}
