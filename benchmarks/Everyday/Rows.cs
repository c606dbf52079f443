using Microsoft.Extensions.DependencyInjection;

namespace Plastic.Benchmarks.Everyday;

/// <summary>The table of everyday advice, with its limits.</summary>
public static class Rows
{
    public static IReadOnlyList<Row> All { get; } =
    [
        new("A lambda", () => new Woven.Lambda(), () => new ByHand.Counted(), 0.15, 0),
        new("A small advice class, in a loop", () => new Woven.Looped(), () => new ByHand.Looped(), 0.15, 0),
        new("Logging that is off", () => new Woven.Logged(), () => new ByHand.Logged(), 0.15, 0),
        new("Retry with a catch", () => new Woven.Retried(), () => new ByHand.Retried(), 0.15, 0),
        new("An observer", () => new Woven.Observed(), () => new ByHand.Observed(), 0.5, 0),
        new("The method's name", () => new Woven.Named(), () => new ByHand.Counted(), 0.15, 0),
        new("An attribute", () => new Woven.Attributed(), () => new ByHand.Counted(), 0.15, 0),
        new("Typed values", () => new Woven.Typed(), () => new ByHand.Typed(), 0.15, 0),
        new("Old advice, with a finally", () => new Woven.OldAdvised(), () => new ByHand.Observed(), 0.15, 0),
        new("Old field access", WovenFieldAccess, FieldAccessByHand, 0.15, 0, Counts: 0),
        new("An out parameter", () => Out(new Woven.WithOut()), () => Out(new ByHand.WithOut()), 0.15, 0),
        new(
            "A small advice class, with an out parameter",
            () => Out(new Woven.SmallWithOut()),
            () => Out(new ByHand.WithOut()),
            0.15,
            0
        ),
        new("A span parameter", () => Span(new Woven.WithSpan()), () => Span(new ByHand.WithSpan()), 0.15, 0),
        new("A generic method", () => Of(new Woven.Generic().Pick), () => Of(new ByHand.Generic().Pick), 0.25, 0),
        new("A service", () => new Woven.Served(), () => new ByHand.Served(EverydayModule.Services), 0.5, 0),
        new("Async, complete", () => Complete(new Woven.Complete()), () => Complete(new ByHand.Complete()), 0.5, 80),
        new("Async, pending", () => Pending(new Woven.Pending()), () => Pending(new ByHand.Pending()), 2, 120),
        new("A conduit over the raw handle", () => new Woven.RawConduit(), () => new ByHand.RawConduit(), 0.25, 48),
        new("Old method access", WovenMethodAccess, MethodAccessByHand, 0.25, 32, Counts: 0),
        new(
            "New component",
            () => new NewDriver((_, _) => new Woven.Component()),
            () => new NewDriver((_, _) => new ByHand.Component()),
            0.25,
            16,
            Counts: 0
        ),
        new(
            "Resolving with AddTransformed",
            () => new ResolveDriver(new ServiceCollection().AddTransformed<ICalculator, Woven.Resolved>(Transient)),
            () => new ResolveDriver(new ServiceCollection().AddTransient<ICalculator, ByHand.Resolved>()),
            1,
            64
        ),
        new(
            "Constructor advice",
            () => new NewDriver((a, b) => new Woven.Constructed(a, b)),
            () => new NewDriver((a, b) => new ByHand.Constructed(a, b)),
            1,
            128
        ),
        new("Stream advice", () => Stream(new Woven.Streamed()), () => Stream(new ByHand.Streamed()), 10, 800),
    ];

    private static ServiceLifetime Transient => ServiceLifetime.Transient;

    private static FunctionDriver Of(Func<int, int, int> add) => new(add);

    private static OutDriver Out(IOutCalculator target) => new(target);

    private static SpanDriver Span(ISpanCalculator target) => new(target);

    private static CompleteDriver Complete(IAsyncCalculator target) => new(target);

    private static PendingDriver Pending(IGatedCalculator target) => new(target);

    private static StreamDriver Stream(IStreamCalculator target) => new(target);

    private static FunctionDriver WovenFieldAccess()
    {
        var target = new Woven.Accessed();
        var access = EverydayModule.TextAccess;
        return Of(
            (a, b) =>
            {
                access.Write(target, "x");
                return ((string)access.Read(target)!).Length + a + b - 1;
            }
        );
    }

    private static FunctionDriver FieldAccessByHand()
    {
        var target = new ByHand.Accessed();
        return Of(
            (a, b) =>
            {
                target.Text = "x";
                return target.Text.Length + a + b - 1;
            }
        );
    }

    private static FunctionDriver WovenMethodAccess()
    {
        var target = new Woven.Accessed();
        var access = EverydayModule.KeepAccess;
        object[] arguments = ["x"];
        return Of((a, b) => ((string)access.Invoke(target, arguments).ReturnValue!).Length + a + b - 1);
    }

    private static FunctionDriver MethodAccessByHand()
    {
        var target = new ByHand.Accessed();
        return Of((a, b) => target.Keep("x").Length + a + b - 1);
    }
}
