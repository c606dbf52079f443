using System.Reflection;
using Plastic.Abstractions;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Planning;

/// <summary>Adds a field that the class does not declare.</summary>
internal static class FieldIntroduction
{
    public static PlasticField Introduce(PlasticClass owner, TypeRef type, string suggestedName, Modifiers modifiers)
    {
        var site = owner.Plan.Site with { Member = suggestedName };
        if (type.IsVoid || type.IsByRef || owner.Planner.Resolver.IsRefStruct(type))
        {
            throw site.Argument(
                Codes.WrongType,
                $"A class cannot have a field of type {type}.",
                "Choose a type that can live on the heap."
            );
        }

        var isStatic = (modifiers & Modifiers.Static) != 0;
        if (!isStatic)
        {
            MemberRules.RequireInstanceState(owner.Plan, site);
        }

        var flags =
            (FieldAttributes)MemberRules.AccessOf(owner.Plan, modifiers, site)
            | (isStatic ? FieldAttributes.Static : 0)
            | ((modifiers & Modifiers.Final) != 0 ? FieldAttributes.InitOnly : 0);
        var name = owner.Names.Reserve(suggestedName);
        var key = MemberNames.NextKey(suggestedName, owner.Plan.Fields.Select(field => field.Key));
        var facts = new FieldFacts(name, name, flags, type, [], null);
        return owner.Add(new FieldPlan(owner.Plan, facts, key, isIntroduced: true));
    }
}
