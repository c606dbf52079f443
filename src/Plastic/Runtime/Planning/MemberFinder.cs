using System.Reflection;
using Plastic.Model;

namespace Plastic.Planning;

/// <summary>Finds types and members as code in one class would, introduced members included.</summary>
internal sealed class MemberFinder(Planner planner, TypeFacts scope)
{
    private TypeResolver Resolver => planner.Resolver;

    public TypeRef Type(TypeName name, ProblemSite site, MethodFacts? method = null) =>
        Type(name, site, method?.TypeParameters ?? [], out _);

    public TypeRef Type(TypeName name, ProblemSite site, TypeParameterFacts[] methodParameters, out RefKind refKind)
    {
        if (name.Type is { } loaded)
        {
            refKind = loaded.IsByRef ? RefKind.Ref : RefKind.None;
            if (loaded is not StandInType && loaded.ContainsGenericParameters)
            {
                throw site.Argument(
                    Codes.WrongType,
                    $"{name} is an open generic type.",
                    "Give its type arguments, in a string if they are the class's own."
                );
            }

            return planner.Describe(loaded);
        }

        var text = name.ToString();
        try
        {
            return TypeNameParser.Parse(text, Resolver, scope, methodParameters, out refKind);
        }
        catch (FormatException e)
        {
            // A worker may pass back a name that we gave it and C# cannot spell, such as that of a file-local type.
            refKind = RefKind.None;
            return Resolver
                .MembersOf(scope)
                .Fields.Select(field => field.Type)
                .Append(scope.Self)
                .FirstOrDefault(type => type.ToString() == text)
                ?? throw site.Argument(
                    Codes.WrongType,
                    $"'{(text.Length > 200 ? text[..200] + "..." : text)}' names no type: {e.Message}.",
                    "Give the full name, or pass the Type."
                );
        }
    }

    /// <summary>The methods that one type declares or was given.</summary>
    public IEnumerable<MethodRef> DeclaredMethods(TypeRef type)
    {
        var facts = Resolver.Require(type);
        var members = Resolver.MembersOf(facts).Methods;
        var methods = planner.PlanOf(facts) is { } plan
            ? plan.Methods.Select(method => method.Facts).Concat(members.Where(method => method.IsConstructor))
            : members;
        return methods.Select(method => new MethodRef(
            type.Kind == TypeKind.Array ? facts.Self : type,
            method,
            method.TypeArguments
        ));
    }

    /// <summary>The methods of a type and its bases, nearest first.</summary>
    public IEnumerable<MethodRef> Methods(TypeRef type)
    {
        var owners = Resolver.Require(type).IsInterface
            ? [type, .. Resolver.InterfacesOf(type), TypeRef.Object]
            : Resolver.Lineage(type);
        return owners.SelectMany(DeclaredMethods);
    }

    public IEnumerable<MethodRef> InheritedMethods(string name) =>
        scope.Base is null
            ? []
            : Methods(scope.Base).Where(found => found.Method.Name == name && !found.Method.IsPrivate);

    /// <summary>The properties that the class's own property of this name overrides, nearest first.</summary>
    public IEnumerable<AccessorGroup> OverriddenProperties(string name)
    {
        if (VirtualProperty(scope.Self, name) is not { IsOverride: true })
        {
            yield break;
        }

        foreach (var type in Resolver.Lineage(scope.Self).Skip(1))
        {
            if (VirtualProperty(type, name) is var (property, isOverride))
            {
                yield return property;
                if (!isOverride)
                {
                    yield break;
                }
            }
        }
    }

    public IEnumerable<FieldRef> Fields(TypeRef type) =>
        Resolver
            .Lineage(type)
            .SelectMany(owner =>
            {
                var facts = Resolver.Require(owner);
                var fields = planner.PlanOf(facts)?.Fields.Select(field => field.Facts)
                    ?? Resolver.MembersOf(facts).Fields;
                return fields.Select(field => new FieldRef(owner, field));
            });

    /// <summary>The one candidate that a description means, or null.</summary>
    public MethodRef? Match(IEnumerable<MethodRef> candidates, MethodDescription description, ProblemSite site)
    {
        foreach (var type in description.LoadedTypes)
        {
            planner.Describe(type);
        }

        var fitting = candidates.Where(found => HasParametersOf(found, description)).ToList();

        // A description that gives no type parameters still finds a generic method, if no other fits.
        var sameArity = fitting.FindAll(found =>
            found.Method.TypeParameters.Length == description.TypeParameters.Count
        );
        if (sameArity.Count > 0 || description.TypeParameters.Count > 0)
        {
            fitting = sameArity;
        }

        // The nearest class hides its bases.
        fitting = fitting.FindAll(found => found.Owner.Equals(fitting[0].Owner));

        // The text "T?" fits both M(T) and M(T?). An overload that is spelled exactly as described wins.
        if (fitting.Count > 1)
        {
            var spelled = fitting.FindAll(found => IsSpelledAs(found, description));
            fitting = spelled.Count > 0 ? spelled : fitting;
        }

        return fitting.Count > 1 ? ChooseByReturnType(fitting, description, site) : fitting.FirstOrDefault();
    }

