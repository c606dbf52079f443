using System.Reflection;
using System.Reflection.Emit;
using Plastic.Abstractions;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Planning;

/// <summary>Makes a class implement an interface, with what it has and with stubs for what it lacks.</summary>
internal sealed class InterfaceIntroduction(PlasticClass owner)
{
    private readonly List<PlasticMethod> _stubs = [];

    private TypeResolver Resolver => owner.Planner.Resolver;

    public static void Check(PlasticClass owner, TypeRef contract)
    {
        if (owner.Plan.Type.IsStatic)
        {
            owner.RequireInstanceState(owner.Plan.Site);
        }

        var resolver = owner.Planner.Resolver;
        var missing = resolver.InterfacesOf(contract).Prepend(contract).Except(resolver.InterfacesOf(owner.Plan.Type.Self));
        if (missing.SelectMany(owner.Finder.DeclaredMethods).FirstOrDefault(found => found.Method is { IsStatic: true, IsAbstract: true }) is { } method)
        {
            throw owner.Plan.Site.Argument(Codes.BadMember, $"{method} is static abstract, and cannot be introduced.", "Implement the interface in the class's source.");
        }
    }

    /// <summary>A private method that implements an interface's method explicitly.</summary>
    public static PlasticMethod Explicit(PlasticClass owner, MethodRef required, Func<MethodFacts, Code> body)
    {
        var flags = MethodAttributes.Private | MethodAttributes.Virtual | MethodAttributes.Final | MethodAttributes.NewSlot | MethodAttributes.HideBySig;
        var facts = MethodIntroduction.Blank(required.Seen, flags) with { Name = ExplicitName(required) };
        return owner.Add(new MethodPlan(owner.Plan, facts, body(facts)) { Implements = required });
    }

    public List<PlasticMethod> Introduce(TypeRef contract)
    {
        var all = Resolver.InterfacesOf(contract).Prepend(contract).ToList();
        var added = all.Except(Resolver.InterfacesOf(owner.Plan.Type.Self)).ToList();
        var defaults = all.SelectMany(owner.Finder.DeclaredMethods).Where(found => !found.Method.IsAbstract).SelectMany(found => found.Method.Implements).ToHashSet();
        foreach (var type in added)
        {
            owner.Plan.Interfaces.Add(type);
            var first = _stubs.Count;
            foreach (var required in Required(type))
            {
                Implement(required, hasDefault: !required.Method.IsAbstract || defaults.Contains($"{type.Name}.{required.Method.Name}"));
            }

            AddGroups(type, first);
        }

        return _stubs;
    }

    public void Proxy(TypeRef contract, Delegation target)
    {
        var required = Resolver.InterfacesOf(contract).Prepend(contract).SelectMany(Required).ToList();
        var calls = required.ConvertAll(method => target.Find(method.Seen, method, owner.Plan.Site with { Member = method.Seen.ShortText }));
        Introduce(contract);
        for (var i = 0; i < required.Count; i++)
        {
            var method = required[i];
            var implementation = owner.Declared(method.Seen with { Name = ExplicitName(method) }) is { IsListed: true } declared ? declared
                : owner.Declared(method.Seen) is { } own && Fits(own.Facts, method.Seen) ? own
                : owner.Declared(method.Seen with { Name = ExplicitName(method) })
                ?? (owner.Plan.Interfaces.Contains(method.Owner) ? Explicit(owner, method, MethodIntroduction.Default) : MethodIntroduction.Introduce(owner, method.Seen, Modifiers.Public));
            implementation.SetBody(target.Body(implementation.Facts, calls[i]));
        }
    }

    private static string ExplicitName(MethodRef required) => $"{required.Owner.ToString().Replace(" ", "", StringComparison.Ordinal)}.{required.Method.Name}";

    private static bool Fits(MethodFacts existing, MethodFacts wanted) => !existing.IsStatic && existing.ReturnType.Equals(wanted.ReturnType);

    private IEnumerable<MethodRef> Required(TypeRef contract) =>
        owner.Finder.DeclaredMethods(contract).Where(found => found.Method is { IsStatic: false, IsOverridable: true, IsPrivate: false });

    private void Implement(MethodRef required, bool hasDefault)
    {
        var wanted = required.Seen;
        var existing = owner.Declared(wanted)?.Plan.Ref ?? owner.Finder.InheritedMethods(wanted.Name).FirstOrDefault(found => found.Seen.HasSignatureOf(wanted));
        if (existing is not null && Fits(existing.Seen, wanted))
        {
            // The runtime matches only public virtual methods, and only with the same modreqs, so the class is told which.
            Explicit(owner, required, facts => MethodIntroduction.Forward(facts, OpCodes.Callvirt, existing)).IsListed = false;
        }
        else if (!hasDefault)
        {
            _stubs.Add(existing is null ? MethodIntroduction.Introduce(owner, wanted, Modifiers.Public) : Explicit(owner, required, MethodIntroduction.Default));
        }
    }

    private void AddGroups(TypeRef contract, int firstStub)
    {
        var unused = _stubs[firstStub..].ConvertAll(stub => stub.Plan);
        MethodPlan? Take(string? name)
        {
            var accessor = unused.Find(stub => stub.Facts.Name == name);
            return accessor is not null && unused.Remove(accessor) ? accessor : null;
        }

        foreach (var group in Resolver.MembersOf(Resolver.Require(contract)).Groups)
        {
            var (first, second) = (Take(group.First), Take(group.Second));
            if ((first ?? second) is not null && !Array.Exists(owner.Plan.Members.Groups, own => own.Name == group.Name))
            {
                owner.Plan.Groups.Add(new GroupPlan(group.Name, group.IsEvent, first, second));
            }
        }
    }
}
