using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Finds the inherited method whose calls a new overload takes. C# does not look at a base type once a method of the
/// derived one fits, however much better the base's would. An override counts as a method of the base.
/// </summary>
internal sealed class InheritedOverloads
{
    // Beyond these, a type's own overloads are not asked whether they took the calls before. That errs towards a break.
    private const int MaxOwnOverloads = 20;

    private readonly Dictionary<(string Heritage, string Name), ILookup<string, Declaration>> _byHeritage = [];
    private ClassTables? _tables;

    public IEnumerable<Finding> TakenBy(Declaration added, Scope scope)
    {
        var isOverload = added.Kind == DeclarationKind.Method || added.Name == Declaration.IndexerName;
        if (!isOverload || added.IsOverride || added.IsOperator || !scope.Before.Inherits(scope.Owner!, added.Name))
        {
            return [];
        }

        // The calls of a member with the same signature are judged where it is hidden.
        var key = scope.NewKey(added);
        var rival = new Overload(null, added);
        var reasons =
            from form in rival.Forms(added.Parameters.Count + 1)
            from candidate in Candidates(form, scope)
            where scope.OldKey(candidate) != key && AreRivals(candidate, added, scope)
            let old = candidate.Substitute(scope.Renames)
            let reason = OverloadRules.TakenFromBase(old, added, scope)
            where reason is not null && !WasTakenAlready(old, scope)
            select Finding.Breaking(reason);
        return reasons.Take(1);
    }

    private static bool AreRivals(Declaration old, Declaration added, Scope scope)
    {
        var areReached = scope.IsExtended || (!old.Has("protected") && !added.Has("protected"));

        // Of two base interfaces, neither goes first unless it derives from the other.
        var goesFirst = !scope.InInterface || scope.After.AncestryOf(added.Container).Named(old.Container).Count > 0;
        return areReached && goesFirst;
    }

    private static bool WasTakenAlready(Declaration old, Scope scope) =>
        scope
            .Before.Declared(scope.Owner!.Id, old.Name)
            .Take(MaxOwnOverloads)
            .Where(own => !own.IsOverride && !own.Has("protected"))
            .Any(own => OverloadRules.TakesAllCalls(own.Substitute(scope.Renames), old, scope));

    private static string Key(CallForm form, int position, string fact) =>
        $"{form.Overload.After.Name} {form.Arguments.Count} {position} {fact}";

    // For each way to call a method, a key says what type one argument is, or what it converts to.
    private static HashSet<string> KeysOf(Declaration member, Scope scope)
    {
        if (member.Kind != DeclarationKind.Method && member.Name != Declaration.IndexerName)
        {
            return [];
        }

        var overload = new Overload(member, member);
        var conversions = new Conversions([overload], scope);
        var keys = new HashSet<string>();
        foreach (var form in overload.Forms(member.Parameters.Count + 1))
        {
            keys.Add(Key(form, position: 0, "any"));
            foreach (var (position, argument) in form.Arguments.Index())
            {
                keys.Add(Key(form, position, $"is {scope.Identity(argument.Type)}"));
                foreach (var type in conversions.OfValueOrConstant(argument.Type))
                {
                    keys.Add(Key(form, position, $"to {scope.Identity(type)}"));
                    keys.Add(Key(form, position, $"to {type.Name}"));
                }
            }
        }

        return keys;
    }

    // What the key of an inherited method says if it shares calls with one that takes a type.
    private static IEnumerable<string> FactsFor(TypeShape type, Overload rival, Scope scope)
    {
        bool IsOpen(TypeShape part) =>
            rival.After.TypeParameters.Any(parameter => parameter.Name == part.Name) || part.Arguments.Any(IsOpen);

        var sources = scope.After.Declared(type.Name, "op_Implicit").SelectMany(conversion => conversion.Parameters);
        var related = new Conversions([rival], scope).OfValueOrConstant(type).Concat(sources.Select(one => one.Type));
        return related
            .Select(one => $"is {scope.Identity(one)}")
            .Prepend($"to {(IsOpen(type) ? type.Name : scope.Identity(type))}")
            .Distinct();
    }

    // The inherited methods that may share calls with a new one, by the argument that leaves the fewest.
    private IEnumerable<Declaration> Candidates(CallForm form, Scope scope)
    {
        var method = form.Overload.After;
        var fewest = Inherited(method.Name, Key(form, position: 0, "any"), scope);
        foreach (var (position, argument) in form.Arguments.Index())
        {
            if (fewest.Count == 0 || method.TypeParameters.Any(parameter => parameter.Name == argument.Type.Name))
            {
                continue;
            }

            var found = FactsFor(argument.Type, form.Overload, scope)
                .Select(fact => Inherited(method.Name, Key(form, position, fact), scope))
                .ToList();
            if (found.Sum(one => one.Count) is var count && count < fewest.Count)
            {
                fewest = (count, found.SelectMany(one => one.Members));
            }
        }

        return fewest.Members.DistinctBy(member => member.Signature(type => type.Text));
    }

    private (int Count, IEnumerable<Declaration> Members) Inherited(string name, string key, Scope scope)
    {
        var owner = scope.Owner!;
        _tables ??= new ClassTables(scope.Before, new Scope(scope.Before, scope.After), KeysOf);
        var table = owner.Kind == DeclarationKind.Class ? _tables.InheritedBy(owner) : null;
        if (table is { Rest: null })
        {
            return (table[key].Count, table[key].Members);
        }

        var rest = table?.Rest ?? owner;
        var heritage = (scope.Before.HeritageOf(rest), name);
        if (!_byHeritage.TryGetValue(heritage, out var members))
        {
            members = scope
                .Before.Inherited(rest, name)
                .SelectMany(member => KeysOf(member, scope), (member, key) => (member, key))
                .ToLookup(pair => pair.key, pair => pair.member);
            _byHeritage.Add(heritage, members);
        }

        var nearest = table?[key] ?? ClassTables.Entry.Empty;
        return (nearest.Count + members[key].Count(), nearest.Members.Concat(members[key]));
    }
}
