using System.Collections.Immutable;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Finds the methods that a type of the baseline inherits and that may share calls with a new one, without trying each.
/// They are filed by what each of their arguments is and converts to.
/// </summary>
/// <param name="root">A scope without type parameters.</param>
internal sealed class OverloadIndex(Scope root)
{
    private const string Open = "open";

    private readonly Dictionary<(string Heritage, string Name), ILookup<string, Declaration>> _byHeritage = [];
    private readonly Dictionary<ImmutableSortedSet<ClassMember>, TypeShape?> _narrowestResults = [];
    private readonly SubclassRanges _ranges = root.After.Ranges;

    // A call that does not fit the method that hides another still reaches that one.
    private ClassTables Tables =>
        field ??= new(root.Members.SignaturesOf(root.Before, root).MembersOf, KeysOf, keepsHidden: true);

    public static bool HasOverloads(Declaration member) =>
        member.Kind == DeclarationKind.Method || member.Name == Declaration.IndexerName;

    /// <summary>The candidates for each way to call a new method.</summary>
    /// <param name="added">The method.</param>
    /// <param name="isUnknown">Tells the types that may turn out to be any other.</param>
    /// <param name="scope">The scope of the type that has it.</param>
    public IEnumerable<Declaration> Candidates(Declaration added, Func<TypeShape, bool> isUnknown, Scope scope) =>
        new Overload(null, added)
            .Forms(added.Parameters.Count + 1)
            .SelectMany(form => Candidates(form, isUnknown, scope));

    private static string Key(CallForm form, int position, string fact) =>
        $"{form.Overload.After.Name} {form.Arguments.Count} {position} {fact}";

    private static IEnumerable<string> BlocksOfItems(TypeShape type, Func<TypeShape, IEnumerable<string>> blocksOf) =>
        Conversions.ItemOf(type) is { } item
            ? blocksOf(Conversions.InnermostItem(item)).Select(block => $"{block} as items")
            : [];

    // Arrays and spans are covariant, so the blocks of a type include those of its items.
    private IEnumerable<string> Around(TypeShape type) =>
        _ranges.Around(type).Concat(BlocksOfItems(type, _ranges.Around));

    private IEnumerable<string> Below(TypeShape type) => _ranges.Below(type).Concat(BlocksOfItems(type, _ranges.Below));

    // The variant interface or delegate that a type is, or holds as its items.
    private IEnumerable<TypeShape> VariantIn(TypeShape type)
    {
        if (Variance.IsVariant(type, root.After))
        {
            return [type];
        }

        return Conversions.ItemOf(type) is { } item ? VariantIn(item) : [];
    }

    // For each way to call a method, a key says what type one argument is, or what it converts to.
    private HashSet<string> KeysOf(Declaration member, Func<TypeShape, bool> isOpen, Scope scope)
    {
        if (!HasOverloads(member))
        {
            return [];
        }

        var overload = new Overload(member, member);
        var conversions = new Conversions([overload], scope);
        var variance = new VarianceKeys(scope, type => isOpen(type) || member.HasTypeParameterIn(type));
        var keys = new HashSet<string>();
        foreach (var form in overload.Forms(member.Parameters.Count + 1))
        {
            scope.Budget.Spend(form.UsesDefaults ? form.Arguments.Count : 0);
            keys.Add(Key(form, position: 0, "any"));
            if (member.Type is { } result && !isOpen(result))
            {
                keys.Add(Key(form, position: 0, $"gives {scope.Identity(result)}"));
            }

            foreach (var (position, argument) in form.Arguments.Index())
            {
                keys.Add(Key(form, position, $"is {scope.Identity(argument.Type)}"));
                keys.UnionWith(Around(argument.Type).Select(block => Key(form, position, $"in {block}")));
                keys.UnionWith(Below(argument.Type).Select(block => Key(form, position, $"above {block}")));
                var targets = conversions.OfValueOrConstant(argument.Type);
                var asTarget = VariantIn(argument.Type).SelectMany(type => variance.Of(type, isSource: false));
                var asSource = targets.SelectMany(VariantIn).SelectMany(type => variance.Of(type, isSource: true));
                keys.UnionWith(asTarget.Select(key => Key(form, position, $"takes variant {key}")));
                keys.UnionWith(asSource.Select(key => Key(form, position, $"to variant {key}")));
                foreach (var type in targets)
                {
                    keys.Add(Key(form, position, $"to {scope.Identity(type)}"));
                    keys.Add(Key(form, position, $"to {type.Name}"));
                }
            }
        }

        return keys;
    }

