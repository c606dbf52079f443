using System.Reflection;
using System.Reflection.Emit;
using Plastic.Abstractions;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Planning;

/// <summary>Makes a class implement an interface, with the methods that it has and stubs for the rest.</summary>
internal sealed class InterfaceIntroduction(PlasticClass owner)
{
    private readonly List<PlasticMethod> _stubs = [];

    private TypeResolver Resolver => owner.Planner.Resolver;

    /// <summary>Checks and records a call that adds an interface, and returns the interface.</summary>
    public static TypeRef Begin(PlasticClass owner, TypeName interfaceType, string verb, string key)
    {
        owner.BeginChange();
        var contract = Find(owner, interfaceType);
        Check(owner, contract);
        owner.Record(verb, "", key, contract.ToString());
        return contract;
    }

    public static TypeRef Find(PlasticClass owner, TypeName name)
    {
        var type = owner.Finder.Type(name, owner.Plan.Site);
        if (type.Kind != TypeKind.Named || !owner.Planner.Resolver.Require(type).IsInterface)
        {
            throw owner.Plan.Site.Argument(Codes.WrongType, $"{name} is not an interface.", "Name an interface.");
        }

        return type;
    }

    public static void Check(PlasticClass owner, TypeRef contract)
    {
        if (owner.Plan.Type.IsStatic)
        {
            MemberRules.RequireInstanceState(owner.Plan, owner.Plan.Site);
        }

        var resolver = owner.Planner.Resolver;
        var missing = resolver
            .InterfacesOf(contract)
            .Prepend(contract)
            .Except(resolver.InterfacesOf(owner.Plan.Type.Self));
        var method = missing
            .SelectMany(owner.Finder.DeclaredMethods)
            .FirstOrDefault(found => found.Method is { IsStatic: true, IsAbstract: true });
        if (method is not null)
        {
            throw owner.Plan.Site.Argument(
                Codes.BadMember,
                $"{method} is static abstract, and cannot be introduced.",
                "Implement the interface in the class's source."
            );
        }
    }

    /// <summary>A private method that implements an interface's method explicitly.</summary>
    public static PlasticMethod Explicit(
        PlasticClass owner,
        MethodRef required,
        Func<MethodFacts, InstructionBody> body
    )
    {
        var flags =
            MethodAttributes.Private
            | MethodAttributes.Virtual
            | MethodAttributes.Final
            | MethodAttributes.NewSlot
            | MethodAttributes.HideBySig;
        var facts = MethodIntroduction.Blank(required.Seen, flags) with { Name = ExplicitName(required) };
        return owner.Add(new MethodPlan(owner.Plan, facts, body(facts)) { Implements = required, Imitates = required });
    }

    /// <summary>
    /// The method of the class that implements an interface's method explicitly, whether declared or introduced.
    /// </summary>
    public static PlasticMethod? FindExplicit(PlasticClass owner, MethodRef required) =>
        owner.Find(method =>
            method.Plan.Implements is { } implemented
                ? IsSame(implemented, required)
                : Implements(method.Facts, required)
        );

    public List<PlasticMethod> Introduce(TypeRef contract)
    {
        var all = Resolver.InterfacesOf(contract).Prepend(contract).ToList();
        var present = Resolver.InterfacesOf(owner.Plan.Type.Self);
        foreach (var type in all)
        {
            if (present.Contains(type))
            {
                AdoptOwnMethods(type);
                continue;
            }

            owner.Plan.Interfaces.Add(type);
            var first = _stubs.Count;
            foreach (var required in Required(type))
            {
                // The most derived interface decides: it may give a default, or take one away.
                var decisive = all.SelectMany(owner.Finder.DeclaredMethods)
                    .FirstOrDefault(found => Implements(found.Seen, required))
                    ?? required;
                Implement(required, hasDefault: !decisive.Method.IsAbstract);
            }

            AddGroups(type, first);
        }

        return _stubs;
    }

    public void Proxy(TypeRef contract, Delegation target)
    {
        var required = Resolver.InterfacesOf(contract).Prepend(contract).SelectMany(Required).ToList();
        var calls = required.ConvertAll(method =>
            target.Find(method.Seen, method, owner.Plan.Site with { Member = method.Seen.ShortText })
        );
        Introduce(contract);
        foreach (var (method, call) in required.Zip(calls))
        {
            var implementation = ImplementationToProxy(method);
            implementation.SetBody(target.Body(implementation.Facts, call));
        }
    }

