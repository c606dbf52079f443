using System.Text;
using Mono.Cecil;
using Plastic.Model;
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
    public static void Run(WeaveContext weave)
    {
        var shapes = weave.Modules.ToDictionary(importer => importer, _ => new Dictionary<string, FrameShape>());
        weave.ForEachClass(woven => Advise(woven, shapes[woven.Importer]));
    }

    private static void Advise(WovenClass woven, Dictionary<string, FrameShape> shapes)
    {
        foreach (var plan in woven.Plan.Methods.Where(plan => plan.Advice.Count > 0))
        {
            var method = woven.Methods[plan];
            var next = UserBodies.Detach(woven, method, woven.Unique(method.Name + "$body"));
            woven.Type.Methods.Add(woven.Importer.Marks.Generated(next));
            Marks.Stub(method);

            var scope = new FrameScope(woven, method);
            var key = scope.IsGeneric ? null : Signature(plan.Facts);
            var shape = key is null
                ? new FrameShape(scope, plan.Facts)
                : shapes.GetValueOrDefault(key) ?? (shapes[key] = new FrameShape(scope, plan.Facts));
            var frame = new InvocationFrame(scope, shape, plan);
            for (var layer = plan.Advice.Count - 1; layer >= 0; layer--)
            {
                var entry = layer == 0 ? method : LayerEntry(woven, method);
                AdviceEntry.Write(scope, shape, entry, frame.AddLayer(next), plan.Advice[layer]);
                next = entry;
            }
        }
    }

    // A name alone could be that of two types, from two assemblies.
    private static string Signature(MethodFacts facts)
    {
        var key = new StringBuilder();
        void Add(TypeRef type)
        {
            key.Append((int)type.Kind)
                .Append(type.Number)
                .Append(type.Name)
                .Append(',')
                .Append(type.Assembly)
                .Append('<');
            Array.ForEach(type.Arguments, Add);
            key.Append('>');
        }

        Add(facts.ReturnType);
        foreach (var parameter in facts.Parameters)
        {
            Add(parameter.Type);
            key.Append((int)parameter.RefKind);
        }

        return key.ToString();
    }

    private static MethodDefinition LayerEntry(WovenClass woven, MethodDefinition method)
    {
        var entry = Members.Like(method, woven.Unique(method.Name + "$layer"));

        // The JIT will not inline one advice class inside itself, and an invocation stays off the heap only where its advice is inlined.
        entry.NoInlining = true;
        woven.Type.Methods.Add(woven.Importer.Marks.Hidden(entry));
        return entry;
    }
}
