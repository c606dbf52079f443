using Mono.Cecil;
using Plastic.Plans;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Advice;

/// <summary>
/// Wraps methods in their around advice, with one sealed invocation class for each layer.
/// <code>
/// int Add(int a, int b) {
///     if (Slots.r1 == Spare) return Spares.Rent&lt;Call$0&gt;().EnterSpare(Slots.s1, this, a, b);
///     return new Call$0().Enter(Slots.s1, this, a, b);
/// }
/// int Add$body(int a, int b) { /* the user's code */ }
/// </code>
/// </summary>
internal sealed class AdvicePass(WeaveContext weave, HashSet<MethodDefinition> neverInlined)
{
    private readonly LongAdvice _longAdvice = new();
    private readonly Dictionary<Importer, FrameShapes> _shapes = weave.Modules.ToDictionary(
        importer => importer,
        importer => new FrameShapes(importer)
    );

    public static void Run(WeaveContext weave)
    {
        var advised = new List<MethodDefinition>();
        weave.ForEachClass(woven => advised.AddRange(woven.Plan.Advised.Select(plan => woven.Methods[plan])));
        var pass = new AdvicePass(weave, new EntryInlining(weave).ReachedOf(advised));
        weave.ForEachClass(pass.AdviseAll);
    }

    private static MethodDefinition AddInnerEntry(WovenClass woven, MethodDefinition method)
    {
        var entry = Members.Like(method, woven.Unique(method.Name.TrimStart('.') + "$layer"));

        // The layer outside calls it, so EntryInlining's reason holds.
        entry.NoInlining = true;
        woven.Type.Methods.Add(woven.Importer.Marks.Hidden(entry));
        return entry;
    }

    private void AdviseAll(WovenClass woven)
    {
        var shared = new SharedInstructions();
        foreach (var plan in woven.Plan.Advised)
        {
            Advise(woven, plan, shared);
        }
    }

    private void Advise(WovenClass woven, MethodPlan plan, SharedInstructions shared)
    {
        var method = woven.Methods[plan];
        var next = UserBodies.Detach(weave, woven, method, woven.Unique(method.Name.TrimStart('.') + "$body"));
        woven.Type.Methods.Add(next);
        Marks.Stub(method);
        method.NoInlining |= neverInlined.Contains(method) || _longAdvice.IsOutermostOn(plan);

        var shapes = _shapes[woven.Importer];
        var scope = new FrameScope(woven, method, plan.Facts, shared);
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
            new AdviceEntry(scope, outside, entry, plan, plan.Advice[layer]).Write(frame);
            if (TrimmingMarks.IsAnnotated(entry.MethodReturnType))
            {
                // The result comes out of a field of the invocation, where the annotated body has put it.
                TrimmingMarks.Suppress(entry, woven.Importer, "IL2073", "IL2078");
            }

            next = entry;
        }
    }
}
