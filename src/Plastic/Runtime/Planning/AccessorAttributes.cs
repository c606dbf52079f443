using Plastic.Model;

namespace Plastic.Planning;

/// <summary>
/// Gives one class's accessors the attributes of their properties and events. An auto-property counts as a field, so
/// its attributes reach its accessors only for a worker that has opted in.
/// </summary>
internal sealed class AccessorAttributes(PlasticClass owner)
{
    private readonly List<Choice> _optedIn = [];

    /// <summary>The CLR names of the attributes that any worker has opted in for.</summary>
    public string[] OptedIn => _optedIn.Count == 0 ? [] : [.. _optedIn.Select(choice => choice.Attribute.Name)];

    public void OptIn(TypeRef attribute) => _optedIn.Add(new Choice(owner.Planner.Current.Id, attribute));

    /// <summary>The attributes of a method, and then of each method that it overrides, nearest first.</summary>
    public IEnumerable<AttributeFacts[]> Levels(MethodFacts method)
    {
        var isAuto = IsAutoAccessor(owner.Plan.Members, method);
        yield return Combine(method, isAuto);

        foreach (var overridden in Overridden(method))
        {
            var resolver = owner.Planner.Resolver;
            var members = resolver.MembersOf(resolver.Require(overridden.Owner));
            yield return Combine(overridden.Method, isAuto || IsAutoAccessor(members, overridden.Method));
        }
    }

    /// <summary>The method's attributes, answered as if properties and events had none.</summary>
    public IAttributeAccess Without(MethodFacts method) => new MethodOnly(this, method, owner.Planner);

    private static bool IsAutoAccessor(MemberFacts members, MethodFacts method)
    {
        if ((method.Flags & System.Reflection.MethodAttributes.SpecialName) == 0)
        {
            return false;
        }

        var property = Array.Find(members.Groups, group => group.First == method.Name || group.Second == method.Name);
        if (property is null)
        {
            return false;
        }

        var backingField = GeneratedNames.BackingField(property.Name);
        return Array.Exists(members.Fields, field => field.StorageName == backingField);
    }

    private AttributeFacts[] Combine(MethodFacts method, bool isAuto)
    {
        if (method.GroupAttributes.Length == 0)
        {
            return method.Attributes;
        }

        return [.. method.Attributes, .. method.GroupAttributes.Where(attribute => !isAuto || IsOptedIn(attribute))];
    }

    // Advice may keep a method and ask it later. No worker is running then, so any worker's choice counts.
    private bool IsOptedIn(AttributeFacts attribute) =>
        _optedIn.Exists(choice =>
            (owner.IsLocked || choice.Worker == owner.Planner.Current.Id)
            && owner.Planner.Resolver.Lineage(attribute.Type).Contains(choice.Attribute)
        );

    /// <summary>The methods that a method overrides, nearest first.</summary>
    public IEnumerable<MethodRef> Overridden(MethodFacts method)
    {
        if (!method.IsOverride)
        {
            yield break;
        }

        foreach (var inherited in owner.Finder.InheritedMethods(method.Name))
        {
            if (!inherited.Seen.HasSignatureOf(method))
            {
                continue;
            }

            yield return inherited;
            if (!inherited.Method.IsOverride)
            {
                yield break;
            }
        }
    }

    private sealed record Choice(string Worker, TypeRef Attribute);

    private sealed class MethodOnly(AccessorAttributes accessors, MethodFacts method, Planner planner)
        : AttributeSet(planner)
    {
        protected override AttributePlaces Place => PlaceOf(method);

        protected override IEnumerable<AttributeFacts[]> Levels() =>
            accessors.Overridden(method).Select(found => found.Method.Attributes).Prepend(method.Attributes);
    }
}
