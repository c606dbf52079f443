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
            return loaded is not StandInType && loaded.ContainsGenericParameters
                ? throw site.Argument(
                    Codes.WrongType,
                    $"{name} is an open generic type.",
                    "Give its type arguments, in a string if they are the class's own."
                )
                : planner.Describe(loaded);
        }

        var text = name.ToString();
        try
        {
            return TypeNameParser.Parse(text, Resolver, scope, methodParameters, out refKind);
        }
        catch (FormatException e)
        {
            // Some names that come out cannot be written in C#, such as that of a file-local type.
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
    public IEnumerable<MethodRef> Methods(TypeRef type) =>
        (
            Resolver.Require(type).IsInterface
                ? [type, .. Resolver.InterfacesOf(type), TypeRef.Object]
                : Resolver.Lineage(type)
        ).SelectMany(DeclaredMethods);

    public IEnumerable<MethodRef> InheritedMethods(string name) =>
        scope.Base is null
            ? []
            : Methods(scope.Base).Where(found => found.Method.Name == name && !found.Method.IsPrivate);

    /// <summary>The properties that the class's own property of this name overrides, nearest first.</summary>
    public IEnumerable<AccessorGroup> OverriddenProperties(string name)
    {
        foreach (
            var type in VirtualProperty(scope.Self, name) is { IsOverride: true }
                ? Resolver.Lineage(scope.Self).Skip(1)
                : []
        )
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

        var named = candidates
            .Where(found =>
                found.Method.Name == description.MethodName
                && found.Method.Parameters.Length == description.ArgumentTypes.Count
            )
            .ToList();
        List<MethodRef> Fitting(Func<MethodFacts, bool> arity) =>
            named.FindAll(found =>
                arity(found.Method)
                && found
                    .Seen.Parameters.Select(
                        (parameter, i) =>
                            Means(
                                description.ArgumentTypes[i],
                                parameter.Type,
                                parameter.TypeName,
                                found.Method,
                                description
                            )
                    )
                    .All(fits => fits)
            );

        // A description that gives no type parameters still finds a generic method, if no other fits.
        var fitting = Fitting(method => method.TypeParameters.Length == description.TypeParameters.Count);
        fitting = fitting.Count == 0 && description.TypeParameters.Count == 0 ? Fitting(_ => true) : fitting;
        fitting = fitting.FindAll(found => found.Owner.Equals(fitting[0].Owner));

        // T? means T where T may be a class, so the very spelling decides between such overloads.
        var spelled =
            fitting.Count > 1
                ? fitting.FindAll(found =>
                    found
                        .Seen.Parameters.Select(parameter => parameter.TypeName)
                        .SequenceEqual(description.ArgumentTypes)
                )
                : [];
        fitting = spelled.Count > 0 ? spelled : fitting;
        if (fitting.Count <= 1)
        {
            return fitting.FirstOrDefault();
        }

        return
            fitting.FindAll(found =>
                Means(description.ReturnType, found.ReturnType, found.ReturnType.ToString(), found.Method, description)
            )
                is [var only]
            ? only
            : throw site.Argument(
                Codes.BadMember,
                $"'{description}' is ambiguous: it fits {string.Join(" and ", fitting.Select(found => $"{found.ReturnType} {found.Seen.ShortText}"))}.",
                "Give the exact return type and type parameters."
            );
    }

    /// <summary>The description of a method that a type is known to have, from its loaded form.</summary>
    public MethodRef Method(MethodInfo method, ProblemSite site)
    {
        var owner = planner.Describe(method.DeclaringType!);
        var open = (MethodInfo)
            (
                method.DeclaringType!.IsGenericType
                    ? method.DeclaringType.GetGenericTypeDefinition()
                    : method.DeclaringType
            ).GetMemberWithSameMetadataDefinitionAs(method);
        var parameters = Array.ConvertAll(open.GetParameters(), parameter =>
            ReflectedTypes.Describe(parameter.ParameterType)
        );
        var found = DeclaredMethods(owner)
            .FirstOrDefault(candidate =>
                candidate.Method.Name == method.Name
                && candidate.Method.TypeParameters.Length == open.GetGenericArguments().Length
                && candidate.Method.ParameterTypes.SequenceEqual(parameters)
                && candidate.Method.ReturnType.Equals(ReflectedTypes.Describe(open.ReturnType))
            )
            ?? throw site.Argument(
                Codes.BadMember,
                $"{owner}.{method.Name} is not in the assemblies that the target is built against.",
                "Use a public method."
            );
        return method.IsConstructedGenericMethod
            ? found with
            {
                TypeArguments = Array.ConvertAll(method.GetGenericArguments(), planner.Describe),
            }
            : found;
    }

    /// <summary>Whether C# would let code in this class use a member. Internal ones are taken to be the worker's own.</summary>
    public bool CanAccess(TypeRef owner, int access) =>
        (MethodAttributes)access switch
        {
            MethodAttributes.Private => scope.Name == owner.Name
                || scope.Name.StartsWith(owner.Name + "+", StringComparison.Ordinal),
            MethodAttributes.Family or MethodAttributes.FamANDAssem => Resolver.Derives(scope.Self, owner.Name)
                || CanAccess(owner, (int)MethodAttributes.Private),
            _ => true,
        };

    private bool Means(string text, TypeRef type, string spelling, MethodFacts candidate, MethodDescription description)
    {
        try
        {
            TypeParameterFacts[] parameters =
            [
                .. candidate.TypeParameters.Select(
                    (parameter, i) =>
                        parameter with
                        {
                            Name = description.TypeParameters.ElementAtOrDefault(i) ?? parameter.Name,
                        }
                ),
            ];
            return (text == spelling && !type.IsOpen)
                || TypeNameParser.Parse(text, Resolver, scope, parameters, out _).Equals(type);
        }
        catch (FormatException)
        {
            return text == spelling;
        }
    }

    private (AccessorGroup Property, bool IsOverride)? VirtualProperty(TypeRef type, string name)
    {
        var members = Resolver.MembersOf(Resolver.Require(type));
        return
            Array.Find(members.Groups, group => !group.IsEvent && group.Name == name) is { } property
            && Array.Find(members.Methods, method =>
                method.IsVirtual && (method.Name == property.First || method.Name == property.Second)
            )
                is { } accessor
            ? (property, accessor.IsOverride)
            : null;
    }
}
