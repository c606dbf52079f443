using Mono.Cecil;

namespace Plastic.Weaving.Advice;

/// <summary>
/// Finds the advised methods that advised code may reach, which must not be inlined. A new invocation stays off the
/// heap only where the JIT inlines all that uses it, and the JIT will not inline <c>Proceed</c> inside itself. Calls are
/// followed by name, which takes in overrides and implementations. A wrong guess costs only a call or an allocation.
/// </summary>
internal sealed class EntryInlining(WeaveContext weave)
{
    private readonly HashSet<string> _reached = [];
    private readonly Queue<string> _unfollowed = [];

    /// <summary>Call this while the advised methods still have their bodies.</summary>
    public HashSet<MethodDefinition> ReachedOf(List<MethodDefinition> advised)
    {
        advised.ForEach(NoteCalls);
        if (_unfollowed.Count > 0)
        {
            FollowOtherMethods([.. advised]);
        }

        return [.. advised.Where(method => _reached.Contains(SimpleName(method.Name)))];
    }

    /// <summary>An explicit implementation has its interface's name in front of its own.</summary>
    private static string SimpleName(string name) => name[(name.LastIndexOf('.') + 1)..];

    private void FollowOtherMethods(HashSet<MethodDefinition> advised)
    {
        var others = weave
            .Catalog.Inputs.SelectMany(module => module.GetTypes())
            .SelectMany(type => type.Methods)
            .Where(method => method.HasBody && !advised.Contains(method))
            .ToLookup(method => SimpleName(method.Name));
        while (_unfollowed.TryDequeue(out var name))
        {
            foreach (var method in others[name])
            {
                NoteCalls(method);
            }
        }
    }

    private void NoteCalls(MethodDefinition method)
    {
        foreach (var callee in weave.Catalog.CalleesOf(method))
        {
            var name = SimpleName(callee);
            if (_reached.Add(name))
            {
                _unfollowed.Enqueue(name);
            }
        }
    }
}
