using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Finds the members of a new chain of base classes that may break existing code, by their declarations alone. So one
/// table serves all classes, whatever their type arguments and their old bases are. A member is a suspect if subclasses
/// must supply it, or if it takes an inherited name and is no plain override, copy or unrelated overload.
/// </summary>
internal sealed class ChainSuspects
{
    private const string Abstract = "abstract";
    private const string Required = "required";
    private const string Namesake = "namesake";

    private readonly Scope _scope;

    // It compares the assembly with itself, to search what a class inherits now.
    private readonly Scope _current;
    private readonly OverloadIndex _overloads;
    private readonly ClassTables _tables;
    private readonly HashSet<ClassMember> _namesakes = [];
    private readonly Dictionary<ClassLevel, bool> _keptBases = [];
    private readonly HashSet<string> _changedNames;

    public ChainSuspects(Scope scope)
    {
        _scope = scope;
        _current = scope.Root with { Before = scope.After };
        _overloads = new OverloadIndex(_current);
        _tables = new ClassTables(scope.Members.SignaturesOf(scope.After, scope).MembersOf, member =>
            KeysOf(member).Select(key => new List<string> { key })
        );
        var kept = scope.After.Api.Declarations.Select(Line).ToHashSet();
        var changed = scope.Before.Api.Declarations.Where(line => !kept.Contains(Line(line)));
        _changedNames = [.. changed.Select(line => line.Name)];
    }

    /// <summary>The new base classes that have suspects, once for each. Null if the class lost a base class.</summary>
    public IEnumerable<Supertype>? Of(Declaration type, Scope scope)
    {
        var oldBase = scope.Before.LevelOf(type.Id).Parent!;
        var level = scope.After.LevelOf(type.Id);
        var keptBase = scope.After.LevelOf(oldBase.Id);
        var hasOldBase = oldBase.Parent is null || scope.After.AncestryOf(type.Id).Has(oldBase.Id);
        if (!hasOldBase || !HasSameBases(oldBase))
        {
            return null;
        }

        IEnumerable<ClassMember> Gained(string key) =>
            _tables.Inherited(level, key).TakeWhile(member => member.Level.Depth > keptBase.Depth);

        var inheritedNamesakes = _tables.Inherited(level, Namesake).Count;
        var namesakes =
            oldBase.Names.Count < inheritedNamesakes
                ? oldBase.Names.Keys.Order(StringComparer.Ordinal).SelectMany(name => Gained($"{Namesake} {name}"))
                : Gained(Namesake).Where(member => oldBase.Names.ContainsKey(member.Declaration.Name));
        scope.Budget.Spend(Math.Min(oldBase.Names.Count, inheritedNamesakes));
        var owed = scope.IsImplemented ? Gained(Abstract) : [];
        var required = scope.IsCreated ? Gained(Required) : [];
        var self = scope.After.Root(type.Id);
        return owed.Concat(namesakes)
            .Concat(required.SelectMany(WithOverridden))
            .Select(member => member.Level.SeenFrom(self));
    }

    private static (string, string, bool) Line(Declaration line) => (line.Container, line.Canonical, line.IsOblivious);

    // A required member is judged where it was first declared.
    private static IEnumerable<ClassMember> WithOverridden(ClassMember member)
    {
        for (var current = member; current is not null; current = current.Hidden)
        {
            yield return current;
        }
    }

    // Whether callers and subclasses can use it just as they use the member that it overrides.
    private static bool IsPlainOverride(ClassMember member, Supertype level)
    {
        var own = member.Declaration;
        if (member.Hidden is not { } hidden || !own.IsOverride || own.Has("sealed") || own.Has("abstract"))
        {
            return false;
        }

        var inherited = hidden.SeenFrom(level);
        return own.Type?.Text == inherited.Type?.Text && Arguments(own).SequenceEqual(Arguments(inherited));
    }

    // Whether it hides a member that is not virtual, and is declared just as that one is, but for a narrower result.
    private bool IsPlainCopy(ClassMember member, Supertype level)
    {
        var own = member.Declaration;
        var hidden = member.Hidden!.SeenFrom(level);
        var isVirtual = own.Has("virtual") || own.Has("abstract") || own.IsOverride;
        if (isVirtual || own.IsOblivious != hidden.IsOblivious || InterfaceRules.ListsInterfaceFor(own, _scope.After))
        {
            return false;
        }

        var isNarrowed =
            own is { Kind: DeclarationKind.Method, Type: { } result }
            && hidden.Type is { } old
            && !member.Level.IsOpen(old)
            && own.TypeParameters.Count == 0
            && _current.IsSubtype(result, old);
        return isNarrowed ? WithoutResult(own) == WithoutResult(hidden) : own.Canonical == hidden.Canonical;
    }

    private static string WithoutResult(Declaration method)
    {
        var result = string.Join(' ', Tokens.Of(method.Type!.Text).Select(token => token.Text));
        return method.Canonical.Replace($" {result} {method.Name} (", " (", StringComparison.Ordinal);
    }

    private static IEnumerable<string> Arguments(Declaration member) =>
        from parameter in member.Parameters
        let attributes = parameter.Attributes.Select(use => $"{use.Name}({string.Join(',', use.Arguments)})")
        select $"{string.Concat(attributes)} {parameter.Type.Text} {parameter.Name} = {parameter.Default}";

    private IEnumerable<string> KeysOf(ClassMember member)
    {
        var declaration = member.Declaration;
        if (declaration.IsAbstract(inInterface: false))
        {
            yield return Abstract;
        }

        if (declaration.Has("required"))
        {
            yield return Required;
        }

        if (IsNamesake(member))
        {
            _namesakes.Add(member);
            yield return Namesake;
            yield return $"{Namesake} {declaration.Name}";
        }
    }

    private bool IsNamesake(ClassMember member)
    {
        var name = member.Declaration.Name;
        if (_changedNames.Contains(name))
        {
            return true;
        }

        var level = _scope.After.Root(member.Level.Id);
        if (IsPlainOverride(member, level))
        {
            return _namesakes.Contains(member.Hidden!);
        }

        if (member.Level.Parent?.Names.GetValueOrDefault(name) is not { } inherited)
        {
            return false;
        }

        if (inherited.Kinds.Exists(one => one.Kind != member.Declaration.Kind || one.IsType) || MayTakeCalls(member))
        {
            return true;
        }

        return member.Hidden is { } hidden && (_namesakes.Contains(hidden) || !IsPlainCopy(member, level));
    }

    // Whether it may share calls with another overload that its own class inherits, for any type arguments.
    private bool MayTakeCalls(ClassMember member)
    {
        if (!OverloadIndex.HasOverloads(member.Declaration))
        {
            return false;
        }

        var inLevel = _current with { Owner = member.Level.Entry!.Header };
        var hidden = member.Hidden?.SeenFrom(_scope.After.Root(member.Level.Id));
        return _overloads
            .Candidates(member.Declaration, member.Level.IsOpen, inLevel)
            .Any(other => other.Text != hidden?.Text);
    }

    // Whether a class of the baseline and all above it still have their base classes, with the same type arguments.
    private bool HasSameBases(ClassLevel old)
    {
        if (old.Parent is not { Parent: not null } parent)
        {
            return true;
        }

        if (!_keptBases.TryGetValue(old, out var areKept))
        {
            var type = parent.SeenFrom(_scope.Before.Root(old.Id)).Type;
            areKept =
                _scope.After.AncestryOf(old.Id).Like(type).Any(one => one.Text == type.Text) && HasSameBases(parent);
            _keptBases.Add(old, areKept);
        }

        return areKept;
    }
}
