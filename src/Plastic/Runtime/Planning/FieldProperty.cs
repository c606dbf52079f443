using System.Reflection;
using System.Reflection.Emit;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Planning;

/// <summary>Adds a public property that reaches a field as the class's own code does.</summary>
internal static class FieldProperty
{
    private const MethodAttributes AccessorFlags =
        MethodAttributes.Public
        | MethodAttributes.HideBySig
        | MethodAttributes.SpecialName
        | MethodAttributes.Virtual
        | MethodAttributes.NewSlot;

    /// <summary>Returns the property's name.</summary>
    public static string Add(PlasticClass owner, FieldPlan field, PropertyAccess access, string? propertyName)
    {
        var name = propertyName ?? DefaultName(field.Facts.Name);
        var isValid = CSharpWords.IsIdentifier(name) && !field.Facts.IsStatic && Enum.IsDefined(access);
        if (!isValid)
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

        var type = field.Facts.Type.With(field.Facts.Type.Arguments, []);
        var get = new MethodFacts("get_" + name, AccessorFlags, type, []);
        var set = new MethodFacts("set_" + name, AccessorFlags, TypeRef.Void, [new("value", type, RefKind.None, [])]);
        var getter = access == PropertyAccess.WriteOnly ? null : AddAccessor(owner, field, get, OpCodes.Ldfld);
        var setter = access == PropertyAccess.ReadOnly ? null : AddAccessor(owner, field, set, OpCodes.Stfld);
        owner.Plan.Groups.Add(new GroupPlan(name, IsEvent: false, getter, setter));
        return name;
    }

    /// <summary>Gives <c>Count</c> for <c>_count</c> and for <c>m_count</c>.</summary>
    private static string DefaultName(string fieldName)
    {
        var withoutPrefix = fieldName.StartsWith("m_", StringComparison.Ordinal) ? fieldName[2..] : fieldName;
        var stem = withoutPrefix.Trim('_');
        return stem.Length == 0 ? stem : char.ToUpperInvariant(stem[0]) + stem[1..];
    }

    private static MethodPlan AddAccessor(PlasticClass owner, FieldPlan field, MethodFacts accessor, OpCode access)
    {
        var body = new InstructionBody()
            .LoadThis()
            .LoadArguments(accessor)
            .Emit(access, field.Ref, intercepted: true)
            .Emit(OpCodes.Ret);
        return owner.Add(new MethodPlan(owner.Plan, accessor, body)).Plan;
    }
}
