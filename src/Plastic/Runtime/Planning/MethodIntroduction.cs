using System.Reflection;
using System.Reflection.Emit;
using Plastic.Abstractions;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Planning;

/// <summary>Adds a method that the class does not declare: an override that calls the base, or a new one that returns the default.</summary>
internal static class MethodIntroduction
{
    public static PlasticMethod Introduce(PlasticClass owner, MethodDescription description)
    {
        var site = owner.Plan.Site with { Member = description.ShortText };
        var inherited = owner.Finder.Match(owner.Finder.InheritedMethods(description.MethodName), description, site);
        var signature = inherited is null
            ? Signature(owner, description)
            : inherited.Seen with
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
        if (
            owner
                .Finder.InheritedMethods(signature.Name)
                .FirstOrDefault(found => found.Seen.HasSignatureOf(signature)) is
            { } inherited
        )
        {
            return Override(owner, inherited, signature.Throws, site);
        }

        var flags =
            (MethodAttributes)owner.AccessOf(modifiers, site)
            | MethodAttributes.HideBySig
            | (signature.Flags & MethodAttributes.SpecialName);
        var isAbstract = (modifiers & Modifiers.Abstract) != 0;
        if ((modifiers & Modifiers.Static) != 0)
        {
            flags |= MethodAttributes.Static;
        }
        else if (owner.Plan.Type.IsStatic)
        {
            owner.RequireInstanceState(site);
        }
        else if (
            (flags & MethodAttributes.MemberAccessMask) != MethodAttributes.Private
            && (modifiers & Modifiers.Final) == 0
        )
        {
            flags |= MethodAttributes.Virtual | MethodAttributes.NewSlot;
        }

        if (isAbstract)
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
    /// A compiled subclass could not know of a virtual method that a worker gave its base. Where a worker asks for that
    /// method in the subclass too, the subclass's own becomes its override, as it would in Java.
    /// </summary>
    public static PlasticMethod Adopt(PlasticClass owner, PlasticMethod own)
    {
        if (
            own
                is {
                    Plan.IsIntroduced: false,
                    Facts: { Access: MethodAttributes.Public, IsStatic: false, IsOverride: false }
                }
            && owner
                .Finder.InheritedMethods(own.Facts.Name)
                .FirstOrDefault(found => found.Seen.HasSignatureOf(own.Facts))
                is { Method: { Token: 0, IsOverridable: true } } inherited
            && inherited.Seen.ReturnType.Equals(own.Facts.ReturnType)
        )
        {
            own.Change(
                own.Facts with
                {
                    Flags =
                        (own.Facts.Flags & ~(MethodAttributes.NewSlot | MethodAttributes.Final))
                        | MethodAttributes.Virtual,
                }
            );
        }

        return own;
    }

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
        var parameters = description.ArgumentTypes.Select(
            (name, i) =>
                owner.Finder.Type(name, site, typeParameters, out var kind) is { IsVoid: false } type
                    ? new ParameterFacts($"arg{i}", type, kind, [])
                    : throw site.Argument(Codes.WrongType, "A parameter cannot be void.", "Leave it out.")
        );
        return new MethodFacts(
            description.MethodName,
            0,
            owner.Finder.Type(description.ReturnType, site, typeParameters, out var returnKind),
            [.. parameters]
        )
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
    public static InstructionBody Forward(MethodFacts method, OpCode call, MethodRef target) =>
        (method.IsStatic ? new InstructionBody() : new InstructionBody().LoadThis())
            .LoadArguments(method)
            .Emit(call, target)
            .Emit(OpCodes.Ret);

    private static PlasticMethod Override(PlasticClass owner, MethodRef inherited, TypeRef[] throws, ProblemSite site)
    {
        if (!inherited.Method.IsOverridable)
        {
            throw site.Invalid(
                Codes.CannotChangeMethod,
                $"The method is inherited from {inherited.Owner}, where it is {(inherited.Method.IsOverride ? "sealed" : "not virtual")}.",
                "Mark it virtual there, or change it in that class."
            );
        }

        var flags =
            inherited.Method.Access
            | MethodAttributes.Virtual
            | MethodAttributes.HideBySig
            | (inherited.Method.Flags & MethodAttributes.SpecialName);
        var facts = Blank(inherited.Seen with { Throws = throws }, flags);
        return owner.Add(
            new MethodPlan(
                owner.Plan,
                facts,
                inherited.Method.IsAbstract ? Default(facts) : Forward(facts, OpCodes.Call, inherited)
            )
        );
    }

    public static TypeRef[] Throws(PlasticClass owner, MethodDescription description, ProblemSite site) =>
        [.. description.ExceptionTypes.Select(name => PlasticMethod.ExceptionType(owner, name, site, null))];
}
