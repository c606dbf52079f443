using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Works out whether existing programs owe an abstract member, or the API's subclasses supply it.</summary>
internal sealed class AbstractMembers
{
    private HashSet<string>? _aboveMoved;
    private HashSet<string>? _reopenedNames;

    /// <summary>Whether a program that derives from the enclosing type, or from a subtype, lacks the member.</summary>
    public bool IsOwed(Declaration member, Scope scope)
    {
        var owner = scope.Owner!;
        bool MayLack(Declaration type) =>
            type.Id == owner.Id || !(Overrides(type, member, scope) && PassesOn(type, member, scope));

        return scope
            .Before.Derivation.ImplementableThrough(owner, MayLack)
            .Any(type => type.Id == owner.Id || !Overrides(type, member, scope));
    }

    // Whether a subclass of the enclosing type now gives a body to the member, itself or by inheritance.
    private static bool Overrides(Declaration subclass, Declaration member, Scope scope)
    {
        if (subclass.Kind != DeclarationKind.Class)
        {
            return false;
        }

        var side = scope.After;
        var isGeneric = side.Find(member.Container) is { TypeParameters.Count: > 0 };
        var key = scope.NewKey(member);
        if (isGeneric && side.AncestryOf(subclass.Id).Named(member.Container).FirstOrDefault() is { } level)
        {
            key = scope.NewKey(member.Substitute(side.Instantiate(level).Arguments));
        }

        return scope.Members.VisibleNow(subclass, member.Name, key, scope) is { IsOverride: true } nearest
            && !nearest.Has("abstract");
    }

    // The classes of the baseline that have a subclass whose base class is now another.
    private static HashSet<string> AboveMoved(Scope scope)
    {
        var above = new HashSet<string>();
        foreach (var type in scope.Before.Api.Declarations.Where(type => type.Kind == DeclarationKind.Class))
        {
            var parent = scope.Before.LevelOf(type.Id).Parent;
            var hasMoved = parent?.Id != scope.After.BaseClassOf(type.Id);
            while (hasMoved && parent is not null && above.Add(parent.Id))
            {
                parent = parent.Parent;
            }
        }

        return above;
    }

    // The names that some class inherits and declares again, other than to give them a body.
    private static HashSet<string> ReopenedNames(ApiView side) =>
        [
            .. from member in side.Api.Declarations
            where !member.IsOverride || member.Has("abstract")
            where
                side.Api.FindType(member.Container) is { Kind: DeclarationKind.Class } type
                && side.Inherits(type, member.Name)
            select member.Name,
        ];

    // Whether all the subclasses of a class get its body for the member, so that they need not be asked.
    private bool PassesOn(Declaration type, Declaration member, Scope scope)
    {
        _aboveMoved ??= AboveMoved(scope);
        _reopenedNames ??= ReopenedNames(scope.After);
        return !_aboveMoved.Contains(type.Id) && !_reopenedNames.Contains(member.Name);
    }
}
