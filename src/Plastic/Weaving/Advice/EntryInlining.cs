using Mono.Cecil;

namespace Plastic.Weaving.Advice;

/// <summary>
/// Marks <c>NoInlining</c> each advised method that advised code may reach. A new invocation stays off the heap only
/// where the JIT inlines all that uses it, and the JIT will not inline <c>Proceed</c> inside itself. Calls are followed
/// by name, which takes in overrides and implementations. A wrong guess costs only a call or an allocation.
/// </summary>
internal sealed class EntryInlining(WeaveContext weave)
{
    private readonly List<MethodDefinition> _advised = [];
    private readonly HashSet<string> _reached = [];
    private readonly Queue<string> _unfollowed = [];

    /// <summary>Call this while the method still has its body.</summary>
    public void NoteAdvised(MethodDefinition method)
    {
        _advised.Add(method);
        NoteCalls(method);
    }

    public void Forbid()
    {
        FollowOtherMethods();
        foreach (var method in _advised.Where(method => _reached.Contains(NameOf(method))))
        {
            method.NoInlining = true;
        }
    }

    /// <summary>An explicit implementation has its interface's name in front of its own.</summary>
    private static string NameOf(MethodReference method) => method.Name[(method.Name.LastIndexOf('.') + 1)..];

    /// <summary>These are read from the planner's copy, so that the woven one keeps their bytes.</summary>
    private void FollowOtherMethods()
    {
        if (_unfollowed.Count == 0)
        {
            return;
        }

        var advised = _advised.Select(method => (method.Module.Name, method.MetadataToken)).ToHashSet();
        var others = weave
            .Read.Inputs.SelectMany(module => module.GetTypes())
            .SelectMany(type => type.Methods)
            .Where(method => method.RVA != 0 && !advised.Contains((method.Module.Name, method.MetadataToken)))
            .ToLookup(NameOf);
        while (_unfollowed.TryDequeue(out var name))
        {
            foreach (var method in others[name].Where(method => method.HasBody))
            {
                NoteCalls(method);

                // Cecil reads the body again if it is ever needed.
                method.Body = null;
            }
        }
    }

    private void NoteCalls(MethodDefinition method)
    {
        foreach (var instruction in method.Body.Instructions)
        {
            if (instruction.Operand is MethodReference callee && _reached.Add(NameOf(callee)))
            {
                _unfollowed.Enqueue(NameOf(callee));
            }
        }
    }
}
