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

    // Up to these, trying each overload of a generic base costs less than indexing them for one subclass.
    private const int FewOverloads = 8;
    private const string Open = "open";

    private readonly Dictionary<(string Heritage, string Name), ILookup<string, Declaration>> _byHeritage = [];
    private readonly Dictionary<(string Type, string Name), ILookup<string, Declaration>> _byDefinition = [];
    private ClassTables? _tables;

    public IEnumerable<Finding> TakenBy(Declaration added, Scope scope) =>
        Losses(added, scope).Where(loss => !WasTakenAlready(loss.Old, scope)).Select(loss => loss.Finding).Take(1);

    /// <summary>Whether it takes calls, unless the enclosing type's own overloads took them before.</summary>
    public bool MayTakeCalls(Declaration added, Scope scope) => Losses(added, scope).Any();

    private IEnumerable<(Declaration Old, Finding Finding)> Losses(Declaration added, Scope scope)
    {
        var isOverload = added.Kind == DeclarationKind.Method || added.Name == Declaration.IndexerName;
        if (!isOverload || added.IsOverride || added.IsOperator || !scope.Before.Inherits(scope.Owner!, added.Name))
        {
            return [];
        }

        // The calls of a member with the same signature are judged where it is hidden.
        var key = scope.NewKey(added);
        var rival = new Overload(null, added);
        return from form in rival.Forms(added.Parameters.Count + 1)
            from candidate in Candidates(form, scope)
            where scope.OldKey(candidate) != key && AreRivals(candidate, added, scope)
            let old = candidate.Substitute(scope.Renames)
            let reason = OverloadRules.TakenFromBase(old, added, scope)
            where reason is not null
            select (old, Finding.Breaking(reason));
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
        var related = new Conversions([rival], scope)
            .OfValueOrConstant(type)
            .Concat(sources.Select(one => one.Type))
            .ToList();
        return related
            .Select(one => $"is {scope.Identity(one)}")
            .Prepend($"to {(IsOpen(type) ? type.Name : scope.Identity(type))}")
            .Concat(related.SelectMany(NamesIn).Select(name => $"is one with {name}"))
            .Concat(NamesIn(type).Select(name => $"to one with {name}"))
            .Append(Open)
            .Distinct();
    }

    private static IEnumerable<string> NamesIn(TypeShape type) =>
        type.Arguments.SelectMany(NamesIn).Prepend(type.Name == "dynamic" ? "object" : type.Name);

    // An argument whose type has a type parameter of the class is of another type in each subclass, but keeps its other
    // names. The keys in one list each name one of those, so any of them finds the method.
    private static IEnumerable<List<string>> OpenKeysOf(Declaration member, TypeEntry type, Scope scope)
    {
        var variables = type.TypeParameters.Concat(member.TypeParameters).Select(one => one.Name).ToList();
        bool IsOpen(TypeShape one) => type.TypeParameters.Any(parameter => one.Mentions(parameter.Name));
        List<string> Facts(string relation, TypeShape one) =>
            [.. NamesIn(one).Except(variables).Select(name => $"{relation} one with {name}").DefaultIfEmpty(Open)];

        var overload = new Overload(member, member);
        var conversions = new Conversions([overload], scope);
        return from form in overload.Forms(member.Parameters.Count + 1)
            from argument in form.Arguments.Index()
            where IsOpen(argument.Item.Type)
            let targets = conversions.OfValueOrConstant(argument.Item.Type).Where(IsOpen)
            from facts in targets.Select(target => Facts("to", target)).Append(Facts("is", argument.Item.Type))
            select facts.ConvertAll(fact => Key(form, argument.Index, fact));
    }

    // The inherited methods that may share calls with a new one.
    private IEnumerable<Declaration> Candidates(CallForm form, Scope scope)
    {
        var owner = scope.Owner!;
        var name = form.Overload.After.Name;
        _tables ??= new ClassTables(scope.Before, new Scope(scope.Before, scope.After), KeysOf);
        var table = owner.Kind == DeclarationKind.Class ? _tables.InheritedBy(owner) : null;
        if (table?.Rest is not null)
        {
            var rough = Fewest(form, key => InDefinitions(table, name, key, scope), scope);
            foreach (var member in rough.Members.Take(FewOverloads))
            {
                yield return member;
            }

            if (rough.Count <= FewOverloads)
            {
                yield break;
            }
        }

        foreach (var member in Fewest(form, key => Inherited(table, name, key, scope), scope).Members)
        {
            yield return member;
        }
    }

    // Searches by the argument that leaves the fewest methods.
    private static Found Fewest(CallForm form, Func<string, Found> search, Scope scope)
    {
        var method = form.Overload.After;
        var fewest = search(Key(form, position: 0, "any"));
        foreach (var (position, argument) in form.Arguments.Index())
        {
            if (fewest.Count == 0 || method.TypeParameters.Any(parameter => parameter.Name == argument.Type.Name))
            {
                continue;
            }

            var found = FactsFor(argument.Type, form.Overload, scope)
                .Select(fact => search(Key(form, position, fact)))
                .ToList();
            if (found.Sum(one => one.Count) is var count && count < fewest.Count)
            {
                fewest = new Found(count, found.SelectMany(one => one.Members));
            }
        }

        return fewest with
        {
            Members = fewest.Members.DistinctBy(member => member.Signature(type => type.Text)),
        };
    }

    // Searches the bases as they are declared, so all subclasses share one index whatever their type arguments are.
    private Found InDefinitions(ClassTables.Table table, string name, string key, Scope scope)
    {
        var count = table[key].Count;
        IEnumerable<Declaration> found = table[key].Members;
        foreach (var level in scope.Before.BasesDeclaring(table.Rest!, name))
        {
            var members = IndexOf(level, name, scope)[key];
            count += members.Count();
            found = found.Concat(members.Select(level.Instantiate));
        }

        return new Found(count, found);
    }

    private ILookup<string, Declaration> IndexOf(Supertype level, string name, Scope scope)
    {
        if (!_byDefinition.TryGetValue((level.Type.Name, name), out var members))
        {
            var root = new Scope(scope.Before, scope.After);
            var methods = level
                .Members[name]
                .Where(member => member.Kind == DeclarationKind.Method || member.Name == Declaration.IndexerName)
                .Select(member => (Member: member, Open: OpenKeysOf(member, level.Entry!, root).ToList()))
                .ToList();
            var uses = methods.SelectMany(one => one.Open).SelectMany(keys => keys).CountBy(key => key).ToDictionary();
            var entries =
                from method in methods
                let rarest = method.Open.Select(keys => keys.MinBy(key => uses[key])!)
                from key in KeysOf(method.Member, root).Union(rarest)
                select (method.Member, Key: key);
            members = entries.ToLookup(entry => entry.Key, entry => entry.Member);
            _byDefinition.Add((level.Type.Name, name), members);
        }

        return members;
    }

    private Found Inherited(ClassTables.Table? table, string name, string key, Scope scope)
    {
        if (table is { Rest: null })
        {
            return new Found(table[key].Count, table[key].Members);
        }

        var rest = table?.Rest ?? scope.Owner!;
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
        return new Found(nearest.Count + members[key].Count(), nearest.Members.Concat(members[key]));
    }

    private sealed record Found(int Count, IEnumerable<Declaration> Members);
}
