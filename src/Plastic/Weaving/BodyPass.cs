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
internal sealed class BodyPass
{
    private readonly WeaveContext _weave;
    private readonly WovenClass _woven;

    /// <summary>The user's bodies, by the token of the method that each came from.</summary>
    private readonly Dictionary<int, MethodDefinition> _originals = [];

    private BodyPass(WeaveContext weave, WovenClass woven)
    {
        _weave = weave;
        _woven = woven;
    }

    public static void Run(WeaveContext weave) => weave.ForEachClass(woven => new BodyPass(weave, woven).BuildAll());

    /// <summary>The name of the method that holds a worker's code: <c>Add$after$Worker</c>.</summary>
    public static string NameOf(WovenClass woven, string method, SourceRole role, string worker)
    {
        var word = role == SourceRole.Implementation ? "by" : role.ToString().ToLowerInvariant();
        return woven.Unique($"{method}${word}${CSharpWords.ToIdentifier(worker)}");
    }

    /// <summary>
    /// NoInlining keeps a method out of its callers. On the wrapped body as well, it would only cost a second call.
    /// </summary>
    private static void KeepNoInliningOutside(MethodDefinition body, MethodDefinition target)
    {
        target.NoInlining |= body.NoInlining;
        body.NoInlining = false;
    }

    private void BuildAll()
    {
        var changed = _woven.Plan.Methods.FindAll(plan => plan.HasNewBody);

        // Every body is taken out before any is put back, because a worker may have moved one to another method.
        foreach (var body in changed.Select(plan => plan.Body).OfType<OriginalBody>())
        {
            var method = (MethodDefinition)_woven.Type.Module.LookupToken(body.Token);
            _originals.Add(body.Token, UserBodies.Detach(_weave, _woven, method, _woven.Unique(method.Name + "$body")));
        }

        foreach (var plan in changed)
        {
            Build(plan);
        }
    }

    private void Build(MethodPlan plan)
    {
        var target = _woven.Methods[plan];
        var inner = PieceOf(plan.Body!, target, () => _woven.Unique(target.Name + "$code"));
        for (var i = 0; i < plan.Inline.Count; i++)
        {
            if (_originals.ContainsValue(inner.Method))
            {
                // Coverage tools skip what is marked as generated, and this is the user's code.
                _woven.Type.Methods.Add(inner.Method);
                KeepNoInliningOutside(inner.Method, target);
            }
            else if (!inner.IsCompiledText)
            {
                _woven.Type.Methods.Add(_woven.Importer.Marks.Generated(inner.Method));
            }

            var advice = plan.Inline[i];
            var wrapper = PieceOf(advice.Code, target, () => NameOf(_woven, target.Name, advice.Role, advice.Worker));
            var laterCodeRuns = plan.Inline.Skip(i).Any(outer => outer.Role != SourceRole.Before);
            InlineArguments.Connect(_woven, wrapper.Method, inner.Method, showChanges: laterCodeRuns);
            inner = wrapper;
        }

        if (plan.Body is not OriginalBody)
        {
            foreach (var attribute in target.CustomAttributes.Where(UserBodies.IsStateMachine).ToList())
            {
                target.CustomAttributes.Remove(attribute);
            }
        }

        Install(inner, target);
    }

    /// <summary>Makes the outermost piece the method's body.</summary>
    private void Install(Piece outermost, MethodDefinition target)
    {
        if (!outermost.IsCompiledText)
        {
            UserBodies.Move(_woven, outermost.Method, target);
            return;
        }

        // Text keeps its own method, whose name tells a stack trace which worker wrote it.
        BodyEdits.Clear(target);
        new Emitter(target).AllArguments().Call(_woven.Own(outermost.Method)).Return();
        Marks.Stub(target);
    }

    private Piece PieceOf(Body body, MethodDefinition target, Func<string> name)
    {
        if (body is OriginalBody original)
        {
            return new Piece(_originals[original.Token], IsCompiledText: false);
        }

        if (body is SourceCode text && _weave.Compiled.TryGetValue(text, out var compiled))
        {
            return new Piece(compiled, IsCompiledText: true);
        }

        // Text that did not compile has been reported. A body that throws lets the other passes find their problems.
        var code = body as InstructionBody ?? new InstructionBody().Throw(TypeRef.Exception, "");
        var method = Members.Like(target, name());
        CodeEmitter.Write(code, method, _woven, _weave.RawAccesses);
        return new Piece(method, IsCompiledText: false);
    }

    /// <summary>A body or an inline advice, as a method. Only compiled text is in the class already.</summary>
    private sealed record Piece(MethodDefinition Method, bool IsCompiledText);
}