    // What the key of an inherited method says if it shares calls with one that takes a type.
    private static IEnumerable<string> FactsFor(
        TypeShape type,
        IEnumerable<TypeShape> targets,
        Overload rival,
        Scope scope
    )
    {
        var sources = scope.After.Declared(type.Name, "op_Implicit").SelectMany(conversion => conversion.Parameters);
        var related = targets.Concat(sources.Select(one => one.Type)).ToList();

        // A type that converts from an array, such as Memory<T>, also takes arrays of narrower items.
        var arrays = sources
            .Where(one => one.Type.IsArray)
            .Select(one => scope.After.Instantiate(type).Instantiate(one.Type));
        return related
            .Select(one => $"is {scope.Identity(one)}")
            .Prepend($"to {(rival.After.HasTypeParameterIn(type) ? type.Name : scope.Identity(type))}")
            .Concat(arrays.Select(array => $"to {scope.Identity(array)}"))
            .Concat(related.SelectMany(Conversions.NamesIn).Select(name => $"is one with {name}"))
            .Concat(Conversions.NamesIn(type).Select(name => $"to one with {name}"))
            .Append(Open)
            .Distinct();
    }

    // What the key of an inherited method says if variance converts one of some types to its argument, or the reverse.
    private IEnumerable<string> VariantFacts(
        IEnumerable<TypeShape> types,
        bool areSources,
        CallForm form,
        int position,
        Scope scope
    )
    {
        var method = form.Overload.After;
        string Fact(string key) => areSources ? $"takes variant {key}" : $"to variant {key}";
        int CountOf(string key) => Inherited(method.Name, Key(form, position, Fact(key)), scope).Count;

        var variance = new VarianceKeys(scope, method.HasTypeParameterIn);
        return types
            .SelectMany(VariantIn)
            .SelectMany(type => variance.Search(type, areSources, CountOf))
            .Distinct()
            .Select(Fact);
    }

    // An argument whose type has a type parameter of the class is of another type in each subclass, but keeps its other
    // names. The keys in one list each name one of those, so any of them finds the method.
    private static IEnumerable<List<string>> OpenKeysOf(Declaration member, ClassLevel type, Scope scope)
    {
        var variables = type.TypeParameters.Concat(member.TypeParameters).Select(one => one.Name).ToList();
        List<string> Facts(string relation, TypeShape one) =>
            [
                .. Conversions
                    .NamesIn(one)
                    .Except(variables)
                    .Select(name => $"{relation} one with {name}")
                    .DefaultIfEmpty(Open),
            ];

        var overload = new Overload(member, member);
        var conversions = new Conversions([overload], scope);
        return from form in overload.Forms(member.Parameters.Count + 1)
            from argument in form.Arguments.Index()
            where type.IsOpen(argument.Item.Type)
            let targets = conversions.OfValueOrConstant(argument.Item.Type).Where(type.IsOpen)
            from facts in targets.Select(target => Facts("to", target)).Append(Facts("is", argument.Item.Type))
            select facts.ConvertAll(fact => Key(form, argument.Index, fact));
    }

