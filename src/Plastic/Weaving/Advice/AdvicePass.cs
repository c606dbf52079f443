using Mono.Cecil;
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
/// sealed class Add$0 : Invocation { override void Run() => result = Target.Add$body(p0, p1); }   // or the next layer
/// </code>
/// </summary>
internal static class AdvicePass
{
    public static void Run(Weave weave) => weave.ForEachClass(woven =>
    {
        foreach (var plan in woven.Plan.Methods.Where(plan => plan.Advice.Count > 0))
        {
            var method = woven.Methods[plan];
            var next = UserBodies.Detach(woven, method, woven.Unique(method.Name + "$body"));
            woven.Type.Methods.Add(woven.Importer.Marks.Generated(next));
            Marks.Stub(method);

            var frame = new InvocationFrame(woven, plan, method);
            for (var layer = plan.Advice.Count - 1; layer >= 0; layer--)
            {
                var entry = layer == 0 ? method : LayerEntry(woven, method);
                AdviceEntry.Write(woven, frame, entry, frame.AddLayer(next), plan.Advice[layer]);
                next = entry;
            }
        }
    });

    private static MethodDefinition LayerEntry(WovenClass woven, MethodDefinition method)
    {
        var entry = Members.Like(method, woven.Unique(method.Name + "$layer"));

        // The JIT will not inline one advice class inside itself, and an invocation stays off the heap only where its advice is inlined.
        entry.NoInlining = true;
        woven.Type.Methods.Add(woven.Importer.Marks.Hidden(entry));
        return entry;
    }
}
