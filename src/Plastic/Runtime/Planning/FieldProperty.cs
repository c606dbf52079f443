using System.Reflection;
using System.Reflection.Emit;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Planning;

/// <summary>Adds a public property that reaches a field as the class's own code does.</summary>
internal static class FieldProperty
{
    /// <summary>Returns the property's name.</summary>
    public static string Add(PlasticClass owner, FieldPlan field, PropertyAccess access, string? propertyName)
    {
        var stem = field.Facts.Name;
        stem = (stem.StartsWith("m_", StringComparison.Ordinal) ? stem[2..] : stem).Trim('_');
        var name = propertyName ?? (stem.Length == 0 ? stem : char.ToUpperInvariant(stem[0]) + stem[1..]);
        if (!CSharpWords.IsIdentifier(name) || field.Facts.IsStatic || !Enum.IsDefined(access))
        {
            throw field.Site.Argument(
                Codes.BadMember,
                $"The field cannot have the {access} property '{name}'.",
                "Use an instance field, and give a valid name."
            );
        }

        if (Array.Find([name, "get_" + name, "set_" + name], owner.Names.IsMember) is { } clash)
        {
            throw field.Site.Argument(
                Codes.BadMember,
                $"The property '{name}' clashes with the member '{clash}' of this class or a base.",
                "Give the property another name."
            );
        }

        const MethodAttributes Flags =
            MethodAttributes.Public
            | MethodAttributes.HideBySig
            | MethodAttributes.SpecialName
            | MethodAttributes.Virtual
            | MethodAttributes.NewSlot;
        var type = field.Facts.Type.With(field.Facts.Type.Arguments, []);
        MethodPlan Accessor(MethodFacts facts, OpCode code) =>
            owner
                .Add(
                    new MethodPlan(
                        owner.Plan,
                        facts,
                        new InstructionBody()
                            .LoadThis()
                            .LoadArguments(facts)
                            .Emit(code, field.Ref, intercepted: true)
                            .Emit(OpCodes.Ret)
                    )
                )
                .Plan;

        owner.Plan.Groups.Add(
            new GroupPlan(
                name,
                IsEvent: false,
                access == PropertyAccess.WriteOnly
                    ? null
                    : Accessor(new("get_" + name, Flags, type, []), OpCodes.Ldfld),
                access == PropertyAccess.ReadOnly
                    ? null
                    : Accessor(
                        new("set_" + name, Flags, TypeRef.Void, [new("value", type, RefKind.None, [])]),
                        OpCodes.Stfld
                    )
            )
        );
        return name;
    }
}
