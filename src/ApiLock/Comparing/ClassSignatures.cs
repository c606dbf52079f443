using System.Text.RegularExpressions;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Finds the members that the classes of one side inherit, by signature. A signature that depends on type arguments is
/// filed under one of the words that they do not change, so a search fills them in for only a few overloads.
/// </summary>
internal sealed partial class ClassSignatures
{
    private readonly Dictionary<ClassLevel, List<ClassMember>> _members = [];
    private readonly ApiView _side;
    private readonly Scope _root;
    private readonly ClassTables _tables;

    /// <param name="side">The API that has the classes.</param>
    /// <param name="root">A scope without type parameters.</param>
    public ClassSignatures(ApiView side, Scope root)
    {
        _side = side;
        _root = root;
        _tables = new ClassTables(MembersOf, member => [KeysOf(member)]);
    }

    /// <summary>The members that a class passes on to its subclasses, apart from those that it inherits.</summary>
    public List<ClassMember> MembersOf(ClassLevel level)
    {
        if (_members.TryGetValue(level, out var members))
        {
            return members;
        }

        members = [];
        var scope = ScopeOf(level);
        var declared = level.Entry?.Members.Value.SelectMany(named => named) ?? [];
        foreach (var member in declared.Where(member => member.Kind != DeclarationKind.Constructor))
        {
            var hidden = Inherited(level, member.Name, scope.NewKey(member), scope.NewKey).FirstOrDefault();
            members.Add(new ClassMember(level, member, members.Count, hidden.Member));
        }

        _members.Add(level, members);
        return members;
    }

    /// <summary>The members with a signature that a class inherits, nearest first, and how it sees each.</summary>
    public IEnumerable<(ClassMember Member, Declaration Seen)> Inherited(
        ClassLevel level,
        string name,
        string signature,
        Func<Declaration, string> signatureOf
    )
    {
        if (level.Parent?.Names.ContainsKey(name) != true)
        {
            return [];
        }

        var self = _side.Root(level.Id);
        return Words(signature)
            .Select(word => $"{name} with {word}")
            .Append(signature)
            .SelectMany(key => _tables.Inherited(level, key))
            .Order(ClassMember.NearestFirst)
            .Select(member => (Member: member, Seen: member.SeenFrom(self)))
            .Where(found => signatureOf(found.Seen) == signature);
    }

    private static IEnumerable<string> Words(string text) =>
        Word().Matches(text).Select(match => match.Value).Distinct();

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();

    private Scope ScopeOf(ClassLevel level)
    {
        var header = new Declaration(Declaration.Global, level.Id) { TypeParameters = level.TypeParameters };
        return _root.With(header, header);
    }

    private List<string> KeysOf(ClassMember filed)
    {
        var member = filed.Declaration;
        var types = member.Parameters.Select(parameter => parameter.Type);
        var isOpen = types.Any(filed.Level.IsOpen) || (member.IsConversion && filed.Level.TypeParameters.Count > 0);
        if (!isOpen || member.IsType)
        {
            return [_root.NewKey(member)];
        }

        // Every overload has the first words, so the last ones are the better choice.
        var variables = filed.Level.TypeParameters.Concat(member.TypeParameters).Select(parameter => parameter.Name);
        var words = Words(member.Signature(type => type.Erased)).Except(variables.SelectMany(Words).Append("dynamic"));
        return [.. words.DefaultIfEmpty($"{member.Kind}").Reverse().Select(word => $"{member.Name} with {word}")];
    }
}