    /// <summary>The description of a method that a type is known to have, from its loaded form.</summary>
    public MethodRef Method(MethodInfo method, ProblemSite site)
    {
        var declaring = method.DeclaringType!;
        var owner = planner.Describe(declaring);
        var definition = declaring.IsGenericType ? declaring.GetGenericTypeDefinition() : declaring;
        var open = (MethodInfo)definition.GetMemberWithSameMetadataDefinitionAs(method);
        var found = DeclaredMethods(owner).FirstOrDefault(candidate => Describes(candidate.Method, open));
        if (found is null)
        {
            throw site.Argument(
                Codes.BadMember,
                $"{owner}.{method.Name} is not in the assemblies that the target is built against.",
                "Use a public method."
            );
        }

        if (!method.IsConstructedGenericMethod)
        {
            return found;
        }

        return found with
        {
            TypeArguments = Array.ConvertAll(method.GetGenericArguments(), planner.Describe),
        };
    }

    /// <summary>
    /// Whether C# would let code in this class use a member. Internal ones are taken to be the worker's own.
    /// </summary>
    public bool CanAccess(TypeRef owner, int access) =>
        (MethodAttributes)access switch
        {
            MethodAttributes.Private => scope.Name == owner.Name
                || scope.Name.StartsWith(owner.Name + "+", StringComparison.Ordinal),
            MethodAttributes.Family or MethodAttributes.FamANDAssem => Resolver.Derives(scope.Self, owner.Name)
                || CanAccess(owner, (int)MethodAttributes.Private),
            _ => true,
        };

    private static bool Describes(MethodFacts facts, MethodInfo method)
    {
        var parameters = method.GetParameters().Select(parameter => ReflectedTypes.Describe(parameter.ParameterType));
        return facts.Name == method.Name
            && facts.TypeParameters.Length == method.GetGenericArguments().Length
            && facts.ParameterTypes.SequenceEqual(parameters)
            && facts.ReturnType.Equals(ReflectedTypes.Describe(method.ReturnType));
    }

    private static bool IsSpelledAs(MethodRef method, MethodDescription description) =>
        method.Seen.Parameters.Select(parameter => parameter.TypeName).SequenceEqual(description.ArgumentTypes);

    private bool HasParametersOf(MethodRef candidate, MethodDescription description)
    {
        var method = candidate.Method;
        if (method.Name != description.MethodName || method.Parameters.Length != description.ArgumentTypes.Count)
        {
            return false;
        }

        var parameters = candidate.Seen.Parameters;
        for (var i = 0; i < parameters.Length; i++)
        {
            if (!Means(description.ArgumentTypes[i], parameters[i].Type, parameters[i].TypeName, method, description))
            {
                return false;
            }
        }

        return true;
    }

    private MethodRef ChooseByReturnType(List<MethodRef> fitting, MethodDescription description, ProblemSite site)
    {
        var returning = fitting.FindAll(found =>
            Means(description.ReturnType, found.ReturnType, found.ReturnType.ToString(), found.Method, description)
        );
        if (returning is [var only])
        {
            return only;
        }

        var signatures = fitting.Select(found => $"{found.ReturnType} {found.Seen.ShortText}");
        throw site.Argument(
            Codes.BadMember,
            $"'{description}' is ambiguous: it fits {string.Join(" and ", signatures)}.",
            "Give the exact return type and type parameters."
        );
    }

    /// <summary>Whether a type name in a description means a type in a candidate's signature.</summary>
    private bool Means(string text, TypeRef type, string spelling, MethodFacts candidate, MethodDescription description)
    {
        if (text == spelling && !type.IsOpen)
        {
            return true;
        }

        // The description may have its own names for the method's type parameters.
        var parameters = candidate.TypeParameters.ToArray();
        for (var i = 0; i < Math.Min(parameters.Length, description.TypeParameters.Count); i++)
        {
            parameters[i] = parameters[i] with { Name = description.TypeParameters[i] };
        }

        try
        {
            return TypeNameParser.Parse(text, Resolver, scope, parameters, out _).Equals(type);
        }
        catch (FormatException)
        {
            return text == spelling;
        }
    }

    private (AccessorGroup Property, bool IsOverride)? VirtualProperty(TypeRef type, string name)
    {
        var members = Resolver.MembersOf(Resolver.Require(type));
        var property = Array.Find(members.Groups, group => !group.IsEvent && group.Name == name);
        if (property is null)
        {
            return null;
        }

        var accessor = Array.Find(members.Methods, method => method.IsVirtual && IsAccessor(method));
        return accessor is null ? null : (property, accessor.IsOverride);

        bool IsAccessor(MethodFacts method) => method.Name == property.First || method.Name == property.Second;
    }
}
