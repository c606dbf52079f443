using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Matches the declarations that two sides have in one container, in time linear in their number.</summary>
internal sealed class Pairing(IEnumerable<Declaration> before, IEnumerable<Declaration> after)
{
    public List<(Declaration Before, Declaration After)> Pairs { get; } = [];

    /// <summary>The baseline's declarations that have no partner yet.</summary>
    public List<Declaration> Removed { get; private set; } = [.. before];

    /// <summary>The assembly's declarations that have no partner yet.</summary>
    public List<Declaration> Added { get; private set; } = [.. after];

    /// <summary>Pairs those of the remaining declarations whose keys are equal.</summary>
    public void MatchBy(Func<Declaration, string> oldKey, Func<Declaration, string> newKey)
    {
        if (Removed.Count == 0 || Added.Count == 0)
        {
            return;
        }

        var candidates = Added.GroupBy(newKey).ToDictionary(group => group.Key, group => new Queue<Declaration>(group));
        Match(old =>
            candidates.TryGetValue(oldKey(old), out var queue) && queue.TryDequeue(out var next) ? next : null
        );
    }

    /// <summary>Pairs a member with its successor, where each side has just one left of that kind and name.</summary>
    public void MatchSuccessors()
    {
        var removed = Removed.ToLookup(member => (member.Kind, member.Name));
        var added = Added.ToLookup(member => (member.Kind, member.Name));
        Match(old =>
        {
            var key = (old.Kind, old.Name);
            var isMember = !old.IsType && old.Kind != DeclarationKind.Unreadable;
            return isMember && removed[key].Count() == 1 && added[key].Count() == 1 ? added[key].First() : null;
        });
    }

    /// <summary>Takes out the baseline's declarations that have a substitute outside the container's own.</summary>
    public List<(Declaration Before, Declaration After)> TakeSubstituted(Func<Declaration, Declaration?> findSubstitute)
    {
        var substituted = new List<(Declaration, Declaration)>();
        Match(findSubstitute, substituted);
        return substituted;
    }

    private void Match(Func<Declaration, Declaration?> findPartner) => Match(findPartner, Pairs);

    private void Match(Func<Declaration, Declaration?> findPartner, List<(Declaration, Declaration)> pairs)
    {
        var unmatched = new List<Declaration>();
        var taken = new HashSet<Declaration>(ReferenceEqualityComparer.Instance);
        foreach (var old in Removed)
        {
            if (findPartner(old) is { } partner)
            {
                pairs.Add((old, partner));
                taken.Add(partner);
            }
            else
            {
                unmatched.Add(old);
            }
        }

        Removed = unmatched;
        Added = Added.FindAll(current => !taken.Contains(current));
    }
}