    // Searches by the argument that leaves the fewest methods.
    private IEnumerable<Declaration> Candidates(CallForm form, Func<TypeShape, bool> isUnknown, Scope scope)
    {
        var method = form.Overload.After;
        Found Search(int position, string fact) => Inherited(method.Name, Key(form, position, fact), scope);

        scope.Budget.Spend(form.Arguments.Count);
        var fewest = Search(position: 0, "any");
        string[] results = ["void", method.Type is null ? "void" : scope.Identity(method.Type)];
        var hasObstacle = method.Attributes.Any(AttributeRules.IsObstacle);
        var keepsResult =
            results.Distinct().Sum(result => Search(position: 0, $"gives {result}").Count) == fewest.Count;

        // A method that takes a supertype loses only calls that fit the new one better, and those may not notice.
        bool MayNotice(int position, string fact) =>
            hasObstacle || !(keepsResult || NarrowsResults(method, Key(form, position, fact), scope));

        foreach (var (position, argument) in form.Arguments.Index())
        {
            var isAnyType = method.TypeParameters.Any(parameter => parameter.Name == argument.Type.Name);
            if (fewest.Count == 0 || isAnyType || isUnknown(argument.Type))
            {
                continue;
            }

            scope.Budget.Spend(method.Parameters.Count);
            var targets = new Conversions([form.Overload], scope).OfValueOrConstant(argument.Type);
            var above = Around(argument.Type)
                .Select(block => $"above {block}")
                .Concat(VariantFacts(targets, areSources: true, form, position, scope));
            var found = FactsFor(argument.Type, targets, form.Overload, scope)
                .Concat(Below(argument.Type).Select(block => $"in {block}"))
                .Concat(VariantFacts([argument.Type], areSources: false, form, position, scope))
                .Concat(above.Where(fact => MayNotice(position, fact)))
                .Select(fact => Search(position, fact))
                .ToList();
            if (found.Sum(one => one.Count) is var count && count < fewest.Count)
            {
                fewest = new Found(count, found.SelectMany(one => one.Members));
            }
        }

        return scope.Budget.Judging(fewest.Members).DistinctBy(member => member.Signature(type => type.Text));
    }

    private Found Inherited(string name, string key, Scope scope)
    {
        var owner = scope.Owner!;
        if (owner.Kind == DeclarationKind.Class)
        {
            var filed = Tables.Inherited(scope.Before.LevelOf(owner.Id), key);
            return new Found(filed.Count, filed.Select(member => member.SeenFrom(scope.Before.Root(owner.Id))));
        }

        var heritage = (scope.Before.HeritageOf(owner), name);
        if (!_byHeritage.TryGetValue(heritage, out var members))
        {
            members = scope
                .Budget.Judging(scope.Before.Inherited(owner, name))
                .SelectMany(member => KeysOf(member, _ => false, scope), (member, key) => (member, key))
                .ToLookup(pair => pair.key, pair => pair.member);
            _byHeritage.Add(heritage, members);
        }

        return new Found(members[key].Count(), members[key]);
    }

    // Whether the method's result is a deep class that derives from that of each inherited method under a key.
    private bool NarrowsResults(Declaration method, string key, Scope scope)
    {
        if (
            scope.Owner is not { Kind: DeclarationKind.Class } owner
            || method.Type is not { } result
            || !scope.After.IsDeep(result.Name)
        )
        {
            return false;
        }

        var filed = Tables.Inherited(scope.Before.LevelOf(owner.Id), key);
        if (!_narrowestResults.TryGetValue(filed, out var narrowest))
        {
            scope.Budget.Spend(filed.Count);
            var results = filed.Select(member => member.Declaration.Type).OfType<TypeShape>().ToList();
            narrowest = results.MaxBy(type => root.After.LevelOf(type.Name).Depth);
            var areKnown = !filed.Any(member => member.Declaration.Type is { } type && member.Level.IsOpen(type));
            narrowest = areKnown && results.TrueForAll(type => root.IsSubtype(narrowest!, type)) ? narrowest : null;
            _narrowestResults.Add(filed, narrowest);
        }

        return narrowest is not null && root.IsSubtype(result, narrowest);
    }

    private IEnumerable<List<string>> KeysOf(ClassMember member)
    {
        if (!HasOverloads(member.Declaration))
        {
            return [];
        }

        return KeysOf(member.Declaration, member.Level.IsOpen, root)
            .Select(key => new List<string> { key })
            .Concat(OpenKeysOf(member.Declaration, member.Level, root));
    }

    private sealed record Found(int Count, IEnumerable<Declaration> Members);
}
