using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Judges the interfaces that clash when one type has both, although each is harmless alone.</summary>
internal static class InterfaceRules
{
    /// <summary>
    /// A call such as <c>cart.First()</c> infers its type argument from the one <c>IEnumerable&lt;T&gt;</c> that the
    /// type has. The same goes for any interface that yields values, which its <c>out</c> shows, and for one
    /// that a method of the API infers from.
    /// </summary>
    public static IEnumerable<Finding> SecondInstances(Declaration before, Declaration after, Scope scope)
    {
        bool IsInferred(string name) =>
            scope.After.Find(name)?.TypeParameters.Any(parameter => parameter.Variance == "out") == true
            || scope.Before.InferenceSources.Contains(name);

        // A second instance comes from the type's own list, or from a new base class.
        var keepsBase = scope.Before.BaseClassOf(before.Id) == scope.After.BaseClassOf(after.Id);
        var inherited = keepsBase
            ? []
            : scope.After.AncestryOf(after.Id).RepeatedFrom(scope.Before.AncestryOf(before.Id));
        var listed = after.Bases.Where(type => type.Arguments.Count > 0).Select(type => type.Name);
        foreach (var name in listed.Union(inherited).Where(IsInferred))
        {
            var old = scope.Before.AncestryOf(before.Id).Named(name).Take(2).ToList();
            var current = scope.After.AncestryOf(after.Id).Named(name);
            if (old.Count == 1 && current.DistinctBy(scope.Identity).Skip(1).Any())
            {
                yield return Finding.Breaking(
                    $"It has a second interface like {old[0].Text}, so calls that infer a type argument from "
                        + "that one no longer compile."
                );
            }
        }
    }

    /// <summary>The default bodies that a gained interface replaces or takes away.</summary>
    public static IEnumerable<Finding> ReplacedBodies(string change, Supertype gained, Scope scope)
    {
        var owner = scope.Owner!;
        if (!gained.IsInterface || !(scope.InInterface ? scope.IsImplemented : scope.IsExtended))
        {
            yield break;
        }

        var ancestry = scope.Before.AncestryOf(owner.Id);
        var overridden = scope.Budget.Counting(scope.Gained.Overridden(gained, scope));
        foreach (var members in overridden.Where(one => ancestry.Has(one.Key)))
        {
            if (scope.Budget.Counting(members).FirstOrDefault(member => GetsDefaultBody(member, scope)) is { } replaced)
            {
                yield return Finding.Breaking(
                    $"{change}, which overrides {replaced.Interface.Text}.{replaced.Name}. That is ambiguous in a "
                        + "class that gets another body from a second interface."
                );
            }
        }
    }

    /// <summary>
    /// The interfaces that the enclosing class had in the baseline, and that lead to a member of it because the class
    /// which declares that member lists them.
    /// </summary>
    public static IEnumerable<TypeShape> LeadingTo(Declaration member, ApiView side, Scope scope)
    {
        var owner = scope.Owner!;
        if (scope.InInterface || !member.Has("public") || !ListsInterfaceFor(member, side))
        {
            return [];
        }

        var home =
            member.Container == owner.Id
                ? side.Root(owner.Id).Type
                : side.AncestryOf(owner.Id).Named(member.Container).FirstOrDefault();
        var renames = side == scope.Before ? scope.Renames : TypeArguments.None;
        var old = scope.Before.AncestryOf(owner.Id);
        bool IsImplemented(Declaration target) =>
            target.Has("static") == member.Has("static") && ResultOf(target, scope) == ResultOf(member, scope);

        return from listed in home is null ? [] : side.BasesOf(home)
            where scope.Before.Declared(listed.Name, member.Name).Any()
            let type = renames.ApplyTo(listed)
            where old.Like(listed).Any(one => scope.Identity(scope.Renames.ApplyTo(one)) == scope.Identity(type))
            let supertype = scope.After.Instantiate(type)
            where supertype.IsInterface
            where scope.Members.DeclaredBy(supertype, member.Name, scope.NewKey(member), scope).Any(IsImplemented)
            select type;
    }

    /// <summary>Whether the class that declares a member lists an interface with a member of that name.</summary>
    public static bool ListsInterfaceFor(Declaration member, ApiView side) =>
        (side.Find(member.Container)?.Header.Bases ?? []).Any(listed =>
            side.Find(listed.Name)?.Header.Kind == DeclarationKind.Interface
            && side.Declared(listed.Name, member.Name).Any()
        );

    /// <summary>Whether the enclosing class has a public method for an interface's member.</summary>
    public static bool HasOwnMethod(InterfaceMemberName member, Scope scope) =>
        scope
            .After.Declared(scope.Owner!.Id, member.Name)
            .Concat(scope.After.Inherited(scope.Owner, member.Name))
            .Any(one => one.Has("public") && member.CouldBe(one));

    /// <summary>
    /// The generic types that alone give a method one of its type arguments, as <c>I</c> does in
    /// <c>M&lt;T&gt;(I&lt;T&gt;)</c>.
    /// </summary>
    public static HashSet<string> InferenceSources(ApiModel api) =>
        [
            .. from method in api.Declarations
            from variable in method.TypeParameters
            let sources = method.Parameters.Where(parameter => parameter.Type.Mentions(variable.Name)).ToList()
            where sources is [{ Type.Arguments.Count: > 0 }]
            select sources[0].Type.Name,
        ];

    /// <summary>Whether an interface of the enclosing class gave a member a body in the baseline.</summary>
    public static bool HadDefaultBody(InterfaceMemberName member, Scope scope)
    {
        bool GaveBody(string id) =>
            scope
                .Before.Api.FactValues(id, Fact.Implements)
                .Select(InterfaceMemberName.Parse)
                .Any(body => body.Interface.Name == member.Interface.Name && body.Name == member.Name);

        return scope.Before.Declared(member.Interface.Name, member.Name).Any(one => one.Has("virtual"))
            || scope.Budget.Counting(scope.Before.AncestryOf(scope.Owner!.Id).Names).Any(GaveBody);
    }

    private static string ResultOf(Declaration member, Scope scope)
    {
        // As a parameter, the result is named with the method's own type parameters by position.
        var result = new Parameter("", member.Type ?? TypeShape.Parse("void"), [], Default: null, []);
        return scope.NewKey(member with { Parameters = [result] });
    }

    // A class's own method wins over the body of any interface. It has one if no interface gave it a body before.
    private static bool GetsDefaultBody(InterfaceMemberName member, Scope scope)
    {
        if (!scope.Before.Declared(member.Interface.Name, member.Name).Any(member.CouldBe))
        {
            return false;
        }

        return scope.InInterface || (!HasOwnMethod(member, scope) && HadDefaultBody(member, scope));
    }
}
