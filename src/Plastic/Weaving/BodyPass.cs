using Mono.Cecil;
using Plastic.Extensibility;
using Plastic.Model;
using Plastic.Plans;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving;

/// <summary>
/// Gives methods their new bodies and inline advice. Each piece is a method that calls the one inside it, which the
/// JIT flattens.
/// <code>
/// int Add(int a, int b) { return Add$after$Worker(a, b); }
/// int Add$after$Worker(int a, int b) { var result = Add$body(a, b); /* the worker's code */ return result; }
/// int Add$body(int a, int b) { /* the user's code */ }
/// </code>
/// </summary>
internal static class BodyPass
{
    public static void Run(WeaveContext weave) =>
        weave.ForEachClass(woven =>
        {
            var changed = woven.Plan.Methods.FindAll(plan => plan.HasNewBody);

            // All at once, since a body may have moved to another method.
            var originals = changed
                .Select(plan => plan.Body)
                .OfType<OriginalBody>()
                .ToDictionary(
                    body => body.Token,
                    body =>
                    {
                        var method = (MethodDefinition)woven.Type.Module.LookupToken(body.Token);
                        return UserBodies.Detach(woven, method, woven.Unique(method.Name + "$body"));
                    }
                );
            changed.ForEach(plan => Build(weave, woven, plan, originals));
        });

    public static string NameOf(WovenClass woven, string method, SourceRole role, string worker) =>
        woven.Unique(
            $"{method}${(role == SourceRole.Implementation ? "by" : role.ToString().ToLowerInvariant())}${CSharpWords.ToIdentifier(worker)}"
        );

    private static void Build(
        WeaveContext weave,
        WovenClass woven,
        MethodPlan plan,
        Dictionary<int, MethodDefinition> originals
    )
    {
        var target = woven.Methods[plan];
        var isListed = false;
        MethodDefinition Piece(Body body, Func<string> name)
        {
            isListed = body is SourceCode text && weave.Compiled.ContainsKey(text);
            if (body is OriginalBody original)
            {
                return originals[original.Token];
            }

            if (isListed)
            {
                return weave.Compiled[(SourceCode)body];
            }

            // Text that did not compile has been reported. An empty body lets the other passes find their problems too.
            var method = Members.Like(target, name());
            CodeEmitter.Write(
                body as InstructionBody ?? new InstructionBody().Throw(TypeRef.Exception, ""),
                method,
                woven,
                weave.RawAccesses
            );
            return method;
        }

        var inner = Piece(plan.Body!, () => woven.Unique(target.Name + "$code"));
        for (var i = 0; i < plan.Inline.Count; i++)
        {
            var advice = plan.Inline[i];
            if (!isListed)
            {
                woven.Type.Methods.Add(woven.Importer.Marks.Generated(inner));
            }

            var wrapper = Piece(advice.Code, () => NameOf(woven, target.Name, advice.Role, advice.Worker));
            InlineArguments.Connect(
                woven,
                wrapper,
                inner,
                showChanges: plan.Inline.Skip(i).Any(outer => outer.Role != SourceRole.Before)
            );
            inner = wrapper;
        }

        if (plan.Body is not OriginalBody)
        {
            target
                .CustomAttributes.Where(UserBodies.IsStateMachine)
                .ToList()
                .ForEach(attribute => target.CustomAttributes.Remove(attribute));
        }

        // Text keeps its own method, whose name tells a stack trace which worker wrote it.
        if (!isListed)
        {
            UserBodies.Move(woven, inner, target);
        }
        else
        {
            BodyEdits.Clear(target);
            new Emitter(target).AllArguments().Call(woven.Own(inner)).Return();
            Marks.Stub(target);
        }
    }
}
