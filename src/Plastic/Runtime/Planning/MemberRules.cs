using Plastic.Abstractions;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Planning;

/// <summary>Refuses an introduced member that the class cannot have.</summary>
internal static class MemberRules
{
    /// <summary>The access bits of metadata for these modifiers. They are the same for fields and methods.</summary>
    public static int AccessOf(ClassPlan owner, Modifiers modifiers, ProblemSite site)
    {
        var access = ModifierFlags.AccessOf(modifiers);
        if (access < 0)
        {
            throw site.Argument(
                Codes.BadMember,
                $"The modifiers '{ModifierFlags.Text(modifiers).TrimEnd()}' contradict each other in {owner.Name}.",
                "Give one visibility."
            );
        }

        return access;
    }

    public static void RequireInstanceState(ClassPlan owner, ProblemSite site)
    {
        if (owner.Type.IsStatic)
        {
            throw site.Invalid(
                Codes.BadMember,
                "The class is static, so it has no instances.",
                "Make the member static, or skip classes whose Modifiers have Static."
            );
        }

        if (owner.Type.HasFixedLayout)
        {
            throw site.Invalid(
                Codes.BadMember,
                "The class has a [StructLayout], which added state would change.",
                "Mark it [NotTransformed], or only advise it."
            );
        }
    }
}