    private static bool IsSame(MethodRef one, MethodRef other) =>
        one.Owner.Equals(other.Owner) && one.Method.HasSignatureOf(other.Method);

    private static bool Implements(MethodFacts method, MethodRef required) =>
        method.Implements.Contains($"{required.Owner.Name}.{required.Method.Name}")
        && (method with { Name = required.Method.Name }).HasSignatureOf(required.Seen)
        && Fits(method, required.Seen);

    private static string ExplicitName(MethodRef required) =>
        $"{required.Owner.ToString().Replace(" ", "", StringComparison.Ordinal)}.{required.Method.Name}";

    private static bool Fits(MethodFacts existing, MethodFacts wanted) =>
        !existing.IsStatic && existing.ReturnType.Equals(wanted.ReturnType);

    private void AdoptOwnMethods(TypeRef contract)
    {
        foreach (var required in Required(contract).ToList())
        {
            if (owner.Declared(required.Seen) is { } own)
            {
                MethodIntroduction.Adopt(owner, own);
            }
        }
    }

    /// <summary>The method that will hand an interface method's calls to the target. It is added if need be.</summary>
    private PlasticMethod ImplementationToProxy(MethodRef required)
    {
        var explicitly = FindExplicit(owner, required);
        if (explicitly is { IsListed: true })
        {
            return explicitly;
        }

        var isImplementedHere = explicitly is not null || IsListedHere(required.Owner);
        if (isImplementedHere && FreePublicMethod(required) is { } own)
        {
            own.Proxies = required;
            return own;
        }

        if (!isImplementedHere)
        {
            owner.Plan.Interfaces.Add(required.Owner);
        }

        return explicitly ?? Explicit(owner, required, MethodIntroduction.Default);
    }

    /// <summary>The class's public method of that signature, unless it already proxies another interface's.</summary>
    private PlasticMethod? FreePublicMethod(MethodRef required)
    {
        var own = owner.Declared(required.Seen);
        if (own is not { Facts.Access: MethodAttributes.Public } || !Fits(own.Facts, required.Seen))
        {
            return null;
        }

        return own.Proxies is null || IsSame(own.Proxies, required) ? own : null;
    }

    private bool IsListedHere(TypeRef contract) =>
        owner.Plan.Interfaces.Contains(contract) || owner.Plan.Type.Interfaces.Contains(contract);

    private IEnumerable<MethodRef> Required(TypeRef contract) =>
        owner
            .Finder.DeclaredMethods(contract)
            .Where(found => found.Method is { IsStatic: false, IsOverridable: true, IsPrivate: false });

    private void Implement(MethodRef required, bool hasDefault)
    {
        var wanted = required.Seen;
        var existing = owner.Declared(wanted)?.Plan.Ref ?? MethodIntroduction.FindInherited(owner, wanted);
        if (existing is not null && Fits(existing.Seen, wanted))
        {
            // By itself the runtime would use the method only if it were public and virtual, with the same modreqs.
            var forwarder = Explicit(owner, required, facts =>
                MethodIntroduction.Forward(facts, OpCodes.Callvirt, existing)
            );
            forwarder.IsListed = false;
        }
        else if (!hasDefault)
        {
            var stub = existing is null
                ? MethodIntroduction.Introduce(owner, wanted, Modifiers.Public)
                : Explicit(owner, required, MethodIntroduction.Default);

            // A worker that asks the stub for its attributes gets those of the interface's method.
            stub.Plan.Facts = stub.Facts with
            {
                Attributes = wanted.Attributes,
                GroupAttributes = wanted.GroupAttributes,
            };
            stub.Plan.Imitates ??= required;
            _stubs.Add(stub);
        }
    }

    /// <summary>Adds the properties and events whose accessors are among the stubs, from that index on.</summary>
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
            var first = Take(group.First);
            var second = Take(group.Second);
            var hasStub = first is not null || second is not null;
            if (hasStub && !Array.Exists(owner.Plan.Members.Groups, own => own.Name == group.Name))
            {
                owner.Plan.Groups.Add(new GroupPlan(group.Name, group.IsEvent, first, second));
            }
        }
    }
}
