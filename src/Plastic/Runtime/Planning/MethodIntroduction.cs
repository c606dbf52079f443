using System.Reflection;
using System.Reflection.Emit;
using Plastic.Abstractions;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Planning;

/// <summary>
/// Adds a method that the class does not declare: an override that calls the base, or a new one that returns the
/// default.
/// </summary>
internal static class MethodIntroduction
{
    public static PlasticMethod Introduce(PlasticClass owner, MethodDescription description)
    {
        var site = owner.Plan.Site with { Member = description.ShortText };
        var inherited = owner.Finder.Match(owner.Finder.InheritedMethods(description.MethodName), description, site);
        if (inherited is null)
        {
            return Introduce(owner, Signature(owner, description), description.Modifiers);
        }

        var signature = inherited.Seen with
        {
            Throws = [.. inherited.Method.Throws.Union(Throws(owner, description, site))],
        };
        return Introduce(owner, signature, description.Modifiers);
    }

    public static PlasticMethod Introduce(
        PlasticClass owner,
        MethodFacts signature,
        Modifiers modifiers,
        string? key = null
    )
    {
        var site = owner.Plan.Site with { Member = signature.ShortText };
        if (FindInherited(owner, signature) is { } inherited)
        {
            return Override(owner, inherited, signature.Throws, site);
        }

        var flags = FlagsOf(owner, modifiers, site) | (signature.Flags & MethodAttributes.SpecialName);
        if ((modifiers & Modifiers.Abstract) != 0)
        {
            throw site.Argument(
                Codes.BadMember,
                "An introduced method cannot be abstract: no compiled subclass implements it.",
                "Leave Abstract out; the method then returns the default."
            );
        }

        var facts = Blank(signature, flags);
        return owner.Add(new MethodPlan(owner.Plan, facts, Default(facts), key));
    }

    /// <summary>
    /// Makes a subclass's own method override a virtual one that a worker gave its base, as it would in Java. The
    /// compiler could not do so, because the base did not have the method yet.
    /// </summary>
    public static PlasticMethod Adopt(PlasticClass owner, PlasticMethod own)
    {
        if (
            own.Plan.IsIntroduced
            || own.Facts is not { Access: MethodAttributes.Public, IsStatic: false, IsOverride: false }
        )
        {
            return own;
        }

        var inherited = FindInherited(owner, own.Facts);
        if (
            inherited is { Method: { Token: 0, IsOverridable: true } }
            && inherited.Seen.ReturnType.Equals(own.Facts.ReturnType)
        )
        {
            var flags = own.Facts.Flags & ~(MethodAttributes.NewSlot | MethodAttributes.Final);
            own.Change(own.Facts with { Flags = flags | MethodAttributes.Virtual });
        }

        return own;
    }

    /// <summary>The nearest inherited method with that name and those parameters.</summary>
    public static MethodRef? FindInherited(PlasticClass owner, MethodFacts signature) =>
        owner.Finder.InheritedMethods(signature.Name).FirstOrDefault(found => found.Seen.HasSignatureOf(signature));

    public static MethodFacts Signature(PlasticClass owner, MethodDescription description)
    {
        var site = owner.Plan.Site with { Member = description.ShortText };
        if (!description.TypeParameters.Append(description.MethodName.Replace('$', '_')).All(CSharpWords.IsIdentifier))
        {
            throw site.Argument(
                Codes.BadMember,
                $"'{description.MethodName}' is not a valid name for a method.",
                "Use letters, digits and underscores."
            );
        }

        foreach (var type in description.LoadedTypes)
        {
            owner.Planner.Describe(type);
        }

        TypeParameterFacts[] typeParameters =
        [
            .. description.TypeParameters.Select(name => new TypeParameterFacts(name, 0, [])),
        ];
        var returnType = owner.Finder.Type(description.ReturnType, site, typeParameters, out var returnKind);
        var parameters = new List<ParameterFacts>();
        foreach (var name in description.ArgumentTypes)
        {
            var type = owner.Finder.Type(name, site, typeParameters, out var kind);
            if (type.IsVoid)
            {
                throw site.Argument(Codes.WrongType, "A parameter cannot be void.", "Leave it out.");
            }

            parameters.Add(new ParameterFacts($"arg{parameters.Count}", type, kind, []));
        }

        return new MethodFacts(description.MethodName, 0, returnType, [.. parameters])
        {
            TypeParameters = typeParameters,
            Throws = Throws(owner, description, site),
            ReturnsReadOnly = returnKind == RefKind.In,
        };
    }

    /// <summary>A signature with new flags, and nothing else of the method that it came from.</summary>
    public static MethodFacts Blank(MethodFacts signature, MethodAttributes flags) =>
        new(signature.Name, flags, signature.ReturnType, signature.Parameters)
        {
            TypeParameters = signature.TypeParameters,
            Throws = signature.Throws,
            ReturnsReadOnly = signature.ReturnsReadOnly,
        };

    public static InstructionBody Default(MethodFacts method) =>
        new InstructionBody().LoadDefaultResult(method).Emit(OpCodes.Ret);

    /// <summary>A body that passes its arguments to another method of the same object.</summary>
    public static InstructionBody Forward(MethodFacts method, OpCode call, MethodRef target)
    {
        var code = new InstructionBody();
        if (!method.IsStatic)
        {
            code.LoadThis();
        }

        return code.LoadArguments(method).Emit(call, target).Emit(OpCodes.Ret);
    }

    public static TypeRef[] Throws(PlasticClass owner, MethodDescription description, ProblemSite site) =>
        [.. description.ExceptionTypes.Select(name => PlasticMethod.ExceptionType(owner, name, site, null))];

    /// <summary>The flags of a new method, which is virtual unless it is static, private or final.</summary>
    private static MethodAttributes FlagsOf(PlasticClass owner, Modifiers modifiers, ProblemSite site)
    {
        var access = (MethodAttributes)MemberRules.AccessOf(owner.Plan, modifiers, site);
        var flags = access | MethodAttributes.HideBySig;
        if ((modifiers & Modifiers.Static) != 0)
        {
            return flags | MethodAttributes.Static;
        }

        if (owner.Plan.Type.IsStatic)
        {
            MemberRules.RequireInstanceState(owner.Plan, site);
        }

        var isVirtual = access != MethodAttributes.Private && (modifiers & Modifiers.Final) == 0;
        return isVirtual ? flags | MethodAttributes.Virtual | MethodAttributes.NewSlot : flags;
    }

    private static PlasticMethod Override(PlasticClass owner, MethodRef inherited, TypeRef[] throws, ProblemSite site)
    {
        if (!inherited.Method.IsOverridable)
        {
            var why = inherited.Method.IsOverride ? "sealed" : "not virtual";
            throw site.Invalid(
                Codes.CannotChangeMethod,
                $"The method is inherited from {inherited.Owner}, where it is {why}.",
                "Mark it virtual there, or change it in that class."
            );
        }

        var flags =
            inherited.Method.Access
            | MethodAttributes.Virtual
            | MethodAttributes.HideBySig
            | (inherited.Method.Flags & MethodAttributes.SpecialName);
        var facts = Blank(inherited.Seen with { Throws = throws }, flags);
        var body = inherited.Method.IsAbstract ? Default(facts) : Forward(facts, OpCodes.Call, inherited);
        return owner.Add(new MethodPlan(owner.Plan, facts, body) { Imitates = inherited });
    }
}
