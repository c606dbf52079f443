using Mono.Cecil;
using Plastic.Plans;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Advice;

/// <summary>
/// Wraps methods in their around advice, with one sealed invocation class for each layer.
/// <code>
/// int Add(int a, int b) {
///     var call = new Add$0 { Target = this, p0 = a, p1 = b };
///     Slots.s1.Advise(call);
///     call.Rethrow();
///     return call.result;
/// }
/// sealed class Add$0 : Invocation {
///     override void Run() => result = Target.Add$body(p0, p1);   // or the next layer
/// }
/// </code>
/// </summary>
internal static class AdvicePass
{
    public static void Run(WeaveContext weave)
    {
        var shapes = weave.Modules.ToDictionary(importer => importer, _ => new FrameShapes());
        weave.ForEachClass(woven =>
        {
            foreach (var plan in woven.Plan.Advised)
            {
                Advise(woven, plan, shapes[woven.Importer]);
            }
        });
    }

    private static void Advise(WovenClass woven, MethodPlan plan, FrameShapes shapes)
    {
        var method = woven.Methods[plan];
        var next = UserBodies.Detach(woven, method, woven.Unique(method.Name.TrimStart('.') + "$body"));
        woven.Type.Methods.Add(next);
        Marks.Stub(method);

        var scope = new FrameScope(woven, method);
        var shape = shapes.For(scope, plan.Facts);
        var frame = new InvocationFrame(scope, shape, plan);

        // From the innermost layer outwards, since each calls the one inside it.
        for (var layer = plan.Advice.Count - 1; layer >= 0; layer--)
        {
            var entry = layer == 0 ? method : AddInnerEntry(woven, method);
            new AdviceEntry(scope, shape, entry, plan.Advice[layer]).Write(frame.AddLayer(next));
            if (TrimmingMarks.IsAnnotated(entry.MethodReturnType))
            {
                // The result comes out of a field of the invocation, where the annotated body has put it.
                TrimmingMarks.Suppress(entry, woven.Importer, "IL2078");
            }

            next = entry;
        }
    }

    private static MethodDefinition AddInnerEntry(WovenClass woven, MethodDefinition method)
    {
        var entry = Members.Like(method, woven.Unique(method.Name.TrimStart('.') + "$layer"));

        // An invocation stays off the heap only where its advice is inlined, and the JIT will not inline an advice
        // class inside itself. So each layer is compiled alone.
        entry.NoInlining = true;
        woven.Type.Methods.Add(woven.Importer.Marks.Hidden(entry));
        return entry;
    }
}
