using Mono.Cecil;
using Plastic.Plans;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Advice;

/// <summary>
/// Wraps methods in their around advice, with one sealed invocation class for each layer.
/// <code>
/// int Add(int a, int b) {
///     if (Slots.r1) return Spares.Rent&lt;Call$0&gt;().EnterSpare(Slots.s1, this, a, b);
///     return new Call$0().Enter(Slots.s1, this, a, b);
/// }
/// int Add$body(int a, int b) { /* the user's code */ }
/// </code>
/// </summary>
internal static class AdvicePass
{
    public static void Run(WeaveContext weave)
    {
        var shapes = weave.Modules.ToDictionary(importer => importer, importer => new FrameShapes(importer));
        var called = new HashSet<string>();
        weave.ForEachClass(woven =>
        {
            foreach (var plan in woven.Plan.Advised)
            {
                NoteCalls(woven.Methods[plan], called);
                Advise(woven, plan, shapes[woven.Importer]);
            }
        });
        weave.ForEachClass(woven => KeepApart(woven, called));
    }

    private static void NoteCalls(MethodDefinition method, HashSet<string> called)
    {
        foreach (var instruction in method.Body.Instructions)
        {
            if (instruction.Operand is MethodReference callee)
            {
                called.Add(callee.Name);
            }
        }
    }

    /// <summary>
    /// A new invocation stays off the heap only where the JIT inlines all that uses it, and the JIT will not inline
    /// <c>Proceed</c> inside itself. So a method that advised code may call is compiled alone. Going by name takes in
    /// overrides and implementations.
    /// </summary>
    private static void KeepApart(WovenClass woven, HashSet<string> called)
    {
        foreach (var method in woven.Plan.Advised.Select(plan => woven.Methods[plan]))
        {
            // An explicit implementation has its interface's name in front of its own.
            method.NoInlining |= called.Contains(method.Name[(method.Name.LastIndexOf('.') + 1)..]);
        }
    }

    private static void Advise(WovenClass woven, MethodPlan plan, FrameShapes shapes)
    {
        var method = woven.Methods[plan];
        var next = UserBodies.Detach(woven, method, woven.Unique(method.Name.TrimStart('.') + "$body"));
        woven.Type.Methods.Add(next);
        Marks.Stub(method);

        var scope = new FrameScope(woven, method, plan.Facts);
        var shape = shapes.For(scope);
        var outside = shapes.Close(shape, scope.TypeArguments);
        var inside = method.HasGenericParameters
            ? shapes.Close(shape, scope.TypeArguments.ConvertAll(scope.Inside))
            : outside;

        // From the innermost layer outwards, since each calls the one inside it.
        for (var layer = plan.Advice.Count - 1; layer >= 0; layer--)
        {
            var entry = layer == 0 ? method : AddInnerEntry(woven, method);
            var frame = new InvocationFrame(scope, inside, plan, next);
            new AdviceEntry(scope, outside, entry, plan, plan.Advice[layer]).Write(frame.Constructor);
            if (TrimmingMarks.IsAnnotated(entry.MethodReturnType))
            {
                // The result comes out of a field of the invocation, where the annotated body has put it.
                TrimmingMarks.Suppress(entry, woven.Importer, "IL2073", "IL2078");
            }

            next = entry;
        }
    }

    private static MethodDefinition AddInnerEntry(WovenClass woven, MethodDefinition method)
    {
        var entry = Members.Like(method, woven.Unique(method.Name.TrimStart('.') + "$layer"));

        // The layer outside it is advised code that calls it.
        entry.NoInlining = true;
        woven.Type.Methods.Add(woven.Importer.Marks.Hidden(entry));
        return entry;
    }
}
